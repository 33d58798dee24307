/* The active-set engine against enumeration, and on models with known answers. */
#include "problems.h"

#define HORIZON (IS_FLOAT ? 6 : 14)
#include "examples/controller.h"

static const int curvatures[] = {CONVEX, SINGULAR, LINEAR};
static char memory[1 << 22];

static miqp_options engine(int no_heuristics)
{
    miqp_options options = {.no_heuristics = no_heuristics};
    return options;
}

static miqp_result solve(const miqp_problem *p, miqp_options options, miqp_real *x)
{
    miqp_result report;
    miqp_solver *solver = miqp_activeset_init(memory, sizeof memory, p, &options, &report);
    return solver ? miqp_solver_solve(solver, x) : report;
}

static void check_against_enumeration(const miqp_problem *p)
{
    miqp_real x[MOST_N];
    check_solved(p, solve(p, engine(1), x), x, brute_force(p));
}

/* Repeats the last row, doubled, or adds an empty one. */
static void add_dependent_row(instance *t)
{
    int n = t->problem.n, k = t->problem.m++, is_empty = k == 0 || pick(0, 3) == 0;
    for (int i = 0; i < n; i++)
        t->A[k * n + i] = is_empty ? 0 : 2 * t->A[(k - 1) * n + i];
    t->row_lower[k] = is_empty ? (miqp_real)pick(-5, 0) : 2 * t->row_lower[k - 1];
    t->row_upper[k] = is_empty ? (miqp_real)pick(-1, 5) : 2 * t->row_upper[k - 1];
    t->row_Q[k] = NULL;
}

static void draw(instance *t, int seed, int most_n, int domains)
{
    context("seed %d", seed);
    seed_with(seed);
    random_instance(t, pick(1, most_n), curvatures[seed % 3], domains);
    for (int k = pick(0, 3); k > 0; k--)
        add_random_row(t, 0);
    if (pick(0, 3) == 0)
        add_dependent_row(t);
}

static void test_mixed_domains(void)
{
    for (int seed = 0; seed < cases(3000); seed++) {
        instance t;
        draw(&t, seed, 5, ALL_DOMAINS);
        if (seed % 4 == 0)
            scale_objective(&t, ldexp(seed % 8 ? 1 : -1, pick(-30, 30)));
        check_against_enumeration(&t.problem);
    }
}

static void test_integers(void)
{
    for (int seed = 0; seed < cases(1000); seed++) {
        instance t;
        draw(&t, seed, 8, INTEGER_DOMAINS);
        check_against_enumeration(&t.problem);
    }
}

static void test_ordered_sets(void)
{
    for (int seed = 0; seed < cases(1000); seed++) {
        instance t;
        int members[MOST_N];
        draw(&t, seed, 5, 1 << CONTINUOUS | 1 << TERNARY | 1 << SEMICONTINUOUS);
        int n = t.problem.n, split = pick(0, n - 1);
        for (int i = 0; i < n; i++) {
            members[i] = (i + seed) % n;
            t.lower[i] = pick(0, 3) && t.lower[i] > 0 ? 0 : t.lower[i];
            t.upper[i] = pick(0, 3) && t.upper[i] < 0 ? 0 : t.upper[i];
        }
        miqp_sos sets[] = {{pick(1, 2), n - split, members + split}, {pick(1, 2), n, members}};
        t.problem.sos = sets;
        t.problem.sos_count = pick(1, 2);
        check_against_enumeration(&t.problem);
    }
}

/* Variables that a binary turns on or off, in either sense, which get the perspective bound. */
static void test_switches(void)
{
    for (int seed = 0; seed < cases(400); seed++) {
        instance t;
        context("seed %d", seed);
        seed_with(seed);
        random_instance(&t, 5, seed % 4 ? CONVEX : SINGULAR, 1 << CONTINUOUS);
        memset(t.A, 0, sizeof t.A);
        memset(t.row_Q, 0, sizeof t.row_Q);
        t.kind[4] = MIQP_SEMICONTINUOUS;
        for (int i = 0; i < 2; i++) {
            int is_inverted = pick(0, 1);
            random_domain(&t, i + 2, BINARY);
            for (int j = 0; seed % 2 && j < 5; j++)
                t.Q[(i + 2) * 5 + j] = t.Q[j * 5 + i + 2] = 0;
            for (int is_upper = 0; is_upper < 2; is_upper++) {
                int k = t.problem.m++;
                miqp_real end = is_upper ? t.upper[i] : t.lower[i], side = is_inverted ? end : 0;
                t.A[k * 5 + i] = 1;
                t.A[k * 5 + i + 2] = is_inverted ? end : -end;
                t.row_lower[k] = is_upper ? -INFINITY : side;
                t.row_upper[k] = is_upper ? side : INFINITY;
            }
            t.lower[i] = -8;
            t.upper[i] = 8;
        }
        if (seed % 3 == 0)
            add_random_row(&t, 0);
        check_against_enumeration(&t.problem);
    }
}

