#include "indicators.h"

#include <math.h>
#include <string.h>

typedef bool RowTest(const Row *row);

/* Appends a copy of each row that passes the test, in their order. Returns the new matrix A. */
static double *append_copies(Model *m, RowTest *is_copied)
{
    miqp_problem *p = &m->problem;
    size_t n = (size_t)p->n;
    int originals = p->m, total = p->m;
    for (int k = 0; k < originals; k++)
        total += is_copied(&m->rows[k]);
    if ((double)total * p->n > MAX_ENTRIES)
        fail(&m->text, "too large for this dense solver: the limit is %d matrix entries",
             MAX_ENTRIES);

    double *A = memcpy(NEW(&m->text, total * n, double), p->A, originals * n * sizeof *A);
    if (p->row_Q)
        p->row_Q =
            memcpy(NEW(&m->text, total, const double *), p->row_Q, originals * sizeof *p->row_Q);
    for (int k = 0; k < originals; k++)
        if (is_copied(&m->rows[k])) {
            int copy = add_row(m, NULL, 0);
            m->rows[copy] = m->rows[k];
            memcpy(A + copy * n, A + k * n, n * sizeof *A);
        }
    p->A = A;
    return A;
}

/* Settling ------------------------------------------------------------------------------------- */

static void check_indicator(Model *m, const Row *row)
{
    int z = row->indicator;
    m->text.line = row->line;
    if (!m->variables[z].is_integer || m->problem.lower[z] < 0 || m->problem.upper[z] > 1)
        fail(&m->text, "the indicator '%.40s' must be binary", m->variables[z].name);
    if (row->is_quadratic)
        fail(&m->text, "indicators of quadratic rows are not supported");
}

/* "a'x <= b implies z = v" is "z = 1 - v implies a'x > b". That strict row is an ordinary one only
 * where a'x is whole: a'x >= floor(b) + 1. */
static void state_contrapositive(Model *m, int k)
{
    const double largest_side = 0x1p52; /* beyond it, b + 1 may round to b */
    const double *a = m->problem.A + (size_t)k * m->problem.n;
    Row *row = &m->rows[k];
    double side = isinf(row->lower) ? row->upper : row->lower;
    bool is_whole = isinf(row->lower) != isinf(row->upper) && fabs(side) < largest_side;
    for (int i = 0; i < m->problem.n; i++)
        is_whole &= a[i] == 0 || (m->variables[i].is_integer && a[i] == floor(a[i]));
    m->text.line = row->line;
    if (!is_whole)
        fail(&m->text,
             "the indicators <- and <-> (OI and FF in MPS) are not supported for '%.40s': they "
             "need an inequality with whole coefficients on integers",
             row->name);

    bool was_upper = isinf(row->lower);
    row->lower = was_upper ? floor(side) + 1 : -INFINITY;
    row->upper = was_upper ? INFINITY : ceil(side) - 1;
    row->active_value = !row->active_value;
}

static bool is_equivalence(const Row *row)
{
    return row->implication == EQUIVALENT_TO_ROW;
}

void settle_indicators(Model *m)
{
    int originals = m->problem.m;
    bool has_converse = false;
    for (int k = 0; k < originals; k++) {
        if (m->rows[k].indicator != NONE)
            check_indicator(m, &m->rows[k]);
        has_converse |= m->rows[k].implication != IMPLIES_ROW;
    }
    if (!has_converse)
        return;

    append_copies(m, is_equivalence);
    for (int k = 0; k < m->problem.m; k++) {
        if (k >= originals || m->rows[k].implication == IMPLIED_BY_ROW)
            state_contrapositive(m, k);
        m->rows[k].implication = IMPLIES_ROW;
    }
    lay_out_sides(m);
}

/* Lowering ------------------------------------------------------------------------------------- */

/* Makes the one-sided row a'x <= b unconditional: a'x <= b + M |z - active_value|, where M is the
 * most by which a'x can pass b within the bounds. Likewise for >=. */
static void add_big_m(Model *m, Row *row, double *a)
{
    const miqp_problem *p = &m->problem;
    int z = row->indicator;
    double sign = isfinite(row->upper) ? 1 : -1, *side = sign > 0 ? &row->upper : &row->lower;
    m->text.line = row->line;
    row->indicator = NONE;
    if (row->lower == INFINITY ||
        row->upper == -INFINITY) { /* it never holds: z has the other value */
        memset(a, 0, sizeof *a * p->n);
        a[z] = 1;
        row->lower = row->upper = !row->active_value;
        return;
    }
    if (!isfinite(*side))
        return;

    double excess = -sign * *side;
    for (int i = 0; i < p->n; i++) {
        if (a[i] == 0)
            continue;
        double most = sign * a[i] * (sign * a[i] > 0 ? p->upper[i] : p->lower[i]);
        if (!isfinite(most))
            fail(&m->text, "the indicator row '%.40s' needs %s bound on '%.40s'", row->name,
                 sign * a[i] > 0 ? "an upper" : "a lower", m->variables[i].name);
        excess += m->variables[i].is_semi ? fmax(most, 0) : most;
    }
    double big_m = sign * fmax(excess, 0);
    if (!(fabs(big_m) + fabs(*side) < INFINITE_BOUND))
        fail(&m->text, "the indicator row '%.40s' needs tighter bounds", row->name);
    a[z] += row->active_value ? big_m : -big_m;
    *side += row->active_value ? big_m : 0;
}

static bool is_two_sided_indicator(const Row *row)
{
    return row->indicator != NONE && isfinite(row->lower) && isfinite(row->upper);
}

void lower_indicators(Model *m)
{
    int originals = m->problem.m;
    bool has_indicator = false;
    for (int k = 0; k < originals; k++)
        has_indicator |= m->rows[k].indicator != NONE;
    if (!has_indicator)
        return;

    /* Each side needs its own M: the original keeps the lower side, and its copy the upper. */
    double *A = append_copies(m, is_two_sided_indicator);
    for (int k = 0; k < m->problem.m; k++) {
        Row *row = &m->rows[k];
        if (k >= originals)
            row->lower = -INFINITY;
        else if (is_two_sided_indicator(row))
            row->upper = INFINITY;
        if (row->indicator != NONE)
            add_big_m(m, row, A + (size_t)k * m->problem.n);
    }
    lay_out_sides(m);
}
