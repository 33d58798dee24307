/* The linear relaxations of Buchheim and Traversi, "On the separation of split inequalities for
 * non-convex quadratic integer programming", and their Algorithm 1, for ternary problems. That
 * algorithm needs an indefinite X, which the library's relaxations never have.
 *
 * With y = (1, x), the unknowns z are the lower triangle of X = yy', but for X_00 = 1:
 *
 *     minimise cost'z + constant   subject to   a_r'z >= b_r.
 *
 * Hundreds of cuts come one at a time, so the solver is a dual simplex method. A vertex has as many
 * tight rows as there are unknowns. Its edge k raises the k-th of them by 1 and keeps the others
 * tight, so that row's multiplier is cost'edge_k. Include this after miqp.h. */
#ifndef LINEAR_H
#define LINEAR_H

#include <math.h>
#include <string.h>

enum {
    LP_ORDER = 11, /* the largest X */
    LP_UNKNOWNS = LP_ORDER * (LP_ORDER + 1) / 2 - 1,
    LP_CUTS = 300, /* the pool; a new cut then takes the place of the slackest */
    LP_ROWS = 6 * LP_UNKNOWNS + LP_CUTS,
    LP_PIVOTS = 5000,          /* of one solve: ends a cycle */
    LP_REFRESH = 500,          /* pivots between two inversions */
    FINEST_ROUNDING = 1 << 20, /* the largest entry of a rounded vector */
    MOST_ROUNDED_CUTS = 20000
};
#define LP_TOLERANCE 1e-9 /* rows have length 1 */

typedef struct {
    int order, unknowns, rows, first_cut, pivots, tight[LP_UNKNOWNS];
    double cost[LP_UNKNOWNS], constant, a[LP_ROWS][LP_UNKNOWNS], b[LP_ROWS];
    double z[LP_UNKNOWNS], edge[LP_UNKNOWNS][LP_UNKNOWNS];
} linear_program;

/* The index of X_ij in z; -1 for X_00. */
static int lp_place(int i, int j)
{
    return i < j ? j * (j + 1) / 2 + i - 1 : i * (i + 1) / 2 + j - 1;
}

static double lp_dot(const linear_program *lp, const double *u, const double *v)
{
    double sums[4] = {0}; /* four, so that the additions overlap */
    int k = 0;
    for (; k + 4 <= lp->unknowns; k += 4)
        for (int lane = 0; lane < 4; lane++)
            sums[lane] += u[k + lane] * v[k + lane];
    for (; k < lp->unknowns; k++)
        sums[0] += u[k] * v[k];
    return sums[0] + sums[1] + sums[2] + sums[3];
}

static void lp_axpy(const linear_program *lp, double *y, double factor, const double *x)
{
    for (int k = 0; k < lp->unknowns; k++)
        y[k] += factor * x[k];
}

static double lp_slack(const linear_program *lp, int row)
{
    return lp_dot(lp, lp->a[row], lp->z) - lp->b[row];
}

/* Makes the row the k-th tight one. rates[j] is its slope along edge j. */
static void lp_exchange(linear_program *lp, int k, int row, const double *rates)
{
    for (int j = 0; j < lp->unknowns; j++)
        lp->edge[k][j] /= rates[k];
    for (int j = 0; j < lp->unknowns; j++)
        if (j != k)
            lp_axpy(lp, lp->edge[j], -rates[j], lp->edge[k]);
    lp->tight[k] = row;
}