/* Rows and variables in wild units have the same optimum. */
static void test_bad_scaling(void)
{
    for (int seed = 0; seed < cases(1000); seed++) {
        instance t;
        miqp_real x[MOST_N];
        draw(&t, seed, 5, 1 << CONTINUOUS | 1 << BINARY);
        double optimum = brute_force(&t.problem), size = coefficient_size(&t.problem);
        int n = t.problem.n, range = IS_FLOAT ? 4 : 14;
        for (int i = 0; i < n; i++) {
            miqp_real unit = t.kind[i] ? 1 : (miqp_real)ldexp(1, pick(-range, range));
            for (int j = 0; j < n; j++) {
                t.Q[i * n + j] *= unit;
                t.Q[j * n + i] *= unit;
            }
            for (int k = 0; k < t.problem.m; k++)
                t.A[k * n + i] *= unit;
            t.c[i] *= unit;
            t.lower[i] /= unit;
            t.upper[i] /= unit;
        }
        for (int k = 0; k < t.problem.m; k++) {
            miqp_real unit = (miqp_real)ldexp(1, pick(-2 * range, range));
            for (int i = 0; i < n; i++)
                t.A[k * n + i] *= unit;
            t.row_lower[k] *= unit;
            t.row_upper[k] *= unit;
        }
        miqp_result result = solve(&t.problem, engine(1), x);
        CHECK(result.status == (isinf(optimum) ? MIQP_INFEASIBLE : MIQP_OPTIMAL));
        CHECK_NEAR(result.objective, optimum,
                   isinf(optimum) ? 0 : TOLERANCE * (size + fabs(optimum)));
    }
}

/* Enumeration in two boxes tells whether the objective keeps falling without them. */
static void test_missing_bounds(void)
{
    int unbounded = 0, too_coarse = 0;
    for (int seed = 0; seed < cases(2000); seed++) {
        instance t;
        miqp_real x[MOST_N];
        double optimum[2];
        draw(&t, seed, 4, 1 << CONTINUOUS | (seed % 2) << BINARY);
        int open = pick(0, 255); /* a bit for each bound */
        open |= pick(0, 255);
        for (int box = 0; box < 3; box++) {
            miqp_real far = (miqp_real)(box == 2 ? INFINITY : 4096 << box);
            for (int i = 0; i < t.problem.n; i++) {
                t.lower[i] = !t.kind[i] && open >> 2 * i & 1 ? -far : t.lower[i];
                t.upper[i] = !t.kind[i] && open >> 2 * i & 2 ? far : t.upper[i];
            }
            if (box < 2)
                optimum[box] = brute_force(&t.problem);
        }
        miqp_result result = solve(&t.problem, engine(1), x);
        if (IS_FLOAT && result.status == MIQP_NUMERICAL) { /* a flat optimum, far away */
            too_coarse += CHECK(result.bound <= optimum[1]);
        } else if (!(optimum[1] < optimum[0] - 1e-4)) {
            CHECK(result.status == (isinf(optimum[0]) ? MIQP_INFEASIBLE : MIQP_OPTIMAL));
            CHECK_NEAR(result.objective, optimum[0],
                       isinf(optimum[0]) ? 0 : TOLERANCE * (1 + fabs(optimum[0])));
        } else if (result.status == MIQP_OPTIMAL) { /* it lies outside the small box */
            CHECK(result.objective <= optimum[1] + TOLERANCE * fabs(optimum[1]));
            for (int i = 0; i < t.problem.n; i++) {
                t.lower[i] = (miqp_real)fmax(t.lower[i], -1e9);
                t.upper[i] = (miqp_real)fmin(t.upper[i], 1e9);
            }
            CHECK(brute_force(&t.problem) >= result.objective - 1e-2 * fabs(result.objective));
        } else {
            unbounded += CHECK(result.status == MIQP_UNBOUNDED && result.bound == -INFINITY);
        }
    }
    CHECK(unbounded > cases(2000) / 10 && too_coarse <= (cases(2000) + 999) / 1000);
}

