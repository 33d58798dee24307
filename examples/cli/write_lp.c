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

/* The objective lists every variable, which keeps their order; no row is left empty. Gurobi
 * misreads a bare constant, so that becomes the cost of a last variable, which is fixed at 1. */
static void put_sum(Writer *w, const double *a, const double *Q, bool is_objective)
{
    int n = w->m->problem.n, terms = 0, products = 0;
    for (int i = 0; i < n; i++)
        if (a[i] != 0 || is_objective || (i == n - 1 && !terms && !Q)) {
            put(w, " %c %s %s", sign_of(a[i]), shortest_digits(fabs(a[i])).text, w->names[i]);
            terms++;
        }
    double constant = is_objective ? w->m->problem.constant : 0;
    if (constant != 0)
        put(w, " %c %s %s", sign_of(constant), shortest_digits(fabs(constant)).text,
            w->constant_name);
    for (int i = 0; Q && i < n; i++)
        for (int j = i; j < n; j++) {
            double value = Q[i * n + j] * (i == j ? 0.5 : 1) * (is_objective ? 2 : 1);
            if (value != 0)
                put(w, "%s %c %s %s%s%s", products++ ? "" : " + [", sign_of(value),
                    shortest_digits(fabs(value)).text, w->names[i], i == j ? "^2" : " * ",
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
    put(w, "\nSubject To");
    for (const Side *s = w->sides; s < w->sides + w->side_count; s++) {
        const Row *row = &m->rows[s->row];
        put(w, "\n %s:", s->name);
        if (row->indicator != NONE)
            put(w, " %s = %d ->", w->names[row->indicator], row->active_value);
        put_sum(w, p->A + s->row * p->n, p->row_Q ? p->row_Q[s->row] : NULL, false);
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
