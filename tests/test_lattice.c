/* The lattice engine and the least squares entry points, against brute force. */
#include "problems.h"

enum { MOST_K = 6, MOST_DIMENSION = 64 };

/* |xB - target|^2 over a box, with the basis in rows. */
typedef struct {
    int n, m;
    miqp_real B[MOST_DIMENSION * MOST_DIMENSION], target[MOST_DIMENSION];
    miqp_real lower[MOST_DIMENSION], upper[MOST_DIMENSION];
} lattice;

static double distance_at(const lattice *t, const miqp_real *x)
{
    double sum = 0;
    for (int j = 0; j < t->m; j++) {
        double residual = -t->target[j];
        for (int i = 0; i < t->n; i++)
            residual += (double)x[i] * t->B[i * t->m + j];
        sum += residual * residual;
    }
    return sum;
}

/* The MOST_K least distances in the box, ascending; infinite where the points run out. */
static void least_distances(const lattice *t, double *best)
{
    miqp_real x[MOST_DIMENSION];
    memcpy(x, t->lower, sizeof x);
    for (int k = 0; k < MOST_K; k++)
        best[k] = INFINITY;
    for (int carry = 0; carry < t->n;) {
        double value = distance_at(t, x);
        for (int k = 0; k < MOST_K; k++) {
            double larger = fmax(value, best[k]);
            best[k] = fmin(value, best[k]);
            value = larger;
        }
        for (carry = 0; carry < t->n && ++x[carry] > t->upper[carry]; carry++)
            x[carry] = t->lower[carry];
    }
}

/* A dominant diagonal keeps the MOST_K best points within -3..3, and n >= 3 leaves enough there. */
static void tame_lattice(lattice *t, int n, int m)
{
    t->n = n;
    t->m = m;
    for (int k = 0; k < n * m; k++)
        t->B[k] = (miqp_real)(k / m == k % m ? pick(12, 16) : pick(-2, 2));
    for (int j = 0; j < m; j++)
        t->target[j] = (miqp_real)(pick(-32, 32) / 4.0);
    for (int i = 0; i < n; i++) {
        t->lower[i] = -3;
        t->upper[i] = 3;
    }
}

/* The same distances from another basis and a target far away. */
static void disguise(lattice *t, int steps)
{
    for (int step = 0; step < steps; step++) {
        int to = pick(0, t->n - 1), from = (to + pick(1, t->n - 1)) % t->n, times = pick(-2, 2);
        for (int j = 0; j < t->m; j++)
            t->B[to * t->m + j] += (miqp_real)times * t->B[from * t->m + j];
    }
}

static void move_target(lattice *t, int reach)
{
    for (int i = 0; i < t->n; i++)
        for (int j = 0, times = pick(-reach, reach); j < t->m; j++)
            t->target[j] += (miqp_real)times * t->B[i * t->m + j];
}

static void random_lattice(lattice *t, int n, int m)
{
    t->n = n;
    t->m = m;
    for (int k = 0; k < n * m; k++)
        t->B[k] = (miqp_real)pick(-50, 50);
    for (int j = 0; j < m; j++)
        t->target[j] = (miqp_real)pick(-100, 100);
}

static miqp_result closest(const lattice *t, const miqp_options *options, miqp_real *x)
{
    return miqp_closest_vector(t->n, t->m, t->B, t->target, options, x);
}

static miqp_result within_box(const lattice *t, const miqp_options *options, miqp_real *x)
{
    static miqp_real A[MOST_DIMENSION * MOST_DIMENSION];
    for (int k = 0; k < t->n * t->m; k++)
        A[k % t->m * t->n + k / t->m] = t->B[k];
    return miqp_least_squares(t->m, t->n, A, t->target, t->lower, t->upper, options, x);
}

