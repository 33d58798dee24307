/* The branchcut engine: its cuts, seen from the inside, and small models with known values.
 * test_planted.c and `soak ordinary` judge its answers on seeded models. */
#define MIQP_NO_LOWRANK
#define MIQP_NO_ACTIVESET
#define MIQP_NO_LATTICE
#define MIQP_NO_ELLIPSOID
#define MIQP_NO_SDP
#define MIQP_NO_PAPER_BOUNDS
#define MIQP_STATIC
#define MIQP_IMPLEMENTATION
#include "planted_trials.h"

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

enum { MOST_COLUMNS = 1024 };

static char memory[1 << 23];

/* Cuts ------------------------------------------------------------------------------------------ */

static long double form_at(const miqp__formulation *f, miqp__form form, const long double *x)
{
    long double value = form.constant;
    for (int e = form.first; e < form.first + form.count; e++)
        value += f->entries[e].value * x[f->entries[e].column];
    return value;
}

/* Extends x to all columns: a product gets its value, and a cone's share the least that it may. */
static void lift(const miqp__formulation *f, int n, const double *x, long double *lifted)
{
    for (int j = 0; j < f->columns; j++) {
        const miqp__auxiliary *w = j < n ? NULL : &f->auxiliaries[j - n];
        lifted[j] = !w ? x[j] : w->i < 0 ? 0 : lifted[w->i] * lifted[w->j];
    }
    for (const miqp__cone *cone = f->cones; cone < f->cones + f->cone_count; cone++) {
        int j = cone->u.count == 1 ? f->entries[cone->u.first].column : 0;
        long double y = form_at(f, cone->y, lifted);
        if (j >= n && f->auxiliaries[j - n].i < 0 && y != 0)
            lifted[j] = cone->weight * y * y / form_at(f, cone->v, lifted);
    }
}

/* Only the rounding of this sum is forgiven, which is far below that of miqp_real. */
static void check_constraint(const miqp__qp *qp, int k, const long double *x)
{
    long double value = 0, size = 0;
    for (int j = 0; j < qp->n; j++) {
        long double term = x[j] * (k < qp->n ? j == k : miqp__element(&qp->A, k - qp->n, j));
        value += term;
        size += fabsl(term);
    }
    long double miss = fmaxl(fmaxl(qp->lower[k] - value, value - qp->upper[k]), 0);
    CHECK(!isnan(value));
    CHECK_NEAR(miss, 0, 16 * LDBL_EPSILON * size);
}

/* In the root's box, and in ever smaller ones around x, as some sides depend on the box. */
static void check_relaxation(miqp_solver *solver, const double *x)
{
    miqp__lifter *l = &((miqp__branchcut *)solver->workspace.state)->lifter;
    miqp__relaxation *r = &l->relaxation;
    int n = solver->model.n;
    long double lifted[MOST_COLUMNS] = {0};
    miqp_real lower[PLANTED_N], upper[PLANTED_N];
    memcpy(lower, r->lower, (size_t)n * sizeof *lower);
    memcpy(upper, r->upper, (size_t)n * sizeof *upper);
    lift(&l->formulation, n, x, lifted);
    for (int depth = 0; depth < 3; depth++) {
        miqp__enter_box(r, &l->formulation, &solver->model, lower, upper);
        for (int k = 0; k < r->qp.n + r->qp.m; k++)
            check_constraint(&r->qp, k, lifted);
        for (int i = 0; i < n; i++) {
            lower[i] = one_in(2) ? (miqp_real)x[i] : lower[i];
            upper[i] = one_in(2) ? (miqp_real)x[i] : upper[i];
        }
    }
}

/* Rounds x to miqp_real. Returns whether it is then feasible with no tolerance. */
static int is_exactly_feasible(const miqp_problem *p, double *x)
{
    for (int i = 0; i < p->n; i++)
        x[i] = (miqp_real)x[i];
    return is_feasible(p, x, INFINITY) && worst_miss(p, x) == 0;
}

/* Without heuristics the root has no incumbent, so its rows must hold for all points, or for all
 * below the cutoff. Returns the number of pairs of a cut and a point. */
