/* Trials of the whole library. A seed gives a small problem with a known optimum, often a nasty one,
 * and disguises it by changes that keep the answer. Every method then solves the disguise, with
 * random options and in dirty memory, and the answer is judged on the original. */
#ifndef TRIALS_H
#define TRIALS_H

#include "entries.h"

#include <float.h>

enum { PLAIN, ROWS, QUADRICS, SETS, TIES, WILD, SKEW, FREE, FAMILIES };
enum { PERMUTE, NEGATE, SCALE, STRETCH, SHIFT, FAR_SHIFT, REDUNDANT, UNBOUND, DISGUISES };
enum { METHODS = MIQP_BRANCHCUT + 1, TRIAL_WORK = 10000000, GUARD_BYTES = 64 };

/* Variable i of the original is variable place[i] of the disguise, with the value
 * stretch[i] x + shift[i], and the disguise's objective is factor f + offset. */
typedef struct {
    instance original, disguise;
    int seed, family, disguises;
    double optimum; /* of the original; if not is_exact, only the value of some point */
    int is_exact;
    int place[MOST_N];
    double stretch[MOST_N], shift[MOST_N], factor;
    long double offset;
    miqp_sos sets[2];
    int members[2][MOST_N];
} trial;

/* How the solves ended, by method. */
static long endings[METHODS][MIQP_OUT_OF_MEMORY + 1];

/* Numbers on a binary grid stay exact under the disguises. */
static inline void round_objective(instance *t)
{
    int n = t->problem.n;
    for (int k = 0; k < n * n; k++)
        t->Q[k] = (miqp_real)(rint(256 * t->Q[k]) / 256);
    for (int i = 0; i < n; i++)
        t->c[i] = (miqp_real)(rint(256 * t->c[i]) / 256);
    t->problem.constant = (miqp_real)(rint(256 * t->problem.constant) / 256);
}

/* Every pair of variables alike, so that most points tie with many others. */
static inline void make_ties(instance *t)
{
    int n = t->problem.n, pair = pick(-1, 2), square = pick(-1, 2), slope = pick(-n, 1);
    for (int k = 0; k < n * n; k++)
        t->Q[k] = (miqp_real)(k % (n + 1) ? pair : square);
    for (int i = 0; i < n; i++)
        t->c[i] = (miqp_real)slope;
}

/* Coefficients from 1e-9 to 1e9. */
static inline void make_wild(instance *t)
{
    int n = t->problem.n, range = pick(0, 1) ? 30 : pick(5, 30);
    for (int k = 0; k < n * n; k++)
        t->Q[k] = (miqp_real)ldexp(t->Q[k], pick(-range, range));
    for (int i = 0; i < n; i++)
        t->c[i] = (miqp_real)ldexp(t->c[i], pick(-range, range));
}

/* A sum of squares whose weights fall from 1 to as little as 1e-12, centred inside the box. */
static inline void make_skew(instance *t)
{
    int n = t->problem.n, range = pick(0, 1) ? 40 : pick(5, 40), top = pick(0, range);
    memset(t->Q, 0, sizeof t->Q);
    memset(t->c, 0, sizeof t->c);
    for (int r = 0; r < n; r++) {
        double v[MOST_N], weight = ldexp(1, top - r * range / (n > 1 ? n - 1 : 1)), target = 0;
        for (int i = 0; i < n; i++) {
            v[i] = pick(-2, 2);
            target += v[i] * pick((int)ceil(t->lower[i]), (int)floor(t->upper[i]));
        }
        for (int k = 0; k < n * n; k++)
            t->Q[k] += (miqp_real)(weight * v[k / n] * v[k % n]);
        for (int i = 0; i < n; i++)
            t->c[i] -= (miqp_real)(weight * v[i] * target);
    }
}

/* Centres a Q >= I on a point z, and gives it a box that holds every point as good as the origin:
 * those have |x - z|^2 <= z'Qz. */