/* Stationarity, signs and complementarity prove a convex optimum without any other solver. About
 * one case in two thousand needs the multipliers refined, in float. */
static void test_multipliers(void)
{
    for (int seed = 0; seed < cases(5000); seed++) {
        instance t;
        miqp_real x[MOST_N], y[MOST_M], z[MOST_N];
        double point[MOST_N], slack = 0;
        draw(&t, seed, MOST_N, 1 << CONTINUOUS);
        while (t.problem.m < MOST_M && t.problem.n > 12)
            add_random_row(&t, 0);
        scale_objective(&t, seed % 2 ? 1 : -1);
        miqp_result result = miqp_convex_qp(&t.problem, NULL, x, y, z);
        if (result.status == MIQP_INFEASIBLE || !CHECK(result.status == MIQP_OPTIMAL))
            continue;
        int n = t.problem.n;
        double sense = t.problem.maximize ? -1 : 1, size = coefficient_size(&t.problem);
        for (int i = 0; i < n; i++) {
            double residual = t.c[i] - z[i];
            for (int j = 0; j < n; j++)
                residual += (double)t.Q[i * n + j] * x[j];
            for (int k = 0; k < t.problem.m; k++)
                residual -= (double)t.A[k * n + i] * y[k];
            CHECK_NEAR(residual, 0, 100 * ROUNDING * size);
            point[i] = x[i];
            slack += fabs(z[i] * (x[i] - (sense * z[i] > 0 ? t.lower[i] : t.upper[i])));
        }
        for (int k = 0; k < t.problem.m; k++) {
            double side = sense * y[k] > 0 ? t.row_lower[k] : t.row_upper[k];
            slack += y[k] == 0 ? 0 : fabs(y[k] * (row_value(&t.problem, k, point) - side));
        }
        CHECK(is_feasible(&t.problem, point, TOLERANCE));
        CHECK_NEAR(slack, 0, TOLERANCE * (size + fabs(result.objective)));
    }
}

static void test_solving_again(void)
{
    for (int seed = 0; seed < cases(300); seed++) {
        instance t;
        miqp_real x[MOST_N];
        miqp_options options = engine(seed % 2);
        draw(&t, seed, 5, ALL_DOMAINS);
        miqp_solver *solver =
            miqp_activeset_init(memory, sizeof memory, &t.problem, &options, NULL);
        for (int step = 0; step < 6; step++) {
            context("seed %d step %d", seed, step);
            check_solved(&t.problem, miqp_solver_solve(solver, x), x, brute_force(&t.problem));
            int i = pick(0, t.problem.n - 1), k = pick(0, MOST_M / 2) % MOST_M;
            t.c[pick(0, t.problem.n - 1)] = coefficient(0);
            t.lower[i] = (miqp_real)pick(-2, 1);
            t.upper[i] = t.lower[i] + (miqp_real)pick(0, 2);
            t.row_lower[k] = (miqp_real)(pick(0, 3) ? pick(-4, 2) : -INFINITY);
            t.row_upper[k] = (miqp_real)(pick(0, 3) ? fmax(t.row_lower[k], pick(-4, 4)) : INFINITY);
        }
    }
}

/* However early a solve is cut off, its bracket holds, and so does that of the next. */
static void test_limits(void)
{
    int cut_short = 0;
    for (int seed = 0; seed < cases(600); seed++) {
        instance t;
        miqp_real x[MOST_N];
        miqp_options options = engine(0);
        draw(&t, seed, 5, ALL_DOMAINS);
        double optimum = brute_force(&t.problem);
        options.work_limit = seed % 4 ? pick(1, 4000) : 0;
        options.node_store = seed % 4 ? 0 : pick(1, 4);
        miqp_solver *solver =
            miqp_activeset_init(memory, sizeof memory, &t.problem, &options, NULL);
        for (int again = 0; again < 3; again++) {
            miqp_result result = miqp_solver_solve(solver, x);
            check_bracket(&t.problem, result, x, optimum);
            CHECK(result.status != MIQP_NUMERICAL && result.status != MIQP_UNBOUNDED);
            CHECK(!options.work_limit || result.work <= options.work_limit + 3000);
            cut_short += result.status >= MIQP_TIME_LIMIT;
        }
    }
    CHECK(cut_short > cases(600) / 4);
}

