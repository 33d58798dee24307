/* What the tests of the readers share. */
#ifndef TEST_READERS_H
#define TEST_READERS_H

#include "check.h"
#include "model_files.h"

static Model model, other;

static inline bool parse(Model *m, const char *format, const char *text)
{
    free_text(&m->text);
    bool is_read = read_model(m, format, text, strlen(text));
    context("%.120s -> %s", text, m->text.error.text);
    return is_read;
}

static inline bool has_warning(const Model *m, const char *part)
{
    for (int k = 0; k < m->text.warning_count; k++)
        if (strstr(m->text.warnings[k].text, part))
            return true;
    return false;
}

typedef struct {
    const char *format, *text;
    int line;
    const char *cause;
} BadFile;

static inline void check_refusals(const BadFile *files, int count)
{
    for (const BadFile *file = files; file < files + count; file++) {
        CHECK(!parse(&model, file->format, file->text));
        CHECK(model.text.error.line == file->line && strstr(model.text.error.text, file->cause));
    }
}

#endif
