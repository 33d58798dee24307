#include "formats.h"
#include "indicators.h"

#include <string.h>

typedef void Reader(Model *m);

static const struct {
    const char *name, *aliases;
    Reader *read, *second_try;
} formats[] = {
    {"lp", "lp", read_lp, NULL},
    {"mps", "mps|qps", read_free_mps, read_fixed_mps},
    {"qplib", "qplib", read_qplib, NULL},
    {"boxqp", "boxqp|in", read_boxqp, NULL},
    {"qubo", "qubo|sparse", read_qubo, NULL},
    {"maxcut", "maxcut|max-cut|mc", read_maxcut, NULL},
    {"ils", "ils", read_ils, NULL},
    {"lattice", "lattice", read_lattice, NULL},
    {"sdpa", "sdpa|dat-s", read_sdpa, NULL},
};

static int find_format(const char *name)
{
    for (int k = 0; k < LENGTH(formats); k++)
        if (matches(name, formats[k].aliases))
            return k;
    return NONE;
}

const char *format_named(const char *name)
{
    int k = find_format(name);
    return k == NONE ? NULL : formats[k].name;
}

const char *format_of_path(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot ? format_named(dot + 1) : NULL;
}

/* The first line that only one format could hold decides. This uses the text up. */
static const char *guess_format(Text *t)
{
    t->comments = "#%\\";
    t->separators = ":";
    while (next_line(t)) {
        const char *first = next_word(t), *second = next_word(t), *third = next_word(t);
        if (matches(first, "min|max|minimize|maximize|minimise|maximise|minimum|maximum")) {
            bool is_qplib = !second && next_line(t) && is_number(next_word(t)) && !next_word(t);
            return is_qplib && next_line(t) && is_number(next_word(t)) ? "qplib" : "lp";
        }
        if (matches(first, "rows|objsense"))
            return "mps";
        if (*first == '[')
            return "lattice";
        if (is_number(first) && second && is_number(second) && !third)
            return "maxcut";
        if (is_number(first) && !second)
            break;
    }
    t->line = 1;
    fail(t, "cannot tell the format from the extension or the first lines: give --format");
}

/* Decodes the bytes and runs the reader; with none, guesses reading->format. */
static bool attempt(Model *m, Reader *read, Reading *reading, const void *bytes, size_t size)
{
    memset(m, 0, sizeof *m);
    m->reading = *reading;
    if (setjmp(m->text.escape))
        return false;
    decode(&m->text, bytes, size);
    if (!m->text.unread[strspn(m->text.unread, " \n")])
        fail(&m->text, "the file is empty");
    if (!read) {
        reading->format = guess_format(&m->text);
        return true;
    }
    read(m);
    finish_model(m);
    if (!reading->keeps_indicators)
        lower_indicators(m);
    return true;
}

bool read_model_as(Model *m, Reading reading, const void *bytes, size_t size)
{
    if (find_format(reading.format) == NONE) {
        if (!attempt(m, NULL, &reading, bytes, size))
            return false;
        free_text(&m->text);
    }
    int k = find_format(reading.format);
    if (attempt(m, formats[k].read, &reading, bytes, size))
        return true;
    if (!formats[k].second_try)
        return false;

    /* If both fail, the one that came further has met the real fault. */
    Message first = m->text.error;
    free_text(&m->text);
    if (attempt(m, formats[k].second_try, &reading, bytes, size))
        return true;
    if (first.line >= m->text.error.line)
        m->text.error = first;
    return false;
}

bool read_model(Model *m, const char *format, const void *bytes, size_t size)
{
    return read_model_as(m, (Reading){.format = format}, bytes, size);
}
