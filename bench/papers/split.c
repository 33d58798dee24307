/* Tables 1 and 2 of Buchheim and Traversi, "On the separation of split inequalities for non-convex
 * quadratic integer programming": the share of the RLT and the SDP gap that splits close on ternary
 * problems of ten variables. */
#include "papers.h"

#include "linear.h"

enum { N = 10, SAMPLES = 10, CLOSURE_ROUNDS = 150 };
enum { RLT, SDP, ROUNDED, STANDARD, NONSTANDARD, FLOORED, MCCORMICK, BOUNDS };
enum { COLUMNS = BOUNDS - SDP, PUBLISHED = 4 }; /* the gap, then a share for each later bound */
#define SEMIDEFINITE 1e-4                       /* an eigenvalue above minus this counts as 0 */

/* For 0 to 10 negative eigenvalues, and on average: GAP, STD_IR, STD_ALL and STD+NONSTD. */
static const double published[2][N + 2][PUBLISHED] = {{{345.28, 100, 100, 100},
                                                       {97.51, 99.17, 99.25, 99.28},
                                                       {70.31, 96.47, 97.08, 97.50},
                                                       {44.13, 93.89, 94.80, 95.79},
                                                       {48.82, 92.64, 93.74, 95.17},
                                                       {48.91, 93.06, 93.99, 94.84},
                                                       {47.64, 94.56, 95.83, 96.63},
                                                       {43.67, 93.86, 95.27, 96.64},
                                                       {33.22, 93.36, 95.26, 96.64},
                                                       {18.32, 87.76, 91.07, 95.36},
                                                       {8.14, 71.90, 79.23, 83.27},
                                                       {73.27, 92.42, 94.14, 95.56}},
                                                      {{4.12, 100, 100, 100},
                                                       {2.71, 94.92, 95.71, 96.46},
                                                       {4.21, 73.07, 79.77, 81.80},
                                                       {5.75, 52.16, 61.12, 66.42},
                                                       {5.33, 48.53, 56.44, 67.81},
                                                       {5.71, 41.55, 49.70, 57.11},
                                                       {3.91, 41.91, 64.24, 72.38},
                                                       {3.59, 33.73, 57.50, 70.55},
                                                       {2.71, 29.85, 60.07, 69.42},
                                                       {2.27, 24.67, 49.25, 68.02},
                                                       {1.83, 30.82, 55.12, 66.35},
                                                       {3.83, 51.87, 66.36, 74.35}}};

/* The paper's x'Qx + c'x, with eigenvalues uniform in (-1, 0) or (0, 1). */
static void ternary_instance(instance *t, int negative)
{
    double vectors[N][N];
    random_instance(t, N, LINEAR, 1 << TERNARY);
    t->problem.constant = 0;
    for (int k = 0; k < N; k++) {
        double *v = vectors[k], value = k < negative ? uniform(-1, 0) : uniform(0, 1);
        for (int i = 0; i < N; i++)
            v[i] = uniform(-1, 1);
        for (int j = 0; j < k; j++)
            miqp__axpy(v, -miqp__dot(v, vectors[j], N), vectors[j], N);
        miqp__scale(v, 1 / sqrt(miqp__dot(v, v, N)), N);
        for (int i = 0; i < N; i++)
            miqp__axpy(t->Q + i * N, 2 * value * v[i], v, N);
        t->c[k] = uniform(-1, 1);
    }
}

/* Adds the violated products of a bound of x_i and one of x_j. Returns how many. */
static int separate_mccormick(miqp__lifted *l)
{
    int n = l->s->model->n, added = 0;
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++)
            for (int corner = 0; corner < 4; corner++) {
                int is_upper_i = corner % 2, is_upper_j = corner / 2;
                double a = is_upper_i ? l->upper[i] : l->lower[i];
                double b = is_upper_j ? l->upper[j] : l->lower[j];
                double sign = is_upper_i == is_upper_j ? 1 : -1;
                double value = (l->x[i] - a) * (l->x[j] - b) + l->covariance[i * n + j];
                if (sign * value < -MIQP__TOLERANCE * l->radius[i] * l->radius[j])
                    added += miqp__add_pair_cut(l, sign, i, a, j, b);
            }
    return added;
}

/* Solves and cuts until nothing is violated that belongs to the given bound or an earlier one.
 * Returns the bound, in the caller's units. */
