/* What the engines do with rows between their bounds: propagation, and the search for points. Each
 * test passes a probe to the solver in place of an engine. */
#define MIQP_STATIC
#define MIQP_IMPLEMENTATION
#include "problems.h"

static instance t;
static miqp_real x[MOST_N];

static void probe_layout(void *state, const miqp__model *model, const miqp_options *options,
                         miqp__arena *arena)
{
    miqp__heuristics *heuristics = miqp__heuristics_layout(model, arena);
    (void)options;
    if (state)
        *(miqp__heuristics **)state = heuristics;
}

static miqp_result run_probe(const miqp_problem *problem, void (*probe)(void *, miqp__search *))
{
    static char memory[1 << 22];
    const miqp__engine engine = {.state_size = sizeof(miqp__heuristics *),
                                 .refuses = miqp__refuses_nothing,
                                 .layout = probe_layout,
                                 .search = probe};
    miqp_result report;
    miqp_solver *solver = miqp__solver_init(memory, sizeof memory, problem, NULL, &report, &engine);
    return solver ? miqp_solver_solve(solver, x) : report;
}

static int boxes_emptied, bounds_moved;

/* No point that is drawn and found feasible may lie outside the propagated box. */
static void probe_propagation(void *state, miqp__search *s)
{
    const miqp__model *model = s->model;
    miqp_real lower[MOST_N], upper[MOST_N];
    (void)state;
    miqp__copy(lower, model->lower, model->n);
    miqp__copy(upper, model->upper, model->n);
    int may_hold_points = miqp__propagate(s, lower, upper);
    boxes_emptied += !may_hold_points;
    for (int i = 0; may_hold_points && i < model->n; i++) {
        bounds_moved += (lower[i] > model->lower[i]) + (upper[i] < model->upper[i]);
        CHECK(lower[i] <= upper[i]);
        CHECK(isinf(lower[i]) || in_domain(&t.problem, i, lower[i]));
        CHECK(isinf(upper[i]) || in_domain(&t.problem, i, upper[i]));
    }
    for (int draw = 0; draw < 200; draw++) {
        double point[MOST_N];
        int is_inside = may_hold_points;
        for (int i = 0; i < model->n; i++) {
            point[i] = miqp__nearest_value(model, i, (miqp_real)(pick(-24, 24) / 4.0));
            is_inside &= lower[i] <= point[i] && point[i] <= upper[i];
        }
        CHECK(is_inside || !is_feasible(&t.problem, point, 0));
    }
}

static void propagation_keeps_every_point(void)
{
    static const int members[] = {2, 0, 1};
    for (int seed = 0; seed < cases(6000); seed++) {
        context("seed %d", seed);
        seed_with(seed);
        random_instance(&t, pick(1, 4), LINEAR, ALL_DOMAINS);
        for (int k = pick(1, 3); k > 0; k--)
            add_random_row(&t, pick(0, 1));
        for (int i = 0; i < t.problem.n; i++) {
            t.lower[i] = pick(0, 5) ? t.lower[i] : -INFINITY;
            t.upper[i] = pick(0, 5) ? t.upper[i] : INFINITY;
        }
        miqp_sos set = {pick(1, 2), 3, members};
        t.problem.sos = &set;
        t.problem.sos_count = t.problem.n >= 3 && pick(0, 3) == 0;
        run_probe(&t.problem, probe_propagation);
    }
    CHECK(boxes_emptied > cases(200) && bounds_moved > cases(2000));
}

/* x^2 + y^2 <= 25 and x y >= 12 over integers x >= 0 and y: x and y are 3 or 4. */
static void probe_circle(void *state, miqp__search *s)
{
    miqp_real lower[] = {0, -INFINITY}, upper[] = {INFINITY, INFINITY};
    (void)state;
    if (CHECK(miqp__propagate(s, lower, upper)))
        CHECK(lower[0] == 3 && lower[1] == 3 && upper[0] == 4 && upper[1] == 4);
}