/* One basis lives through many searches, and must go on giving the answers of a fresh one. */
static void test_closed_loop(void)
{
    static Controller m;
    static char warm_memory[sizeof memory];
    Cart cart = {0, 1};
    miqp_real plan[VARIABLES];
    build_controller(&m);
    miqp_solver *solver = miqp_activeset_init(warm_memory, sizeof memory, &m.problem, NULL, NULL);
    seed_with(0);
    for (int step = 0; step < cases(150); step++) {
        context("step %d", step);
        measure_cart(&m, cart);
        miqp_result warm = miqp_solver_solve(solver, plan),
                    cold = solve(&m.problem, engine(1), NULL);
        CHECK(warm.status == MIQP_OPTIMAL && cold.status == MIQP_OPTIMAL);
        CHECK(warm.bound <= cold.objective + TOLERANCE && cold.bound <= warm.objective + TOLERANCE);
        cart = cart_step(cart, plan[PUSH]);
        cart.speed = step % 10 ? cart.speed : (miqp_real)uniform(-1.5, 1.5);
    }
}

/* Far from the origin, the terms of the objective cancel in all but their last digits. */
static void test_shifted(void)
{
    const double shift = IS_FLOAT ? 32 : 1 << 20;
    for (int seed = 0; seed < cases(500); seed++) {
        instance t;
        miqp_real x[MOST_N];
        double offset[MOST_N];
        draw(&t, seed, 5, 1 << CONTINUOUS | 1 << INTEGER);
        int n = t.problem.n;
        random_matrix(t.Q, n, curvatures[seed % 3], 1);
        for (int i = 0; i < n; i++) {
            t.c[i] = coefficient(1);
            offset[i] = -shift;
        }
        t.problem.constant = 0;
        double optimum = brute_force(&t.problem);
        t.problem.constant = (miqp_real)form_value(t.Q, t.c, n, offset);
        for (int k = 0; k < t.problem.m; k++) {
            t.row_lower[k] -= (miqp_real)row_value(&t.problem, k, offset);
            t.row_upper[k] -= (miqp_real)row_value(&t.problem, k, offset);
        }
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++)
                t.c[i] -= t.Q[i * n + j] * (miqp_real)shift;
            t.lower[i] += (miqp_real)shift;
            t.upper[i] += (miqp_real)shift;
        }
        miqp_result result = solve(&t.problem, engine(1), x);
        CHECK(result.status == (isinf(optimum) ? MIQP_INFEASIBLE : MIQP_OPTIMAL));
        CHECK(result.bound <= optimum + ROUNDING * fabs(optimum) + ROUNDING);
        CHECK(isinf(optimum) || result.objective <= optimum + 4 * TOLERANCE * (1 + fabs(optimum)));
    }
}

/* Curvatures that span most of the digits, along directions that no scaling separates. */
static void test_ill_conditioned(void)
{
    for (int seed = 0; seed < cases(500); seed++) {
        instance t;
        miqp_real flat[MOST_N * MOST_N];
        draw(&t, 3 * seed + 1, 5, ALL_DOMAINS);
        int n = t.problem.n, bits = pick(8, IS_FLOAT ? 16 : 40);
        random_matrix(flat, n, CONVEX, 1);
        for (int k = 0; k < n * n; k++)
            t.Q[k] += (miqp_real)ldexp(flat[k], -bits);
        check_against_enumeration(&t.problem);
    }
}

/* An assignment problem: every vertex is degenerate, one row is dependent, and most costs tie. */
static void test_massive_ties(void)
{
    enum { SIDE = 12, N = SIDE * SIDE, M = 2 * SIDE };
    static miqp_real A[M * N], c[N], lower[N], ones[M];
    miqp_problem p = {
        .n = N, .c = c, .lower = lower, .m = M, .A = A, .row_lower = ones, .row_upper = ones};
    for (int seed = 0; seed < cases(40); seed++) {
        context("seed %d", seed);
        seed_with(seed);
        for (int i = 0; i < N; i++) {
            A[i / SIDE * N + i] = A[(SIDE + i % SIDE) * N + i] = ones[i % M] = 1;
            c[i] = (miqp_real)(i % SIDE == (i / SIDE + seed) % SIDE ? 1 : pick(1, 1 + seed % 3));
        }
        miqp_result result = miqp_convex_qp(&p, NULL, NULL, NULL, NULL);
        CHECK(result.status == MIQP_OPTIMAL);
        CHECK_NEAR(result.objective, SIDE, TOLERANCE * SIDE);
    }
}

