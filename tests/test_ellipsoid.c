/* The ellipsoid engine against brute force, with heuristics off so that a wrong prune shows. */
#include "problems.h"

enum { MOST_BEST = 12 };
static instance t;
static miqp_real x[MOST_BEST * MOST_N];

/* Integer domains of every kind, and continuous ones where an end point is optimal. */
static void draw(int seed, int most_n)
{
    seed_with(seed);
    context("seed %d", seed);
    int curvature = pick(0, CURVATURES - 1), is_narrow = pick(0, 1);
    int domains = curvature >= CONCAVE ? ALL_DOMAINS : INTEGER_DOMAINS;
    if (is_narrow)
        random_instance(&t, pick(0, most_n + 3), curvature, pick(1, 3));
    else
        random_instance(&t, pick(1, most_n), curvature, domains);
    if (t.problem.n && pick(0, 3) == 0 && t.problem.interval_count == 0)
        t.upper[0] = t.lower[0] = (miqp_real)ceil(t.lower[0]);
    scale_objective(&t, (pick(0, 1) ? 1 : -1) * pow(8, pick(-4, 4)));
}

static void every_ellipsoid_and_order_agrees_with_brute_force(void)
{
    for (int seed = 0; seed < cases(500); seed++) {
        draw(seed, 6);
        double optimum = brute_force(&t.problem);
        for (int variant = 0; variant <= 12; variant++) {
            context("seed %d, variant %d", seed, variant);
            miqp_options options = {.method = MIQP_ELLIPSOID};
            if (variant < 12) {
                options.ellipsoid = 1 + variant / 4;
                options.order = 1 + variant % 4;
                options.no_heuristics = 1;
            }
            check_solved(&t.problem, miqp_solve(&t.problem, &options, x), x, optimum);
        }
    }
}

/* With the cutoff just past the optimum, the one path to it must survive every bound. */
static void a_tight_cutoff_keeps_the_optimum(void)
{
    for (int seed = 0; seed < cases(1000); seed++) {
        draw(seed, 6);
        double optimum = brute_force(&t.problem), sense = t.problem.maximize ? -1 : 1;
        double step = 3 * TOLERANCE * (coefficient_size(&t.problem) + fabs(optimum));
        if (isinf(optimum))
            continue;
        miqp_options options = {.method = MIQP_ELLIPSOID, .no_heuristics = 1, .has_cutoff = 1};
        options.cutoff = (miqp_real)(optimum + sense * step);
        check_solved(&t.problem, miqp_solve(&t.problem, &options, x), x, optimum);
        options.cutoff = (miqp_real)(optimum - sense * step);
        miqp_result result = miqp_solve(&t.problem, &options, x);
        check_bracket(&t.problem, result, x, optimum);
        CHECK(result.status == MIQP_CUTOFF);
    }
}

/* The best values of a minimisation over integers, ascending. Returns how many, at most `wanted`. */
static int best_by_enumeration(const miqp_problem *p, int wanted, double *best)
{
    double values[MOST_N][MOST_PIECES] = {{0}}, point[MOST_N] = {0};
    int radix[MOST_N] = {0}, digit[MOST_N] = {0}, count = 0;
    for (int i = 0; i < p->n; i++)
        radix[i] = resting_values(p, i, values[i]);
    for (int carry = 0; carry < p->n;) {
        for (int i = 0; i < p->n; i++)
            point[i] = values[i][digit[i]];
        double value = form_value(p->Q, p->c, p->n, point) + p->constant;
        int at = count;
        for (; at > 0 && best[at - 1] > value; at--)
            best[at] = best[at - 1];
        best[at] = value;
        count += count < wanted;
        for (carry = 0; carry < p->n && ++digit[carry] == radix[carry]; carry++)
            digit[carry] = 0;
    }
    return count;
}

static void the_k_best_agree_with_enumeration(void)
{
    for (int seed = 0; seed < cases(1000); seed++) {
        seed_with(seed);
        context("seed %d", seed);
        int n = pick(1, 7), wanted = pick(2, MOST_BEST);
        random_instance(&t, n, seed % CURVATURES, INTEGER_DOMAINS);
        double best[MOST_BEST + 1], point[MOST_N];
        miqp_real objectives[MOST_BEST];
        miqp_options options = {.method = MIQP_ELLIPSOID,
                                .best_count = wanted,
                                .best_objectives = objectives,
                                .ellipsoid = pick(1, 3),
                                .order = pick(1, 4),
                                .no_heuristics = pick(0, 1)};
        miqp_result result = miqp_solve(&t.problem, &options, x);
        CHECK(result.status == MIQP_OPTIMAL);
        if (!CHECK(result.found == best_by_enumeration(&t.problem, wanted, best)))
            continue;
        for (int k = 0; k < result.found; k++) {
            for (int i = 0; i < n; i++)
                point[i] = x[k * n + i];
            double gap = TOLERANCE * fmax(1, fabs(best[k]));
            CHECK(is_feasible(&t.problem, point, 0));
            CHECK_NEAR(objectives[k], best[k], gap);
            CHECK_NEAR(form_value(t.Q, t.c, n, point) + t.problem.constant, best[k], gap);
            for (int earlier = 0; earlier < k; earlier++)
                CHECK(memcmp(x + earlier * n, x + k * n, (size_t)n * sizeof *x) != 0);
        }
    }
}