static inline void make_free(instance *t)
{
    int n = t->problem.n;
    double z[MOST_N];
    for (int i = 0; i < n; i++)
        z[i] = pick(-4, 4) / 8.0;
    double radius = ceil(sqrt(2 * form_value(t->Q, NULL, n, z)) + 0.5);
    for (int i = 0; i < n; i++) {
        t->c[i] = 0;
        for (int j = 0; j < n; j++)
            t->c[i] -= (miqp_real)(t->Q[i * n + j] * z[j]);
        t->lower[i] = (miqp_real)-radius;
        t->upper[i] = (miqp_real)radius;
    }
}

static inline void add_set(trial *t)
{
    miqp_sos set = {pick(1, 2), 0, t->members[0]};
    for (int i = 0; i < t->original.problem.n; i++)
        if (pick(0, 3))
            t->members[0][set.count++] = i;
    t->sets[0] = set;
    t->original.problem.sos = t->sets;
    t->original.problem.sos_count = set.count > 0;
}

/* Brute force cannot take real variables in a quadratic row; their whole values give a ceiling. */
static inline void find_optimum(trial *t)
{
    miqp_problem p = t->original.problem;
    miqp_kind kind[MOST_N];
    t->is_exact = 1;
    for (int i = 0; i < p.n; i++) {
        int is_rounded = t->family == QUADRICS && is_real(p.kind[i]);
        kind[i] = is_rounded ? MIQP_INTEGER : p.kind[i];
        t->is_exact &= !is_rounded;
    }
    p.kind = kind;
    t->optimum = brute_force(&p);
}

static inline void draw_original(trial *t)
{
    static const int mixes[] = {1 << BINARY, 1 << TERNARY,    INTEGER_DOMAINS,
                                ALL_DOMAINS, 1 << CONTINUOUS, 1 << BINARY | 1 << CONTINUOUS};
    static const int most_n[] = {11, 8, 6, 4, 5, 6};
    instance *o = &t->original;
    int family = t->family, mix = pick(0, family == WILD || family == SKEW ? 2 : 5);
    int n = pick(0, 15) ? pick(2, most_n[mix]) : pick(0, 1);
    if (family == FREE)
        random_instance(o, pick(1, 4), CONVEX, 1 << INTEGER | pick(0, 1) << CONTINUOUS);
    else
        random_instance(o, n, pick(0, 3) ? pick(0, CURVATURES - 1) : CONVEX, mixes[mix]);
    round_objective(o);
    if (family == TIES)
        make_ties(o);
    if (family == WILD)
        make_wild(o);
    if (family == SKEW)
        make_skew(o);
    if (family == FREE)
        make_free(o);
    if (family == SETS)
        add_set(t);
    int rows = family == ROWS ? pick(1, 3) : family != PLAIN && family != FREE && pick(0, 2) == 0;
    for (int k = 0; k < rows; k++)
        add_random_row(o, 0);
    for (int k = family == QUADRICS ? pick(1, 2) : 0; k > 0; k--)
        add_random_row(o, 1);
    find_optimum(t);
}

static inline int has_disguise(const trial *t, int disguise)
{
    return t->disguises >> disguise & 1;
}

/* Draws the change of variables. Where 0 is special, it must stay where it is. */
static inline void draw_map(trial *t)
{
    const miqp_problem *p = &t->original.problem;
    double far = has_disguise(t, FAR_SHIFT) ? ldexp(1, IS_FLOAT ? 20 : 49) : IS_FLOAT ? 100 : 1e6;
    int is_shifted = has_disguise(t, SHIFT) || has_disguise(t, FAR_SHIFT);
    for (int i = 0; i < p->n; i++) {
        int other = has_disguise(t, PERMUTE) ? pick(0, i) : i;
        t->place[i] = i;
        t->place[i] = t->place[other];
        t->place[other] = i;
        t->stretch[i] = has_disguise(t, NEGATE) && pick(0, 1) ? -1 : 1;
        if (has_disguise(t, STRETCH) && is_real(p->kind[i]))
            t->stretch[i] *= ldexp(1, pick(-10, 10));
        int may_move = p->kind[i] <= MIQP_BINARY && !p->sos_count && t->is_exact &&
                       !(has_disguise(t, FAR_SHIFT) && is_real(p->kind[i]));
        t->shift[i] = is_shifted && may_move ? pick(-1, 1) * far * t->stretch[i] : 0;
    }
    t->factor = has_disguise(t, SCALE) ? ldexp(1, pick(-30, 30)) : 1;
    t->factor *= has_disguise(t, NEGATE) && pick(0, 1) ? -1 : 1;
}

