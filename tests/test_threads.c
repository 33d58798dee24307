/* Two solvers in two threads share only the problem, and so must give the bits that one gives alone.
 * Several threads in one tree must give its optimum.
 * `tests/checks threads` runs this under ThreadSanitizer. */
#include "trials.h"

#ifdef MIQP_THREADS
#include <pthread.h>

typedef struct {
    const miqp_problem *problem;
    miqp_options options;
    miqp_result result;
    miqp_real x[MOST_N];
} job;

static void *run_job(void *given)
{
    job *j = (job *)given;
    j->result = miqp_solve(j->problem, &j->options, j->x);
    return NULL;
}

static void two_solvers_do_not_meet(void)
{
    static instance t;
    for (int seed = 0; seed < 4 * METHODS; seed++) {
        job alone = {.problem = &t.problem, .options = {.work_limit = 2000000}}, pair[2];
        pthread_t threads[2];
        seed_with(seed);
        context("seed %d", seed);
        random_instance(&t, 10, seed / (2 * METHODS) ? INDEFINITE : CONVEX, 1 << TERNARY);
        if (seed / METHODS % 2)
            add_random_row(&t, 0);
        alone.options.method = (miqp_method)(seed % METHODS);
        pair[0] = pair[1] = alone;
        run_job(&alone);
        for (int k = 0; k < 2; k++)
            if (!CHECK(pthread_create(&threads[k], NULL, run_job, &pair[k]) == 0))
                exit(1);
        for (int k = 0; k < 2; k++) {
            CHECK(pthread_join(threads[k], NULL) == 0);
            CHECK(pair[k].result.work == alone.result.work);
            CHECK_NEAR(pair[k].result.bound, alone.result.bound, 0);
            for (int i = 0; i < t.problem.n; i++)
                CHECK_NEAR(pair[k].x[i], alone.x[i], 0);
        }
    }
}

static int stop_after(const miqp_result *so_far, void *nodes)
{
    return so_far->nodes >= *(const int *)nodes;
}

/* Whole, stopped by the callback, and stopped by a node limit and then finished in subproblems. Only
 * a solve that outlasts its first callback starts the threads. Returns whether this one did. */
static int share_one_tree(const miqp_problem *problem, initialiser *init, miqp_options options)
{
    enum { MOST_OPEN = 2000 };
    static miqp_real open[MOST_OPEN * (2 * MOST_N + 1)];
    static char memory[1 << 25];
    miqp_result alone =
        miqp_solver_solve(init(memory, sizeof memory, problem, &options, NULL), NULL);
    double slack = 2 * TOLERANCE * fmax(1, fabs(alone.objective));
    options.threads = 3;
    miqp_result shared =
        miqp_solver_solve(init(memory, sizeof memory, problem, &options, NULL), NULL);
    CHECK(alone.status == MIQP_OPTIMAL && shared.status == MIQP_OPTIMAL);
    CHECK_NEAR(shared.objective, alone.objective, slack);
    int has_shared = shared.work != alone.work;

    int last_node = (int)alone.nodes / 2;
    options.progress = stop_after;
    options.user = &last_node;
    shared = miqp_solver_solve(init(memory, sizeof memory, problem, &options, NULL), NULL);
    CHECK(shared.status == MIQP_OPTIMAL || shared.status == MIQP_STOPPED);
    CHECK(shared.bound <= alone.objective + slack);

    options.progress = NULL;
    options.node_limit = 3 * alone.nodes / 4 + 1;
    miqp_solver *solver = init(memory, sizeof memory, problem, &options, NULL);
    shared = miqp_solver_solve(solver, NULL);
    int count = miqp_solver_subproblems(solver, open, MOST_OPEN);
    CHECK(shared.nodes <= options.node_limit && count <= MOST_OPEN);
    CHECK((count > 0) == (shared.status == MIQP_NODE_LIMIT));
    options.node_limit = options.threads = 0;
    solver = init(memory, sizeof memory, problem, &options, NULL);
    miqp_real best = shared.objective;
    for (int k = 0; k < count && k < MOST_OPEN; k++) {
        const miqp_real *box = open + k * (2 * problem->n + 1);
        best =
            (miqp_real)fmin(miqp_solver_solve_subproblem(solver, box, best, NULL).objective, best);
    }
    CHECK_NEAR(best, alone.objective, slack);
    return has_shared;
}

/* Least squares whose continuous minimiser lies well inside the box, which weakens the bound. */
static void make_deep(instance *t)
{
    int n = t->problem.n;
    random_matrix(t->Q, n, SINGULAR, 0);
    for (int i = 0; i < n; i++) {
        t->Q[i * n + i] += 1;
        t->lower[i] = -4;
        t->upper[i] = 4;
        t->c[i] = 0;
    }
    for (int j = 0; j < n; j++) {
        miqp_real centre = coefficient(0);
        for (int i = 0; i < n; i++)
            t->c[i] -= t->Q[i * n + j] * centre;
    }
}

/* A small pool of cuts makes the trees large. */
static void share_trees(int method, int n, int curvature, int domains, int cut_pool, int count)
{
    static instance t;
    int shared = 0;
    for (int seed = 0; seed < count; seed++) {
        miqp_options options = {.cut_pool = cut_pool, .no_heuristics = seed % 2};
        seed_with(seed);
        context("seed %d", seed);
        random_instance(&t, n, curvature, domains);
        if (curvature == CONVEX)
            make_deep(&t);
        if (seed / 2 % 2)
            add_random_row(&t, 0);
        shared += share_one_tree(&t.problem, bare_engine(method), options);
    }
    context("%d shared", shared);
    CHECK(2 * shared >= count);
}

static void threads_share_a_lowrank_tree(void)
{
    share_trees(MIQP_LOWRANK, 22, INDEFINITE, 1 << TERNARY, 4, 8);
}

static void threads_share_an_activeset_tree(void)
{
    share_trees(MIQP_ACTIVESET, 18, CONVEX, 1 << INTEGER, 0, 4);
}

static void threads_share_an_sdp_tree(void)
{
    share_trees(MIQP_SDP, 12, INDEFINITE, 1 << TERNARY, 1, 4);
}

static void threads_share_a_branchcut_tree(void)
{
    share_trees(MIQP_BRANCHCUT, 11, INDEFINITE, 1 << CONTINUOUS | 1 << TERNARY, 0, 4);
    share_trees(MIQP_BRANCHCUT, 18, CONVEX, 1 << INTEGER, 0, 4);
}

/* The threads start after about 2^22 units of work, so some limits fall while they do. */
static void a_limit_may_come_as_the_threads_start(void)
{
    static trial t;
    int stops = 0;
    seed_with(0);
    random_instance(&t.original, 12, INDEFINITE, 1 << TERNARY);
    round_objective(&t.original);
    add_random_row(&t.original, 1);
    find_optimum(&t);
    CHECK(draw_disguise(&t));
    for (int step = -2; step < 10; step++) {
        miqp_options options = {.threads = 3, .work_limit = (1 << 22) + 4000 * step * step * step};
        stops += attempt(&t, miqp_branchcut_init, &options, 1).status == MIQP_WORK_LIMIT;
    }
    CHECK(stops > 6);
}
#endif

int main(void)
{
#ifdef MIQP_THREADS
    RUN(two_solvers_do_not_meet);
    RUN(threads_share_a_lowrank_tree);
    RUN(threads_share_an_activeset_tree);
    RUN(threads_share_an_sdp_tree);
    RUN(threads_share_a_branchcut_tree);
    RUN(a_limit_may_come_as_the_threads_start);
#endif
    return finish();
}
