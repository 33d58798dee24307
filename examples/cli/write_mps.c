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
    int *written = NEW(&w->m->text, w->side_count, int); /* of each side's terms */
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
        for (int k = 0; k < w->side_count; k++) {
            const Row *row = &w->m->rows[w->sides[k].row];
            if (written[k] == row->count)
                continue;
            Term term = w->m->terms[row->first + written[k]];
            if (term.i == i && term.j == NONE) {
                put_card(w, "", w->names[i], w->sides[k].name, term.value);
                written[k]++;
            }
        }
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

/* One triangle of Q. */
static void put_objective_matrix(Writer *w)
{
    const double *Q = w->m->problem.Q;
    int n = w->m->problem.n, count = 0;
    for (int i = 0; i < n; i++)
        for (int j = i; j < n; j++)
            if (Q[i * n + j] != 0) {
                if (!count++)
                    fputs("QUADOBJ\n", w->out);
                put_card(w, "", w->names[i], w->names[j], Q[i * n + j]);
            }
}

/* Both triangles of the matrix in x'Qx. */
static void put_row_matrix(Writer *w, const Side *side)
{
    const Row *row = &w->m->rows[side->row];
    for (int e = row->first, count = 0; e < row->first + row->count; e++) {
        Term term = w->m->terms[e];
        if (term.j == NONE)
            continue;
        if (!count++)
            fprintf(w->out, "QCMATRIX      %s\n", side->name);
        double value = term.i == term.j ? term.value : term.value / 2;
        put_card(w, "", w->names[term.j], w->names[term.i], value);
        if (term.i != term.j)
            put_card(w, "", w->names[term.i], w->names[term.j], value);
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
    put_objective_matrix(w);
    for (const Side *s = w->sides; s < end; s++)
        put_row_matrix(w, s);
    put_indicators(w);
    fputs("ENDATA\n", out);
}
