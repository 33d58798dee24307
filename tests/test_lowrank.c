/* The main engine against brute force. */
#include "problems.h"

static instance t;
static miqp_real x[4 * MOST_N];

/* Every curvature and sense, in units of 1, 1e-8 and 1e8. */
static void draw(int seed, int n, int domains)
{
    static const double factors[] = {1, -1, 1e-8, -1e8, 1, -1e-8, 1e8};
    context("seed %d", seed);
    random_instance(&t, n, seed % CURVATURES, domains);
    scale_objective(&t, factors[seed % 7]);
}

/* In units of 1e8, an optimum near 0 is wanted to 14 digits of the coefficients. Where miqp_real
 * cannot prove that, the solver must say so. */
static void check_answer(miqp_result result, double optimum)
{
    double digits = IS_FLOAT ? 0.5 : 1e-6;
    if (result.status == MIQP_NUMERICAL &&
        fmax(1, fabs(optimum)) < digits * coefficient_size(&t.problem))
        check_bracket(&t.problem, result, x, optimum);
    else
        check_solved(&t.problem, result, x, optimum);
}

static void solve_both_ways(miqp_options options)
{
    double optimum = brute_force(&t.problem);
    options.method = MIQP_LOWRANK;
    options.node_limit = 5000; /* far more than any of these needs */
    for (options.no_heuristics = 0; options.no_heuristics < 2; options.no_heuristics++)
        check_answer(miqp_solve(&t.problem, &options, x), optimum);
}

static void mixed_domains(void)
{
    for (int seed = 0; seed < cases(3000); seed++) {
        seed_with(seed);
        draw(seed, pick(1, 6), ALL_DOMAINS);
        solve_both_ways((miqp_options){.seed = (unsigned)seed});
    }
}

static void one_domain(void)
{
    static const int sizes[DOMAINS] = {14, 9, 7, 6, 7, 6, 5};
    for (int seed = 0; seed < cases(600); seed++) {
        seed_with(seed);
        int domain = pick(0, DOMAINS - 1);
        draw(seed, sizes[domain], 1 << domain);
        solve_both_ways((miqp_options){0});
    }
}

static void smallest_stores(void)
{
    for (int seed = 0; seed < cases(200); seed++) {
        seed_with(seed);
        draw(seed, 7, seed % 2 ? ALL_DOMAINS : INTEGER_DOMAINS);
        solve_both_ways((miqp_options){.cut_pool = 1, .node_store = 1, .warm_store = 1});
    }
}

/* With the cutoff a little above the optimum, any bound that is too high loses the optimum. */
static void cutoffs(void)
{
    for (int seed = 0; seed < cases(500); seed++) {
        seed_with(seed);
        draw(seed, 6, ALL_DOMAINS);
        double optimum = brute_force(&t.problem), sense = t.problem.maximize ? -1 : 1;
        double step = 10 * TOLERANCE * (fabs(optimum) + coefficient_size(&t.problem));
        miqp_options options = {.method = MIQP_LOWRANK, .has_cutoff = 1, .no_heuristics = 1};
        options.cutoff = (miqp_real)(optimum + sense * step);
        check_answer(miqp_solve(&t.problem, &options, x), optimum);
        options.cutoff = (miqp_real)(optimum - sense * step);
        miqp_result result = miqp_solve(&t.problem, &options, x);
        CHECK(result.status == MIQP_CUTOFF && !result.found);
        check_bracket(&t.problem, result, x, optimum);
    }
}

static int stop_at_zero(const miqp_result *so_far, void *countdown)
{
    CHECK(so_far->status == MIQP_UNSOLVED);
    return --*(int *)countdown <= 0;
}

static void limits(void)
{
    int cut_short[4] = {0};
    for (int seed = 0; seed < cases(800); seed++) {
        static const miqp_status expected[] = {MIQP_NODE_LIMIT, MIQP_WORK_LIMIT, MIQP_TIME_LIMIT,
                                               MIQP_STOPPED};
        seed_with(seed);
        draw(seed, 7, seed % 5 ? INTEGER_DOMAINS : ALL_DOMAINS);
        int limit = pick(0, 3), countdown = pick(1, 3);
        miqp_options options = {
            .method = MIQP_LOWRANK, .no_heuristics = pick(0, 1), .user = &countdown};
        options.node_limit = limit == 0 ? pick(1, 3) : 0;
        options.work_limit = limit == 1 ? 1 << pick(0, 20) : 0;
        options.time_limit = limit == 2 ? (miqp_real)(1e-6 * pick(1, 50)) : 0;
        options.progress = limit == 3 ? stop_at_zero : NULL;
        miqp_result result = miqp_solve(&t.problem, &options, x);
        double optimum = brute_force(&t.problem);
        cut_short[limit] += result.status == expected[limit];
        if (result.status == expected[limit])
            check_bracket(&t.problem, result, x, optimum);
        else
            check_answer(result, optimum);
        CHECK(limit != 0 || result.nodes <= options.node_limit);
    }
    CHECK(cut_short[0] && cut_short[1] && cut_short[3]);
}