static void root_bounds_hold_and_h3_is_the_best_ellipsoid(void)
{
    for (int seed = 0; seed < cases(500); seed++) {
        seed_with(seed);
        context("seed %d", seed);
        int curvature = seed % CURVATURES;
        random_instance(&t, pick(1, 5), curvature, ALL_DOMAINS);
        if (pick(0, 3) == 0)
            add_random_row(&t, 0);
        double optimum = brute_force(&t.problem), bounds[4];
        for (int rule = 1; rule <= 3; rule++) {
            miqp_options options = {.ellipsoid = rule};
            miqp_result result = miqp_bound(&t.problem, MIQP_RELAX_ELLIPSOID, &options, x);
            bounds[rule] = result.bound;
            if (isinf(optimum))
                continue;
            CHECK(result.status == MIQP_BOUND && isfinite(result.bound));
            CHECK(result.bound <= optimum + ROUNDING * (1 + fabs(optimum)));
            CHECK(!t.problem.m == !strstr(result.message, "rows"));
        }
        if (curvature >= CONCAVE && !isinf(optimum)) /* no lattice-free ellipsoid blurs the order */
            CHECK(bounds[3] >= fmax(bounds[1], bounds[2]) - 0.01 * (10 + fabs(bounds[3])));
    }
}

static void root_bounds_of_known_problems(void)
{
    miqp_real saddle[] = {-2, 0, 0, 2}, bowl[] = {2, 0, 0, 2}, c[] = {-1, -1};
    miqp_real lower[] = {-1, -1}, upper[] = {1, 1};
    miqp_kind kind[] = {MIQP_INTEGER, MIQP_INTEGER};
    miqp_problem p = {.n = 2, .Q = saddle, .lower = lower, .upper = upper, .kind = kind};
    miqp_options sphere = {.ellipsoid = 1};
    CHECK_NEAR(miqp_bound(&p, MIQP_RELAX_ELLIPSOID, &sphere, x).bound, -2, 2 * TOLERANCE);
    CHECK_NEAR(fabs(x[0]), sqrt(2), TOLERANCE); /* the hard case */
    CHECK_NEAR(miqp_bound(&p, MIQP_RELAX_ELLIPSOID, NULL, x).bound, -1, 1e-3);
    p.Q = bowl; /* the continuous minimum is -1/2, and the lattice-free ball closes the gap */
    p.c = c;
    CHECK_NEAR(miqp_bound(&p, MIQP_RELAX_ELLIPSOID, &sphere, x).bound, 0, TOLERANCE);
}

static int stop_at_once(const miqp_result *so_far, void *user)
{
    (void)so_far;
    (void)user;
    return 1;
}

static void limits_leave_a_point_and_a_bound(void)
{
    seed_with(1);
    random_instance(&t, 11, INDEFINITE, 1 << TERNARY);
    double optimum = brute_force(&t.problem);
    miqp_options options = {.method = MIQP_ELLIPSOID};
    miqp_result whole = miqp_solve(&t.problem, &options, x), result;
    for (long long work = 1; work < whole.work / 2; work += work / 4 + 1) {
        context("work %lld", work);
        options.work_limit = work;
        result = miqp_solve(&t.problem, &options, x);
        check_bracket(&t.problem, result, x, optimum);
        CHECK(result.status == MIQP_WORK_LIMIT && result.found && isfinite(result.bound));
        CHECK(result.work < work + 3000);
    }
    options.work_limit = 0;
    for (options.node_limit = 1; options.node_limit < whole.nodes; options.node_limit++) {
        result = miqp_solve(&t.problem, &options, x);
        check_bracket(&t.problem, result, x, optimum);
        CHECK(result.status == MIQP_NODE_LIMIT && result.nodes == options.node_limit);
    }
    options.progress = stop_at_once;
    result = miqp_solve(&t.problem, &options, x);
    check_bracket(&t.problem, result, x, optimum);
    CHECK(result.status == MIQP_STOPPED);
}

