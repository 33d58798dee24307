/* Presolve, against brute force on problems that give it much to do. */
#include "problems.h"

static instance t;
static miqp_real x[4 * MOST_N];
static const miqp_options patient = {.work_limit = 200000000}; /* so that no fault hangs a test */

/* Cuts the objective into blocks, fixes some variables, and adds short rows. */
static void reducible_instance(int n, int domains, int rows)
{
    int block[MOST_N], blocks = pick(1, 3);
    random_instance(&t, n, pick(0, CURVATURES - 1), domains);
    for (int i = 0; i < n; i++)
        block[i] = pick(1, blocks);
    for (int k = 0; k < n * n; k++)
        t.Q[k] = block[k / n] == block[k % n] ? t.Q[k] : 0;
    for (int k = 0; k < rows; k++) {
        int own = pick(1, blocks), is_quadratic = domains == INTEGER_DOMAINS && pick(0, 2) == 0;
        add_random_row(&t, is_quadratic);
        for (int i = 0; i < n; i++)
            t.A[k * n + i] = block[i] == own ? t.A[k * n + i] : 0;
        for (int e = 0; is_quadratic && e < n * n; e++)
            if (block[e / n] != own || block[e % n] != own)
                t.row_Q_entries[k][e] = 0;
        t.row_lower[k] = pick(0, 1) ? (miqp_real)pick(-6, 0) : -INFINITY;
        t.row_upper[k] = (miqp_real)pick(0, 6);
    }
    for (int i = 0; i < n; i++)
        if (pick(0, 5) == 0)
            t.lower[i] = t.upper[i] = (miqp_real)ceil(t.lower[i]);
}

static void agrees_with_brute_force(void)
{
    for (int seed = 0; seed < cases(1500); seed++) {
        context("seed %d", seed);
        seed_with(seed);
        reducible_instance(pick(0, 6), seed % 2 ? INTEGER_DOMAINS : ALL_DOMAINS,
                           seed % 4 ? pick(0, 3) : 0);
        scale_objective(&t, seed % 3 == 0 ? -1 : seed % 5 == 0 ? 1e-8 : seed % 7 == 0 ? 1e8 : 1);
        check_solved(&t.problem, miqp_solve(&t.problem, &patient, x), x, brute_force(&t.problem));
    }
}

static void limits_leave_a_true_bracket(void)
{
    for (int seed = 0; seed < cases(600); seed++) {
        context("seed %d", seed);
        seed_with(seed);
        reducible_instance(pick(4, 8), INTEGER_DOMAINS, pick(0, 2));
        miqp_options options = {.work_limit = seed % 2 ? 1 << pick(0, 18) : 0};
        options.node_limit = seed % 2 ? 0 : pick(1, 3);
        check_bracket(&t.problem, miqp_solve(&t.problem, &options, x), x, brute_force(&t.problem));
    }
}

/* A fixed member of a set still parts its neighbours, and a set joins blocks. */
static void ordered_sets_survive(void)
{
    static const int members[] = {4, 1, 3, 0};
    for (int seed = 0; seed < cases(500); seed++) {
        context("seed %d", seed);
        seed_with(seed);
        reducible_instance(6, INTEGER_DOMAINS, pick(0, 1));
        miqp_sos set = {pick(1, 2), pick(0, 4), members};
        t.problem.sos = &set;
        t.problem.sos_count = 1;
        check_solved(&t.problem, miqp_solve(&t.problem, &patient, x), x, brute_force(&t.problem));
    }
}

/* The constant cancels the optimum, so the blocks' own relative gaps are far too wide. */
static void the_gap_holds_for_the_sum_of_blocks(void)
{
    for (int seed = 0; seed < cases(100); seed++) {
        context("seed %d", seed);
        seed_with(seed);
        reducible_instance(7, 1 << CONTINUOUS | 1 << TERNARY, 0);
        t.problem.constant -= (miqp_real)brute_force(&t.problem);
        miqp_options options = {.gap = (miqp_real)0.01};
        miqp_result result = miqp_solve(&t.problem, &options, x);
        check_bracket(&t.problem, result, x, brute_force(&t.problem));
        CHECK(result.status == MIQP_OPTIMAL && result.objective - result.bound <= 0.01);
    }
}

static void a_cutoff_spans_the_blocks(void)
{
    for (int seed = 0; seed < cases(300); seed++) {
        context("seed %d", seed);
        seed_with(seed);
        reducible_instance(6, INTEGER_DOMAINS, 0);
        double optimum = brute_force(&t.problem);
        if (isinf(optimum))
            continue;
        miqp_options options = {.has_cutoff = 1,
                                .cutoff = (miqp_real)(optimum + (seed % 2 ? 0.5 : -0.5))};
        miqp_result result = miqp_solve(&t.problem, &options, x);
        check_bracket(&t.problem, result, x, optimum);
        CHECK(result.status == (seed % 2 ? MIQP_OPTIMAL : MIQP_CUTOFF));
    }
}

