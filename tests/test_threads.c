/* Two solvers in two threads share only the problem, and so must give the bits that one gives alone.
 * Several threads in one tree must give its optimum.
 * `tests/checks threads` runs this under ThreadSanitizer. */
#include "problems.h"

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
    for (int seed = 0; seed < 24; seed++) {
        job alone = {.problem = &t.problem, .options = {.work_limit = 2000000}}, pair[2];
        pthread_t threads[2];
        seed_with(seed);
        context("seed %d", seed);
        random_instance(&t, 10, seed / 12 ? INDEFINITE : CONVEX, 1 << TERNARY);
        if (seed / 6 % 2)
            add_random_row(&t, 0);
        alone.options.method = (miqp_method)(seed % 6);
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

/* The small pool of cuts makes the trees large. */
static void threads_share_one_tree(void)
{
    static instance t;
    long long nodes = 0;
    for (int seed = 0; seed < 8; seed++) {
        miqp_options options = {.method = MIQP_LOWRANK, .cut_pool = 4, .no_heuristics = seed % 2};
        int last_node = 6;
        seed_with(seed);
        context("seed %d", seed);
        random_instance(&t, 22, INDEFINITE, 1 << TERNARY);
        if (seed / 2 % 2)
            add_random_row(&t, 0);
        miqp_result alone = miqp_solve(&t.problem, &options, NULL);
        double slack = 2 * TOLERANCE * fabs(alone.objective), sign = t.problem.maximize ? -1 : 1;
        options.threads = 3;
        miqp_result shared = miqp_solve(&t.problem, &options, NULL);
        CHECK(alone.status == MIQP_OPTIMAL && shared.status == MIQP_OPTIMAL);
        CHECK_NEAR(shared.objective, alone.objective, slack);
        nodes += shared.nodes;
        options.progress = stop_after;
        options.user = &last_node;
        shared = miqp_solve(&t.problem, &options, NULL);
        CHECK(shared.status == MIQP_OPTIMAL || shared.status == MIQP_STOPPED);
        CHECK(sign * shared.bound <= sign * alone.objective + slack);
    }
    CHECK(nodes > 100);
}
#endif

int main(void)
{
#ifdef MIQP_THREADS
    RUN(two_solvers_do_not_meet);
    RUN(threads_share_one_tree);
#endif
    return finish();
}