/* The same distance as a quadratic program, over all integers. */
static void as_program(instance *p, const lattice *t)
{
    miqp_problem problem = {.n = t->n, .Q = p->Q, .c = p->c, .kind = p->kind};
    memset(p, 0, sizeof *p);
    for (int j = 0; j < t->m; j++) {
        problem.constant += t->target[j] * t->target[j];
        for (int k = 0; k < t->n * t->n; k++)
            p->Q[k] += 2 * t->B[k / t->n * t->m + j] * t->B[k % t->n * t->m + j];
        for (int i = 0; i < t->n; i++)
            p->c[i] -= 2 * t->B[i * t->m + j] * t->target[j];
    }
    for (int i = 0; i < t->n; i++)
        p->kind[i] = MIQP_INTEGER;
    p->problem = problem;
}

/* The points are distinct, and have the best values in order, to the relative tolerance. */
static void check_best(const lattice *t, miqp_result result, const miqp_options *options,
                       const miqp_real *x, const double *best, double tolerance)
{
    int count = 0;
    while (count < options->best_count && best[count] < INFINITY)
        count++;
    if (!check_that(result.status == MIQP_OPTIMAL, result.message, __FILE__, __LINE__) ||
        !CHECK(result.found == count))
        return;
    CHECK_NEAR(result.objective, best[0], tolerance * (1 + best[0]));
    CHECK(result.bound <= best[0] * (1 + ROUNDING));
    for (int k = 0; k < count; k++) {
        CHECK_NEAR(distance_at(t, x + k * t->n), best[k], tolerance * (1 + best[k]));
        CHECK_NEAR(options->best_objectives[k], best[k], tolerance * (1 + best[k]));
        for (int other = 0; other < k; other++) {
            int differs = 0;
            for (int i = 0; i < t->n; i++)
                differs |= x[k * t->n + i] != x[other * t->n + i];
            CHECK(differs);
        }
    }
}

static lattice t;
static miqp_real x[MOST_K * MOST_DIMENSION], objectives[MOST_K];
static double best[MOST_K];

static miqp_options asking_for(int count)
{
    miqp_options options = {.method = MIQP_LATTICE, .best_count = count};
    options.best_objectives = objectives;
    return options;
}

static void closest_vectors_match_brute_force(void)
{
    for (int seed = 0; seed < cases(300); seed++) {
        instance p;
        seed_with(seed);
        context("seed %d", seed);
        int n = pick(3, 4);
        miqp_options options = asking_for(pick(1, MOST_K));
        tame_lattice(&t, n, n + pick(0, 2));
        least_distances(&t, best);
        disguise(&t, 4);
        as_program(&p, &t);
        check_best(&t, miqp_solve(&p.problem, &options, x), &options, x, best, TOLERANCE);
        disguise(&t, IS_FLOAT ? 4 : 30);
        move_target(&t, IS_FLOAT ? 10 : 1000);
        check_best(&t, closest(&t, &options, x), &options, x, best, ROUNDING);
    }
}

static void shortest_vectors_match_brute_force(void)
{
    for (int seed = 0; seed < cases(100); seed++) {
        seed_with(seed);
        context("seed %d", seed);
        miqp_options options = asking_for(2);
        tame_lattice(&t, pick(3, 4), 5);
        memset(t.target, 0, sizeof t.target);
        least_distances(&t, best);
        double pairs[] = {best[1], best[3]}; /* after 0, each comes with its negative */
        disguise(&t, IS_FLOAT ? 8 : 40);
        miqp_result result = miqp_shortest_vector(t.n, t.m, t.B, &options, x);
        check_best(&t, result, &options, x, pairs, ROUNDING);
    }
}

/* Narrow and wide boxes, of which some hold the target and some lie far from it. */
static void boxes_match_brute_force(void)
{
    for (int seed = 0; seed < cases(600); seed++) {
        seed_with(seed);
        context("seed %d", seed);
        int is_wide = seed % 3 == 0, n = pick(1, is_wide ? 3 : 6);
        miqp_options options = asking_for(pick(1, MOST_K));
        random_lattice(&t, n, is_wide ? n + 1 : pick(n > 2 ? n - 2 : 2, n + 2));
        move_target(&t, pick(0, 4));
        for (int i = 0; i < n; i++) {
            t.B[i * t.m] += (miqp_real)(t.B[i * t.m] == 0); /* no vector may vanish */
            t.lower[i] = (miqp_real)pick(is_wide ? -10 : -3, 1);
            t.upper[i] = t.lower[i] + (miqp_real)(is_wide ? pick(8, 14) : pick(0, 3));
        }
        least_distances(&t, best);
        check_best(&t, within_box(&t, &options, x), &options, x, best, ROUNDING);
    }
}

