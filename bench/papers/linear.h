/* The linear relaxation of Buchheim and Traversi, "On the separation of split inequalities for
 * non-convex quadratic integer programming", and their Algorithm 1. The library always keeps the
 * semidefinite constraint; these functions take it out of the same lifted program, for a finite
 * box. Include this after the library's implementation. */
#ifndef LINEAR_H
#define LINEAR_H

#include <stdlib.h>

/* What a relaxation consists of, beside the ranges and the gaps of the domains. */
enum {
    WITH_CONE = 1,      /* the semidefinite constraint */
    WITH_MCCORMICK = 2, /* the products of the bounds, which make the RLT relaxation */
    WITH_ROUNDED = 4,   /* splits from rounded eigenvectors */
    WITH_STANDARD = 8,  /* all standard splits */
    WITH_NONSTANDARD = 16
};

enum {
    CLOSURE_ROUNDS = 150,
    FINEST_ROUNDING = 1 << 10 /* the largest entry of a rounded vector */
};

/* No entry of Y is above 1 in size, so Y + N I is semidefinite anyway. Solving for that matrix
 * takes the semidefinite constraint away. Each right side moves by <A_k, N I>, whose rounding is
 * relative to |A_k| |N I|. */
static void shift_cone(miqp__lifted *l)
{
    miqp__sdp *p = &l->sdp;
    miqp_real shift = MIQP__R(l->N);
    miqp_real error = shift * miqp__sqrt(shift) * miqp__cholesky_error(l->N + 8);
    miqp__fill(p->X, 0, p->start[p->block_count]);
    for (int i = 0; i < l->N; i++)
        p->X[i * l->N + i] = shift;
    miqp__sdp_prepare(p);
    miqp__sdp_apply(l->s, p, p->X, p->spare);
    for (int k = 1; k <= p->m; k++) {
        p->b[k] += p->spare[k];
        p->b_error[k] += error * p->norm[k];
    }
    p->offset -= p->spare[0] + error * p->norm[0] + MIQP__EPSILON * miqp__abs(p->offset);
}

/* Solves with the cuts as they are, but without the cone. */
static void solve_linear(miqp__lifted *l)
{
    int n = l->s->model->n;
    l->is_convex = 0; /* so that each range is scaled into [-1, 1], however wide it is */
    miqp_real above_all = miqp__lift_program(l);
    shift_cone(l);
    miqp__solve_lifted_program(l, MIQP__INF, above_all);
    for (int i = 0; i < n && l->sdp.violation < MIQP__INF; i++)
        l->covariance[i * n + i] -= MIQP__R(l->N) * l->radius[i] * l->radius[i];
}

/* Adds the violated products of a bound of x_i and one of x_j. Returns how many. */
static int separate_mccormick(miqp__lifted *l)
{
    int n = l->s->model->n, added = 0;
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++)
            for (int corner = 0; corner < 4; corner++) {
                int is_upper_i = corner % 2, is_upper_j = corner / 2;
                miqp_real a = is_upper_i ? l->upper[i] : l->lower[i];
                miqp_real b = is_upper_j ? l->upper[j] : l->lower[j];
                miqp_real sign = is_upper_i == is_upper_j ? 1 : -1;
                miqp_real value = (l->x[i] - a) * (l->x[j] - b) + l->covariance[i * n + j];
                if (sign * value < -MIQP__TOLERANCE * l->radius[i] * l->radius[j])
                    added += miqp__add_pair_cut(l, sign, i, a, j, b);
            }
    return added;
}

/* As miqp__lifted_solve, with McCormick's inequalities in the place of the cone. */
static void solve_rlt(miqp__lifted *l)
{
    for (int round = 0, added = 1; added && round < MIQP__DOMAIN_ROUNDS; round++) {
        solve_linear(l);
        if (l->cut_count + l->s->model->n > l->cut_capacity)
            miqp__drop_slack_cuts(l, miqp__sqrt(MIQP__TOLERANCE));
        added = miqp__separate_domains(l);
        added += separate_mccormick(l);
    }
}

/* Algorithm 1: an eigenvector of a negative eigenvalue of X, rounded finely enough, is a violated
 * split. Returns how many it added. */
static int round_incrementally(miqp__splitter *c)
{
    int N = c->N, before = c->lifted.cut_count;
    miqp_real *values = calloc((size_t)(N * (N + 1)), sizeof *values);
    if (!values)
        abort();
    miqp_real *vectors = values + N;
    miqp__copy(c->B, c->X, N * N);
    int count = miqp__eigen(c->lifted.s, c->B, N, values, vectors) ? N : 0;
    for (int e = 0; e < count && values[e] < -MIQP__SPLIT_VIOLATION; e++) {
        const miqp_real *vector = vectors + e * N, largest = miqp__largest(vector, N);
        for (int scale = 1; scale <= FINEST_ROUNDING; scale *= 2) {
            for (int k = 0; k < N; k++)
                c->v[k] = miqp__round(vector[k] / largest * MIQP__R(scale));
            if (miqp__add_split(c, 0))
                break;
        }
    }
    free(values);
    return c->lifted.cut_count - before;
}

/* As miqp__separate_splits and miqp__separate_domains, for the chosen parts. */
static int separate_parts(miqp__splitter *c, int parts)
{
    miqp__lifted *l = &c->lifted;
    /* A linear program soon needs a slack cut again, where the cone would have held. */
    if (parts & (WITH_ROUNDED | WITH_STANDARD | WITH_NONSTANDARD))
        miqp__drop_slack_cuts(l, parts & WITH_CONE ? MIQP__MOST_CUT_SLACK : MIQP__R(0.25));
    miqp__read_moments(c);
    int added = parts & WITH_ROUNDED ? round_incrementally(c) : 0;
    if (parts & WITH_STANDARD)
        added += miqp__separate_concave(l, &c->separator, MIQP__LONGEST_CUT);
    if (parts & WITH_STANDARD && added < c->N)
        added += miqp__separate_exactly(c, 1);
    if (parts & WITH_NONSTANDARD && added < c->N)
        added += miqp__separate_exactly(c, 0);
    added += miqp__separate_domains(l);
    return added + (parts & WITH_MCCORMICK ? separate_mccormick(l) : 0);
}

/* Solves and cuts until none of the parts is violated. Returns the bound, in the caller's units. */
static double closure(miqp__splitter *c, int parts)
{
    miqp__lifted *l = &c->lifted;
    for (int round = 0, added = 1; added && round < CLOSURE_ROUNDS; round++) {
        if (parts & WITH_CONE)
            miqp__solve_lifted_program(l, MIQP__INF, miqp__lift_program(l));
        else if (parts & WITH_MCCORMICK)
            solve_rlt(l);
        else
            solve_linear(l);
        added = separate_parts(c, parts);
    }
    return (double)(l->s->objective_scale * l->bound);
}

/* The same, from the model's box and no cuts. */
static double fresh_closure(miqp__splitter *c, miqp__search *s, int parts)
{
    miqp__lifted_start(&c->lifted, s);
    c->lifted.bound = -MIQP__INF;
    return closure(c, parts);
}

#endif