/* Stores the sum of a large and a small part. Returns what rounding has added to it. */
static inline long double store_sum(miqp_real *to, long double large, long double small)
{
    *to = (miqp_real)(large + small);
    return (*to - large) - small;
}

/* Writes factor (1/2 x'Qx + c'x) in the new variables, with its constant in a large and a small
 * part. Returns whether that was exact. */
static inline int map_form(const trial *t, const miqp_real *Q, const miqp_real *c, double factor,
                           miqp_real *new_Q, miqp_real *new_c, long double constant[2])
{
    int n = t->original.problem.n, is_exact = 1;
    constant[0] = constant[1] = 0;
    for (int i = 0; i < n; i++) {
        long double slope = 0, scale = factor / t->stretch[i];
        for (int j = 0; Q && j < n; j++) {
            new_Q[t->place[i] * n + t->place[j]] =
                (miqp_real)(Q[i * n + j] * scale / t->stretch[j]);
            slope += ((long double)Q[i * n + j] + Q[j * n + i]) / 2 * t->shift[j] / t->stretch[j];
        }
        is_exact &= store_sum(&new_c[t->place[i]], -slope * scale, c[i] * scale) == 0;
        constant[0] += slope * scale * t->shift[i] / 2;
        constant[1] -= c[i] * scale * t->shift[i];
    }
    return is_exact;
}

/* Maps an interval of variable i. Returns whether that was exact. */
static inline int map_range(const trial *t, int i, miqp_real *lower, miqp_real *upper)
{
    double a = t->stretch[i] * *lower, b = t->stretch[i] * *upper;
    return (store_sum(lower, t->shift[i], fmin(a, b)) == 0) &
           (store_sum(upper, t->shift[i], fmax(a, b)) == 0);
}

static inline int map_domains(trial *t)
{
    const instance *o = &t->original;
    instance *d = &t->disguise;
    int is_exact = 1;
    for (int i = 0; i < o->problem.n; i++) {
        int j = t->place[i], is_moved = t->stretch[i] != 1 || t->shift[i] != 0;
        d->kind[j] = o->kind[i] == MIQP_BINARY && is_moved ? MIQP_INTEGER : o->kind[i];
        d->lower[j] = o->lower[i];
        d->upper[j] = o->upper[i];
        is_exact &= map_range(t, i, &d->lower[j], &d->upper[j]);
    }
    for (int k = 0; k < o->problem.interval_count; k++) {
        miqp_interval *interval = &d->intervals[k];
        *interval = o->intervals[k];
        is_exact &= map_range(t, interval->variable, &interval->lower, &interval->upper);
        interval->variable = t->place[interval->variable];
    }
    if (o->problem.sos_count) {
        t->sets[1] = t->sets[0];
        t->sets[1].variables = t->members[1];
        for (int k = 0; k < t->sets[0].count; k++)
            t->members[1][k] = t->place[t->members[0][k]];
        d->problem.sos = &t->sets[1];
        d->problem.sos_count = 1;
    }
    return is_exact;
}

/* Appends row k of the original to the disguise, loosened by `slack`. */
static inline int map_row(trial *t, int k, double slack)
{
    const instance *o = &t->original;
    instance *d = &t->disguise;
    int n = o->problem.n, at = d->problem.m++;
    double factor = has_disguise(t, SCALE) ? ldexp(1, pick(-20, IS_FLOAT ? 3 : 10)) : 1;
    long double constant[2];
    int is_exact = map_form(t, o->row_Q[k], o->A + k * n, factor, d->row_Q_entries[at],
                            d->A + at * n, constant);
    d->row_Q[at] = o->row_Q[k] ? d->row_Q_entries[at] : NULL;
    long double lower = factor * (o->row_lower[k] - slack),
                upper = factor * (o->row_upper[k] + slack);
    is_exact &= !(fabsl(store_sum(&d->row_lower[at], -constant[0], lower - constant[1])) > 0);
    is_exact &= !(fabsl(store_sum(&d->row_upper[at], -constant[0], upper - constant[1])) > 0);
    return is_exact && fabsl(constant[0]) < 1e15L;
}

