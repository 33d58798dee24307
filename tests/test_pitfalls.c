/* Small models on which a plausible shortcut gives a wrong answer, with the right ones. */
#include "problems.h"

static const miqp_method methods[] = {MIQP_AUTO, MIQP_LOWRANK, MIQP_SDP, MIQP_BRANCHCUT};
enum { METHODS = sizeof methods / sizeof *methods };

/* Fixing the last variable leaves a side of 2.3 - 0.1 * 3, which is just below 2. */
static void side_just_below_an_integer(void)
{
    miqp_real Q[16] = {0, -2, -2, 0, 0, 0, -2}, c[] = {-1, -1.1F, -1.2F, 0}, x[4];
    miqp_real lower[] = {0, 0, 0, 3}, upper[] = {1, 1, 1, 3};
    miqp_real A[] = {1, 1, 1, (miqp_real)0.1}, side[] = {(miqp_real)2.3};
    miqp_kind kind[] = {MIQP_BINARY, MIQP_BINARY, MIQP_BINARY, MIQP_INTEGER};
    miqp_problem problem = {.n = 4,
                            .Q = Q,
                            .c = c,
                            .lower = lower,
                            .upper = upper,
                            .kind = kind,
                            .m = 1,
                            .A = A,
                            .row_upper = side};
    for (int k = 0; k < METHODS; k++) {
        miqp_options options = {.method = methods[k], .no_heuristics = 1};
        miqp_result result = miqp_solve(&problem, &options, x);
        CHECK(result.status == MIQP_OPTIMAL);
        CHECK_NEAR(result.objective, -3.3, 1e-6);
    }
}

/* min s with s >= x^2 + t and t >= y^2: both rows move into the objective, one through the other. */
static void chained_objective_rows(void)
{
    miqp_real first[16] = {[10] = 2}, second[16] = {[15] = 2}, c[4] = {1}, x[4], zeros[2] = {0};
    miqp_real lower[] = {-INFINITY, -INFINITY, 1, 2}, upper[] = {INFINITY, INFINITY, 3, 3};
    miqp_real A[] = {-1, 1, 0, 0, 0, -1, 0, 0};
    const miqp_real *row_Q[] = {first, second};
    miqp_problem problem = {.n = 4,
                            .c = c,
                            .lower = lower,
                            .upper = upper,
                            .m = 2,
                            .A = A,
                            .row_upper = zeros,
                            .row_Q = row_Q};
    miqp_result result = miqp_solve(&problem, NULL, x);
    CHECK(result.status == MIQP_OPTIMAL);
    CHECK_NEAR(result.objective, 5, 5 * TOLERANCE);
}

/* No miqp_real is a third, so the second row cannot be met to the tolerance; yet it is feasible. */
static void rounded_value_is_not_infeasible(void)
{
    miqp_real big = IS_FLOAT ? 1048576 : (miqp_real)1e12, c[] = {1}, x[1];
    miqp_real A[] = {3, 3 * big}, sides[] = {1, big};
    miqp_problem problem = {.n = 1, .c = c, .m = 2, .A = A, .row_lower = sides, .row_upper = sides};
    miqp_result result = miqp_solve(&problem, NULL, x);
    CHECK(result.status == MIQP_OPTIMAL || result.status == MIQP_NUMERICAL);
    CHECK(result.bound <= 1.0 / 3 + ROUNDING);
}

/* -k^2 + ky + y^2 is least at y = -k/2, where it is -5k^2/4. */
static void runners_up_with_a_real_variable(void)
{
    miqp_real Q[] = {-2, 1, 1, 2}, lower[] = {0, -4}, upper[] = {3, 4}, x[6], values[3];
    miqp_kind kind[] = {MIQP_INTEGER, MIQP_CONTINUOUS};
    miqp_problem problem = {.n = 2, .Q = Q, .lower = lower, .upper = upper, .kind = kind};
    miqp_options options = {.best_count = 3, .best_objectives = values, .node_limit = 1000};
    miqp_result result = miqp_solve(&problem, &options, x);
    if (CHECK(result.status == MIQP_OPTIMAL && result.found == 3))
        for (int k = 3; k > 0; k--)
            CHECK_NEAR(values[3 - k], -1.25 * k * k, 12 * TOLERANCE);
}