static void repeatable(void)
{
    for (int seed = 0; seed < cases(20); seed++) {
        miqp_options options = {.method = MIQP_LOWRANK, .seed = (unsigned)seed};
        seed_with(seed);
        draw(seed, 20, ALL_DOMAINS);
        miqp_result first = miqp_solve(&t.problem, &options, x);
        miqp_result second = miqp_solve(&t.problem, &options, x + MOST_N);
        CHECK(first.objective == second.objective && first.bound == second.bound);
        CHECK(first.work == second.work && first.nodes == second.nodes);
        for (int i = 0; i < 20; i++)
            CHECK(x[i] == x[MOST_N + i]);
    }
}

static void integer_rows(void)
{
    for (int seed = 0; seed < cases(3000); seed++) {
        seed_with(seed);
        draw(seed, pick(2, 7), seed % 4 ? INTEGER_DOMAINS : 1 << BINARY);
        for (int rows = pick(1, 4); rows > 0; rows--)
            add_random_row(&t, pick(0, 2) == 0);
        solve_both_ways((miqp_options){0});
    }
}

static void mixed_rows(void)
{
    for (int seed = 0; seed < cases(1000); seed++) {
        seed_with(seed);
        draw(seed, pick(2, 5), ALL_DOMAINS);
        for (int rows = pick(1, 3); rows > 0; rows--)
            add_random_row(&t, 0);
        solve_both_ways((miqp_options){0});
    }
}

static void ordered_sets(void)
{
    for (int seed = 0; seed < cases(400); seed++) {
        static const int members[] = {3, 0, 2, 4, 1};
        seed_with(seed);
        draw(seed, 5, ALL_DOMAINS);
        miqp_sos sets[] = {{pick(1, 2), pick(2, 4), members}, {pick(1, 2), 3, members + 2}};
        t.problem.sos = sets;
        t.problem.sos_count = pick(1, 2);
        solve_both_ways((miqp_options){0});
    }
}

/* The runners-up of a 0-1 problem, against all its values in order. */
static void best_points(void)
{
    enum { N = 7, K = 4 };
    for (int seed = 0; seed < cases(200); seed++) {
        miqp_real values[K];
        miqp_options options = {.method = MIQP_LOWRANK, .best_count = K, .best_objectives = values};
        seed_with(seed);
        context("seed %d", seed);
        random_instance(&t, N, seed % CURVATURES, 1 << BINARY);
        options.no_heuristics = pick(0, 1);
        miqp_result result = miqp_solve(&t.problem, &options, x);
        if (!CHECK(result.status == MIQP_OPTIMAL && result.found == K))
            continue;
        for (int rank = 0; rank < K; rank++) {
            double slack = 2 * TOLERANCE * fmax(1, fabs(values[rank])), point[N];
            int better = 0, no_worse = 0;
            for (int bits = 0; bits < 1 << N; bits++) {
                for (int i = 0; i < N; i++)
                    point[i] = bits >> i & 1;
                double value = form_value(t.Q, t.c, N, point) + t.problem.constant;
                better += value < values[rank] - slack;
                no_worse += value <= values[rank] + slack;
            }
            CHECK(better <= rank && rank < no_worse);
        }
    }
}

/* Without heuristics nothing caps the root bound but its own proof. It must also be worth having. */
static void root_bounds(void)
{
    int tight = 0, count = cases(300);
    for (int seed = 0; seed < count; seed++) {
        miqp_options options = {.no_heuristics = 1};
        seed_with(seed);
        draw(seed, 6, ALL_DOMAINS);
        double optimum = brute_force(&t.problem),
               size = coefficient_size(&t.problem) + fabs(optimum);
        miqp_result result = miqp_bound(&t.problem, MIQP_RELAX_LOWRANK, &options, x);
        double gap = (t.problem.maximize ? -1 : 1) * (optimum - result.bound);
        CHECK(result.status == MIQP_BOUND && gap >= -ROUNDING * size);
        tight += gap < 0.05 * size;
    }
    CHECK(tight >= count * 3 / 4);
}

/* Too large for brute force: trees that branch, against a second engine, on one thread and three. */
static void larger_trees(void)
{
    long long nodes = 0;
    for (int seed = 0; seed < cases(12); seed++) {
        miqp_options other = {.method = MIQP_ELLIPSOID},
                     options = {.method = MIQP_LOWRANK, .no_heuristics = 1};
        seed_with(seed);
        context("seed %d", seed);
        random_instance(&t, MOST_N, seed % 2 ? INDEFINITE : CONVEX, 1 << TERNARY);
        miqp_result expected = miqp_solve(&t.problem, &other, x);
        CHECK(expected.status == MIQP_OPTIMAL);
        options.cut_pool = seed % 3 ? 0 : 4;
        options.warm_store = seed % 3 ? 0 : 1;
        for (options.threads = 1; options.threads <= 3; options.threads += 2) {
            miqp_result result = miqp_solve(&t.problem, &options, x);
            check_solved(&t.problem, result, x, expected.objective);
            nodes += result.nodes;
        }
    }
    CHECK(nodes > 10 * cases(12));
}

int main(void)
{
    RUN(mixed_domains);
    RUN(one_domain);
    RUN(smallest_stores);
    RUN(cutoffs);
    RUN(limits);
    RUN(repeatable);
    RUN(integer_rows);
    RUN(mixed_rows);
    RUN(ordered_sets);
    RUN(best_points);
    RUN(root_bounds);
    RUN(larger_trees);
    return finish();
}
