/* A lattice in fplll's brackets: the basis B in rows, [[1 0] [2 3]], then perhaps a target, [4 5].
 * Minimise |xB - target|^2 over integer x; with no target, |xB|^2 over x other than 0. */
#include "formats.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* The next character that is not blank, or 0 at the end of the file. */
static char peek(Text *t)
{
    do {
        while (*t->rest == ' ' || (*t->rest == ',' && !is_digit(t->rest[1])))
            t->rest++;
    } while (!*t->rest && next_line(t));
    return *t->rest;
}

static void expect(Text *t, char bracket)
{
    if (!peek(t))
        fail(t, "the file ends before a '%c'", bracket);
    if (*t->rest != bracket)
        fail(t, "expected '%c', not '%.40s'", bracket, t->rest);
    t->rest++;
}

/* Bases often hold long integers, and rounding one would change the lattice. */
static double read_entry(Text *t, bool has_bare_commas)
{
    size_t length = strcspn(t->rest, has_bare_commas ? " []," : " []");
    char *word = t->rest, ending = word[length], exact[320];
    t->rest += length;
    *t->rest = '\0';
    if (length > 1 && word[length - 1] == ',')
        word[length - 1] = '\0';
    double value = to_number(t, word, "an entry");
    if (fabs(value) >= 0x1p53) {
        snprintf(exact, sizeof exact, "%.0f", fabs(value));
        if (strcmp(exact, word + strspn(word, "+-0")) != 0)
            fail(t, "'%.40s' is too large for a double to hold exactly", word);
    }
    *t->rest = ending;
    t->rest += ending == ',';
    return value;
}

/* As in JSON's "[1,0]". Where blanks part the entries, "1,5" is a decimal comma, and an error. */
static bool is_parted_by_bare_commas(const char *vector)
{
    const char *end = vector + strcspn(vector, " ]");
    return end[strspn(end, " ")] == ']';
}

/* Appends "[a b ...]" to the entries and returns its length. */
static int read_vector(Text *t, double **entries, int *count)
{
    int first = *count;
    expect(t, '[');
    bool has_bare_commas = peek(t) && is_parted_by_bare_commas(t->rest);
    while (peek(t) && !strchr("[]", *t->rest)) {
        int k = APPEND(t, *entries, *count);
        (*entries)[k] = read_entry(t, has_bare_commas);
        if (k - first >= MAX_VARIABLES)
            fail(t, "too large for this dense solver: the limit is %d coordinates", MAX_VARIABLES);
    }
    expect(t, ']');
    if (*count == first)
        fail(t, "this vector is empty");
    return *count - first;
}

void read_lattice(Model *m)
{
    Text *t = &m->text;
    int entries = 0, target_entries = 0;
    t->comments = "#%";
    skip_title(t);
    m->form = LATTICE;
    expect(t, '[');
    do {
        int length = read_vector(t, &m->matrix, &entries);
        if (m->problem.n && length != m->columns)
            fail(t, "the basis is ragged: this row has %d entries, the first %d", length,
                 m->columns);
        m->columns = length;
        add_variables(m, 1, -INFINITY, INFINITY, true);
    } while (peek(t) == '[');
    expect(t, ']');
    if (peek(t) && read_vector(t, &m->target, &target_entries) != m->columns)
        fail(t, "the target has %d entries, but the basis rows %d", target_entries, m->columns);
    if (peek(t))
        fail(t, "'%.40s' follows the target", t->rest);
}