/* Takes the bounds away where they do not matter, and turns some others into rows. */
static inline void unbound(trial *t)
{
    static const double huge[] = {1e3, 1e6, 1e12, 1e19, 1e20, 1e30, INFINITY};
    instance *d = &t->disguise;
    int n = d->problem.n;
    double far = huge[pick(0, 6)];
    for (int i = 0; i < n; i++) {
        if (d->kind[i] > MIQP_INTEGER ||
            (t->family != FREE && (d->problem.m == MOST_M || pick(0, 1))))
            continue;
        if (t->family != FREE) {
            int k = d->problem.m++;
            d->A[k * n + i] = 1;
            d->row_lower[k] = d->lower[i];
            d->row_upper[k] = d->upper[i];
        }
        d->lower[i] = (miqp_real)fmin(d->lower[i], -far);
        d->upper[i] = (miqp_real)fmax(d->upper[i], far);
    }
}

/* Returns whether the disguise is exact, but for its constant. */
static inline int draw_disguise(trial *t)
{
    const miqp_problem *p = &t->original.problem;
    instance *d = &t->disguise;
    long double constant[2];
    memset(d, 0, sizeof *d);
    random_instance(d, 0, LINEAR, ALL_DOMAINS);
    d->problem.n = p->n;
    d->problem.interval_count = p->interval_count;
    draw_map(t);
    d->problem.maximize = t->factor < 0;
    int is_exact = map_form(t, p->Q, p->c, t->factor, d->Q, d->c, constant) & map_domains(t);
    t->offset = store_sum(&d->problem.constant, constant[0], constant[1] + t->factor * p->constant);
    for (int k = 0; k < p->m; k++)
        is_exact &= map_row(t, k, 0);
    for (int k = 0; has_disguise(t, REDUNDANT) && k < p->m; k++)
        is_exact &= map_row(t, k, pick(0, 1));
    if (has_disguise(t, UNBOUND))
        unbound(t);
    return is_exact;
}

/* `disguises` has a bit for each. Shifts are dropped if the numbers cannot hold them. */
static inline void draw_trial(trial *t, int seed, int family, int disguises)
{
    const int shifts = 1 << SHIFT | 1 << FAR_SHIFT;
    seed_with(seed);
    t->seed = seed;
    t->family = family;
    t->disguises = disguises & (family == WILD || family == SKEW ? ~shifts : ~0);
    draw_original(t);
    if (!draw_disguise(t)) {
        t->disguises &= ~shifts;
        CHECK(draw_disguise(t));
    }
}

/* A value of the disguise's objective, as a value of the original's. */
static inline double undisguised(const trial *t, miqp_real value)
{
    return (double)((value - t->offset) / t->factor);
}

/* Adds a b to sum[0], and what that rounds off to sum[1]. */
static inline void add_exactly(long double sum[2], long double a, long double b)
{
    long double term = a * b, next = sum[0] + term;
    sum[1] += fabsl(sum[0]) > fabsl(term) ? sum[0] - next + term : term - next + sum[0];
    sum[1] += fmal(a, b, -term);
    sum[0] = next;
}

/* Row k less a finite side, also far from 0, where its terms cancel. */
static inline double row_excess(const miqp_problem *p, int k, const double *x, double side)
{
    long double sum[2] = {-side, 0};
    for (int i = 0; i < p->n; i++) {
        add_exactly(sum, p->A[k * p->n + i], x[i]);
        for (int j = 0; p->row_Q[k] && j < p->n; j++)
            add_exactly(sum, (long double)p->row_Q[k][i * p->n + j] / 2 * x[i], x[j]);
    }
    return (double)(sum[0] + sum[1]);
}

static inline int is_feasible_far_out(const miqp_problem *p, const double *x, double row_slack)
{
    int holds = is_feasible(p, x, INFINITY);
    for (int k = 0; k < p->m; k++)
        holds &=
            (p->row_lower[k] == -INFINITY || row_excess(p, k, x, p->row_lower[k]) >= -row_slack) &&
            (p->row_upper[k] == INFINITY || row_excess(p, k, x, p->row_upper[k]) <= row_slack);
    return holds;
}

