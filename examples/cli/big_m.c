/* "z = v implies a'x <= b" is a'x <= b + M |z - v|, where M is the most by which a'x can pass b
 * within the bounds. Likewise for >=, with a negative M. */
#include "big_m.h"

#include <math.h>

/* Of the upper side for sign 1, and of the lower for -1. Not finite if there is none. */
static double big_m(const Model *m, const Row *row, int sign)
{
    double side = sign > 0 ? row->upper : row->lower, excess = -sign * side;
    if (isinf(side))
        return 0;
    for (int e = row->first; e < row->first + row->count; e++) {
        int i = m->terms[e].i;
        double a = sign * m->terms[e].value;
        double most = a * (a > 0 ? m->problem.upper[i] : m->problem.lower[i]);
        excess += m->variables[i].is_semi ? fmax(most, 0) : most;
    }
    return fmax(excess, 0) + fabs(side) < INFINITE_BOUND ? sign * fmax(excess, 0) : INFINITY;
}

/* Leaves row k with that side alone, and with no indicator. */
static void relax_side(Model *m, int k, int sign)
{
    Row *row = &m->rows[k];
    double M = big_m(m, row, sign);
    add_term(m, k, row->indicator, NONE, row->active_value ? M : -M);
    *(sign > 0 ? &row->upper : &row->lower) += row->active_value ? M : 0;
    *(sign > 0 ? &row->lower : &row->upper) = sign > 0 ? -INFINITY : INFINITY;
    row->indicator = NONE;
}

void use_big_m_rows(Model *m)
{
    for (int k = 0, originals = m->problem.m; k < originals; k++) {
        Row row = m->rows[k];
        if (row.indicator == NONE || isinf(big_m(m, &row, 1)) || isinf(big_m(m, &row, -1)))
            continue;
        if (row.lower == row.upper)
            relax_side(m, copy_row(m, k), 1);
        relax_side(m, k, isinf(row.lower) ? 1 : -1);
    }
    lay_out_rows(m);
}
