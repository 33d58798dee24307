/* Trials on the problems of planted.h and ordinary.h. One is solved by each engine, warm, from a
 * start, with a cutoff and in subproblems. Every point that comes back is checked, and no solve may claim a
 * bound beyond the planted point or beyond another solve's. Two proven optima therefore agree. */
#ifndef PLANTED_TRIALS_H
#define PLANTED_TRIALS_H

#include "ordinary.h"
#include "trials.h"

enum { COLD, TWO_BEST, WARM, STARTED, WITH_CUTOFF, IN_SUBPROBLEMS, RELAXED, WAYS };
enum { PROVEN, REFUSED, LIMITED, NUMERICAL, WRONG, VERDICTS };
enum { MOST_SOLVES = 24, USUAL_WORK = 3000000, LATTICE_WORK = 10000000 };

/* Values are in the sense of a minimisation. */
typedef struct {
    int way, is_bare, is_sound;
    miqp_options options;
    miqp_result result;
    double claim; /* no point is below this, if the solve is right */
} solve_record;

typedef struct {
    planted model;
    double sense, floor;
    double ceiling; /* the least value of a point that meets the rows exactly */
    double best[PLANTED_N];
    double runner_up[PLANTED_N]; /* some good point with other integers, if one is known */
    long long work_limit;
    solve_record solves[MOST_SOLVES];
    int solve_count;
} planted_trial;

/* How the solves ended. */
static struct {
    long by_family[ALL_FAMILIES][VERDICTS], by_method[METHODS][VERDICTS], by_way[WAYS][VERDICTS];
    long branched; /* proofs that took more than one node */
} tally;

static inline const char *way_name(int way)
{
    static const char *const names[WAYS] = {"cold",         "for the two best", "warm",
                                            "from a start", "with a cutoff",    "in subproblems",
                                            "relaxed"};
    return names[way];
}

/* Judging --------------------------------------------------------------------------------------- */

static inline void name_solve(const planted_trial *t, const solve_record *solve)
{
    context("seed %d, %s, %s%s, %s: %s by %s", t->model.seed, family_name(t->model.family),
            solve->is_bare ? "bare " : "", miqp_method_name(solve->options.method),
            way_name(solve->way), miqp_status_name(solve->result.status),
            miqp_method_name(solve->result.method));
}

/* The most by which x misses a row, in units of what the manual allows. */
static inline double worst_miss(const miqp_problem *p, const double *x)
{
    double worst = 0;
    for (int k = 0; k < p->m; k++) {
        miqp_problem row = {.n = p->n, .Q = p->row_Q[k], .c = p->A + k * p->n};
        double allowed = TOLERANCE * fmin(1, coefficient_size(&row));
        if (is_switched_off(p, k, x))
            continue;
        if (isfinite(p->row_lower[k]))
            worst = fmax(worst, -excess_at(p, k, x, p->row_lower[k]) / allowed);
        if (isfinite(p->row_upper[k]))
            worst = fmax(worst, excess_at(p, k, x, p->row_upper[k]) / allowed);
    }
    return worst;
}

static inline double gap_at(const planted_trial *t, double value)
{
    return 1.001 * TOLERANCE * fmax(t->floor, fabs(value));
}

/* What rounding may do to a value. It is relative to the value, however large the terms are. */
static inline double rounding_at(const planted_trial *t, double value)
{
    return ROUNDING * (fmax(t->floor, fabs(t->model.unit)) + fabs(value));
}

/* Checks the point. One that needs no tolerance may lower the ceiling, but not a planted optimum. */
static inline int check_point(planted_trial *t, double objective, const miqp_real *x)
{
    const miqp_problem *p = &t->model.problem;
    double point[PLANTED_N] = {0};
    for (int i = 0; i < p->n; i++)
        point[i] = x[i];
    if (!CHECK(is_feasible(p, point, INFINITY)))
        return 0;
    double miss = worst_miss(p, point), value = t->sense * objective_at(p, point);
    if (miss == 0 && value < t->ceiling) {
        if (t->model.is_optimal)
            return CHECK_NEAR(value, t->ceiling, rounding_at(t, value));
        t->ceiling = value;
        memcpy(t->best, point, sizeof point);
    }
    return CHECK(miss <= 1.001) & CHECK_NEAR(t->sense * objective, value, rounding_at(t, value));
}