static long check_cuts(int seed, int has_cutoff)
{
    static planted model;
    const miqp_problem *p = &model.problem;
    draw_ordinary(&model, seed);
    context("seed %d, %s", seed, family_name(model.family));
    double worst = objective_at(p, model.noted ? model.known[0] : model.point);
    double margin = model.unit / 16 * (1 + 64 * TOLERANCE * fabs(worst / model.unit));
    miqp_options options = {.no_heuristics = 1, .work_limit = USUAL_WORK};
    options.node_limit = pick(1, 4);
    options.has_cutoff = has_cutoff;
    options.cutoff = (miqp_real)(worst + margin);
    miqp_solver *solver = miqp_branchcut_init(memory, sizeof memory, p, &options, NULL);
    if (!CHECK(solver))
        return 0;
    miqp_solver_solve(solver, NULL);
    const miqp__branchcut *e = (const miqp__branchcut *)solver->workspace.state;
    if (!CHECK(e && e->has_root))
        return 0;

    long pairs = 0;
    for (int k = -1; k < model.noted && k < KNOWN_POINTS; k++) {
        double *x = k < 0 ? model.point : model.known[k];
        if (!is_exactly_feasible(p, x) ||
            (has_cutoff && (objective_at(p, x) - worst) * model.unit > 0))
            continue;
        check_relaxation(solver, x);
        pairs += e->lifter.relaxation.qp.m - e->lifter.relaxation.fixed_rows;
    }
    return pairs;
}

static void check_cuts_of_all_families(int has_cutoff)
{
    int count = cases(100);
    for (int family = CONES; family < ALL_FAMILIES; family++) {
        long pairs = 0;
        for (int k = 0; k < count; k++)
            pairs += check_cuts(ordinary_seed(family, k), has_cutoff);
        context("%s: %ld pairs", family_name(family), pairs);
        CHECK(pairs >= count / 4);
    }
}

static void no_cut_removes_a_feasible_point(void)
{
    check_cuts_of_all_families(0);
}

static void no_cut_removes_a_point_below_the_cutoff(void)
{
    check_cuts_of_all_families(1);
}

/* Known values ---------------------------------------------------------------------------------- */

/* With heuristics and without; bare, and after presolve. x gets the last point. */
static void expect_optimum(const miqp_problem *problem, double optimum, miqp_real *x)
{
    for (int way = 0; way < 4; way++) {
        miqp_options options = {
            .method = MIQP_BRANCHCUT, .no_heuristics = way % 2, .work_limit = 10 * USUAL_WORK};
        initialiser *init = way / 2 ? miqp_branchcut_init : miqp_solver_init;
        miqp_result result =
            miqp_solver_solve(init(memory, sizeof memory, problem, &options, NULL), x);
        double size = fmax(1, fabs(optimum)), sense = problem->maximize ? -1 : 1;
        context("way %d: %s", way, result.message);
        CHECK(result.status == MIQP_OPTIMAL);
        CHECK(sense * result.bound <= sense * optimum + ROUNDING * size);
        CHECK_NEAR(result.objective, optimum, 4 * TOLERANCE * size); /* a point may miss rows too */
    }
}

/* min -4 x + t + 3 b with x^2 <= t b, for t >= 0 and a binary b. */
static void a_rotated_cone_is_a_perspective(void)
{
    const miqp_entry entries[] = {{0, 0, 0, 1}, {0, 1, 2, -1}};
    const miqp_kind kind[] = {MIQP_CONTINUOUS, MIQP_CONTINUOUS, MIQP_BINARY};
    miqp_real c[] = {-4, 1, 3}, zeros[3] = {0};
    miqp_problem problem = {.n = 3,
                            .c = c,
                            .lower = zeros,
                            .kind = kind,
                            .m = 1,
                            .row_upper = zeros,
                            .entry_count = COUNT(entries),
                            .entries = entries};
    expect_optimum(&problem, -1, NULL);
}

/* max x - t / 4 with x^2 <= t, as conic tools write it: (2x)^2 + (1 - t)^2 <= (1 + t)^2. */
static void a_cone_needs_no_bounds(void)
{
    enum { X, T, HEAD, TAIL };
    const miqp_entry entries[] = {{0, T, -1, -1},     {0, HEAD, -1, 1}, {1, T, -1, 1},
                                  {1, TAIL, -1, 1},   {2, X, X, 4},     {2, TAIL, TAIL, 1},
                                  {2, HEAD, HEAD, -1}};
    miqp_real c[4] = {1, -0.25F}, lower[] = {-INFINITY, -INFINITY, 0, -INFINITY};
    miqp_real row_lower[] = {1, 1, -INFINITY}, row_upper[] = {1, 1, 0};
    miqp_problem problem = {.n = 4,
                            .c = c,
                            .maximize = 1,
                            .lower = lower,
                            .m = 3,
                            .row_lower = row_lower,
                            .row_upper = row_upper,
                            .entry_count = COUNT(entries),
                            .entries = entries};
    expect_optimum(&problem, 1, NULL);
}