/* Independent variables would be fixed at once, but the runners-up need them. */
static void keeps_the_runners_up(void)
{
    const miqp_real c[] = {1, 2, 4, 1}, lower[] = {0, 0, 0, 5}, upper[] = {1, 1, 1, 5};
    const miqp_kind kind[] = {MIQP_BINARY, MIQP_BINARY, MIQP_BINARY, MIQP_CONTINUOUS};
    miqp_real values[4];
    miqp_problem problem = {.n = 4, .c = c, .lower = lower, .upper = upper, .kind = kind};
    miqp_options options = {.best_count = 4, .best_objectives = values};
    miqp_result result = miqp_solve(&problem, &options, x);
    CHECK(result.status == MIQP_OPTIMAL && result.found == 4);
    for (int rank = 0; rank < result.found; rank++)
        CHECK(values[rank] == 5 + rank && x[4 * rank] == rank % 2 && x[4 * rank + 3] == 5);
    problem.upper = lower;
    result = miqp_solve(&problem, &options, x);
    CHECK(result.status == MIQP_OPTIMAL && result.found == 1 && values[0] == 5);
}

/* Whole data stay exact under the move, so the optimum must too. */
static void far_boxes_keep_the_answer(void)
{
    const double shift = IS_FLOAT ? 256 : 1e6;
    for (int seed = 0; seed < cases(200); seed++) {
        context("seed %d", seed);
        seed_with(seed);
        int n = pick(2, 6);
        double by[MOST_N], moved[MOST_N];
        random_instance(&t, n, LINEAR, 1 << TERNARY);
        random_matrix(t.Q, n, INDEFINITE, 1);
        for (int i = 0; i < n; i++) {
            t.c[i] = coefficient(1);
            by[i] = pick(-1, 1) * shift;
            moved[i] = -by[i];
        }
        t.problem.constant = 0;
        if (seed % 2)
            add_random_row(&t, seed % 4 == 1);
        double optimum = brute_force(&t.problem);
        t.problem.constant = (miqp_real)form_value(t.Q, t.c, n, moved);
        if (t.problem.m) {
            t.row_lower[0] -= (miqp_real)row_value(&t.problem, 0, moved);
            t.row_upper[0] -= (miqp_real)row_value(&t.problem, 0, moved);
        }
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                const miqp_real *R = t.problem.m ? t.row_Q[0] : NULL;
                t.c[i] += (miqp_real)((t.Q[i * n + j] + t.Q[j * n + i]) / 2 * moved[j]);
                t.A[i] += R ? (miqp_real)((R[i * n + j] + R[j * n + i]) / 2 * moved[j]) : 0;
            }
            t.lower[i] += (miqp_real)by[i];
            t.upper[i] += (miqp_real)by[i];
        }
        check_solved(&t.problem, miqp_solve(&t.problem, &patient, x), x, optimum);
    }
}

/* min t subject to f(x) - t <= 0, or = 0, is min f(x). Solved twice, as presolve rewrites Q. */
/* With x_0 = 0 the row's products vanish, and what is left of it holds only up to rounding. */
static void a_row_that_fixed_variables_empty_is_dropped(void)
{
    const miqp_real large = (miqp_real)(IS_FLOAT ? 1000.1 : 1e9 + 0.1), small = (miqp_real)0.2;
    miqp_real Q[25] = {[6] = 2, [12] = 2, [7] = 1, [11] = 1}, c[] = {0, -3, -3, 0, 0};
    miqp_real products[25] = {[1] = 2, [2] = 2}, A[] = {0, 0, 0, large, small},
              side = large + small;
    miqp_real lower[] = {0, -5, -5, 1, 1}, upper[] = {0, 5, 5, 1, 1};
    const miqp_real *row_Q[] = {products};
    miqp_problem problem = {.n = 5,
                            .Q = Q,
                            .c = c,
                            .lower = lower,
                            .upper = upper,
                            .m = 1,
                            .A = A,
                            .row_lower = &side,
                            .row_upper = &side,
                            .row_Q = row_Q};
    miqp_result result = miqp_solve(&problem, &patient, x);
    CHECK(result.status == MIQP_OPTIMAL);
    CHECK_NEAR(result.objective, -3, 3 * TOLERANCE);
}

/* Each item takes one colour, and pays for every other item of that colour. */
static void colouring_instance(int items, int colours)
{
    int n = items * colours;
    random_instance(&t, n, LINEAR, 1 << BINARY);
    memset(t.A, 0, sizeof t.A);
    t.problem.m = items;
    for (int u = 0; u < items; u++) {
        miqp_real own = (miqp_real)pick(-3, 3);
        t.row_lower[u] = t.row_upper[u] = 1;
        t.row_Q[u] = NULL;
        for (int v = 0; v <= u; v++) {
            miqp_real weight = (miqp_real)pick(-9, 9);
            for (int i = u * colours, j = v * colours; i < (u + 1) * colours; i++, j++) {
                t.Q[i * n + j] = t.Q[j * n + i] = weight;
                t.A[u * n + i] = 1;
                t.c[i] = own;
            }
        }
    }
}