/* The first solve passes through two engines, which share their memory. */
static void second_solve_after_a_hand_over(void)
{
    static char buffer[1 << 22];
    miqp_real Q[] = {1, 1, 1, (miqp_real)(IS_FLOAT ? 1 - 1e-4 : 1 - 1e-9)}, c[] = {1, -1}, x[2];
    miqp_real lower[] = {-1, -1}, upper[] = {1, 1};
    miqp_problem problem = {.n = 2, .Q = Q, .c = c};
    miqp_solver *solver = miqp_solver_init(buffer, sizeof buffer, &problem, NULL, NULL);
    CHECK(miqp_solver_solve(solver, x).status == MIQP_UNBOUNDED);
    miqp_solver_update(solver, NULL, lower, upper, NULL, NULL);
    miqp_result result = miqp_solver_solve(solver, x);
    CHECK(result.status == MIQP_OPTIMAL);
    CHECK_NEAR(result.objective, -2, 2 * TOLERANCE);
}

/* Every point is feasible, but no value fits into miqp_real. */
static void overflow_is_not_infeasible(void)
{
    miqp_real Q[] = {IS_FLOAT ? 8 : (miqp_real)1e300}, lower[] = {1.5e19F}, upper[] = {2e19F}, x[1];
    miqp_problem problem = {.n = 1, .Q = Q, .lower = lower, .upper = upper};
    for (int k = 0; k < METHODS; k++) {
        miqp_options options = {.method = methods[k], .node_limit = 1000};
        miqp_status status = miqp_solve(&problem, &options, x).status;
        CHECK(status != MIQP_INFEASIBLE && status != MIQP_OPTIMAL && status != MIQP_UNBOUNDED);
    }
}

/* The ellipsoid engine rules out the last variable's values one by one, and that too is work. */
static void a_limit_ends_a_walk_through_a_wide_range(void)
{
    const miqp_real wide = (miqp_real)(IS_FLOAT ? 8e6 : 4e15);
    miqp_real Q[] = {1.25, 1e10F, 1.75, 0, 3.5, -1e20F, 1.75, 2.75, 0}, c[] = {-1.25, -1.25, -1.25};
    miqp_real lower[] = {-1, -1, -1}, upper[] = {3, 1, wide}, x[6];
    miqp_kind kind[] = {MIQP_INTEGER, MIQP_INTEGER, MIQP_INTEGER};
    miqp_problem problem = {
        .n = 3, .Q = Q, .c = c, .maximize = 1, .lower = lower, .upper = upper, .kind = kind};
    miqp_options options = {.method = MIQP_ELLIPSOID,
                            .ellipsoid = 2,
                            .order = 2,
                            .best_count = 2,
                            .work_limit = 200000};
    miqp_result result = miqp_solve(&problem, &options, x);
    CHECK(result.status == MIQP_WORK_LIMIT || result.status == MIQP_OPTIMAL);
    CHECK(result.bound >= 0.4999e20 * wide);
}

/* Presolve moves the origin to x's far box but not y's, and f there is not a miqp_real. The optimum
 * of (x - y)^2 + 3 (x - y) is -2. */
static void a_rounded_shift_keeps_the_bound_valid(void)
{
    for (int k = 0; k < 64; k++) {
        const miqp_real far = (miqp_real)((IS_FLOAT ? 3e4 : 3e9) + 7 * k);
        miqp_real Q[] = {2, -2, -2, 2}, c[] = {3, -3}, lower[] = {far, 0},
                  upper[] = {far + 2, 2 * far}, x[2];
        miqp_kind kind[] = {MIQP_INTEGER, MIQP_INTEGER};
        miqp_problem problem = {
            .n = 2, .Q = Q, .c = c, .lower = lower, .upper = upper, .kind = kind};
        miqp_options options = {.has_cutoff = 1, .cutoff = -1, .work_limit = 1000000};
        miqp_result result = miqp_solve(&problem, &options, x);
        context("far %.0f: %s", (double)far, result.message);
        CHECK(result.bound <= -2 && result.status != MIQP_CUTOFF);
    }
}

int main(void)
{
    RUN(side_just_below_an_integer);
    RUN(chained_objective_rows);
    RUN(rounded_value_is_not_infeasible);
    RUN(runners_up_with_a_real_variable);
    RUN(second_solve_after_a_hand_over);
    RUN(overflow_is_not_infeasible);
    RUN(a_limit_ends_a_walk_through_a_wide_range);
    RUN(a_rounded_shift_keeps_the_bound_valid);
    return finish();
}