/* Checks the point. One that needs no tolerance may lower an optimum that is not exact. Where a row
 * only touches its side, a miss that a plain sum would round away gains its square root. */
static inline int judge_point(trial *t, miqp_result result, const miqp_real *x, double slack)
{
    const miqp_problem *p = &t->original.problem;
    double given[MOST_N] = {0}, point[MOST_N] = {0};
    for (int i = 0; i < p->n; i++) {
        given[i] = x[i];
        point[i] = (x[t->place[i]] - t->shift[i]) / t->stretch[i];
    }
    double value = form_value(p->Q, p->c, p->n, point) + p->constant;
    if (!t->is_exact && is_feasible_far_out(p, point, 0))
        t->optimum = fmin(t->optimum, value);
    return CHECK(is_feasible_far_out(&t->disguise.problem, given, 1.01 * TOLERANCE)) &
           CHECK_NEAR(undisguised(t, result.objective), value, slack + ROUNDING * fabs(value));
}

/* What rounding may do to a value. A bound holds for the points that miqp_real can express, and
 * after a shift those lie further apart. */
static inline double rounding_slack(const trial *t)
{
    const miqp_problem *p = &t->original.problem;
    double size = coefficient_size(p), spacing = 0;
    for (int i = 0; i < p->n; i++)
        if (is_real(p->kind[i]))
            spacing += (IS_FLOAT ? FLT_EPSILON : DBL_EPSILON) * fabs(t->shift[i] / t->stretch[i]);
    return size * spacing + ROUNDING * (size + (isinf(t->optimum) ? 0 : fabs(t->optimum)) +
                                        fabs(p->constant) + fabs((double)t->offset / t->factor));
}

/* What must hold of a result, however the solve ended. x is NULL in the middle of one. */
static inline int judge(trial *t, miqp_result result, const miqp_real *x)
{
    double slack = rounding_slack(t);
    double bound = undisguised(t, result.bound);
    int holds = CHECK(result.message && strcmp(miqp_status_name(result.status), "unknown") != 0);
    holds &= CHECK(result.status != MIQP_UNBOUNDED && (result.status != MIQP_UNSOLVED || !x));
    holds &= CHECK(result.status < MIQP_INVALID_SIZE || result.status == MIQP_UNSUPPORTED);
    if (result.found && x)
        holds &= judge_point(t, result, x, slack);
    holds &= CHECK_NEAR(bound, fmin(bound, t->optimum), slack);
    if (result.status == MIQP_INFEASIBLE)
        holds &= CHECK(bound == INFINITY && !result.found);
    if (result.status == MIQP_OPTIMAL) {
        double least = fmin(1, coefficient_size(&t->disguise.problem));
        double gap = 1.001 * TOLERANCE * fmax(least, fabs(result.objective));
        holds &= CHECK(result.found) & CHECK_NEAR(result.bound, result.objective, gap);
    }
    return holds;
}

static inline miqp_options draw_options(const trial *t, int method)
{
    miqp_options options = {.method = (miqp_method)method, .work_limit = TRIAL_WORK};
    options.no_heuristics = pick(0, 1);
    options.seed = (unsigned)pick(0, 9);
    options.ellipsoid = pick(0, 3);
    options.order = pick(0, 4);
    options.cut_pool = pick(0, 7) ? 0 : pick(1, 20);
    options.node_store = pick(0, 7) ? 0 : pick(1, 40);
    options.warm_store = pick(0, 7) ? 0 : pick(1, 3);
    options.has_cutoff = !isinf(t->optimum) && pick(0, 7) == 0;
    if (options.has_cutoff) /* mostly just above the optimum, where a careless prune loses it */
        options.cutoff = (miqp_real)(t->factor * (t->optimum + uniform(-0.01, 0.05)) + t->offset);
    return options;
}

typedef miqp_solver *initialiser(void *, size_t, const miqp_problem *, const miqp_options *,
                                 miqp_result *);

