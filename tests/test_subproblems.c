/* Each tree engine solves a few nodes at a time, and each remainder as a subproblem under the best
 * value so far. Together they must find the optimum. */
#include "planted_trials.h"

enum { MOST_OPEN = 400 };

/* Returns the best value. Adds to *splits the solves that left subproblems. */
static double solve_in_pieces(const miqp_problem *problem, int method, int cut_pool, int *splits)
{
    static miqp_real open[MOST_OPEN * (2 * PLANTED_N + 1)];
    static char buffer[1 << 23];
    int size = 2 * problem->n + 1;
    double sense = problem->maximize ? -1 : 1;
    miqp_options options = {
        .node_limit = problem->m ? 1 : 2, .no_heuristics = 1, .cut_pool = cut_pool};
    miqp_solver *solver = bare_engine(method)(buffer, sizeof buffer, problem, &options, NULL);
    miqp_result result = miqp_solver_solve(solver, NULL);
    miqp_real best = result.objective;
    for (int count = 0;;) {
        int more = miqp_solver_subproblems(solver, open + count * size, MOST_OPEN - count);
        CHECK(result.status < MIQP_TIME_LIMIT || result.status == MIQP_NODE_LIMIT);
        if (!CHECK((more > 0) == (result.status == MIQP_NODE_LIMIT) && count + more <= MOST_OPEN))
            return best;
        *splits += more > 0;
        count += more > 0 ? more : 0;
        if (count == 0)
            return best;
        result = miqp_solver_solve_subproblem(solver, open + --count * size, best, NULL);
        best = sense * result.objective < sense * best ? result.objective : best;
    }
}

/* A pool of one cut keeps the semidefinite engines' trees from closing at once. */
static void try_boxes(int method, int n, int count)
{
    static instance t;
    int splits = 0;
    for (int seed = 0; seed < cases(count); seed++) {
        seed_with(seed);
        context("seed %d", seed);
        random_instance(&t, n, method == MIQP_ACTIVESET ? CONVEX : seed % CURVATURES,
                        INTEGER_DOMAINS);
        scale_objective(&t, seed % 2 ? 1 : -1);
        double best = solve_in_pieces(&t.problem, method,
                                      method == MIQP_LOWRANK || method == MIQP_SDP, &splits);
        CHECK_NEAR(best, brute_force(&t.problem), TOLERANCE * fmax(1, fabs(best)));
    }
    context("%d splits", splits);
    CHECK(splits > cases(count) / 4);
}

static void lowrank_subproblems_cover_the_box(void)
{
    try_boxes(MIQP_LOWRANK, 8, 150);
}

static void activeset_subproblems_cover_the_box(void)
{
    try_boxes(MIQP_ACTIVESET, 8, 60);
}

static void sdp_subproblems_cover_the_box(void)
{
    try_boxes(MIQP_SDP, 8, 36);
}

static void branchcut_subproblems_cover_the_box(void)
{
    try_boxes(MIQP_BRANCHCUT, 8, 60);
}

/* Here the root's cuts and tightenings must not outlive their subproblem. With room for all cuts
 * few of these models need a tree, so each knapsack is solved with room for two as well. */
static void branchcut_subproblems_cover_the_rows(void)
{
    static planted model;
    static const int families[] = {FIXED_CHARGES, KNAPSACKS, INDICATORS};
    const miqp_problem *p = &model.problem;
    int splits = 0;
    for (int k = 0; k < cases(300); k++) {
        draw_ordinary(&model, ordinary_seed(families[k % 3], k));
        context("seed %d", model.seed);
        double optimum = objective_at(p, model.point);
        for (int cut_pool = 0; cut_pool <= (families[k % 3] == KNAPSACKS ? 2 : 0); cut_pool += 2)
            CHECK_NEAR(solve_in_pieces(p, MIQP_BRANCHCUT, cut_pool, &splits), optimum,
                       TOLERANCE * fmax(coefficient_size(p), fabs(optimum)));
    }
    context("%d splits", splits);
    CHECK(splits > cases(300) / 10);
}

/* f = (x - far)^2 / 16 moves in steps of 1 / 16, which its constant is too large to show. */
static void a_cutoff_beside_a_huge_constant_keeps_the_optimum(void)
{
    static char buffer[1 << 22];
    const miqp_real far = IS_FLOAT ? 1 << 10 : 1 << 29;
    const miqp_kind kind[] = {MIQP_INTEGER};
    miqp_real Q[] = {0.125F}, c[] = {-far / 8}, box[] = {-INFINITY, far + 2, far + 5};
    miqp_problem problem = {.n = 1, .Q = Q, .c = c, .constant = far * far / 16, .kind = kind};
    miqp_solver *solver = miqp_lowrank_init(buffer, sizeof buffer, &problem, NULL, NULL);
    miqp_result result = miqp_solver_solve_subproblem(solver, box, 0.265625F, NULL);
    CHECK(result.status == MIQP_OPTIMAL);
    CHECK_NEAR(result.objective, 0.25, 0);
}

static void a_start_counts_only_inside_the_subproblem(void)
{
    static char buffer[1 << 20];
    const miqp_real Q[] = {2}, lower[] = {-9}, upper[] = {9}, start[] = {5};
    const miqp_real around[] = {-INFINITY, 3, 9}, beside[] = {-INFINITY, 7, 9};
    const miqp_kind kind[] = {MIQP_INTEGER};
    miqp_problem p = {.n = 1, .Q = Q, .lower = lower, .upper = upper, .kind = kind};
    miqp_options options = {.start = start};
    miqp_real point[1];
    miqp_solver *solver = miqp_activeset_init(buffer, sizeof buffer, &p, &options, NULL);
    CHECK(miqp_solver_solve_subproblem(solver, around, 4, point).status == MIQP_CUTOFF);
    CHECK(miqp_solver_solve_subproblem(solver, beside, INFINITY, point).status == MIQP_OPTIMAL);
    CHECK(point[0] == 7);
}

int main(void)
{
    RUN(lowrank_subproblems_cover_the_box);
    RUN(activeset_subproblems_cover_the_box);
    RUN(sdp_subproblems_cover_the_box);
    RUN(branchcut_subproblems_cover_the_box);
    RUN(branchcut_subproblems_cover_the_rows);
    RUN(a_cutoff_beside_a_huge_constant_keeps_the_optimum);
    RUN(a_start_counts_only_inside_the_subproblem);
    return finish();
}