static void propagation_bounds_free_variables(void)
{
    const miqp_real circle[] = {2, 0, 0, 2}, product[] = {0, 2, 0, 0};
    const miqp_real *row_Q[] = {circle, product};
    const miqp_real row_lower[] = {-INFINITY, 12}, row_upper[] = {25, INFINITY};
    const miqp_kind kind[] = {MIQP_INTEGER, MIQP_INTEGER};
    miqp_problem problem = {.n = 2, .kind = kind, .m = 2, .row_Q = row_Q};
    problem.row_lower = row_lower;
    problem.row_upper = row_upper;
    run_probe(&problem, probe_circle);
}

static long long search_work;

static void probe_finder(void *state, miqp__search *s)
{
    miqp_real start[MOST_N];

    for (int i = 0; i < s->model->n; i++)
        start[i] = (miqp_real)uniform(s->model->lower[i], s->model->upper[i]);
    miqp__find_points(*(miqp__heuristics **)state, s, start, s->model->lower, s->model->upper,
                      search_work);
}

/* A heuristic promises nothing, so this counts how often it reaches the optimum. */
static void the_search_finds_most_optima(void)
{
    int feasible = 0, reached = 0;
    search_work = 300000;
    for (int seed = 0; seed < cases(300); seed++) {
        context("seed %d", seed);
        seed_with(seed);
        random_instance(&t, pick(3, 5), pick(0, CURVATURES - 1),
                        seed % 2 ? INTEGER_DOMAINS : ALL_DOMAINS);
        for (int k = pick(1, 2); k > 0; k--)
            add_random_row(&t, seed % 4 == 1);
        double optimum = brute_force(&t.problem);
        miqp_result result = run_probe(&t.problem, probe_finder);
        check_bracket(&t.problem, result, x, optimum);
        feasible += isfinite(optimum) != 0;
        reached += result.found && result.objective <= optimum + TOLERANCE * fmax(1, fabs(optimum));
    }
    context("%d of %d", reached, feasible);
    CHECK(reached >= 0.85 * feasible);
}

/* Four facilities in four places: no move of fewer than four variables keeps the rows. */
static void the_search_swaps_assignments(void)
{
    search_work = 1500000; /* long enough to stall once, and so to take its random steps */
    for (int seed = 0; seed < cases(40); seed++) {
        context("seed %d", seed);
        seed_with(seed);
        random_instance(&t, 16, INDEFINITE, 1 << BINARY);
        t.problem.m = 8;
        for (int k = 0; k < 8; k++) {
            for (int i = 0; i < 16; i++)
                t.A[k * 16 + i] = k < 4 ? i / 4 == k : i % 4 == k - 4;
            t.row_lower[k] = t.row_upper[k] = 1;
            t.row_Q[k] = NULL;
        }
        CHECK_NEAR(run_probe(&t.problem, probe_finder).objective, brute_force(&t.problem),
                   TOLERANCE);
    }
}

/* On the sphere x'x = r^2, the only local minimum of c'x is -r |c|. */
static void the_local_solver_converges_on_a_curved_equality(void)
{
    search_work = 0;
    for (int seed = 0; seed < cases(200); seed++) {
        context("seed %d", seed);
        seed_with(seed);
        int n = pick(2, 12);
        double radius = uniform(0.5, 3), length = 0;
        random_instance(&t, n, LINEAR, 1 << CONTINUOUS);
        memset(t.row_Q_entries[0], 0, sizeof t.row_Q_entries[0]);
        for (int i = 0; i < n; i++) {
            t.row_Q_entries[0][i * n + i] = 2;
            t.A[i] = 0;
            t.lower[i] = -4;
            t.upper[i] = 4;
            length = hypot(length, t.c[i]);
        }
        t.row_Q[t.problem.m++] = t.row_Q_entries[0];
        t.row_lower[0] = t.row_upper[0] = (miqp_real)(radius * radius);
        CHECK_NEAR(run_probe(&t.problem, probe_finder).objective - t.problem.constant,
                   -radius * length, TOLERANCE / 16 * (4 + radius * length));
    }
}

int main(void)
{
    RUN(propagation_keeps_every_point);
    RUN(propagation_bounds_free_variables);
    RUN(the_search_finds_most_optima);
    RUN(the_search_swaps_assignments);
    RUN(the_local_solver_converges_on_a_curved_equality);
    return finish();
}