/* Q - I is semidefinite and c is small, so the optimum lies within 10 of the origin. */
static void wide_and_far_boxes_keep_the_answer(void)
{
    for (int seed = 0; seed < cases(100); seed++) {
        seed_with(seed);
        context("seed %d", seed);
        int n = pick(1, 3), shift = IS_FLOAT ? 100 : 1000000;
        random_instance(&t, n, CONVEX, 1 << INTEGER);
        for (int i = 0; i < n; i++) {
            t.c[i] = (miqp_real)pick(-12, 12) / 4;
            t.lower[i] = -10;
            t.upper[i] = 10;
        }
        double optimum = brute_force(&t.problem), far[MOST_N];
        for (int i = 0; i < n; i++) {
            t.lower[i] = (miqp_real)-pow(10, pick(1, IS_FLOAT ? 6 : 15));
            t.upper[i] = (miqp_real)pow(10, pick(1, IS_FLOAT ? 6 : 15));
        }
        miqp_options options = {.method = MIQP_ELLIPSOID, .node_limit = 100000};
        check_solved(&t.problem, miqp_solve(&t.problem, &options, x), x, optimum);

        for (int i = 0; i < n; i++) {
            far[i] = -shift;
            t.lower[i] = (miqp_real)(shift - 10);
            t.upper[i] = (miqp_real)(shift + 10);
        }
        double offset = form_value(t.Q, t.c, n, far), constant = t.problem.constant;
        for (int k = 0; k < n * n; k++)
            t.c[k / n] -= t.Q[k] * (miqp_real)shift;
        t.problem.constant = (miqp_real)offset;
        miqp_result result = miqp_solve(&t.problem, &options, x);
        CHECK(result.status == MIQP_OPTIMAL);
        optimum += t.problem.constant - offset - constant;
        CHECK_NEAR(result.objective, optimum, TOLERANCE * fmax(1, fabs(optimum)));
    }
}

static void a_solver_in_fixed_memory_keeps_its_bases(void)
{
    static char buffer[sizeof(miqp_real) * 16384];
    miqp_result report;
    seed_with(2);
    random_instance(&t, 20, INDEFINITE, 1 << TERNARY);
    CHECK(miqp_ellipsoid_init(buffer + 1, sizeof buffer - 1, &t.problem, NULL, &report));
    random_instance(&t, 8, INDEFINITE, 1 << TERNARY);
    memset(buffer, 0xFF, sizeof buffer);
    miqp_solver *solver =
        miqp_ellipsoid_init(buffer + 3, sizeof buffer - 3, &t.problem, NULL, NULL);
    long long cold_work = miqp_solver_solve(solver, x).work;
    for (int round = 1; round <= 40; round++) {
        context("round %d", round);
        int i = pick(0, 7), keeps_widths = round % 4;
        t.c[i] = 3 * coefficient(0);
        t.lower[i] += (miqp_real)(keeps_widths ? 1 : 0);
        t.upper[i] = keeps_widths ? t.upper[i] + 1 : t.lower[i] + (miqp_real)pick(0, 2);
        miqp_result result = miqp_solver_solve(solver, x);
        check_solved(&t.problem, result, x, brute_force(&t.problem));
        CHECK(result.method == MIQP_ELLIPSOID && (!keeps_widths || result.work < cold_work / 2));
    }
}

static void check_refused(const miqp_options *options, const char *word, int variable)
{
    static char buffer[1 << 16];
    x[0] = 7;
    miqp_solver *solver = miqp_ellipsoid_init(buffer, sizeof buffer, &t.problem, options, NULL);
    miqp_result result = miqp_solver_solve(solver, x);
    context("%s", word);
    CHECK(result.status == MIQP_UNSUPPORTED && strstr(result.message, word));
    CHECK(result.variable == variable && x[0] == 7);
}

static void what_it_cannot_take_is_named(void)
{
    seed_with(3);
    random_instance(&t, 3, CONVEX, 1 << TERNARY);
    check_refused(&(miqp_options){.relaxation = MIQP_RELAX_SDP}, "relaxation", -1);
    t.kind[2] = MIQP_CONTINUOUS;
    check_refused(NULL, "continuous", 2);
    t.upper[1] = (miqp_real)1e18;
    check_refused(NULL, "too large", 1);
    t.upper[1] = INFINITY;
    check_refused(NULL, "finite bounds", 1);
    t.upper[1] = 1;
    add_random_row(&t, 0);
    check_refused(NULL, "rows", -1);
}

int main(void)
{
    RUN(every_ellipsoid_and_order_agrees_with_brute_force);
    RUN(a_tight_cutoff_keeps_the_optimum);
    RUN(the_k_best_agree_with_enumeration);
    RUN(root_bounds_hold_and_h3_is_the_best_ellipsoid);
    RUN(root_bounds_of_known_problems);
    RUN(limits_leave_a_point_and_a_bound);
    RUN(wide_and_far_boxes_keep_the_answer);
    RUN(a_solver_in_fixed_memory_keeps_its_bases);
    RUN(what_it_cannot_take_is_named);
    return finish();
}
