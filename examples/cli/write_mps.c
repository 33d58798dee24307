/* Writes free MPS. */
#include "formats.h"
#include "write.h"

#include <math.h>

/* Short names land in the fixed columns, for the readers that guess the form line by line. */
static void put_card(Writer *w, const char *type, const char *first, const char *second,
                     double value)
{
    fprintf(w->out, " %-2s %-8s  %-8s  %s\n", type, first, second, shortest_digits(value).text);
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
        if (p->kind[i] == MIQP_BINARY) { /* SCIP wants this of an indicator */
            fprintf(w->out, " BV BND       %s\n", w->names[i]);
            continue;
        }
        if (!v->is_semi && p->lower[i] == p->upper[i]) {
            put_card(w, "FX", "BND", w->names[i], p->lower[i]);
            continue;
        }
        if (p->lower[i] == -INFINITY)
            fprintf(w->out, " MI BND       %s\n", w->names[i]);
        else
            put_card(w, "LO", "BND", w->names[i], p->lower[i]);
        if (v->is_semi) /* between the markers, a semi-integer: CPLEX knows no SI */
            put_card(w, "SC", "BND", w->names[i], p->upper[i]);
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

static void put_indicators(Writer *w)
{
    int count = 0;
    for (const Side *s = w->sides; s < w->sides + w->side_count; s++) {
        const Row *row = &w->m->rows[s->row];
        if (row->indicator == NONE)
            continue;
        if (!count++)
            fputs("INDICATORS\n", w->out);
        put_card(w, "IF", s->name, w->names[row->indicator], row->active_value);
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
    put_indicators(w);
    fputs("ENDATA\n", out);
}