static void programs_match_brute_force(void)
{
    for (int seed = 0; seed < cases(400); seed++) {
        instance p;
        miqp_options options = {.method = MIQP_LATTICE, .no_heuristics = seed % 2};
        seed_with(seed);
        context("seed %d", seed);
        random_instance(&p, pick(0, 6), CONVEX, 1 << BINARY | 1 << TERNARY | 1 << INTEGER);
        int reals = pick(0, p.problem.n < 2 ? p.problem.n : 2);
        for (int i = 0; i < reals; i++) { /* Q >= I keeps these far from their bounds */
            p.kind[i] = MIQP_CONTINUOUS;
            p.upper[i] = 1000;
            p.lower[i] = -1000;
        }
        scale_objective(&p, ldexp(seed % 3 ? 1 : -1, pick(-20, 20)));
        double optimum = brute_force(&p.problem);
        for (int i = 0; i < reals; i++) {
            p.upper[i] = INFINITY;
            p.lower[i] = -INFINITY;
        }
        check_solved(&p.problem, miqp_solve(&p.problem, &options, x), x, optimum);
    }
}

/* With C = inverse(BB') and estimate B = target, the two forms are one problem. B is triangular with
 * powers of two on its diagonal, so that its inverse is exact. */
static void ambiguities_match_closest_vectors(void)
{
    for (int seed = 0; seed < cases(200); seed++) {
        miqp_real inverse[8 * 8] = {0}, C[8 * 8] = {0}, estimate[8], ratio = 0;
        seed_with(seed);
        context("seed %d", seed);
        int n = t.n = t.m = pick(1, IS_FLOAT ? 4 : 8);
        memset(t.target, 0, sizeof t.target);
        for (int k = 0; k < n * n; k++)
            t.B[k] = (miqp_real)(k / n == k % n  ? 1 << pick(0, 1)
                                 : k / n > k % n ? pick(-3, 3)
                                                 : 0);
        for (int k = 0; k < n * n; k++) {
            int i = k / n, j = k % n;
            inverse[k] = i == j;
            for (int e = 0; e < i; e++)
                inverse[k] -= t.B[i * n + e] * inverse[e * n + j];
            inverse[k] /= t.B[i * n + i];
        }
        for (int i = 0; i < n; i++) {
            estimate[i] = (miqp_real)(pick(-9999, 9999) / 64.0);
            for (int j = 0; j < n; j++)
                t.target[j] += estimate[i] * t.B[i * n + j];
            for (int k = 0; k < n * n; k++)
                C[k] += inverse[i * n + k / n] * inverse[i * n + k % n];
        }
        miqp_options options = asking_for(MOST_K);
        CHECK(closest(&t, &options, x).status == MIQP_OPTIMAL);
        for (int k = 0; k < MOST_K; k++)
            best[k] = objectives[k];
        options.best_count = pick(1, MOST_K);
        miqp_result result = miqp_ambiguities(n, estimate, C, &options, x, &ratio);
        check_best(&t, result, &options, x, best, 10 * ROUNDING);
        CHECK_NEAR(ratio, best[1] / best[0], 10 * ROUNDING * best[1] / best[0]);
    }
}

/* Large enough for the deep reduction and the tapered search; a change of basis changes both. */
static void larger_lattices_agree_across_bases(void)
{
    for (int seed = 0; seed < cases(3); seed++) {
        seed_with(seed);
        context("seed %d", seed);
        miqp_options options = asking_for(2);
        random_lattice(&t, 36, 36);
        options.no_heuristics = 1;
        CHECK(closest(&t, &options, x).status == MIQP_OPTIMAL);
        best[0] = objectives[0];
        best[1] = objectives[1];
        options.no_heuristics = 0;
        disguise(&t, IS_FLOAT ? 12 : 36);
        check_best(&t, closest(&t, &options, x), &options, x, best, ROUNDING);
    }
}

