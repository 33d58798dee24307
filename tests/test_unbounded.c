/* Variables without bounds: the right answer, `unbounded`, or a refusal that names one. */
#include "problems.h"

static instance t;
static miqp_real x[MOST_N];
static const miqp_options lowrank = {.method = MIQP_LOWRANK, .work_limit = 500000000};
static const miqp_options automatic = {.work_limit = 500000000};

static void free_variable(int i)
{
    t.lower[i] = pick(0, 1) ? -INFINITY : (miqp_real)-1e30;
    t.upper[i] = pick(0, 1) ? INFINITY : (miqp_real)1e20;
}

/* Brute force in [-reach, reach] for the variables that have no bounds. */
static double optimum_within(miqp_real reach)
{
    static instance boxed;
    boxed = t;
    boxed.problem.lower = boxed.lower;
    boxed.problem.upper = boxed.upper;
    for (int i = 0; i < t.problem.n; i++) {
        boxed.lower[i] = (miqp_real)fmax(t.lower[i], -reach);
        boxed.upper[i] = (miqp_real)fmin(t.upper[i], reach);
    }
    return brute_force(&boxed.problem);
}

static void check_against_box(miqp_real reach)
{
    check_solved(&t.problem, miqp_solve(&t.problem, &lowrank, x), x, optimum_within(reach));
}

/* No row of |x_0 + x_1| <= 3 and |x_0 - x_1| <= 3 bounds a variable alone. */
static void bounds_follow_from_rows_together(void)
{
    for (int seed = 0; seed < cases(60); seed++) {
        context("seed %d", seed);
        seed_with(seed);
        random_instance(&t, 3, pick(0, CURVATURES - 1), 1 << INTEGER | 1 << CONTINUOUS);
        const miqp_real A[] = {1, 1, 0, 1, -1, 0};
        memcpy(t.A, A, sizeof A);
        for (int k = 0; k < 2; k++) {
            free_variable(k);
            t.row_Q[k] = NULL;
            t.row_lower[k] = -3;
            t.row_upper[k] = 3;
        }
        t.problem.m = 2;
        check_against_box(4);
    }
}

/* x'Px <= 20 with P >= I keeps each variable below 5. */
static void bounds_follow_from_a_convex_row(void)
{
    for (int seed = 0; seed < cases(60); seed++) {
        context("seed %d", seed);
        seed_with(seed);
        random_instance(&t, 3, pick(0, CURVATURES - 1), 1 << INTEGER);
        random_matrix(t.row_Q_entries[0], 3, CONVEX, 1);
        for (int i = 0; i < 3; i++) {
            free_variable(i);
            t.A[i] = 0;
        }
        t.row_Q[t.problem.m++] = t.row_Q_entries[0];
        t.row_lower[0] = seed % 2 ? 2 : -INFINITY;
        t.row_upper[0] = 10;
        check_against_box(5);
    }
}

/* Q is at least 4 I in the two free variables, and anything in the rest. */
static void bounds_follow_from_the_incumbent(void)
{
    for (int seed = 0; seed < cases(60); seed++) {
        context("seed %d", seed);
        seed_with(seed);
        random_instance(&t, 4, INDEFINITE, 1 << INTEGER | 1 << CONTINUOUS);
        for (int i = 0; i < 2; i++) {
            free_variable(i);
            t.Q[i * 4 + i] = 7;
        }
        check_against_box(20);
    }
}

/* Neither x + y = 1 nor x y = 0 bounds them, but each way of meeting the second does. */
static void bounds_follow_from_branching(void)
{
    const miqp_real Q[] = {-2, 0, 0, -4}, A[] = {1, 1, 0, 0}, product[] = {0, 2, 0, 0},
                    sides[] = {1, 0};
    const miqp_real *row_Q[] = {NULL, product};
    miqp_problem problem = {
        .n = 2, .Q = Q, .m = 2, .A = A, .row_lower = sides, .row_upper = sides, .row_Q = row_Q};
    miqp_result result = miqp_solve(&problem, &lowrank, x);
    CHECK(result.status == MIQP_OPTIMAL);
    CHECK_NEAR(result.objective, -2, 8 * TOLERANCE);
}