/* Computes the edges and the vertex afresh from the tight rows, by Gauss-Jordan steps. */
static void lp_invert(linear_program *lp)
{
    int rows[LP_UNKNOWNS];
    memcpy(rows, lp->tight, sizeof rows);
    memset(lp->edge, 0, sizeof lp->edge);
    for (int k = 0; k < lp->unknowns; k++) {
        lp->edge[k][k] = 1;
        lp->tight[k] = -1;
    }
    for (int r = 0; r < lp->unknowns; r++) {
        double rates[LP_UNKNOWNS];
        int pivot = -1;
        for (int k = 0; k < lp->unknowns; k++) {
            rates[k] = lp_dot(lp, lp->a[rows[r]], lp->edge[k]);
            if (lp->tight[k] < 0 && (pivot < 0 || fabs(rates[k]) > fabs(rates[pivot])))
                pivot = k;
        }
        lp_exchange(lp, pivot, rows[r], rates);
    }
    memset(lp->z, 0, sizeof lp->z);
    for (int k = 0; k < lp->unknowns; k++)
        lp_axpy(lp, lp->z, lp->b[lp->tight[k]], lp->edge[k]);
}

/* Makes a violated row tight. The ratio test keeps the multipliers from going below 0. */
static void lp_pivot(linear_program *lp, int row)
{
    double rates[LP_UNKNOWNS], least = INFINITY;
    int leaving = -1;
    for (int k = 0; k < lp->unknowns; k++) {
        rates[k] = lp_dot(lp, lp->a[row], lp->edge[k]);
        if (rates[k] <= LP_TOLERANCE)
            continue;
        /* The addend breaks ties in favour of large pivots. */
        double ratio = (fmax(lp_dot(lp, lp->cost, lp->edge[k]), 0) + LP_TOLERANCE) / rates[k];
        if (ratio < least) {
            least = ratio;
            leaving = k;
        }
    }
    if (leaving >= 0) {
        lp_exchange(lp, leaving, row, rates);
        lp_axpy(lp, lp->z, -lp_slack(lp, row), lp->edge[leaving]);
    }
    if (++lp->pivots % LP_REFRESH == 0)
        lp_invert(lp);
}

static void lp_solve(linear_program *lp)
{
    for (int pivot = 0; pivot < LP_PIVOTS; pivot++) {
        double least = -LP_TOLERANCE;
        int worst = -1;
        for (int row = 0; row < lp->rows; row++) {
            double slack = lp_slack(lp, row);
            if (slack < least) {
                least = slack;
                worst = row;
            }
        }
        if (worst < 0)
            return;
        lp_pivot(lp, worst);
    }
}

/* Weak duality, which does not trust the pivots: what the multipliers leave of the cost is charged
 * over |z_k| <= 1. */
static double lp_bound(const linear_program *lp)
{
    double rest[LP_UNKNOWNS], bound = lp->constant;
    memcpy(rest, lp->cost, sizeof rest);
    for (int k = 0; k < lp->unknowns; k++) {
        double multiplier = fmax(lp_dot(lp, lp->cost, lp->edge[k]), 0);
        lp_axpy(lp, rest, -multiplier, lp->a[lp->tight[k]]);
        bound += multiplier * lp->b[lp->tight[k]];
    }
    for (int k = 0; k < lp->unknowns; k++)
        bound -= fabs(rest[k]);
    return bound;
}

/* Adds the row (u'y)(v'y) >= 0. */
static void lp_add_product(linear_program *lp, const double *u, const double *v)
{
    int row = lp->first_cut;
    if (lp->rows < lp->first_cut + LP_CUTS)
        row = lp->rows++;
    else
        for (int other = row + 1; other < lp->rows; other++)
            row = lp_slack(lp, other) > lp_slack(lp, row) ? other : row;

    double *a = memset(lp->a[row], 0, sizeof lp->a[row]);
    for (int i = 0; i < lp->order; i++)
        for (int j = !i; j < lp->order; j++)
            a[lp_place(i, j)] += u[i] * v[j];
    double length = sqrt(lp_dot(lp, a, a));
    for (int k = 0; k < lp->unknowns; k++)
        a[k] /= length;
    lp->b[row] = -u[0] * v[0] / length;
}