/* Checks what can be checked of one result alone, and files its claim. The cutoff may be infinite. */
static inline void file_result(planted_trial *t, solve_record *solve, double cutoff,
                               const miqp_real *x)
{
    miqp_result result = solve->result;
    name_solve(t, solve);
    solve->claim = t->sense * result.bound;
    int holds = CHECK(result.status != MIQP_UNSOLVED && result.status != MIQP_UNBOUNDED);
    holds &= CHECK(result.status < MIQP_INVALID_SIZE || result.status == MIQP_UNSUPPORTED);
    holds &= CHECK(!isnan(result.bound));
    if (result.found)
        holds &= check_point(t, result.objective, x);
    if (result.status == MIQP_OPTIMAL)
        holds &= CHECK(result.found) &
                 CHECK_NEAR(result.bound, result.objective, gap_at(t, result.objective));
    if (result.status == MIQP_CUTOFF || result.status == MIQP_INFEASIBLE)
        solve->claim = fmax(solve->claim, isinf(cutoff) ? cutoff : cutoff - gap_at(t, cutoff));
    solve->is_sound &= holds;
}

static inline int verdict_of(const solve_record *solve)
{
    miqp_status status = solve->result.status;
    return !solve->is_sound             ? WRONG
           : status < MIQP_TIME_LIMIT   ? PROVEN
           : status == MIQP_NUMERICAL   ? NUMERICAL
           : status == MIQP_UNSUPPORTED ? REFUSED
                                        : LIMITED;
}

static inline void check_claim(const planted_trial *t, solve_record *solve)
{
    double claim = solve->claim;
    solve->is_sound &= CHECK_NEAR(claim, fmin(claim, t->ceiling), rounding_at(t, t->ceiling));
}

/* Holds every claim about the whole problem against the best of all points, and counts verdicts. */
static inline void compare_solves(planted_trial *t)
{
    for (int k = 0; k < t->solve_count; k++) {
        solve_record *solve = &t->solves[k];
        name_solve(t, solve);
        if (solve->way != IN_SUBPROBLEMS)
            check_claim(t, solve);
        int verdict = verdict_of(solve);
        tally.by_family[t->model.family][verdict]++;
        tally.by_method[solve->options.method][verdict]++;
        tally.by_way[solve->way][verdict]++;
        tally.branched += verdict == PROVEN && solve->result.nodes > 1;
        if (getenv("MIQP_VERBOSE"))
            printf("%s: n %d, m %d, %.12g in [%.12g, %.12g], %lld nodes, %lld work: %s\n",
                   check_context, t->model.problem.n, t->model.problem.m, t->ceiling, solve->claim,
                   t->sense * solve->result.objective, solve->result.nodes, solve->result.work,
                   solve->result.message);
    }
}

/* Solving --------------------------------------------------------------------------------------- */

static inline solve_record *plan_solve(planted_trial *t, int way, int method)
{
    solve_record *solve = &t->solves[t->solve_count++];
    memset(solve, 0, sizeof *solve);
    solve->way = way;
    solve->is_sound = 1;
    solve->is_bare = method != MIQP_AUTO && one_in(2);
    solve->options.method = (miqp_method)method;
    solve->options.work_limit = method == MIQP_LATTICE ? LATTICE_WORK : t->work_limit;
    solve->options.no_heuristics = one_in(2);
    solve->options.seed = (unsigned)pick(0, 9);
    solve->options.node_store = one_in(16) ? pick(1, 40) : 0;
    solve->options.cut_pool = one_in(16) ? pick(1, 20) : 0;
    solve->options.warm_store = one_in(16) ? pick(1, 3) : 0;
    return solve;
}

/* A solver that lasts until the next call. A warm solve replaces c, so it gets no entries. */
static inline miqp_solver *open_solver(const planted_trial *t, const solve_record *solve)
{
    static void *memory;
    static size_t size;
    initialiser *init = solve->is_bare ? bare_engine(solve->options.method) : miqp_solver_init;
    const miqp_problem *dense = &t->model.problem;
    const miqp_problem *problem = solve->way != WARM && one_in(3) ? as_entries(dense) : dense;
    miqp_result report;
    init(NULL, 0, problem, &solve->options, &report);
    if (report.bytes > size) {
        free(memory);
        memory = malloc(size = report.bytes);
    }
    return init(memory, size, problem, &solve->options, NULL);
}

static inline void solve_and_file(planted_trial *t, solve_record *solve, miqp_solver *solver)
{
    miqp_real x[PLANTED_N];
    solve->result = miqp_solver_solve(solver, x);
    file_result(t, solve, solve->options.has_cutoff ? t->sense * solve->options.cutoff : INFINITY,
                x);
}

