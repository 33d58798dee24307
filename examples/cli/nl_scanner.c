#include "nl_scanner.h"
#include "formats.h"

#include <limits.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

enum { HEADER_LINES = 10, MOST_COUNTS = 6 };
enum { ANY_ORDER, LITTLE_ENDIAN_IEEE, BIG_ENDIAN_IEEE }; /* the header's "arith" */

/* Recognising ---------------------------------------------------------------------------------- */

size_t binary_nl_header_size(const void *bytes, size_t size)
{
    const char *start = bytes, *at = start, *end = start + size;
    if (size < 2 || !strchr("bzh", start[0]) || !start[0] || !is_digit(start[1]))
        return 0;
    for (int line = 1; line <= HEADER_LINES; line++) {
        if (line > 1 && (end - at < 2 || at[0] != ' ' || !is_digit(at[1])))
            return 0;
        at = memchr(at, '\n', (size_t)(end - at));
        if (!at)
            return 0;
        at++;
    }
    return (size_t)(at - start);
}

/* "g3 ...", then a line of three counts or more: a list of edges below a title has two. */
bool is_nl(const char *text)
{
    const char *start = text + strspn(text, " \n"), *at = line_after(start);
    if (!*start || !strchr("gbzh", *start) || !is_digit(start[1]) || !strchr(" \n", start[2]))
        return false;
    for (int k = 0; k < 3; k++) {
        at += strspn(at, " ");
        size_t digits = strspn(at, "0123456789");
        if (!digits || !strchr(" \n", at[digits]))
            return false;
        at += digits;
    }
    return true;
}

/* The header ----------------------------------------------------------------------------------- */

static char read_first_line(Model *m)
{
    Text *t = &m->text;
    AmplOptions *options = &m->ampl_options;
    need_line(t, "its header");
    t->rest += strspn(t->rest, " ");
    char form = *t->rest++;
    if (form == 'z' || form == 'h')
        fail(t, "the binary form '%c' is not supported: write a text or an ordinary binary file",
             form);
    if (form != 'g' && form != 'b')
        fail(t, "a .nl file starts with 'g' or 'b'");
    const char *word = next_word(t);
    options->count = word ? to_integer(t, word, "the option count", 0, MAX_AMPL_OPTIONS) : 0;
    for (int k = 0; k < options->count; k++)
        options->values[k] = to_integer(t, next_word(t), "an option", INT_MIN, INT_MAX);
    if (has_bound_tolerance(options))
        options->bound_tolerance = to_number(t, next_word(t), "the bound tolerance");
    return form;
}

/* Writers leave out the later counts of a line, which are then 0. */
static void read_counts(Text *t, int *counts, int needed)
{
    need_line(t, "the end of its header");
    for (int k = 0; k < MOST_COUNTS; k++) {
        const char *word = next_word(t);
        counts[k] = word || k < needed ? to_integer(t, word, "a count", 0, INT_MAX / 8) : 0;
    }
}

static void set_byte_order(NlScanner *s, int order)
{
    const uint16_t probe = 1;
    int own = *(const unsigned char *)&probe ? LITTLE_ENDIAN_IEEE : BIG_ENDIAN_IEEE;
    if (s->is_binary && order > BIG_ENDIAN_IEEE)
        fail(s->t, "this binary file's numbers are not IEEE: write a text file");
    s->is_swapped = order != ANY_ORDER && order != own;
}

static void read_header(NlScanner *s)
{
    Text *t = s->t;
    NlHeader *h = &s->header;
    int counts[MOST_COUNTS];

    read_counts(t, counts, 3);
    h->variables = counts[0];
    h->rows = counts[1];
    h->objectives = counts[2];
    if (h->objectives > 1)
        fail(t, "multiple objectives are not supported");
    if (counts[5])
        fail(t, "logical constraints are not supported");
    add_variables(s->m, h->variables, -INFINITY, INFINITY, false);
    for (int k = 0; k < h->rows; k++)
        add_row(s->m, NULL, 0);

    read_counts(t, counts, 2);
    if (counts[2] || counts[3])
        fail(t, "complementarity constraints are not supported");
    read_counts(t, counts, 2); /* network rows, which are rows like any other */
    read_counts(t, counts, 3);
    h->nonlinear_in_rows = counts[0];
    h->nonlinear_in_objective = counts[1];
    h->nonlinear_in_both = counts[2];
    read_counts(t, counts, 2);
    set_byte_order(s, counts[2]);
    read_counts(t, counts, 5);
    h->linear_binaries = counts[0];
    h->linear_integers = counts[1];
    h->integers_in_both = counts[2];
    h->integers_in_rows = counts[3];
    h->integers_in_objective = counts[4];
    read_counts(t, counts, 2);
    h->row_terms = counts[0];
    h->objective_terms = counts[1];
    read_counts(t, counts, 2); /* the lengths of names */
    read_counts(t, counts, 3);
    for (int k = 0; k < MOST_COUNTS; k++)
        h->defined_variables += counts[k];
}