static void test_big_m_does_not_leak(void)
{
    for (int digits = 2; digits <= (IS_FLOAT ? 8 : 15); digits++) {
        /* (x - 1)^2 + z / 2 with x <= M z: the relaxation pays only z = 1 / M. */
        miqp_real Q[] = {2, 0, 0, 0}, c[] = {-2, 0.5F}, A[] = {1, (miqp_real)-pow(10, digits)};
        miqp_real side[] = {0}, x[2];
        miqp_kind kind[] = {MIQP_CONTINUOUS, MIQP_BINARY};
        miqp_problem p = {
            .n = 2, .Q = Q, .c = c, .constant = 1, .kind = kind, .m = 1, .A = A, .row_upper = side};
        miqp_result result = solve(&p, engine(0), x);
        context("M = 1e%d", digits);
        CHECK(result.status == MIQP_OPTIMAL && x[1] == 1);
        CHECK_NEAR(result.objective, 0.5, TOLERANCE);
    }
}

/* The textbook simplex method cycles on this (Beale, "Cycling in the dual simplex algorithm"). */
static void test_degenerate_linear_program(void)
{
    miqp_real c[] = {-0.75F, 20, -0.5F, 6}, lower[4] = {0}, sides[] = {0, 0, 1};
    miqp_real A[] = {0.25F, -8, -1, 9, 0.5F, -12, -0.5F, 3, 0, 0, 1, 0};
    miqp_problem p = {.n = 4, .c = c, .lower = lower, .m = 3, .A = A, .row_upper = sides};
    miqp_result result = miqp_convex_qp(&p, NULL, NULL, NULL, NULL);
    CHECK(result.status == MIQP_OPTIMAL);
    CHECK_NEAR(result.objective, -1.25, TOLERANCE);
}

static void test_set_stops_a_ray(void)
{
    miqp_real c[] = {-1, -1}, A[] = {1, -1}, low[] = {-2}, high[] = {3}, lower[2] = {0};
    int members[] = {0, 1};
    miqp_sos set = {1, 2, members};
    miqp_problem p = {
        .n = 2, .c = c, .lower = lower, .m = 1, .A = A, .row_lower = low, .row_upper = high};
    CHECK(solve(&p, engine(0), NULL).status == MIQP_UNBOUNDED);
    p.sos = &set;
    p.sos_count = 1;
    miqp_result result = solve(&p, engine(0), NULL);
    CHECK(result.status == MIQP_OPTIMAL);
    CHECK_NEAR(result.objective, -3, TOLERANCE);
}

static void test_runners_up(void)
{
    miqp_real Q[] = {2}, c[] = {-0.5F}, x[4], values[4];
    miqp_kind kind[] = {MIQP_INTEGER};
    miqp_problem p = {.n = 1, .Q = Q, .c = c, .kind = kind};
    miqp_options options = {.best_count = 4, .best_objectives = values};
    miqp_result result = solve(&p, options, x);
    CHECK(result.status == MIQP_OPTIMAL && result.found == 4);
    CHECK(x[0] == 0 && x[1] == 1 && x[2] == -1 && x[3] == 2 && values[3] == 3);
}

/* Where x + 1/2 is no number the range cannot be split, so the list cannot be called complete. */
static void runners_up_among_huge_integers_are_not_lost(void)
{
    miqp_real huge = (miqp_real)ldexp(1.125, IS_FLOAT ? 23 : 52), x[3];
    miqp_real Q[] = {1}, c[] = {-huge}, lower[] = {0}, upper[] = {huge + 1024};
    miqp_kind kind[] = {MIQP_INTEGER};
    miqp_problem p = {.n = 1, .Q = Q, .c = c, .lower = lower, .upper = upper, .kind = kind};
    miqp_result result = solve(&p, (miqp_options){.best_count = 3}, x);
    CHECK(result.found > 0 && x[0] == huge);
    CHECK(result.status == (result.found == 3 ? MIQP_OPTIMAL : MIQP_NUMERICAL));
}

static void test_nearly_convex(void)
{
    for (int seed = 0; seed < cases(300); seed++) {
        instance t;
        miqp_real x[MOST_N];
        draw(&t, 3 * seed + 1, 5, seed % 2 ? ALL_DOMAINS : 1 << CONTINUOUS);
        for (int i = 0; i < t.problem.n; i++)
            t.Q[i * t.problem.n + i] *= 0.9999F;
        double optimum = brute_force(&t.problem);
        miqp_result result = solve(&t.problem, engine(0), x);
        check_bracket(&t.problem, result, x, optimum);
        CHECK(isinf(optimum) ||
              result.objective - result.bound < 0.01 * coefficient_size(&t.problem));
    }
}