/* Adds (p + s x_i)(q + t x_j) >= 0 for good. */
static void lp_add_pair(linear_program *lp, int p, int s, int i, int q, int t, int j)
{
    double u[LP_ORDER] = {p}, v[LP_ORDER] = {q};
    u[i] = s;
    v[j] = t;
    lp_add_product(lp, u, v);
    lp->first_cut = lp->rows;
}

/* Solves the relaxation by |X_ij| <= 1 and X_ii >= |X_0i|, with McCormick's inequalities if asked:
 * they make it the RLT relaxation. The problem is a minimisation, with n below LP_ORDER. */
static void lp_start(linear_program *lp, const miqp_problem *p, int with_mccormick)
{
    memset(lp, 0, sizeof *lp);
    lp->order = p->n + 1;
    lp->unknowns = lp_place(p->n, p->n) + 1;
    lp->constant = p->constant;
    for (int i = 0; i < p->n; i++) {
        lp->cost[lp_place(i + 1, 0)] = p->c[i];
        for (int j = 0; j < p->n; j++)
            lp->cost[lp_place(i + 1, j + 1)] += (double)p->Q[i * p->n + j] / 2;
    }

    /* The best corner of the box is the first vertex. */
    for (int k = 0; k < lp->unknowns; k++) {
        lp->tight[k] = lp->rows + (lp->cost[k] < 0);
        for (int sign = 1; sign >= -1; sign -= 2) {
            lp->a[lp->rows][k] = sign;
            lp->b[lp->rows++] = -1;
        }
    }
    lp->first_cut = lp->rows;
    lp_invert(lp);

    for (int i = 1; i <= p->n; i++)
        for (int s = -1; s <= 1; s += 2) {
            lp_add_pair(lp, 0, s, i, 1, s, i);
            for (int j = 1; with_mccormick && j < i; j++)
                for (int t = -1; t <= 1; t += 2)
                    lp_add_pair(lp, 1, s, i, 1, t, j);
        }
    lp_solve(lp);
}

static double lp_moment(const linear_program *lp, int i, int j)
{
    return i || j ? lp->z[lp_place(i, j)] : 1;
}

/* Algorithm 1: the eigenvector of X's least eigenvalue, rounded ever more finely until it is a v with
 * v'X(v + e_0) < 0. Adds that split, unless the eigenvalue is above -tolerance; returns whether. */
static int round_incrementally(linear_program *lp, double (*rounding)(double), double tolerance)
{
    int N = lp->order;
    miqp_real X[LP_ORDER * LP_ORDER], values[LP_ORDER], vectors[LP_ORDER * LP_ORDER];
    for (int k = 0; k < N * N; k++)
        X[k] = (miqp_real)lp_moment(lp, k / N, k % N);
    if (miqp_eigen(X, N, values, vectors) != MIQP_OPTIMAL || values[0] > -tolerance)
        return 0;

    double largest = 0, v[LP_ORDER] = {0}, next[LP_ORDER];
    for (int i = 0; i < N; i++)
        largest = fmax(largest, fabs(vectors[i]));
    for (int scale = 1; scale <= FINEST_ROUNDING; scale *= 2) {
        double value = 0;
        for (int i = 0; i < N; i++)
            v[i] = rounding(vectors[i] / largest * scale);
        memcpy(next, v, sizeof v);
        next[0]++;
        for (int k = 0; k < N * N; k++)
            value += v[k / N] * lp_moment(lp, k / N, k % N) * next[k % N];
        if (value < -tolerance) {
            lp_add_product(lp, v, next);
            return 1;
        }
    }
    return 0;
}

/* The paper's STD_IR: cuts until X is semidefinite to the tolerance. Returns the bound, or NaN if
 * that takes too many cuts. */
static double cut_until_semidefinite(linear_program *lp, double (*rounding)(double),
                                     double tolerance)
{
    for (int cuts = 0; cuts < MOST_ROUNDED_CUTS; cuts++) {
        if (!round_incrementally(lp, rounding, tolerance))
            return lp_bound(lp);
        lp_solve(lp);
    }
    return NAN;
}

#endif
