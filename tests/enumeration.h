/* The optimum of a small model whose rows are linear once its integers are fixed: brute force on the
 * real variables, for every value of the integers. Nothing here uses the library's code. */
#ifndef ENUMERATION_H
#define ENUMERATION_H

#include "planted.h"

/* The part of 1/2 x'Qx + c'x that is linear in the first `reals` variables, which are 0 in x. */
static inline void restrict_slopes(const miqp_real *Q, const miqp_real *c, int n, int reals,
                                   const double *x, miqp_real *slopes)
{
    for (int i = 0; i < reals; i++) {
        double slope = c[i];
        for (int j = reals; Q && j < n; j++)
            slope += Q[i * n + j] * x[j];
        slopes[i] = (miqp_real)slope;
    }
}

/* Gives `rest` what row k leaves for the real variables: a row, a bound, or nothing. Returns 0 if
 * the integers alone break it. */
static inline int restrict_row(const planted *t, int k, const double *x, instance *rest)
{
    int reals = t->reals, at = rest->problem.m, count = 0, last = 0;
    miqp_real a[MOST_N];
    double value = row_value(&t->problem, k, x);
    double lower = t->row_lower[k] - value, upper = t->row_upper[k] - value;
    restrict_slopes(t->row_Q[k], t->A + k * t->problem.n, t->problem.n, reals, x, a);
    for (int i = 0; i < reals; i++) {
        count += a[i] != 0;
        last = a[i] != 0 ? i : last;
    }
    if (count == 1 && fabs(a[last]) == 1) {
        rest->lower[last] = (miqp_real)fmax(rest->lower[last], a[last] > 0 ? lower : -upper);
        rest->upper[last] = (miqp_real)fmin(rest->upper[last], a[last] > 0 ? upper : -lower);
    } else if (count > 0) {
        memcpy(rest->A + at * reals, a, (size_t)reals * sizeof *a);
        rest->row_lower[at] = (miqp_real)lower;
        rest->row_upper[at] = (miqp_real)upper;
        rest->problem.m++;
    }
    return count > 0 || (lower <= 0 && upper >= 0);
}

/* Sets the real variables of x to their best values. Returns 0 if they have none. */
static inline int complete_point(const planted *t, double *x)
{
    static instance rest;
    const miqp_problem *p = &t->problem;
    int reals = t->reals;
    random_instance(&rest, 0, LINEAR, ALL_DOMAINS);
    rest.problem.n = reals;
    rest.problem.maximize = p->maximize;
    for (int i = 0; i < reals; i++) {
        x[i] = 0;
        rest.kind[i] = MIQP_CONTINUOUS;
        rest.lower[i] = t->lower[i];
        rest.upper[i] = t->upper[i];
        memcpy(rest.Q + i * reals, t->Q + i * p->n, (size_t)reals * sizeof *t->Q);
    }
    restrict_slopes(t->Q, t->c, p->n, reals, x, rest.c);
    for (int k = 0; k < p->m; k++)
        if (!is_switched_off(p, k, x) && !restrict_row(t, k, x, &rest))
            return 0;
    return reals == 0 || isfinite(brute_force_point(&rest.problem, x));
}

/* Moves p to the optimum. The real variables come first, and the integers have whole bounds. */
static inline void enumerate(planted *t)
{
    int n = t->problem.n;
    double x[PLANTED_N] = {0};
    for (int i = t->reals; i < n; i++)
        x[i] = t->lower[i];
    for (int carry = 0; carry < n;) {
        if (complete_point(t, x))
            note_feasible(t, x);
        for (carry = t->reals; carry < n && ++x[carry] > t->upper[carry]; carry++)
            x[carry] = t->lower[carry];
    }
}

#endif