/* Weights without upper bounds: the budget row supplies those that the bound needs. */
static void test_nearly_convex_covariance(void)
{
    miqp_real Q[] = {1, 1.0001F, 1.0001F, 1}, c[] = {0, 0.125F}, lower[] = {0, 0}, ones[] = {1, 1};
    miqp_problem p = {.n = 2,
                      .Q = Q,
                      .c = c,
                      .lower = lower,
                      .m = 1,
                      .A = ones,
                      .row_lower = ones,
                      .row_upper = ones};
    miqp_result result = solve(&p, engine(0), NULL);
    CHECK_NEAR(result.objective, 0.5, TOLERANCE);
    CHECK(result.bound <= 0.5 && result.bound > 0.499);
    p.row_upper = NULL;
    result = solve(&p, engine(0), NULL);
    CHECK_NEAR(result.objective, 0.5, TOLERANCE);
    CHECK(result.status == MIQP_NUMERICAL && result.bound == -INFINITY);
}

static void test_refusals(void)
{
    miqp_real Q[] = {1, 2, 2, 1}, x[] = {7, 7}, sides[] = {NAN};
    const miqp_real *row_Q[] = {Q};
    miqp_kind kind[] = {MIQP_CONTINUOUS, MIQP_BINARY};
    miqp_problem saddle = {.n = 2, .Q = Q}, curved = {.n = 2, .m = 1, .row_Q = row_Q};
    miqp_problem discrete = {.n = 2, .kind = kind}, broken = {.n = 2, .m = 1, .row_lower = sides};
    miqp_result result = miqp_convex_qp(&saddle, NULL, x, NULL, NULL);
    CHECK(result.status == MIQP_UNSUPPORTED && strstr(result.message, "convex"));
    result = miqp_convex_qp(&curved, NULL, x, NULL, NULL);
    CHECK(result.status == MIQP_UNSUPPORTED && strstr(result.message, "quadratic rows"));
    result = miqp_convex_qp(&discrete, NULL, x, NULL, NULL);
    CHECK(result.status == MIQP_UNSUPPORTED && result.variable == 1);
    result = miqp_convex_qp(&broken, NULL, x, NULL, NULL);
    CHECK(result.status == MIQP_NOT_FINITE && result.row == 0);
    CHECK(miqp_convex_qp(NULL, NULL, x, NULL, NULL).status == MIQP_MISSING_ARRAY);
    CHECK(x[0] == 7 && x[1] == 7);
    miqp_problem empty = {.constant = 3};
    result = miqp_convex_qp(&empty, NULL, NULL, NULL, NULL);
    CHECK(result.status == MIQP_OPTIMAL && result.objective == 3);
}

/* The start is within the gap of the optimum, but its slope is not the multiplier of anything. */
static void the_multipliers_belong_to_the_point(void)
{
    const miqp_real Q[] = {2}, lower[] = {-1}, upper[] = {1}, start[] = {(miqp_real)5e-4};
    miqp_problem p = {.n = 1, .Q = Q, .lower = lower, .upper = upper};
    miqp_options options = {.start = start};
    miqp_real point[1], multiplier[1];
    CHECK(miqp_convex_qp(&p, &options, point, NULL, multiplier).status == MIQP_OPTIMAL);
    CHECK_NEAR(2 * point[0], multiplier[0], ROUNDING);
}

int main(void)
{
    RUN(test_mixed_domains);
    RUN(test_integers);
    RUN(test_ordered_sets);
    RUN(test_switches);
    RUN(test_bad_scaling);
    RUN(test_missing_bounds);
    RUN(test_multipliers);
    RUN(test_solving_again);
    RUN(test_limits);
    RUN(test_closed_loop);
    RUN(test_shifted);
    RUN(test_ill_conditioned);
    RUN(test_massive_ties);
    RUN(test_big_m_does_not_leak);
    RUN(test_degenerate_linear_program);
    RUN(test_set_stops_a_ray);
    RUN(test_runners_up);
    RUN(runners_up_among_huge_integers_are_not_lost);
    RUN(test_nearly_convex);
    RUN(test_nearly_convex_covariance);
    RUN(test_refusals);
    RUN(the_multipliers_belong_to_the_point);
    return finish();
}