static int watch_bracket(const miqp_result *so_far, void *calls)
{
    CHECK(so_far->bound <= best[0] && so_far->objective >= best[0] * (1 - TOLERANCE));
    return --*(int *)calls == 0;
}

static void limits_leave_a_point_and_a_bound(void)
{
    seed_with(0);
    random_lattice(&t, 24, 24);
    for (int i = 0; i < t.n; i++) {
        t.lower[i] = -1;
        t.upper[i] = 1;
    }
    for (int form = 0; form < 3; form++) {
        static instance p;
        as_program(&p, &t);
        for (int step = 0; step <= 36; step++) {
            miqp_options options = asking_for(1);
            int calls = step / 3 + 1;
            context("form %d, step %d", form, step);
            options.work_limit = step % 3 == 1 ? 1000LL * step * step : 0;
            options.node_limit = step % 3 == 2 ? step * step : 0;
            options.progress = step % 3 == 0 && step > 0 ? watch_bracket : NULL;
            options.user = &calls;
            miqp_result result = form == 0   ? closest(&t, &options, x)
                                 : form == 1 ? within_box(&t, &options, x)
                                             : miqp_solve(&p.problem, &options, x);
            best[0] = step == 0 ? result.objective : best[0];
            CHECK(result.status == MIQP_OPTIMAL ? result.gap <= TOLERANCE : step > 0);
            CHECK(step > 3 || step == 0 || result.status >= MIQP_NODE_LIMIT);
            CHECK(result.found == 1 && result.bound <= best[0]);
            CHECK_NEAR(result.objective, distance_at(&t, x), ROUNDING * result.objective);
            CHECK(!options.node_limit || result.nodes <= options.node_limit);
        }
    }
}

static void cutoffs_are_kept(void)
{
    miqp_options options = asking_for(3);
    seed_with(1);
    tame_lattice(&t, 4, 5);
    least_distances(&t, best);
    options.has_cutoff = 1;
    options.cutoff = (miqp_real)((best[0] + best[1]) / 2);
    miqp_result result = closest(&t, &options, x);
    CHECK(result.status == MIQP_OPTIMAL && result.found == 1 && result.objective == best[0]);
    options.cutoff = (miqp_real)(best[0] - 1);
    result = closest(&t, &options, x);
    CHECK(result.status == MIQP_CUTOFF && result.found == 0 && result.bound <= best[0]);
}

/* Two lattices side by side, one so much larger that the other is lost in the sum of the squares. */
static void small_scales_survive_beside_huge_ones(void)
{
    int refusals = 0;
    for (int seed = 0; seed < cases(100); seed++) {
        static lattice part[2];
        seed_with(seed);
        context("seed %d", seed);
        miqp_real scale = (miqp_real)ldexp(1, IS_FLOAT ? 12 : 30);
        memset(&t, 0, sizeof t);
        t.n = t.m = 12;
        for (int side = 0; side < 2; side++) {
            random_lattice(&part[side], 6, 6);
            for (int k = 0; k < 36; k++)
                t.B[(6 * side + k / 6) * 12 + 6 * side + k % 6] =
                    part[side].B[k] * (side ? 1 : scale);
            for (int j = 0; j < 6; j++)
                t.target[6 * side + j] = part[side].target[j] * (side ? 1 : scale);
        }
        miqp_result result = closest(&t, NULL, x);
        if (result.status != MIQP_OPTIMAL) { /* an exact tie at the large scale */
            CHECK(result.status == MIQP_UNSUPPORTED && ++refusals <= 1 + seed / 100);
            continue;
        }
        for (int side = 0; side < 2; side++)
            CHECK(distance_at(&part[side], x + 6 * side) ==
                  closest(&part[side], NULL, NULL).objective);
    }
}