/* Half of the models only look symmetric: one entry, bound or row tells the colours apart. */
static void colours_are_ordered_only_if_they_are_alike(void)
{
    for (int seed = 0; seed < cases(600); seed++) {
        context("seed %d", seed);
        seed_with(seed);
        int colours = pick(2, 4), items = pick(1, colours > 2 ? 3 : 5), n = items * colours;
        int i = pick(0, n - 1), j = pick(0, n - 1);
        colouring_instance(items, colours);
        for (int a = 0; a < colours && seed % 8 < 2; a++) { /* a capacity for each colour */
            int k = t.problem.m++;
            for (int u = 0; u < items; u++)
                t.A[k * n + u * colours + a] = (miqp_real)(1 + u % 2);
            t.row_lower[k] = -INFINITY;
            t.row_upper[k] = (miqp_real)(seed % 8 == 1 && a == 0 ? 1 : 3);
        }
        t.c[i] -= seed % 8 == 3 ? 20 : 0;
        t.Q[i * n + j] -= seed % 8 == 5 ? 40 : 0;
        t.lower[i] = seed % 8 == 7 ? 1 : t.lower[i];
        check_solved(&t.problem, miqp_solve(&t.problem, &patient, x), x, brute_force(&t.problem));
    }
}

static void ordering_the_colours_settles_two_items(void)
{
    seed_with(1);
    colouring_instance(2, 3);
    miqp_result result = miqp_solve(&t.problem, &patient, x);
    check_solved(&t.problem, result, x, brute_force(&t.problem));
    CHECK(x[2] == 0 && x[5] == 0 && x[0] + x[3] >= 1);
}

static void a_variable_may_carry_the_objective(void)
{
    static char memory[1 << 24];
    for (int seed = 0; seed < cases(100); seed++) {
        context("seed %d", seed);
        seed_with(seed);
        int n = pick(2, 5);
        random_instance(&t, n, INDEFINITE, ALL_DOMAINS);
        t.problem.constant = 0;
        double optimum = brute_force(&t.problem);
        miqp_real *row = t.row_Q_entries[0];
        memset(row, 0, sizeof t.row_Q_entries[0]);
        for (int k = 0; k < n * n; k++)
            row[k / n * (n + 1) + k % n] = t.Q[k];
        for (int i = 0; i <= n; i++) {
            t.A[i] = i < n ? t.c[i] : -1;
            t.c[i] = i == n;
        }
        t.row_Q[0] = row;
        t.row_lower[0] = seed % 2 ? 0 : -INFINITY;
        t.row_upper[0] = 0;
        t.lower[n] = -INFINITY;
        t.upper[n] = INFINITY;
        t.kind[n] = MIQP_CONTINUOUS;
        t.problem.Q = NULL;
        t.problem.n++;
        t.problem.m = 1;
        miqp_solver *solver = miqp_solver_init(memory, sizeof memory, &t.problem, &patient, NULL);
        for (int again = 0; again < 2; again++) {
            miqp_result result = miqp_solver_solve(solver, x);
            CHECK(result.status == (isinf(optimum) ? MIQP_INFEASIBLE : MIQP_OPTIMAL));
            CHECK_NEAR(result.objective, optimum, 2 * TOLERANCE * fmax(1, fabs(optimum)));
        }
    }
}

/* Each solve fixes other variables and drops other rows than the last. */
static void solving_again_follows_the_vectors(void)
{
    static char memory[1 << 24];
    for (int seed = 0; seed < cases(100); seed++) {
        seed_with(seed);
        int n = pick(2, 5);
        random_instance(&t, n, seed % 4 ? CONVEX : INDEFINITE,
                        1 << INTEGER | 1 << CONTINUOUS | 1 << SEMICONTINUOUS);
        for (int k = pick(0, 2); k > 0; k--)
            add_random_row(&t, 0);
        miqp_solver *solver = miqp_solver_init(memory, sizeof memory, &t.problem, &patient, NULL);
        for (int again = 0; again < 6; again++) {
            context("seed %d, solve %d", seed, again);
            check_solved(&t.problem, miqp_solver_solve(solver, x), x, brute_force(&t.problem));
            int i = pick(0, n - 1);
            t.c[i] = coefficient(0);
            t.lower[i] = (miqp_real)pick(-2, 1);
            t.upper[i] = t.lower[i] + (miqp_real)pick(0, 2);
            t.row_upper[0] += (miqp_real)pick(-1, 3);
        }
    }
}

int main(void)
{
    RUN(agrees_with_brute_force);
    RUN(ordered_sets_survive);
    RUN(limits_leave_a_true_bracket);
    RUN(the_gap_holds_for_the_sum_of_blocks);
    RUN(a_cutoff_spans_the_blocks);
    RUN(keeps_the_runners_up);
    RUN(far_boxes_keep_the_answer);
    RUN(colours_are_ordered_only_if_they_are_alike);
    RUN(ordering_the_colours_settles_two_items);
    RUN(a_row_that_fixed_variables_empty_is_dropped);
    RUN(a_variable_may_carry_the_objective);
    RUN(solving_again_follows_the_vectors);
    return finish();
}
