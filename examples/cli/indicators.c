#include "indicators.h"

#include <math.h>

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
    Row *row = &m->rows[k];
    double side = isinf(row->lower) ? row->upper : row->lower;
    bool is_whole = isinf(row->lower) != isinf(row->upper) && fabs(side) < largest_side;
    for (int e = row->first; e < row->first + row->count; e++) {
        Term term = m->terms[e];
        is_whole &= m->variables[term.i].is_integer && term.value == floor(term.value);
    }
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

static void split_sides(Model *m, int k)
{
    Row row = m->rows[k];
    if (row.lower == INFINITY || row.upper == -INFINITY) { /* it never holds, just like 0 >= 1 */
        for (int e = row.first; e < row.first + row.count; e++)
            m->terms[e].value = 0;
        m->rows[k].count = 0;
        m->rows[k].lower = 1;
        m->rows[k].upper = INFINITY;
    } else if (isfinite(row.lower) && isfinite(row.upper) && row.lower != row.upper) {
        int copy = copy_row(m, k);
        m->rows[k].upper = INFINITY;
        m->rows[copy].lower = -INFINITY;
    }
}

void settle_indicators(Model *m)
{
    for (int k = 0, originals = m->problem.m; k < originals; k++) {
        Implication implication = m->rows[k].implication;
        if (m->rows[k].indicator == NONE)
            continue;
        check_indicator(m, &m->rows[k]);
        m->rows[k].implication = IMPLIES_ROW;
        if (implication == IMPLIES_ROW)
            split_sides(m, k);
        else
            state_contrapositive(m, implication == EQUIVALENT_TO_ROW ? copy_row(m, k) : k);
    }
}