/* min t - 7 x / 8 with x^2 + y^2 <= t^2 is 0, at the tip. A tolerance on the squares would let x be
 * its root. */
static void a_cone_is_met_in_its_norm(void)
{
    const miqp_entry entries[] = {{0, 0, 0, 1}, {0, 1, 1, 1}, {0, 2, 2, -1}};
    miqp_real c[] = {-0.875F, 0, 1}, lower[] = {-1, -1, 0}, upper[] = {1, 1, 1}, zero[] = {0};
    miqp_real x[3] = {0}, stray[] = {(miqp_real)(sqrt(TOLERANCE) / 2), 0, 0};
    miqp_problem problem = {.n = 3,
                            .c = c,
                            .lower = lower,
                            .upper = upper,
                            .m = 1,
                            .row_upper = zero,
                            .entry_count = COUNT(entries),
                            .entries = entries};
    expect_optimum(&problem, 0, x);
    miqp_options options = {.method = MIQP_BRANCHCUT, .start = stray};
    CHECK(miqp_solve(&problem, &options, x).status == MIQP_OPTIMAL);
    CHECK(hypot(x[0], x[1]) <= x[2] + TOLERANCE);
}

/* min x + 4 y with x y >= 9. */
static void a_hyperbola_is_a_cone(void)
{
    const miqp_entry entries[] = {{0, 0, 1, 1}};
    miqp_real c[] = {1, 4}, zeros[2] = {0}, side[] = {9};
    miqp_problem problem = {.n = 2,
                            .c = c,
                            .lower = zeros,
                            .m = 1,
                            .row_lower = side,
                            .entry_count = COUNT(entries),
                            .entries = entries};
    expect_optimum(&problem, 12, NULL);
}

/* Without a sign for t, x^2 <= t^2 is two cones, and the optimum of t + x / 2 is in the lower. */
static void a_double_cone_keeps_both_halves(void)
{
    const miqp_entry entries[] = {{0, 0, 0, 1}, {0, 1, 1, -1}};
    miqp_real c[] = {0.5F, 1}, lower[] = {-3, -2}, upper[] = {3, 5}, zero[] = {0};
    miqp_problem problem = {.n = 2,
                            .c = c,
                            .lower = lower,
                            .upper = upper,
                            .m = 1,
                            .row_upper = zero,
                            .entry_count = COUNT(entries),
                            .entries = entries};
    expect_optimum(&problem, -3, NULL);
}

/* max sum x_i over sum x_i^2 / i <= 1 is the root of sum i. */
static void a_linear_objective_over_an_ellipsoid(void)
{
    enum { N = 6 };
    miqp_entry entries[N];
    miqp_real c[N], side[] = {60};
    for (int i = 0; i < N; i++) {
        miqp_entry square = {0, i, i, (miqp_real)60 / (miqp_real)(i + 1)};
        entries[i] = square;
        c[i] = 1;
    }
    miqp_problem problem = {.n = N,
                            .c = c,
                            .maximize = 1,
                            .m = 1,
                            .row_upper = side,
                            .entry_count = N,
                            .entries = entries};
    expect_optimum(&problem, sqrt(21), NULL);
}

