#include "write.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_NAME = 240, SUFFIX = 13 }; /* CPLEX takes names up to 255 */

Digits shortest_digits(double value)
{
    Digits d;
    for (int precision = 15; precision <= 17; precision++) {
        snprintf(d.text, sizeof d.text, "%.*g", precision,
                 isinf(value) ? copysign(1e30, value) : value + 0);
        if (isinf(value) || strtod(d.text, NULL) == value)
            break;
    }
    return d;
}

/* Names ---------------------------------------------------------------------------------------- */

/* CPLEX drops the blank in "3 e1 + x", and then reads an exponent. */
static bool looks_like_exponent(const char *name)
{
    return (*name == 'e' || *name == 'E') && strchr("0123456789.eE", name[1]);
}

static char *legal_name(Writer *w, const char *name)
{
    static const char reserved[] =
        "min|max|minimize|maximize|minimise|maximise|minimum|maximum|st|s.t.|st.|s.t|subject|"
        "subjectto|such|lazy|user|bound|bounds|free|gen|general|generals|int|integer|integers|bin|"
        "binary|binaries|semi|semis|semicontinuous|sos|end|pwl|pwlobj|gencons|genconstrs|scenario|"
        "delayed|model|partial";
    size_t length = strlen(name);
    while (length > MAX_NAME || (name[length] & 0xc0) == 0x80)
        length--;
    bool is_bad_start = strchr(w->is_lp ? "0123456789.()[]," : "$*'", *name);
    bool is_reserved = matches(name, reserved) || looks_like_exponent(name) ||
                       is_word(name, length < 3 ? length : 3, "inf|nan");
    bool is_marker = !w->is_lp && !strcmp(name, "MARKER");
    size_t size = length + 2 + SUFFIX;
    char *legal = NEW(&w->m->text, size, char);
    snprintf(legal, size, "%s%.*s",
             is_bad_start || is_marker || (w->is_lp && is_reserved) ? "_" : "", (int)length, name);
    for (char *at = legal; *at; at++) {
        if (*at == ' ' || (w->is_lp && (strchr("\\+-*/^<>=:;|", *at) || !strcmp(at, ","))))
            *at = '_';
        else if (w->is_lp && (*at == '[' || *at == ']'))
            *at = *at == '[' ? '(' : ')';
        else if (w->is_lp && !strncmp(at, "\xc2\xb2", 2)) /* a superscript 2 */
            at[0] = at[1] = '_';
    }
    return legal;
}

static const char *unique_name(Writer *w, Names *taken, const char *wish, int number)
{
    char *name = legal_name(w, wish), *end = name + strlen(name);
    for (; find_name(taken, name, strlen(name)) != NONE; number++)
        snprintf(end, SUFFIX, "_%d", number);
    add_name(&w->m->text, taken, name, 0);
    return name;
}

static void name_variables(Writer *w)
{
    Model *m = w->m;
    Names taken = {0};
    w->names = NEW(&m->text, m->problem.n, const char *);
    for (int changed = 0; changed < 2; changed++) /* legal names have the first pick */
        for (int i = 0; i < m->problem.n; i++) {
            const char *name = m->variables[i].name;
            if ((strcmp(legal_name(w, name), name) != 0) != changed)
                continue;
            w->names[i] = unique_name(w, &taken, name, i);
            m->text.line = m->variables[i].line;
            if (changed)
                warn(&m->text, "renaming what the format cannot spell, first '%.40s' to '%.40s'",
                     name, w->names[i]);
        }
    w->constant_name = unique_name(w, &taken, "Constant", m->problem.n);
}

static void list_sides_of(Writer *w, Names *taken, int k)
{
    double lower = w->m->problem.row_lower[k], upper = w->m->problem.row_upper[k];
    const char *name = w->m->rows[k].name;
    if (lower > -INFINITY || lower == upper) /* even at infinity: that row has no point */
        w->sides[w->side_count++] =
            (Side){unique_name(w, taken, name, k), k, lower == upper ? 'E' : 'G', lower};
    if (upper < INFINITY && lower != upper)
        w->sides[w->side_count++] = (Side){unique_name(w, taken, name, k), k, 'L', upper};
}

/* Indicator rows come first: Gurobi 14 crashes on an MPS file where one follows a quadratic row. */
static void list_sides(Writer *w)
{
    Model *m = w->m;
    Names taken = {0};
    unique_name(w, &taken, "obj", 0);
    w->sides = NEW(&m->text, 2 * m->problem.m, Side);
    for (int is_plain = 0; is_plain < 2; is_plain++)
        for (int k = 0; k < m->problem.m; k++)
            if ((m->rows[k].indicator == NONE) == is_plain)
                list_sides_of(w, &taken, k);
}

/* These have no spelling that every solver reads alike. */
static void warn_of_semis(Writer *w)
{
    Text *t = &w->m->text;
    for (int i = 0; i < w->m->problem.n; i++) {
        const Variable *v = &w->m->variables[i];
        t->line = v->line;
        if (v->is_semi && v->upper < 0)
            warn(t, "'%.40s' is semi-continuous below 0, which CPLEX does not take", v->name);
        if (v->is_semi && v->is_integer && !w->is_lp)
            warn(t, "HiGHS would make the semi-integer '%.40s' continuous: give it an LP file",
                 v->name);
    }
}

Writer start_writing(FILE *out, Model *m, bool is_lp)
{
    Writer w = {.out = out, .m = m, .is_lp = is_lp};
    name_variables(&w);
    list_sides(&w);
    warn_of_semis(&w);
    for (int i = 0; m->origin && i < m->problem.n; i++) {
        warn(&m->text,
             "the written variables count from a point near the optimum; see the comments");
        fprintf(out, "%c %s counts from %.0f\n", is_lp ? '\\' : '*', w.names[i], m->origin[i] + 0);
    }
    return w;
}