/* A heavy weight holds one equation, as in a penalty method. In a box the basis is not reduced, so
 * the light equations are lost in the rounding of the Gram matrix. */
static void heavy_weights_in_a_box_lose_nothing(void)
{
    int refusals = 0;
    for (int seed = 0; seed < cases(300); seed++) {
        seed_with(seed);
        context("seed %d", seed);
        miqp_real weight = (miqp_real)ldexp(1, IS_FLOAT ? pick(8, 14) : pick(20, 34));
        int n = pick(2, 4);
        tame_lattice(&t, n, n + 1);
        t.target[n] = 0;
        for (int i = 0; i < n; i++) {
            t.B[i * t.m + n] = weight * (miqp_real)(i < 2 ? 1 : pick(-2, 2));
            t.target[n] += t.B[i * t.m + n] * (miqp_real)pick(-1, 1);
        }
        least_distances(&t, best);

        miqp_options options = asking_for(seed % 3 == 1 ? 2 : 1);
        options.has_cutoff = seed % 3 == 2;
        options.cutoff = (miqp_real)(best[0] * 1.01 + 0.01);
        miqp_result result = within_box(&t, &options, x);
        if (result.status == MIQP_UNSUPPORTED) /* a light column among the heavy ones */
            refusals++;
        else
            check_best(&t, result, &options, x, best, ROUNDING);
    }
    CHECK(refusals <= cases(300) / 5);
}

/* Lattices of integers with x_0 = sum a_i x_i mod q, whose products far exceed the mantissa. A point
 * is planted beside the target, much nearer than the lattice's shortest vector is long. */
static void modular_lattices_are_exact(void)
{
    for (int seed = 0; seed < cases(50); seed++) {
        seed_with(seed);
        context("seed %d", seed);
        double q = ldexp(1, IS_FLOAT ? 18 : 44) - 1, first = 0;
        memset(&t, 0, sizeof t);
        int n = t.n = t.m = IS_FLOAT ? 3 : 8;
        t.B[0] = (miqp_real)q;
        for (int i = 1; i < n; i++) {
            t.B[i * n] = (miqp_real)floor(uniform(0, q));
            t.B[i * n + i] = 1;
            t.target[i] = (miqp_real)pick(-9, 9);
            first += (double)t.target[i] * t.B[i * n];
        }
        t.target[0] = (miqp_real)(fmod(first, q) + 1);
        move_target(&t, 1);
        miqp_result result = closest(&t, NULL, x);
        CHECK(result.status == MIQP_OPTIMAL && result.objective == 1 && distance_at(&t, x) == 1);
    }
}

/* Precise phases under a vague position: the covariance is a small part plus one of rank three. */
static void planted_ambiguities_are_found(void)
{
    for (int seed = 0; seed < cases(20); seed++) {
        miqp_real *C = t.B, ratio = 0;
        double geometry[MOST_DIMENSION][3] = {{0}}, truth[MOST_DIMENSION] = {0};
        seed_with(seed);
        context("seed %d", seed);
        int n = pick(12, 28);
        for (int i = 0; i < n; i++) {
            for (int axis = 0; axis < 3; axis++)
                geometry[i][axis] = uniform(-3, 3);
            truth[i] = pick(-99, 99);
            t.target[i] = (miqp_real)(truth[i] + geometry[i][0] + uniform(-0.01, 0.01));
        }
        for (int k = 0; k < n * n; k++) {
            const double *a = geometry[k / n], *b = geometry[k % n];
            C[k] = (miqp_real)(a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + (a == b ? 2e-3 : 1e-3));
        }
        CHECK(miqp_ambiguities(n, t.target, C, NULL, x, &ratio).status == MIQP_OPTIMAL &&
              ratio > 2);
        for (int i = 0; i < n; i++)
            CHECK(x[i] == truth[i]);
    }
}