/* Haverly's three pooling problems, with flows in hundreds. */
static void pooling_has_haverlys_values(void)
{
    enum { A, B, POOL_X, POOL_Y, C_X, C_Y, SULPHUR, N };
    const miqp_entry entries[] = {{0, A, -1, 1},
                                  {0, B, -1, 1},
                                  {0, POOL_X, -1, -1},
                                  {0, POOL_Y, -1, -1},
                                  {1, A, -1, 3},
                                  {1, B, -1, 1},
                                  {1, POOL_X, SULPHUR, -1},
                                  {1, POOL_Y, SULPHUR, -1},
                                  {2, POOL_X, SULPHUR, 1},
                                  {2, POOL_X, -1, -2.5F},
                                  {2, C_X, -1, -0.5F},
                                  {3, POOL_Y, SULPHUR, 1},
                                  {3, POOL_Y, -1, -1.5F},
                                  {3, C_Y, -1, 0.5F},
                                  {4, POOL_X, -1, 1},
                                  {4, C_X, -1, 1},
                                  {5, POOL_Y, -1, 1},
                                  {5, C_Y, -1, 1}};
    miqp_real c[N] = {-6, -16, 9, 15, -1, 5}, lower[N] = {[SULPHUR] = 1};
    miqp_real upper[N] = {INFINITY, INFINITY, INFINITY, INFINITY, INFINITY, INFINITY, 3};
    miqp_real row_lower[] = {0, 0, -INFINITY, -INFINITY, 0, 0}, row_upper[] = {0, 0, 0, 0, 1, 2};
    miqp_problem problem = {.n = N,
                            .c = c,
                            .maximize = 1,
                            .lower = lower,
                            .upper = upper,
                            .m = 6,
                            .row_lower = row_lower,
                            .row_upper = row_upper,
                            .entry_count = COUNT(entries),
                            .entries = entries};
    expect_optimum(&problem, 4, NULL);
    row_upper[4] = 6;
    expect_optimum(&problem, 6, NULL);
    row_upper[4] = 1;
    c[B] = -13;
    expect_optimum(&problem, 7.5, NULL);
}

/* min x^2 - 6 x + 4 b with x + own b <= 0 where b has the value, for a free x. */
static void expect_with_indicator(int value, miqp_real own, miqp_real least_b, double optimum)
{
    const miqp_indicator indicator = {0, 1, value};
    const miqp_kind kind[] = {MIQP_CONTINUOUS, MIQP_BINARY};
    miqp_real Q[4] = {2}, c[] = {-6, 4}, lower[] = {-INFINITY, least_b}, A[] = {1, own};
    miqp_real zero[] = {0};
    miqp_problem problem = {.n = 2,
                            .Q = Q,
                            .c = c,
                            .lower = lower,
                            .kind = kind,
                            .m = 1,
                            .A = A,
                            .row_upper = zero,
                            .indicator_count = 1,
                            .indicators = &indicator};
    expect_optimum(&problem, optimum, NULL);
}

static void an_indicator_needs_no_bounds(void)
{
    expect_with_indicator(0, 0, 0, -5);
    expect_with_indicator(1, 0, 0, -9);
    expect_with_indicator(0, -1, 0, -5);
    expect_with_indicator(1, 0, 1, 4);
    expect_with_indicator(1, -1, 1, -1);
}

/* max x y with x + y <= 2 in the positive quadrant is 1; with x + y >= 2 nothing bounds it. */
static void a_product_without_bounds_is_never_called_optimal(void)
{
    miqp_real Q[] = {0, 1, 1, 0}, zeros[2] = {0}, A[] = {1, 1}, side[] = {2};
    miqp_problem problem = {
        .n = 2, .Q = Q, .maximize = 1, .lower = zeros, .m = 1, .A = A, .row_upper = side};
    expect_optimum(&problem, 1, NULL);
    problem.row_lower = side;
    problem.row_upper = NULL;
    miqp_options options = {.work_limit = USUAL_WORK};
    miqp_result result = miqp_solver_solve(
        miqp_branchcut_init(memory, sizeof memory, &problem, &options, NULL), NULL);
    context("%s", result.message);
    CHECK(result.status == MIQP_UNBOUNDED ||
          (result.status == MIQP_UNSUPPORTED && result.variable >= 0));
    CHECK(result.bound == INFINITY);
}

int main(void)
{
    RUN(no_cut_removes_a_feasible_point);
    RUN(no_cut_removes_a_point_below_the_cutoff);
    RUN(a_rotated_cone_is_a_perspective);
    RUN(a_cone_needs_no_bounds);
    RUN(a_cone_is_met_in_its_norm);
    RUN(a_hyperbola_is_a_cone);
    RUN(a_double_cone_keeps_both_halves);
    RUN(a_linear_objective_over_an_ellipsoid);
    RUN(pooling_has_haverlys_values);
    RUN(an_indicator_needs_no_bounds);
    RUN(a_product_without_bounds_is_never_called_optimal);
    return finish();
}