/* Returns whether the engine got as far as a proof. */
static inline int solve_cold(planted_trial *t, int method)
{
    solve_record *solve = plan_solve(t, COLD, method);
    solve_and_file(t, solve, open_solver(t, solve));
    return solve->result.status == MIQP_OPTIMAL;
}

static inline void solve_for_two(planted_trial *t, int method)
{
    int n = t->model.problem.n;
    miqp_real x[2 * PLANTED_N], values[2];
    solve_record *solve = plan_solve(t, TWO_BEST, method);
    solve->options.best_count = 2;
    solve->options.best_objectives = values;
    solve->result = miqp_solver_solve(open_solver(t, solve), x);
    solve->options.best_objectives = NULL;
    file_result(t, solve, INFINITY, x);
    if (solve->result.found < 2)
        return;
    solve->is_sound &= check_point(t, values[1], x + n);
    for (int i = 0; i < n; i++)
        t->runner_up[i] = x[n + i];
}

/* Solves a neighbour first, with another c and perhaps other bounds and sides. */
static inline void solve_warm(planted_trial *t, int method)
{
    planted *model = &t->model;
    miqp_real c[PLANTED_N], lower[PLANTED_N], upper[PLANTED_N];
    miqp_real row_lower[PLANTED_M], row_upper[PLANTED_M];
    int moves_bounds = one_in(3), moves_sides = one_in(3);
    memcpy(c, model->c, sizeof c);
    move_objective(model, c, ldexp(1, pick(-5, 0)));
    for (int i = 0; i < model->problem.n; i++) {
        miqp_real step = (miqp_real)(moves_bounds && one_in(4) ? any_sign() : 0);
        lower[i] = model->lower[i] + step;
        upper[i] = model->upper[i] + step;
    }
    for (int k = 0; k < model->problem.m; k++) {
        miqp_real step = (miqp_real)(moves_sides ? pick(-1, 1) : 0);
        row_lower[k] = model->row_lower[k] + step;
        row_upper[k] = model->row_upper[k] + step;
    }

    solve_record *solve = plan_solve(t, WARM, method);
    miqp_solver *solver = open_solver(t, solve);
    miqp_solver_update(solver, c, lower, upper, row_lower, row_upper);
    miqp_solver_solve(solver, NULL);
    miqp_solver_update(solver, model->c, model->lower, model->upper, model->row_lower,
                       model->row_upper);
    solve_and_file(t, solve, solver);
}

/* The start that misleads most is nearly optimal: the runner-up, with its real variables a little
 * off. Some are further out, or not feasible. */
static inline void solve_from_start(planted_trial *t, int method)
{
    const planted *model = &t->model;
    int is_near = !one_in(4);
    double reach = one_in(8) ? 0 : ldexp(1, is_near ? pick(-1, 1) : pick(-6, 4));
    miqp_real start[PLANTED_N];
    for (int i = 0; i < model->problem.n; i++) {
        double step = is_real(model->kind[i]) ? uniform(-reach, reach)
                      : !is_near && one_in(8) ? any_sign()
                                              : 0;
        start[i] = (miqp_real)(t->runner_up[i] + step);
    }
    solve_record *solve = plan_solve(t, STARTED, method);
    solve->options.start = start;
    solve_and_file(t, solve, open_solver(t, solve));
    solve->options.start = NULL;
}

/* Mostly just above the optimum, where a careless prune loses it. */
static inline miqp_real draw_cutoff(const planted_trial *t)
{
    double margin = ldexp(fabs(t->model.unit), pick(-16, 0)) + 2 * gap_at(t, t->ceiling);
    return (miqp_real)(t->sense * (t->ceiling + (one_in(4) ? -margin : margin)));
}

static inline void solve_with_cutoff(planted_trial *t, int method)
{
    solve_record *solve = plan_solve(t, WITH_CUTOFF, method);
    solve->options.has_cutoff = 1;
    solve->options.cutoff = draw_cutoff(t);
    solve_and_file(t, solve, open_solver(t, solve));
}

/* Solves two subproblems on one solver. Each is a box around the best point, so its bound must hold
 * for that point too. */