/* A negative diagonal entry, or a slope along a flat direction, in a variable free to rise. */
static void rays_are_found(void)
{
    for (int seed = 0; seed < cases(100); seed++) {
        context("seed %d", seed);
        seed_with(seed);
        random_instance(&t, 4, seed % 2 ? INDEFINITE : LINEAR, 1 << INTEGER | 1 << CONTINUOUS);
        t.Q[0] = seed % 2 ? -1 : 0;
        t.c[0] = seed % 2 ? t.c[0] : -1;
        t.upper[0] = t.upper[1] = INFINITY;
        if (seed % 4 == 0) { /* x_1 must keep up with x_0 */
            const miqp_real row[] = {1, -3, 0, 1};
            memcpy(t.A, row, sizeof row);
            t.row_Q[t.problem.m++] = NULL;
            t.row_lower[0] = -INFINITY;
            t.row_upper[0] = 2;
            t.c[1] = 2;
        }
        if (seed % 3 == 0)
            scale_objective(&t, -1);
        miqp_result result = miqp_solve(&t.problem, &lowrank, x);
        CHECK(result.status == MIQP_UNBOUNDED && isinf(result.bound));
    }
}

/* Whatever comes back for a model drawn blindly must agree with what large boxes show. */
static void no_answer_is_wrong(void)
{
    int answers = 0, count = cases(150);
    for (int seed = 0; seed < count; seed++) {
        context("seed %d", seed);
        seed_with(seed);
        random_instance(&t, 3, pick(0, CURVATURES - 1), 1 << CONTINUOUS);
        for (int k = pick(0, 3); k > 0; k--)
            add_random_row(&t, 0);
        for (int i = 0; i < 3; i++) {
            t.lower[i] = pick(0, 2) ? t.lower[i] : -INFINITY;
            t.upper[i] = pick(0, 1) ? t.upper[i] : INFINITY;
        }
        double near = optimum_within(1e4), far = optimum_within(1e5);
        miqp_result result = miqp_solve(&t.problem, seed % 2 ? &lowrank : &automatic, x);
        answers += result.status <= MIQP_UNBOUNDED;
        if (result.status == MIQP_UNBOUNDED)
            CHECK(far < near - 1e-3);
        else if (result.status == MIQP_UNSUPPORTED)
            CHECK(isinf(t.upper[result.variable] - t.lower[result.variable]));
        else
            CHECK(result.bound <= far + 10 * TOLERANCE * fmax(1, fabs(far)));
    }
    CHECK(answers >= 0.9 * count);
}

/* -x_1 falls for ever under x_1^2 <= x_2, but along no ray. Presolve removes x_0 first. */
static void a_refusal_names_the_variable(void)
{
    const miqp_real c[] = {1, -1, 0}, lower[] = {5, -1, 0}, upper[] = {5, INFINITY, INFINITY};
    const miqp_real A[] = {0, 0, -1}, square[9] = {[4] = 2}, *row_Q[] = {square}, side[] = {0};
    miqp_problem problem = {.n = 3,
                            .c = c,
                            .lower = lower,
                            .upper = upper,
                            .m = 1,
                            .A = A,
                            .row_upper = side,
                            .row_Q = row_Q};
    miqp_result result = miqp_solve(&problem, &lowrank, x);
    CHECK(result.status == MIQP_UNSUPPORTED && result.variable == 1 && result.bound == -INFINITY);
    result = miqp_solve(&problem, NULL, x); /* a bound on either would do */
    CHECK(result.status == MIQP_UNSUPPORTED && result.variable >= 1 && result.bound == -INFINITY);
}

/* The optimum lies beyond every trial box, and at a limit no bound from inside one may show. */
static void a_far_optimum_is_not_missed(void)
{
    const miqp_real Q[] = {2, 1, 1, -2}, c[] = {-2e6, 0}, lower[] = {-INFINITY, 0},
                    upper[] = {INFINITY, 1};
    miqp_problem problem = {.n = 2, .Q = Q, .c = c, .lower = lower, .upper = upper};
    check_solved(&problem, miqp_solve(&problem, &lowrank, x), x, -1e12);
    for (miqp_options options = {.work_limit = 1}; options.work_limit < 1 << 20;
         options.work_limit *= 2)
        check_bracket(&problem, miqp_solve(&problem, &options, x), x, -1e12);
}

int main(void)
{
    RUN(bounds_follow_from_rows_together);
    RUN(bounds_follow_from_a_convex_row);
    RUN(bounds_follow_from_the_incumbent);
    RUN(bounds_follow_from_branching);
    RUN(rays_are_found);
    RUN(no_answer_is_wrong);
    RUN(a_refusal_names_the_variable);
    RUN(a_far_optimum_is_not_missed);
    return finish();
}