static void warm_solves_match_cold_ones(void)
{
    static char buffer[1 << 16];
    static instance p;
    miqp_options options = asking_for(1);
    seed_with(2);
    random_lattice(&t, 12, 16);
    as_program(&p, &t);
    miqp_solver *solver = miqp_lattice_init(buffer + 1, sizeof buffer - 1, &p.problem, NULL, NULL);
    for (int round = 0; round < 20; round++) {
        context("round %d", round);
        for (int i = 0; i < t.n; i++) {
            p.c[i] += (miqp_real)pick(-9000, 9000);
            p.lower[i] = round % 4 == 3 ? -1 : -INFINITY;
            p.upper[i] = -p.lower[i];
        }
        p.problem.lower = p.lower;
        p.problem.upper = p.upper;
        miqp_solver_update(solver, p.c, p.lower, p.upper, NULL, NULL);
        miqp_result warm = miqp_solver_solve(solver, x), cold = miqp_solve(&p.problem, &options, x);
        CHECK(warm.status == MIQP_OPTIMAL && warm.method == MIQP_LATTICE);
        CHECK_NEAR(warm.objective, cold.objective, TOLERANCE * fabs(cold.objective));
        CHECK(round % 4 != 1 || warm.work < cold.work);
    }
}

static void caller_memory_is_enough(void)
{
    static char buffer[1 << 14];
    miqp_options options = {.memory = buffer + 1, .memory_size = 1};
    seed_with(3);
    tame_lattice(&t, 4, 6);
    least_distances(&t, best);
    miqp_result result = closest(&t, &options, x);
    CHECK(result.status == MIQP_BUFFER_TOO_SMALL && result.bytes < sizeof buffer - 1);
    options.memory_size = result.bytes;
    buffer[result.bytes + 1] = 7;
    CHECK(closest(&t, &options, x).objective == best[0] && buffer[result.bytes + 1] == 7);
}

/* A column of zeros leaves no lattice, but a box still has a best point. */
static void dependent_columns_in_a_box_are_handed_over(void)
{
    for (int seed = 0; seed < cases(10); seed++) {
        miqp_options options = asking_for(1);
        seed_with(seed);
        context("seed %d", seed);
        random_lattice(&t, 5, 3);
        for (int i = 0; i < t.n; i++) {
            t.lower[i] = (miqp_real)pick(-1, 1);
            t.upper[i] = t.lower[i] + 1;
        }
        memset(t.B, 0, 3 * sizeof *t.B);
        least_distances(&t, best);
        CHECK(within_box(&t, &options, x).status == MIQP_UNSUPPORTED);
        options.method = MIQP_AUTO;
        check_best(&t, within_box(&t, &options, x), &options, x, best, TOLERANCE);
    }
}

static void check_refused(miqp_result result, miqp_status status, const char *cause)
{
    context("%s: %s", cause, result.message);
    CHECK(result.status == status && strstr(result.message, cause));
    CHECK(result.found == 0 && x[0] == 77);
}

static void bad_input_is_named(void)
{
    const miqp_real unit[] = {1, 0, 0, 1}, point[] = {0.25, 0.5}, far[] = {1e19F, 0};
    const miqp_real dependent[] = {6, 9, 4, 6}, indefinite[] = {1, 2, 2, 1}, skew[] = {2, 1, 0, 2};
    const miqp_real broken[] = {1, NAN, 0, 1}, zero[4] = {0}, low[] = {0, 0.25},
                    flat[] = {1, 1, 1, 1};
    const miqp_options other = {.method = MIQP_SDP};
    x[0] = 77;
    check_refused(miqp_closest_vector(-1, 2, unit, point, NULL, x), MIQP_INVALID_SIZE, "negative");
    check_refused(miqp_closest_vector(2, 2, NULL, point, NULL, x), MIQP_MISSING_ARRAY, "matrix");
    check_refused(miqp_closest_vector(2, 2, unit, NULL, NULL, x), MIQP_MISSING_ARRAY, "target");
    check_refused(miqp_closest_vector(2, 2, broken, point, NULL, x), MIQP_NOT_FINITE, "matrix");
    check_refused(miqp_closest_vector(2, 2, unit, broken, NULL, x), MIQP_NOT_FINITE, "target");
    check_refused(miqp_closest_vector(2, 2, unit, far, NULL, x), MIQP_UNSUPPORTED, "too large");
    check_refused(miqp_closest_vector(2, 2, unit, point, &other, x), MIQP_UNSUPPORTED, "method");
    check_refused(miqp_closest_vector(2, 2, dependent, point, NULL, x), MIQP_UNSUPPORTED, "depend");
    check_refused(miqp_shortest_vector(2, 2, zero, NULL, x), MIQP_UNSUPPORTED, "dependent");
    check_refused(miqp_shortest_vector(4, 1, dependent, NULL, x), MIQP_UNSUPPORTED, "dependent");
    check_refused(miqp_least_squares(2, 2, unit, point, low, point, NULL, x), MIQP_INFEASIBLE,
                  "empty");
    check_refused(miqp_ambiguities(2, point, skew, NULL, x, NULL), MIQP_INVALID_VALUE, "symmetric");
    check_refused(miqp_ambiguities(2, point, indefinite, NULL, x, NULL), MIQP_INVALID_VALUE,
                  "definite");
    check_refused(miqp_ambiguities(2, point, flat, NULL, x, NULL), MIQP_INVALID_VALUE, "definite");
    CHECK(miqp_closest_vector(0, 2, NULL, point, NULL, x).objective == 0.3125);
}