static double closure(miqp__splitter *c, int last)
{
    miqp__lifted *l = &c->lifted;
    for (int round = 0, added = 1; added && round < CLOSURE_ROUNDS; round++) {
        miqp__solve_lifted_program(l, MIQP__INF, miqp__lift_program(l));
        added = 0;
        if (last >= STANDARD) {
            miqp__drop_slack_cuts(l, MIQP__MOST_CUT_SLACK);
            miqp__read_moments(c);
            added = miqp__separate_concave(l, &c->separator);
            added += added < c->N ? miqp__separate_exactly(c, 1) : 0;
        }
        if (last >= NONSTANDARD && added < c->N)
            added += miqp__separate_exactly(c, 0);
        added += miqp__separate_domains(l);
        added += last >= MCCORMICK ? separate_mccormick(l) : 0;
    }
    return l->s->objective_scale * l->bound;
}

/* The closure implies semidefiniteness, which linear cuts reach only in the limit; so the exact
 * columns keep that constraint. */
static void compute_exact_bounds(void *state, miqp__search *s)
{
    miqp__splitter *c = state;
    double *bounds = s->options->user;
    miqp__lifted_start(&c->lifted, s);
    c->lifted.bound = -MIQP__INF;
    bounds[SDP] = closure(c, SDP);
    bounds[STANDARD] = closure(c, STANDARD);
    bounds[NONSTANDARD] = closure(c, NONSTANDARD);
    bounds[MCCORMICK] = closure(c, MCCORMICK);
    miqp__report_lifted(&c->lifted);
}

static void compute_linear_bounds(const miqp_problem *problem, double *bounds)
{
    static linear_program lp;
    lp_start(&lp, problem, 1);
    bounds[RLT] = lp_bound(&lp);
    lp_start(&lp, problem, 0);
    bounds[ROUNDED] = cut_until_semidefinite(&lp, rint, SEMIDEFINITE);
    lp_start(&lp, problem, 0);
    bounds[FLOORED] = cut_until_semidefinite(&lp, floor, SEMIDEFINITE);
}

/* A gap under 0.1 % counts as closed: a share of it would show only the stopping tolerance. */
static void record_instance(tally *row, const double *bounds, double base, double optimum)
{
    record(&row[0], 100 * (optimum - base) / fabs(optimum));
    for (int column = 1; column < COLUMNS && optimum - base > 1e-3 * fabs(optimum); column++)
        record(&row[column], 100 * (bounds[SDP + column] - base) / (optimum - base));
}

int main(int argc, char **argv)
{
    static tally cells[2][N + 2][COLUMNS];
    int samples = sample_count(argc, argv, SAMPLES, SAMPLES);
    for (int seed = 0; seed < samples * (N + 1); seed++) {
        instance t;
        double bounds[BOUNDS];
        int negative = seed % (N + 1);
        seed_with(seed);
        ternary_instance(&t, negative);
        double optimum = brute_force(&t.problem);
        compute_linear_bounds(&t.problem, bounds);
        run_experiment(compute_exact_bounds, &t.problem, 4 * N * N, bounds);
        for (int k = 0; k < BOUNDS; k++)
            require(bounds[k] <= optimum + 1e-9, "every bound is reached, and valid");
        for (int table = RLT; table <= SDP; table++) {
            record_instance(cells[table][negative], bounds, bounds[table], optimum);
            record_instance(cells[table][N + 1], bounds, bounds[table], optimum);
        }
    }
    for (int table = RLT; table <= SDP; table++) {
        printf("Split paper, Table %d: the %s gap and the share of it closed, in %%. %d samples a "
               "row; mean ± standard error (published).\n\n",
               table + 1, table == RLT ? "RLT" : "SDP", samples);
        puts("| negative eigenvalues | GAP | STD_IR | STD_ALL | STD+NONSTD | STD_IR, floor | "
             "all, and McCormick |");
        puts("|---|---|---|---|---|---|---|");
        for (int row = 0; row <= N + 1; row++) {
            printf(row <= N ? "| %d |" : "| all |", row);
            for (int column = 0; column < COLUMNS; column++)
                print_mean(&cells[table][row][column], 1,
                           column < PUBLISHED ? published[table][row][column] : NAN);
            puts("");
        }
        puts("");
    }
    return 0;
}
