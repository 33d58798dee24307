/* Models on which a forgiven rounding error grows into a wrong answer, and hosts that round in
 * other ways. Each may end early, but only with a valid bound. */
#include "problems.h"

#include <fenv.h>

#define BIG (IS_FLOAT ? 1e3 : 1e6)

/* Whether the result is consistent with this minimum. Within the rows' tolerance a point may beat it. */
static int allows(miqp_result result, double optimum)
{
    double slack = 2 * TOLERANCE * fmax(1, fabs(optimum));
    if (result.status == MIQP_OPTIMAL && result.objective > optimum + slack)
        return 0;
    return result.status != MIQP_INFEASIBLE && result.status != MIQP_UNBOUNDED &&
           result.bound <= optimum + ROUNDING * fabs(optimum);
}

static void check_every_method(const miqp_problem *problem, double optimum)
{
    for (int method = MIQP_AUTO; method <= MIQP_BRANCHCUT; method++) {
        miqp_options options = {.method = (miqp_method)method, .work_limit = 20000000};
        context("%s", miqp_method_name(options.method));
        CHECK(allows(miqp_solve(problem, &options, NULL), optimum));
    }
}

/* Only y can mend the second row, at a slope that is tiny beside the others. */
static void small_slope_over_a_long_range(void)
{
    miqp_real c[] = {-1, 0, -1}, lower[] = {0, 0, 0}, upper[] = {1, BIG, 1};
    miqp_real A[] = {(miqp_real)(1 / BIG), BIG, (miqp_real)(1 / BIG), -1,
                     (miqp_real)(1 / BIG), -BIG};
    miqp_real row_lower[] = {-INFINITY, (miqp_real)0.9}, row_upper[] = {BIG * BIG, INFINITY};
    miqp_problem problem = {.n = 3,
                            .c = c,
                            .lower = lower,
                            .upper = upper,
                            .m = 2,
                            .A = A,
                            .row_lower = row_lower,
                            .row_upper = row_upper};
    double optimum = (double)row_lower[1] - (double)A[4] * BIG;
    for (int is_open = 0; is_open < 2; is_open++) {
        upper[1] = is_open ? INFINITY : BIG;
        check_every_method(&problem, optimum + 1e-8);
        CHECK(miqp_solve(&problem, NULL, NULL).status == MIQP_OPTIMAL);
    }
}

/* x = y = 1/3 and z = BIG meet the rows exactly; a rounded x misses the last by far. */
static void chain_of_equations_from_a_third(void)
{
    miqp_real c[] = {0, 0, 1}, lower[] = {0, 0, 0}, sides[] = {1, (BIG - 1) / 3, 0};
    miqp_real A[] = {3, 0, 0, BIG, -1, 0, 0, 3 * BIG, -1};
    miqp_kind kind[] = {MIQP_CONTINUOUS, MIQP_CONTINUOUS, MIQP_INTEGER};
    miqp_problem problem = {.n = 3,
                            .c = c,
                            .lower = lower,
                            .kind = kind,
                            .m = 3,
                            .A = A,
                            .row_lower = sides,
                            .row_upper = sides};
    check_every_method(&problem, BIG);
}

/* With x fixed at 2^-60, the side 1 - x rounds to 1; the second row magnifies what is lost. */
static void side_that_absorbs_a_fixed_variable(void)
{
    miqp_real tiny = IS_FLOAT ? 0x1p-28F : 0x1p-60F, gain = 1 / tiny / 1024;
    miqp_real c[] = {0, 0, 1}, lower[] = {tiny, -2, -1}, upper[] = {tiny, 2, 1};
    miqp_real A[] = {1, 1, 0, 0, gain, -1}, sides[] = {1, gain};
    miqp_problem problem = {.n = 3,
                            .c = c,
                            .lower = lower,
                            .upper = upper,
                            .m = 2,
                            .A = A,
                            .row_lower = sides,
                            .row_upper = sides};
    for (int method = MIQP_AUTO; method <= MIQP_BRANCHCUT; method++) {
        miqp_options options = {.method = (miqp_method)method, .work_limit = 20000000};
        miqp_result result = miqp_solve(&problem, &options, NULL);
        context("%s", miqp_method_name(options.method));
        /* A point within the rows' tolerance may be worse, but then it is not optimal. */
        CHECK(allows(result, -1.0 / 1024));
    }
}