static inline void solve_subproblems(planted_trial *t, int method)
{
    int n = t->model.problem.n;
    miqp_solver *solver = NULL;
    for (int round = 0; round < 2; round++) {
        miqp_real box[2 * PLANTED_N + 1], x[PLANTED_N];
        miqp_real cutoff = one_in(4) ? (miqp_real)(t->sense * INFINITY) : draw_cutoff(t);
        box[0] = (miqp_real)(-t->sense * INFINITY);
        for (int i = 0; i < n; i++) {
            box[1 + i] = (miqp_real)(floor(t->best[i]) - one_in(3));
            box[1 + n + i] = (miqp_real)(ceil(t->best[i]) + one_in(3));
        }
        solve_record *solve = plan_solve(t, IN_SUBPROBLEMS, method);
        solve->is_bare = 1;
        solver = solver ? solver : open_solver(t, solve);
        solve->result = miqp_solver_solve_subproblem(solver, box, cutoff, x);
        file_result(t, solve, t->sense * cutoff, x);
        check_claim(t, solve); /* now, as a later point may lie outside this box */
    }
}

static inline void solve_relaxed(planted_trial *t)
{
    solve_record *solve = plan_solve(t, RELAXED, one_in(4) ? MIQP_ACTIVESET : MIQP_AUTO);
    int last = solve->options.method == MIQP_AUTO ? MIQP_RELAX_LOWRANK : MIQP_RELAX_CONTINUOUS;
    solve->options.relaxation = (miqp_relaxation)pick(MIQP_RELAX_CONTINUOUS, last);
    solve_and_file(t, solve, open_solver(t, solve));
}

static inline void begin_trial(planted_trial *t)
{
    const miqp_problem *p = &t->model.problem;
    t->sense = p->maximize ? -1 : 1;
    t->floor = fmin(1, coefficient_size(p));
    t->ceiling = t->sense * objective_at(p, t->model.point);
    memcpy(t->best, t->model.point, sizeof t->best);
    memcpy(t->runner_up, t->model.point, sizeof t->runner_up);
    t->work_limit = one_in(48) ? 12 * USUAL_WORK : USUAL_WORK;
    t->solve_count = 0;
}

/* The trial that the seed describes. The slow engines take part in a share of them. */
static inline void try_planted(planted_trial *t, int seed)
{
    draw_planted(&t->model, seed);
    begin_trial(t);
    static const int odds[METHODS] = {1, 4, 2, 1, 1, 16, 2};
    int able[METHODS] = {MIQP_AUTO}, able_count = 0;
    for (int method = 0; method < METHODS; method++)
        if (one_in(odds[method]) && solve_cold(t, method))
            able[able_count++] = method;
    if (able_count > 0 || one_in(12)) {
        int last = able_count ? able_count - 1 : 0;
        if (t->model.family == LEAST_SQUARES || one_in(2))
            solve_for_two(t, able[pick(0, last)]);
        for (int round = 0; round < 2; round++) {
            solve_warm(t, able[pick(0, last)]);
            solve_from_start(t, able[pick(0, last)]);
        }
        solve_with_cutoff(t, able[pick(0, last)]);
    }
    static const int trees[] = {MIQP_LOWRANK, MIQP_LOWRANK, MIQP_ACTIVESET, MIQP_BRANCHCUT,
                                MIQP_SDP};
    if (one_in(6))
        solve_subproblems(t, trees[pick(0, one_in(4) ? 4 : 3)]);
    if (one_in(6))
        solve_relaxed(t);
    compare_solves(t);
}

/* The same for a model of ordinary.h, which is mostly for the branchcut engine. */
static inline void try_ordinary(planted_trial *t, int seed)
{
    draw_ordinary(&t->model, seed);
    begin_trial(t);
    for (int no_heuristics = 0; no_heuristics < 2; no_heuristics++) {
        solve_record *solve = plan_solve(t, COLD, MIQP_BRANCHCUT);
        solve->options.no_heuristics = no_heuristics;
        solve_and_file(t, solve, open_solver(t, solve));
    }
    if (one_in(3))
        solve_cold(t, one_in(8) ? MIQP_LOWRANK : MIQP_AUTO);
    if (one_in(6))
        solve_warm(t, MIQP_BRANCHCUT);
    if (one_in(4))
        solve_from_start(t, MIQP_BRANCHCUT);
    if (one_in(3))
        solve_with_cutoff(t, MIQP_BRANCHCUT);
    if (one_in(8))
        solve_subproblems(t, MIQP_BRANCHCUT);
    if (one_in(8)) { /* stopped anywhere on the way */
        t->work_limit = pick(1, (int)t->solves[0].result.work + 1);
        solve_cold(t, MIQP_BRANCHCUT);
    }
    compare_solves(t);
}

#endif
