/* Writes the CPLEX LP format. */
#include "formats.h"
#include "write.h"

#include <math.h>
#include <stdarg.h>

enum { LINE_WIDTH = 100 };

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

static void put_linear(Writer *w, double value, const char *name)
{
    put(w, " %c %s %s", sign_of(value), shortest_digits(fabs(value)).text, name);
}

static void put_product(Writer *w, double value, int i, int j, bool is_first)
{
    put(w, "%s %c %s %s%s%s", is_first ? " + [" : "", sign_of(value),
        shortest_digits(fabs(value)).text, w->names[i], i == j ? "^2" : " * ",
        i == j ? "" : w->names[j]);
}

/* It lists every variable, which keeps their order. Gurobi misreads a bare constant, so that
 * becomes the cost of a last variable, which is fixed at 1. */
static void put_objective(Writer *w)
{
    const miqp_problem *p = &w->m->problem;
    int n = p->n, products = 0;
    for (int i = 0; i < n; i++)
        put_linear(w, p->c[i], w->names[i]);
    if (p->constant != 0)
        put_linear(w, p->constant, w->constant_name);
    for (int i = 0; i < n; i++)
        for (int j = i; j < n; j++)
            if (p->Q[i * n + j] != 0)
                put_product(w, p->Q[i * n + j] * (i == j ? 1 : 2), i, j, !products++);
    if (products)
        put(w, " ] / 2");
}

static void put_row(Writer *w, const Row *row)
{
    int n = w->m->problem.n, products = 0;
    if (row->indicator != NONE)
        put(w, " %s = %d ->", w->names[row->indicator], row->active_value);
    if (!row->count && n)
        put_linear(w, 0, w->names[n - 1]);
    for (int e = row->first; e < row->first + row->count; e++) {
        Term term = w->m->terms[e];
        if (term.j == NONE)
            put_linear(w, term.value, w->names[term.i]);
        else
            put_product(w, term.value, term.j, term.i, !products++);
    }
    if (products)
        put(w, " ]");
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
    put_objective(w);
    put(w, "\nSubject To");
    for (const Side *s = w->sides; s < w->sides + w->side_count; s++) {
        put(w, "\n %s:", s->name);
        put_row(w, &m->rows[s->row]);
        put(w, " %s %s",
            s->type == 'E'   ? "="
            : s->type == 'L' ? "<="
                             : ">=",
            shortest_digits(s->rhs).text);
    }
    put(w, "\nBounds");
    for (int i = 0; i < p->n; i++)
        put(w, "\n %s <= %s <= %s",
            p->lower[i] == -INFINITY ? "-inf" : shortest_digits(p->lower[i]).text, w->names[i],
            p->upper[i] == INFINITY ? "+inf" : shortest_digits(p->upper[i]).text);
    if (p->constant != 0)
        put(w, "\n %s = 1", w->constant_name);
    put_kinds(w, "Generals", false);
    put_kinds(w, "Semi-Continuous", true);
    for (int k = 0; k < p->sos_count; k++) {
        put(w, "\n%s set%d: S%d::", k ? "" : "SOS\n", k + 1, p->sos[k].type);
        for (int i = 0; i < p->sos[k].count; i++)
            put(w, " %s:%d", w->names[p->sos[k].variables[i]], i + 1);
    }
    put(w, "\nEnd\n");
}