/* 0.3 t >= (x - a)^2, multiplied out exactly: the least t is 0. */
static void epigraph_far_from_the_origin(void)
{
    miqp_real a = IS_FLOAT ? 3001 : 50000001, square[4] = {[3] = 2}, c[] = {1, 0};
    miqp_real A[] = {(miqp_real)-0.3, -2 * a}, side[] = {-a * a};
    const miqp_real *row_Q[] = {square};
    miqp_problem problem = {.n = 2, .c = c, .m = 1, .A = A, .row_upper = side, .row_Q = row_Q};
    miqp_options options = {.has_cutoff = 1, .cutoff = 0.25F};
    CHECK(allows(miqp_solve(&problem, &options, NULL), 0));
    check_every_method(&problem, 0);
}

/* Q_01 + Q_10 = 2 - epsilon / 2 has no miqp_real, and at (r, -r) that is all there is of f. */
static void halves_whose_sum_is_rounded(void)
{
    miqp_real epsilon = IS_FLOAT ? 0x1p-23F : 0x1p-52F, r = IS_FLOAT ? 0x1p12F : 0x1p27F;
    miqp_real Q[] = {-1, -1, -1 + epsilon / 2, -1}, lower[] = {r, -r}, upper[] = {r + 1, -r};
    miqp_real c[] = {1, 0};
    miqp_problem problem = {.n = 2, .Q = Q, .c = c, .constant = -r, .lower = lower, .upper = upper};
    check_every_method(&problem, -(double)epsilon / 4 * r * r);
}

/* Strictly convex, with the optimum -1 at (r, -r, 0). */
static void ill_conditioned_continuous_block(void)
{
    miqp_real r = IS_FLOAT ? 0x1p9F : 0x1p23F, coupling = 1 - 1 / (r * r);
    miqp_real Q[] = {1, coupling, 0.125F, coupling, 1, 0.125F, 0.125F, 0.125F, 2};
    miqp_real c[] = {-1 / r, 1 / r, 0};
    miqp_kind kind[] = {MIQP_CONTINUOUS, MIQP_CONTINUOUS, MIQP_INTEGER};
    miqp_problem problem = {.n = 3, .Q = Q, .c = c, .kind = kind};
    check_every_method(&problem, -1);
}

static void subproblem_keeps_points_just_below_its_cutoff(void)
{
    static char memory[1 << 20];
    miqp_real c[] = {1000000}, subproblem[] = {-INFINITY, 0, 1}, x[1];
    miqp_kind kind[] = {MIQP_BINARY};
    miqp_problem problem = {.n = 1, .c = c, .kind = kind};
    miqp_solver *solver = miqp_lowrank_init(memory, sizeof memory, &problem, NULL, NULL);
    for (int cutoff = 400; cutoff >= -400; cutoff -= 200) {
        miqp_result result = miqp_solver_solve_subproblem(solver, subproblem, (miqp_real)cutoff, x);
        CHECK(cutoff > 0 ? result.status == MIQP_OPTIMAL && result.objective == 0 : !result.found);
    }
}

/* The least trace of P with A'P + PA <= -I, for A = [-1 a; 0 -2], is 3/4 + a^2 / 12. */
static void lyapunov_inequality_in_mixed_units(void)
{
    const miqp_real a = 30000, b[] = {1, 0, 1};
    const miqp_sdp_entry entries[] = {
        {0, 0, 0, 0, 1}, {0, 0, 1, 1, 1},      {1, 0, 0, 0, 2}, {1, 0, 0, 1, -a}, {1, 1, 0, 0, 1},
        {2, 0, 0, 1, 3}, {2, 0, 1, 1, -2 * a}, {2, 1, 0, 1, 1}, {3, 0, 1, 1, 4},  {3, 1, 1, 1, 1}};
    const int sizes[] = {2, 2};
    miqp_sdp_problem sdp = {3, b, 1, 2, sizes, 10, entries};
    miqp_result result = miqp_solve_sdp(&sdp, &(miqp_options){.exact_sdp = 1}, NULL, NULL);
    CHECK(result.status == MIQP_OPTIMAL || (IS_FLOAT && result.status == MIQP_NUMERICAL));
    CHECK(result.objective <= 75000000.75 && result.bound >= 75000000.75);
}

/* X_00 = 0 forces X_01 = 0, but within any tolerance X_01 is as low as one likes. */
static void exact_objective_needs_a_feasible_matrix(void)
{
    const miqp_real b[] = {0};
    const miqp_sdp_entry entries[] = {{0, 0, 0, 1, 1}, {1, 0, 0, 0, 1}};
    const int sizes[] = {2};
    miqp_sdp_problem sdp = {1, b, 0, 1, sizes, 2, entries};
    miqp_result result = miqp_solve_sdp(&sdp, &(miqp_options){.exact_sdp = 1}, NULL, NULL);
    CHECK(result.status == MIQP_NUMERICAL && result.objective >= 0);
}