static inline initialiser *bare_engine(int method)
{
    initialiser *const engines[METHODS] = {
        miqp_solver_init,    miqp_lowrank_init, miqp_ellipsoid_init, miqp_lattice_init,
        miqp_activeset_init, miqp_sdp_init,     miqp_branchcut_init};
    return engines[method];
}

/* Solves `rounds` times, from dense arrays or entries, in a buffer of the exact size, misaligned and
 * full of rubbish, and judges each answer. Returns the last. */
static inline miqp_result attempt(trial *t, initialiser *init, const miqp_options *options,
                                  int rounds)
{
    static const unsigned char rubbish[] = {0x00, 0xFF, 0x7F, 0x41, 0xC1};
    unsigned char fill = rubbish[pick(0, 4)], guard[GUARD_BYTES];
    miqp_result result;
    miqp_real x[MOST_N];
    const miqp_problem *dense = &t->disguise.problem,
                       *problem = pick(0, 2) ? dense : as_entries(dense);
    context("seed %d, family %d, disguises %#x, %s%s, relaxation %d, %d entries", t->seed,
            t->family, t->disguises, init == miqp_solver_init ? "" : "bare ",
            miqp_method_name(options->method), options->relaxation, problem->entry_count);
    init(NULL, 0, problem, options, &result);
    size_t size = result.bytes, skip = (size_t)pick(0, 7);
    unsigned char *memory = (unsigned char *)malloc(skip + size + GUARD_BYTES);
    if (!CHECK(memory))
        return result;
    memset(memory, fill, skip + size + GUARD_BYTES);
    memset(guard, fill, GUARD_BYTES);
    CHECK(!init(memory + skip, size - 1, problem, options, &result) &&
          result.status == MIQP_BUFFER_TOO_SMALL && result.bytes == size);
    miqp_solver *solver = init(memory + skip, size, problem, options, &result);
    while (CHECK(solver) && rounds-- > 0) {
        result = miqp_solver_solve(solver, x);
        judge(t, result, x);
    }
    CHECK(!memcmp(memory, guard, skip) && !memcmp(memory + skip + size, guard, GUARD_BYTES));
    free(memory);
    return result;
}

/* Every method, with presolve or without, and one relaxation. */
static inline void try_methods(trial *t)
{
    double best_bound = -INFINITY;
    miqp_result tightest = {0};
    for (int method = 0; method < METHODS; method++) {
        miqp_options options = draw_options(t, method);
        initialiser *init = pick(0, 1) ? bare_engine(method) : miqp_solver_init;
        miqp_result result = attempt(t, init, &options, pick(0, 7) ? 1 : 2);
        endings[method][result.status]++;
        if (getenv("MIQP_VERBOSE"))
            printf("%s: n %d, m %d, %.12g in [%.12g, %.12g], %lld nodes, %lld work: %s\n",
                   check_context, t->disguise.problem.n, t->disguise.problem.m, t->optimum,
                   undisguised(t, result.bound), undisguised(t, result.objective), result.nodes,
                   result.work, result.message);
        if (undisguised(t, result.bound) > best_bound) {
            best_bound = undisguised(t, result.bound);
            tightest = result;
        }
    }
    if (!t->is_exact && best_bound > -INFINITY) /* against the points of the later methods */
        judge(t, tightest, NULL);
    miqp_options options = {.work_limit = TRIAL_WORK / 10};
    options.relaxation = (miqp_relaxation)pick(MIQP_RELAX_CONTINUOUS, MIQP_RELAX_LOWRANK);
    attempt(t, miqp_solver_init, &options, 1);
}

/* The trial that the seed alone describes. */
static inline void draw_any_trial(trial *t, int seed)
{
    int disguises = 0;
    seed_with(-seed - 2);
    for (int k = 0; k < DISGUISES; k++)
        disguises |= (pick(0, k == FAR_SHIFT ? 15 : 3) == 0) << k;
    int family = pick(0, FAMILIES - 1);
    draw_trial(t, seed, family, disguises | (family == FREE) << UNBOUND);
}

static inline long answers(int method)
{
    return endings[method][MIQP_OPTIMAL] + endings[method][MIQP_INFEASIBLE] +
           endings[method][MIQP_CUTOFF];
}

#endif