static void singular_programs_are_solved_or_refused(void)
{
    int solved = 0;
    for (int seed = 0; seed < cases(200); seed++) {
        instance p;
        static char buffer[1 << 14];
        seed_with(seed);
        random_instance(&p, pick(2, 6), seed % 2 ? SINGULAR : CONCAVE, 1 << INTEGER);
        if (seed % 4 < 2)
            p.problem.lower = p.problem.upper = NULL;
        x[0] = 77;
        miqp_result result =
            miqp_solver_solve(miqp_lattice_init(buffer, sizeof buffer, &p.problem, NULL, NULL), x);
        context("seed %d", seed);
        if (p.problem.lower && result.status != MIQP_UNSUPPORTED)
            solved += check_solved(&p.problem, result, x, brute_force(&p.problem));
        else
            check_refused(result, MIQP_UNSUPPORTED, "lattice");
    }
    CHECK(solved > 0);
}

/* The first two columns differ by less than their products show. At (-far, far, 0) the fit is exact. */
static void a_hand_over_allows_for_the_rounding_of_the_gram_matrix(void)
{
    const miqp_real far = IS_FLOAT ? 1 << 14 : 1 << 30;
    const miqp_real A[] = {1, 1, 0, 0, 1 / far, 0, 0, 0, 1}, b[] = {0, 1, 0};
    const miqp_real lower[] = {-2 * far, -2 * far, 0}, upper[] = {2 * far, 2 * far, 1};
    miqp_options options = {.work_limit = 20000000};
    miqp_real fit[3];
    miqp_result result = miqp_least_squares(3, 3, A, b, lower, upper, &options, fit);
    CHECK(result.bound <= 0);
    CHECK(result.status != MIQP_OPTIMAL || result.objective <= TOLERANCE);
}

int main(void)
{
    RUN(closest_vectors_match_brute_force);
    RUN(shortest_vectors_match_brute_force);
    RUN(boxes_match_brute_force);
    RUN(programs_match_brute_force);
    RUN(ambiguities_match_closest_vectors);
    RUN(larger_lattices_agree_across_bases);
    RUN(limits_leave_a_point_and_a_bound);
    RUN(cutoffs_are_kept);
    RUN(small_scales_survive_beside_huge_ones);
    RUN(heavy_weights_in_a_box_lose_nothing);
    RUN(modular_lattices_are_exact);
    RUN(planted_ambiguities_are_found);
    RUN(warm_solves_match_cold_ones);
    RUN(caller_memory_is_enough);
    RUN(dependent_columns_in_a_box_are_handed_over);
    RUN(a_hand_over_allows_for_the_rounding_of_the_gram_matrix);
    RUN(bad_input_is_named);
    RUN(singular_programs_are_solved_or_refused);
    return finish();
}
