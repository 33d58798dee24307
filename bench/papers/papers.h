/* What the programs that reproduce the papers' tables share. They work in double, and may use the
 * library's private functions. Uniform variates and data_path come from the tests. */
#ifndef PAPERS_H
#define PAPERS_H

#define MIQP_STATIC /* so that each compiles only what it calls */
#define MIQP_IMPLEMENTATION
#include "../../tests/problems.h"

/* Box and Muller's method. */
static inline double gaussian(void)
{
    double length = sqrt(-2 * log(1 - uniform(0, 1)));
    return length * cos(uniform(0, 2 * acos(-1)));
}

static inline double cpu_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static inline void require(int holds, const char *what)
{
    if (!holds) {
        fprintf(stderr, "failed: %s\n", what);
        exit(1);
    }
}

/* The program's one argument multiplies the default numbers of samples, up to the paper's own. */
static inline int sample_count(int argc, char **argv, int usual, int most)
{
    double factor = argc > 1 ? strtod(argv[1], NULL) : 1;
    require(factor > 0, "the argument must be a positive factor on the number of samples");
    return (int)fmin(ceil(usual * factor), most);
}

typedef struct {
    double count, sum, squares;
} tally;

static inline void record(tally *t, double value)
{
    t->count++;
    t->sum += value;
    t->squares += value * value;
}

/* A table cell: the mean, its standard error, and the published figure unless that is NaN. */
static inline void print_mean(const tally *t, int digits, double published)
{
    double mean = t->sum / t->count;
    if (t->count > 0)
        printf(" %.*f", digits, mean);
    if (t->count > 1)
        printf(" ± %.*f", digits,
               sqrt(fmax(t->squares / t->count - mean * mean, 0) / (t->count - 1)));
    if (!isnan(published))
        printf(" (%.*f)", digits, published);
    printf(" |");
}

/* Park and Boyd's integer least squares: |A (x - centre)|^2 for a normal A of 2n rows and a centre
 * uniform on the unit cube. The problem holds until the next call. */
static inline miqp_problem least_squares_instance(int n)
{
    enum { LARGEST = 1000 };
    static double Q[LARGEST * LARGEST], c[LARGEST], row[LARGEST];
    static miqp_kind kind[LARGEST];
    require(n <= LARGEST, "the instance is too large");
    miqp__fill(Q, 0, n * n);
    for (int k = 0; k < 2 * n; k++) {
        for (int i = 0; i < n; i++)
            row[i] = gaussian();
        for (int i = 0; i < n; i++)
            miqp__axpy(Q + i * n, 2 * row[i], row, n);
    }
    for (int i = 0; i < n; i++) {
        row[i] = -uniform(0, 1);
        kind[i] = MIQP_INTEGER;
    }
    miqp__multiply(c, Q, row, n, n);
    return (miqp_problem){
        .n = n, .Q = Q, .c = c, .constant = miqp__dot(c, row, n) / 2, .kind = kind};
}

/* Runs an experiment in the place of the split bound, on its state and with room for so many cuts.
 * It finds `notes` as options->user. */
static inline void run_experiment(void (*experiment)(void *, miqp__search *),
                                  const miqp_problem *problem, int cuts, void *notes)
{
    miqp_options options = {.user = notes, .cut_pool = cuts};
    miqp__engine engine = miqp__split_engine;
    engine.root_bound = experiment;
    miqp_result result = miqp__bound_by(&engine, MIQP_RELAX_SDP, problem, &options, NULL);
    require(result.status == MIQP_BOUND, result.message);
}

/* The best of 3n randomised roundings of a solved relaxation, as drawn and after 1-opt descent.
 * Scratch has room for n + 2 rows of n. */
static inline void round_relaxation(miqp__lifted *l, double *scratch, double *drawn,
                                    double *descended)
{
    miqp__search *s = l->s;
    int n = s->model->n;
    double *x = scratch, *gradient = x + n, *factor = gradient + n;
    require(miqp__factor_covariance(l, factor), "the covariance has a factor");
    *drawn = *descended = INFINITY;
    for (int k = 0; k < 3 * n; k++) {
        miqp__draw_point(l, factor, x);
        miqp__gradient(s->model, x, gradient);
        double value = (miqp__dot(gradient, x, n) + miqp__dot(s->model->c, x, n)) / 2;
        *drawn = fmin(*drawn, s->objective_scale * (value + s->model->constant));
        *descended = fmin(*descended, s->objective_scale * miqp__descend_greedily(s, x, gradient));
    }
}

#endif
