#include "formats.h"

#include <string.h>

typedef void Reader(Model *m);

/* A file with any other extension, such as .csv, .dat or .edges, may hold one of several formats. */
static const struct {
    const char *name, *extensions; /* --format takes either */
    Reader *read, *second_try;
    bool is_qubo;
} formats[] = {
    {"lp", "lp", read_lp, NULL, false},
    {"mps", "mps|qps", read_free_mps, read_fixed_mps, false},
    {"nl", "nl", read_nl, NULL, false},
    {"qplib", "qplib", read_qplib, NULL, false},
    {"boxqp", "boxqp|in", read_boxqp, NULL, false},
    {"qubo", "qubo", read_qubo, NULL, true},
    {"sparse", "sparse", read_sparse_qubo, NULL, true},
    {"coo", "", read_bare_qubo, NULL, true},
    {"matrix", "", read_qubo_matrix, NULL, true},
    {"maxcut", "maxcut|max-cut|mc", read_maxcut, NULL, false},
    {"edges", "", read_bare_edges, NULL, false},
    {"qaplib", "qaplib|qap", read_qaplib, NULL, false},
    {"ils", "ils", read_ils, NULL, false},
    {"lattice", "lattice", read_lattice, NULL, false},
    {"sdpa", "sdpa|dat-s", read_sdpa, NULL, false},
};

static int find_format(const char *name)
{
    for (int k = 0; k < LENGTH(formats); k++)
        if (matches(name, formats[k].name) || matches(name, formats[k].extensions))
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
    int k = dot ? find_format(dot + 1) : NONE;
    return k != NONE && matches(dot + 1, formats[k].extensions) ? formats[k].name : NULL;
}

static void apply_sense(Model *m)
{
    if (m->reading.sense == SENSE_MAXIMIZE && m->form != QUADRATIC) {
        m->text.line = 1;
        fail(&m->text, "--maximize does not apply to this format, which always minimises");
    }
    if (m->reading.sense)
        m->problem.maximize = m->reading.sense == SENSE_MAXIMIZE;
}

static void decode_text(Model *m, bool may_be_nl, const unsigned char *bytes, size_t size)
{
    size_t header_size =
        may_be_nl && size <= MAX_FILE_BYTES ? binary_nl_header_size(bytes, size) : 0;
    decode(&m->text, bytes, header_size ? header_size : size);
    if (header_size) {
        m->binary = bytes + header_size;
        m->binary_end = bytes + size;
    }
}

/* Decodes the bytes and runs the reader of format *k; with none, guesses *k. */
static bool attempt(Model *m, const Reading *reading, Reader *read, int *k, const void *bytes,
                    size_t size)
{
    memset(m, 0, sizeof *m);
    m->reading = *reading;
    if (setjmp(m->text.escape))
        return false;
    decode_text(m, !read || read == read_nl, bytes, size);
    if (!m->text.unread[strspn(m->text.unread, " \n")])
        fail(&m->text, "the file is empty");
    if (!read) {
        *k = find_format(guess_format(&m->text));
        return true;
    }
    if ((reading->off_diagonal || reading->instance) && !formats[*k].is_qubo)
        fail(&m->text, "--off-diagonal and --instance are for a QUBO: give --format qubo");
    read(m);
    apply_sense(m);
    finish_model(m);
    return true;
}

bool read_model_as(Model *m, Reading reading, const void *bytes, size_t size)
{
    int k = find_format(reading.format);
    if (k == NONE) {
        reading.format = NULL;
        if (!attempt(m, &reading, NULL, &k, bytes, size))
            return false;
        free_text(&m->text);
    }
    if (attempt(m, &reading, formats[k].read, &k, bytes, size))
        return true;
    if (!formats[k].second_try)
        return false;

    /* If both fail, the one that came further has met the real fault. */
    Message first = m->text.error;
    free_text(&m->text);
    if (attempt(m, &reading, formats[k].second_try, &k, bytes, size))
        return true;
    if (first.line >= m->text.error.line)
        m->text.error = first;
    return false;
}

bool read_model(Model *m, const char *format, const void *bytes, size_t size)
{
    return read_model_as(m, (Reading){.format = format}, bytes, size);
}