static void other_rounding_modes_are_refused(void)
{
#if defined FE_UPWARD && defined FE_DOWNWARD && defined FE_TOWARDZERO
    static char memory[MIQP_LATTICE_BYTES(1)];
    const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    miqp_real Q[] = {2}, c[] = {-2.5F}, x[] = {7};
    miqp_kind kind[] = {MIQP_INTEGER};
    miqp_problem problem = {.n = 1, .Q = Q, .c = c, .kind = kind};
    miqp_solver *solver = miqp_lattice_init(memory, sizeof memory, &problem, NULL, NULL);
    for (int k = 0; k < 3; k++) {
        fesetround(modes[k]);
        miqp_result results[] = {miqp_solve(&problem, NULL, x), miqp_solver_solve(solver, x),
                                 miqp_closest_vector(1, 1, Q, c, NULL, x)};
        fesetround(FE_TONEAREST);
        for (int r = 0; r < 3; r++)
            CHECK(results[r].status == MIQP_UNSUPPORTED && strstr(results[r].message, "rounding"));
    }
    CHECK(x[0] == 7 && miqp_solver_solve(solver, x).status == MIQP_OPTIMAL && x[0] == 1);
#else
    skip("this host has one rounding mode");
#endif
}

/* The fixed values leave a small rest, which a sum in twice or thrice the precision loses. */
static void linear_terms_that_cancel_over_many_scales(void)
{
    const miqp_real big = IS_FLOAT ? 0x1p26 : 0x1p55, small = IS_FLOAT ? 0x1p-26 : 0x1p-55;
    const miqp_real three[] = {big, 1, -small, -1, -big}, ones[] = {1, 1, 1, 1, 1, 1, 1};
    const miqp_real four[] = {big, 1, small, -small * small, -small, -1, -big};
    miqp_problem problem = {.n = 5, .c = three, .lower = ones, .upper = ones};
    CHECK(miqp_solve(&problem, NULL, NULL).objective == -small);
    problem.n = 7;
    problem.c = four;
    CHECK(miqp_solve(&problem, NULL, NULL).objective == -small * small);
}

/* At the only point the row is s^3 + s^2 + s + 1 - s - s^2 - s^3, and so above its side of 0. */
static void row_that_cancels_over_many_scales(void)
{
    enum { N = 7 };
    const miqp_real s = IS_FLOAT ? 0x1p26 : 0x1p55, side = 0;
    const miqp_real x[N] = {s, s, 1, 1, 1, s, s}, weight[N] = {s, 1, s, 1, -s, -1, -s};
    miqp_real Q[N * N] = {0};
    const miqp_real *row_Q[] = {Q};
    miqp_entry entries[N];
    for (int i = 0; i < N; i++) {
        Q[i * N + i] = 2 * weight[i];
        entries[i] = (miqp_entry){.row = 0, .i = i, .j = i, .value = weight[i]};
    }
    miqp_problem dense = {.n = N, .lower = x, .upper = x, .m = 1, .row_upper = &side};
    miqp_problem listed = dense;
    dense.row_Q = row_Q;
    listed.entries = entries;
    listed.entry_count = N;
    for (int method = MIQP_AUTO; method <= MIQP_BRANCHCUT; method++) {
        miqp_options options = {.method = (miqp_method)method, .start = x, .work_limit = 20000000};
        context("%s", miqp_method_name(options.method));
        CHECK(miqp_solve(&dense, &options, NULL).found == 0);
        CHECK(miqp_solve(&listed, &options, NULL).found == 0);
    }
}

int main(void)
{
    RUN(small_slope_over_a_long_range);
    RUN(chain_of_equations_from_a_third);
    RUN(side_that_absorbs_a_fixed_variable);
    RUN(epigraph_far_from_the_origin);
    RUN(halves_whose_sum_is_rounded);
    RUN(linear_terms_that_cancel_over_many_scales);
    RUN(row_that_cancels_over_many_scales);
    RUN(ill_conditioned_continuous_block);
    RUN(subproblem_keeps_points_just_below_its_cutoff);
    RUN(lyapunov_inequality_in_mixed_units);
    RUN(exact_objective_needs_a_feasible_matrix);
    RUN(other_rounding_modes_are_refused);
    return finish();
}