NlScanner start_nl(Model *m)
{
    NlScanner s = {.m = m, .t = &m->text, .at = m->binary, .end = m->binary_end};
    m->text.comments = "#";
    s.is_binary = read_first_line(m) == 'b';
    if (s.is_binary && !s.at)
        fail(s.t, "the header of this binary file is damaged");
    read_header(&s);
    return s;
}

/* Records and fields --------------------------------------------------------------------------- */

void next_record(NlScanner *s)
{
    if (s->is_binary) {
        s->t->line++;
    } else {
        end_line(s->t);
        need_line(s->t, "the end of this segment");
    }
}

char next_key(NlScanner *s)
{
    Text *t = s->t;
    if (s->is_binary) {
        if (s->at == s->end)
            return '\0';
        t->line++;
        if (*s->at <= ' ' || *s->at > '~')
            fail(t, "expected a letter or a digit, not the byte %u", (unsigned)*s->at);
        return (char)*s->at++;
    }
    end_line(t);
    if (!next_line(t))
        return '\0';
    t->rest += strspn(t->rest, " ");
    if (*t->rest & 0x80)
        fail(t, "expected a letter or a digit, not '%.40s'", t->rest);
    return *t->rest++;
}

char need_key(NlScanner *s, const char *what)
{
    char key = next_key(s);
    if (!key)
        fail(s->t, "the file ends before %s", what);
    return key;
}

static void take_bytes(NlScanner *s, void *value, size_t size, const char *what)
{
    if ((size_t)(s->end - s->at) < size)
        fail(s->t, "the file ends before %s", what);
    for (size_t k = 0; k < size; k++)
        ((unsigned char *)value)[k] = s->at[s->is_swapped ? size - 1 - k : k];
    s->at += size;
}

int scan_integer(NlScanner *s, const char *what, int least, int most)
{
    if (!s->is_binary)
        return to_integer(s->t, next_word(s->t), what, least, most);
    int32_t value = 0;
    take_bytes(s, &value, sizeof value, what);
    if (value < least || value > most)
        fail(s->t, "%s must be an integer from %d to %d, not %d", what, least, most, (int)value);
    return value;
}

double scan_bound(NlScanner *s, const char *what)
{
    if (!s->is_binary)
        return to_bound(s->t, next_word(s->t), what);
    double value = 0;
    take_bytes(s, &value, sizeof value, what);
    if (isnan(value))
        fail(s->t, "%s is NaN", what);
    return value;
}

double scan_number(NlScanner *s, const char *what)
{
    double value = scan_bound(s, what);
    if (isinf(value))
        fail(s->t, "%s must be finite", what);
    return value;
}

double scan_constant(NlScanner *s, char key)
{
    const char *what = "a constant";
    if (key == 'n' || !s->is_binary)
        return scan_number(s, what);
    if (key == 'l')
        return scan_integer(s, what, INT_MIN, INT_MAX);
    int16_t value = 0;
    take_bytes(s, &value, sizeof value, what);
    return value;
}

const char *scan_name(NlScanner *s, const char *what)
{
    if (!s->is_binary) {
        const char *word = next_word(s->t);
        if (!word)
            fail(s->t, "the line ends before %s", what);
        return word;
    }
    int length = scan_integer(s, "a name's length", 1, INT_MAX);
    if (s->end - s->at < length)
        fail(s->t, "the file ends before %s", what);
    char *name = copy_string(s->t, (const char *)s->at, (size_t)length);
    s->at += length;
    for (char *at = name; *at; at++) /* messages cite it */
        if (*at < ' ' || *at > '~')
            *at = '?';
    return name;
}
