/* `auto`: which engine it picks, and that nothing is lost when one hands over to another. */
#include "problems.h"

static instance t;
static miqp_real x[MOST_N];

static void each_model_gets_its_specialist(void)
{
    const struct {
        int curvature, domain, rows;
        miqp_method method;
    } kinds[] = {{CONVEX, INTEGER, 0, MIQP_LATTICE},
                 {INDEFINITE, TERNARY, 0, MIQP_ELLIPSOID},
                 {CONVEX, CONTINUOUS, 1, MIQP_ACTIVESET},
                 {INDEFINITE, CONTINUOUS, 0, MIQP_LOWRANK}};
    for (int k = 0; k < 4; k++) {
        context("kind %d", k);
        seed_with(10 + k);
        random_instance(&t, 8, kinds[k].curvature, 1 << kinds[k].domain);
        memset(t.c, 0, sizeof t.c); /* or slopes would decide most variables */
        if (kinds[k].rows)
            add_random_row(&t, 0);
        miqp_result result = miqp_solve(&t.problem, NULL, x);
        check_solved(&t.problem, result, x, brute_force(&t.problem));
        CHECK(result.method == kinds[k].method);
    }
}

static void agrees_with_brute_force(void)
{
    for (int seed = 0; seed < cases(1000); seed++) {
        context("seed %d", seed);
        seed_with(seed);
        random_instance(&t, pick(1, 5), pick(0, CURVATURES - 1),
                        seed % 2 ? INTEGER_DOMAINS : ALL_DOMAINS);
        for (int k = pick(-1, 2); k > 0; k--)
            add_random_row(&t, seed % 4 == 1);
        miqp_options options = {.no_heuristics = seed % 3 == 0, .work_limit = 1000000000};
        check_solved(&t.problem, miqp_solve(&t.problem, &options, x), x, brute_force(&t.problem));
    }
}

typedef struct {
    double best_bound;
    unsigned methods;
} history;

static int note_progress(const miqp_result *so_far, void *user)
{
    history *seen = user;
    seen->best_bound = fmax(seen->best_bound, so_far->bound);
    seen->methods |= 1U << so_far->method;
    return 0;
}

/* Solves by `auto`, which must pass from `first` to the main engine, and by that engine alone. */
static void check_hand_over(const miqp_problem *problem, miqp_method first)
{
    history seen = {-INFINITY, 0};
    miqp_options watched = {.progress = note_progress, .user = &seen},
                 alone = {.method = MIQP_LOWRANK};
    miqp_result result = miqp_solve(problem, &watched, NULL),
                expected = miqp_solve(problem, &alone, NULL);
    double gap = 2 * TOLERANCE * fabs(expected.objective);
    CHECK(result.status == MIQP_OPTIMAL && expected.status == MIQP_OPTIMAL);
    CHECK_NEAR(result.objective, expected.objective, gap);
    CHECK(seen.best_bound <= expected.objective + gap);
    CHECK(seen.methods >> first & 1 && result.method == MIQP_LOWRANK);
}

/* A dense graph with a diagonal that keeps the optimum off the corners. */
static void a_hard_box_goes_to_the_main_engine(void)
{
    enum { N = 24 };
    static miqp_real Q[N * N], c[N], lower[N], upper[N];
    static miqp_kind kind[N];
    miqp_problem problem = {.n = N, .Q = Q, .c = c, .lower = lower, .upper = upper, .kind = kind};
    seed_with(0);
    for (int i = 0; i < N; i++) {
        for (int j = 0; j < i; j++)
            Q[i * N + j] = Q[j * N + i] = (miqp_real)(2 * pick(0, 1));
        Q[i * N + i] = 5;
        c[i] = (miqp_real)pick(-3, 3) / 4;
        lower[i] = -4;
        upper[i] = 4;
        kind[i] = MIQP_INTEGER;
    }
    check_hand_over(&problem, MIQP_ELLIPSOID);
}

/* A cut of a dense graph, made convex and given a row. */
static void a_hard_convex_tree_goes_to_the_main_engine(void)
{
    enum { N = 42 };
    static miqp_real Q[N * N], c[N], ones[N], half[] = {N / 2.0F};
    static miqp_kind kind[N];
    miqp_problem problem = {.n = N,
                            .Q = Q,
                            .c = c,
                            .kind = kind,
                            .m = 1,
                            .A = ones,
                            .row_lower = half,
                            .row_upper = half};
    seed_with(0);
    for (int i = 0; i < N; i++) {
        for (int j = 0; j < i; j++) {
            Q[i * N + j] = Q[j * N + i] = (miqp_real)(2 * pick(0, 1));
            c[i] -= Q[i * N + j] / 2;
            c[j] -= Q[i * N + j] / 2;
        }
        Q[i * N + i] = 2 * N;
        c[i] -= N;
        kind[i] = MIQP_BINARY;
        ones[i] = 1;
    }
    check_hand_over(&problem, MIQP_ACTIVESET);
}

/* With a fixed variable presolve makes a part, whose factors must survive new vectors too. */
static void solving_again_stays_warm(void)
{
    for (int is_fixed = 0; is_fixed < 2; is_fixed++) {
        seed_with(5);
        random_instance(&t, MOST_N, CONVEX, 1 << CONTINUOUS);
        add_random_row(&t, 0);
        t.upper[0] = is_fixed ? t.lower[0] : t.upper[0];
        size_t size = miqp_solver_size(&t.problem, NULL);
        void *memory = malloc(size);
        miqp_solver *solver = miqp_solver_init(memory, size, &t.problem, NULL, NULL);
        miqp_result cold = miqp_solver_solve(solver, x);
        t.c[1] += (miqp_real)0.01;
        t.upper[1] = t.lower[1] = x[1];
        miqp_result warm = miqp_solver_solve(solver, x);
        context("work %lld, then %lld", cold.work, warm.work);
        CHECK(cold.status == MIQP_OPTIMAL && warm.status == MIQP_OPTIMAL &&
              warm.work < cold.work / 2);
        free(memory);
    }
}

static void memory_stays_quadratic(void)
{
    miqp_problem problem = {.n = 120};
    size_t small = miqp_solver_size(&problem, NULL);
    problem.n = 960;
    context("%zu and %zu bytes", small, miqp_solver_size(&problem, NULL));
    CHECK(small > 0 && small <= 16 << 20 && miqp_solver_size(&problem, NULL) <= 64 * small);
}

int main(void)
{
    RUN(each_model_gets_its_specialist);
    RUN(agrees_with_brute_force);
    RUN(a_hard_box_goes_to_the_main_engine);
    RUN(a_hard_convex_tree_goes_to_the_main_engine);
    RUN(solving_again_stays_warm);
    RUN(memory_stays_quadratic);
    return finish();
}
