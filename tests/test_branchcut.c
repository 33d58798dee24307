/* The branchcut engine on small models with known values. test_planted.c and `soak ordinary` judge
 * its answers on seeded models. */
#include "planted_trials.h"

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

static char memory[1 << 23];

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

/* max sum x_i with sum x_i^2 / (i + 1) <= 1, times a scale: the optimum is the root of sum (i + 1).
 * In float, the larger scales leave the row's tolerance a few units in the last place. */
static void a_linear_objective_over_an_ellipsoid(void)
{
    enum { MOST = 18 };
    const miqp_real scales[] = {1, 60, 1000};
    miqp_entry entries[MOST];
    miqp_real c[MOST];
    for (const miqp_real *scale = scales; scale < scales + COUNT(scales); scale++)
        for (int n = 1; n <= MOST; n++) {
            miqp_entry square = {0, n - 1, n - 1, *scale / (miqp_real)n};
            entries[n - 1] = square;
            c[n - 1] = 1;
            miqp_problem problem = {.n = n,
                                    .c = c,
                                    .maximize = 1,
                                    .m = 1,
                                    .row_upper = scale,
                                    .entry_count = n,
                                    .entries = entries};
            expect_optimum(&problem, sqrt(n * (n + 1) / 2.0), NULL);
        }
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

/* min price x + 3 y with x y >= area, or = area, for integers from 0 to `most`, against a scan
 * of x. */
static void expect_rectangle(miqp_real price, int area, int is_equation, miqp_real most)
{
    double optimum = INFINITY;
    for (int x = 1; x <= area; x++) {
        int y = (area + x - 1) / x;
        if (!is_equation || x * y == area)
            optimum = fmin((double)price * x + 3 * y, optimum);
    }
    const miqp_entry entries[] = {{0, 0, 1, 1}};
    const miqp_kind kind[] = {MIQP_INTEGER, MIQP_INTEGER};
    miqp_real c[] = {price, 3}, zeros[2] = {0}, upper[] = {most, most}, side[] = {(miqp_real)area};
    miqp_problem problem = {.n = 2,
                            .c = c,
                            .lower = zeros,
                            .upper = upper,
                            .kind = kind,
                            .m = 1,
                            .row_lower = side,
                            .row_upper = is_equation ? side : NULL,
                            .entry_count = COUNT(entries),
                            .entries = entries};
    expect_optimum(&problem, optimum, NULL);
}

/* The tangent at x = 0 is steep, and its tiny entry has a far bound. */
static void a_hyperbola_may_lie_in_a_wide_box(void)
{
    for (int area = 1; area < 200; area += 11)
        for (int price = 7; price < 2000; price *= 256) {
            expect_rectangle((miqp_real)price, area, 0, 3e4F);
            expect_rectangle((miqp_real)price, area, 0, sizeof(miqp_real) == 4 ? 3e6F : 3e9F);
        }
}

/* At equal prices the objective is parallel to the first tangent, and its ratio test has a tie. */
static void a_tangent_may_be_parallel_to_the_objective(void)
{
    for (int area = 2; area < 24; area++)
        expect_rectangle(3, area, 0, 300);
}

/* A wide range of an integer factor is tightened, and a narrow one is left to branching. */
static void integer_factors_may_be_narrow_or_wide(void)
{
    for (int step = 0; step < 20; step++) {
        expect_rectangle(7, 12 + 9 * step, 1, 1e4F);
        expect_rectangle(7, 1200 + 9 * step, 1, 1e4F);
    }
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
    RUN(a_rotated_cone_is_a_perspective);
    RUN(a_cone_needs_no_bounds);
    RUN(a_cone_is_met_in_its_norm);
    RUN(a_hyperbola_is_a_cone);
    RUN(a_hyperbola_may_lie_in_a_wide_box);
    RUN(a_tangent_may_be_parallel_to_the_objective);
    RUN(a_double_cone_keeps_both_halves);
    RUN(a_linear_objective_over_an_ellipsoid);
    RUN(pooling_has_haverlys_values);
    RUN(integer_factors_may_be_narrow_or_wide);
    RUN(an_indicator_needs_no_bounds);
    RUN(a_product_without_bounds_is_never_called_optimal);
    return finish();
}
