/* Writes the dense problem as LP or free MPS, using only forms that all solvers read alike: every
 * bound is spelled out, and a row with two different sides becomes two rows. */
#include "formats.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { LINE_WIDTH = 100, MAX_NAME = 240, SUFFIX = 13 }; /* CPLEX takes names up to 255 */

typedef struct {
    const char *name;
    int row;
    char type; /* 'L', 'G' or 'E' */
    double rhs;
} Side;

typedef struct {
    FILE *out;
    Model *m;
    bool is_lp;
    const char **names; /* of the variables */
    Side *sides;
    int side_count, column;
} Writer;

typedef struct {
    char text[32];
} Digits;

/* The fewest digits that read back as the same double. */
static Digits digits(double value)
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

static char *legal_name(Writer *w, const char *name)
{
    static const char reserved[] =
        "min|max|minimize|maximize|minimise|maximise|minimum|maximum|st|s.t.|st.|s.t|subject|"
        "subjectto|such|lazy|user|bound|bounds|free|gen|general|generals|int|integer|integers|bin|"
        "binary|binaries|semi|semis|semicontinuous|sos|end|pwl|pwlobj|gencons|genconstrs|scenario";
    size_t length = strlen(name);
    while (length > MAX_NAME || (name[length] & 0xc0) == 0x80)
        length--;
    bool is_bad_start = strchr(w->is_lp ? "0123456789.()[]," : "$*'", *name);
    bool is_reserved = matches(name, reserved) || is_word(name, length < 3 ? length : 3, "inf|nan");
    size_t size = length + 2 + SUFFIX;
    char *legal = NEW(&w->m->text, size, char);
    snprintf(legal, size, "%s%.*s", is_bad_start || (w->is_lp && is_reserved) ? "_" : "",
             (int)length, name);
    for (char *at = legal; *at; at++) {
        if (*at == ' ' || (w->is_lp && (strchr("\\+-*/^<>=:;", *at) || !strcmp(at, ","))))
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
}

static void list_sides(Writer *w)
{
    const miqp_problem *p = &w->m->problem;
    Names taken = {0};
    unique_name(w, &taken, "obj", 0);
    w->sides = NEW(&w->m->text, 2 * p->m, Side);
    for (int k = 0; k < p->m; k++) {
        double lower = p->row_lower[k], upper = p->row_upper[k];
        const char *name = w->m->rows[k].name;
        if (lower > -INFINITY || lower == upper) /* even at infinity: that row has no point */
            w->sides[w->side_count++] =
                (Side){unique_name(w, &taken, name, k), k, lower == upper ? 'E' : 'G', lower};
        if (upper < INFINITY && lower != upper)
            w->sides[w->side_count++] = (Side){unique_name(w, &taken, name, k), k, 'L', upper};
    }
}

static Writer start_writing(FILE *out, Model *m, bool is_lp)
{
    Writer w = {.out = out, .m = m, .is_lp = is_lp};
    name_variables(&w);
    list_sides(&w);
    for (int i = 0; m->origin && i < m->problem.n; i++) {
        warn(&m->text,
             "the written variables count from a point near the optimum; see the comments");
        fprintf(out, "%c %s counts from %.0f\n", is_lp ? '\\' : '*', w.names[i], m->origin[i] + 0);
    }
    return w;
}

/* LP ------------------------------------------------------------------------------------------- */

/* Prints a piece of a long line, which is wrapped between pieces. */
static LIKE_PRINTF void put(Writer *w, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (*format == '\n') {
        w->column = 0;
    } else if (w->column > LINE_WIDTH) {
        fputs("\n  ", w->out);
        w->column = 0;
    }
    w->column += vfprintf(w->out, format, arguments);
    va_end(arguments);
}

static char sign_of(double value)
{
    return value < 0 ? '-' : '+';
}

/* The objective lists every variable, which keeps their order; no row is left empty. */
static void put_sum(Writer *w, const double *a, const double *Q, bool is_objective)
{
    int n = w->m->problem.n, terms = 0, products = 0;
    for (int i = 0; i < n; i++)
        if (a[i] != 0 || is_objective || (i == n - 1 && !terms && !Q)) {
            put(w, " %c %s %s", sign_of(a[i]), digits(fabs(a[i])).text, w->names[i]);
            terms++;
        }
    for (int i = 0; Q && i < n; i++)
        for (int j = i; j < n; j++) {
            double value = Q[i * n + j] * (i == j ? 0.5 : 1) * (is_objective ? 2 : 1);
            if (value != 0)
                put(w, "%s %c %s %s%s%s", products++ ? "" : " + [", sign_of(value),
                    digits(fabs(value)).text, w->names[i], i == j ? "^2" : " * ",
                    i == j ? "" : w->names[j]);
        }
    if (products)
        put(w, "%s", is_objective ? " ] / 2" : " ]");
}

static void put_kinds(Writer *w, const char *heading, bool wants_semi)
{
    for (int i = 0, count = 0; i < w->m->problem.n; i++)
        if (wants_semi ? w->m->variables[i].is_semi : w->m->variables[i].is_integer) {
            if (!count++)
                put(w, "\n%s\n", heading);
            put(w, " %s", w->names[i]);
        }
}

void write_lp(FILE *out, Model *m)
{
    Writer writer = start_writing(out, m, true), *w = &writer;
    const miqp_problem *p = &m->problem;
    put(w, "%s\n obj:", p->maximize ? "Maximize" : "Minimize");
    put_sum(w, p->c, p->Q, true);
    if (p->constant != 0)
        put(w, " %c %s", sign_of(p->constant), digits(fabs(p->constant)).text);
    put(w, "\nSubject To");
    for (const Side *s = w->sides; s < w->sides + w->side_count; s++) {
        put(w, "\n %s:", s->name);
        put_sum(w, p->A + s->row * p->n, p->row_Q ? p->row_Q[s->row] : NULL, false);
        put(w, " %s %s", s->type == 'E' ? "=" : s->type == 'L' ? "<=" : ">=", digits(s->rhs).text);
    }
    put(w, "\nBounds");
    for (int i = 0; i < p->n; i++)
        put(w, "\n %s <= %s <= %s", p->lower[i] == -INFINITY ? "-inf" : digits(p->lower[i]).text,
            w->names[i], p->upper[i] == INFINITY ? "+inf" : digits(p->upper[i]).text);
    put_kinds(w, "Generals", false);
    put_kinds(w, "Semi-Continuous", true);
    for (int k = 0; k < p->sos_count; k++) {
        put(w, "\n%s set%d: S%d::", k ? "" : "SOS\n", k + 1, p->sos[k].type);
        for (int i = 0; i < p->sos[k].count; i++)
            put(w, " %s:%d", w->names[p->sos[k].variables[i]], i + 1);
    }
    put(w, "\nEnd\n");
}

/* MPS ------------------------------------------------------------------------------------------ */

/* Short names land in the fixed columns, for the readers that guess the form line by line. */
static void put_card(Writer *w, const char *type, const char *first, const char *second,
                     double value)
{
    fprintf(w->out, " %-2s %-8s  %-8s  %s\n", type, first, second, digits(value).text);
}

static void put_columns(Writer *w)
{
    const miqp_problem *p = &w->m->problem;
    fputs("COLUMNS\n", w->out);
    for (int i = 0, is_marked = 0; i <= p->n; i++) {
        if (is_marked != (i < p->n && w->m->variables[i].is_integer)) {
            is_marked = !is_marked;
            fprintf(w->out, "    MARKER    'MARKER'                 '%s'\n",
                    is_marked ? "INTORG" : "INTEND");
        }
        if (i == p->n)
            break;
        put_card(w, "", w->names[i], "obj", p->c[i]);
        for (const Side *s = w->sides; s < w->sides + w->side_count; s++)
            if (p->A[s->row * p->n + i] != 0)
                put_card(w, "", w->names[i], s->name, p->A[s->row * p->n + i]);
    }
}

static void put_bounds(Writer *w)
{
    const miqp_problem *p = &w->m->problem;
    fputs("BOUNDS\n", w->out);
    for (int i = 0; i < p->n; i++) {
        const Variable *v = &w->m->variables[i];
        if (p->lower[i] == -INFINITY)
            fprintf(w->out, " MI BND       %s\n", w->names[i]);
        else
            put_card(w, "LO", "BND", w->names[i], p->lower[i]);
        if (v->is_semi)
            put_card(w, v->is_integer ? "SI" : "SC", "BND", w->names[i], p->upper[i]);
        else if (p->upper[i] == INFINITY)
            fprintf(w->out, " PL BND       %s\n", w->names[i]);
        else
            put_card(w, "UP", "BND", w->names[i], p->upper[i]);
    }
}

/* The objective's is one triangle of Q; a row's is all of Q / 2. */
static void put_matrix(Writer *w, const double *Q, const char *row)
{
    int n = w->m->problem.n, entries = 0;
    for (int i = 0; Q && i < n; i++)
        for (int j = row ? 0 : i; j < n; j++)
            if (Q[i * n + j] != 0) {
                if (!entries++)
                    fprintf(w->out, "%s%s\n", row ? "QCMATRIX      " : "QUADOBJ", row ? row : "");
                put_card(w, "", w->names[i], w->names[j], Q[i * n + j] / (row ? 2 : 1));
            }
}

void write_mps(FILE *out, Model *m)
{
    Writer writer = start_writing(out, m, false), *w = &writer;
    const miqp_problem *p = &m->problem;
    const Side *end = w->sides + w->side_count;
    fprintf(out, "NAME          model\n%sROWS\n N  obj\n",
            p->maximize ? "OBJSENSE\n    MAX\n" : "");
    for (const Side *s = w->sides; s < end; s++)
        fprintf(out, " %c  %s\n", s->type, s->name);
    put_columns(w);
    fputs("RHS\n", out);
    if (p->constant != 0)
        put_card(w, "", "RHS", "obj", -p->constant);
    for (const Side *s = w->sides; s < end; s++)
        if (s->rhs != 0)
            put_card(w, "", "RHS", s->name, s->rhs);
    put_bounds(w);
    for (int k = 0; k < p->sos_count; k++) {
        fprintf(out, "%s S%d set%d\n", k ? "" : "SOS\n", p->sos[k].type, k + 1);
        for (int i = 0; i < p->sos[k].count; i++)
            fprintf(out, "    %-8s  %d\n", w->names[p->sos[k].variables[i]], i + 1);
    }
    put_matrix(w, p->Q, NULL);
    for (const Side *s = w->sides; p->row_Q && s < end; s++)
        put_matrix(w, p->row_Q[s->row], s->name);
    fputs("ENDATA\n", out);
}
