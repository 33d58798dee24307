/* Jobs for a microcontroller, in static memory. The program prints lines of two kinds:
 *
 *     answer JOB VALUE TOLERANCE                     in hundred-thousandths, for compare.awk
 *     usage JOB BYTES STACK INSTRUCTIONS WORK LIMIT  of the job's costliest solve, for table.awk
 *
 * The data lies on a binary grid, so it is the same in float and in double. */
#include "miqp.h"

#include "../controller.h"
#include "board.h"

#include <stdint.h>

enum { STEPS = 120, KICK_STEP = 60 };
enum { SATELLITES = 12, TERNARY_N = 20, DENSE_N = 24, DENSE_BINARIES = 12, DENSE_M = 48 };
enum { GENERAL_N = 6, GENERAL_BYTES = (sizeof(miqp_real) == sizeof(float) ? 88 : 1024) * 1024 };
enum { LANDING_STEPS = 5, LEAST_THRUST = 1, MOST_THRUST = 3 };
enum { UNITS = 100000, VALUE_TOLERANCE = 100, REAL_TOLERANCE = 500, POSITION_TOLERANCE = 200 };
enum { PUSH_TOLERANCE = 3000 }; /* sqrt(2 gap / PUSH_WEIGHT): so far may an optimal push stray */

typedef miqp_solver *Initialiser(void *, size_t, const miqp_problem *, const miqp_options *,
                                 miqp_result *);

static union {
    char controller[MIQP_ACTIVESET_BYTES(VARIABLES, ROWS)];
    char gnss[MIQP_LEAST_SQUARES_BYTES(SATELLITES, SATELLITES)];
    char ternary[MIQP_ELLIPSOID_BYTES(TERNARY_N)];
    char dense[MIQP_ACTIVESET_BYTES(DENSE_N, DENSE_M)];
    char general[GENERAL_BYTES];
} memory;

static miqp_real Q[DENSE_N * DENSE_N], c[DENSE_N], lower[DENSE_N], upper[DENSE_N], x[VARIABLES];
static miqp_real A[DENSE_M * DENSE_N], row_upper[DENSE_M];
static miqp_kind kind[DENSE_N];
static int failures;

static void print_line(const char *kind_of_line, const char *job, const long *numbers, int count)
{
    board_print(kind_of_line);
    board_print(job);
    for (int k = 0; k < count; k++) {
        char digits[24] = "", *at = digits + sizeof digits - 1;
        for (long rest = numbers[k]; rest || !*at; rest /= 10)
            *--at = (char)('0' + (rest < 0 ? -(rest % 10) : rest % 10));
        board_print(numbers[k] < 0 ? " -" : " ");
        board_print(at);
    }
    board_print("\n");
}

static void print_answer(const char *job, miqp_real value, long tolerance)
{
    long numbers[] = {(long)(value * UNITS), tolerance};
    print_line("answer ", job, numbers, 2);
}

static void print_usage(const char *job, const miqp_result *result, Usage usage, long limit)
{
    long numbers[] = {(long)result->bytes, usage.stack_bytes, usage.instructions,
                      (long)result->work, limit};
    print_line("usage ", job, numbers, 5);
}

static void expect(const miqp_result *result, miqp_status status)
{
    if (result->status != status) {
        print_line("unexpected: ", result->message, NULL, 0);
        failures++;
    }
}

/* A multiple of 1/16 from -1 to 1. */
static miqp_real draw(void)
{
    static uint32_t state = 1;
    state = state * 1664525U + 1013904223U;
    return (miqp_real)((int)(state >> 16) % 33 - 16) / 16;
}

/* Q = floor I + a sum of `rank` random squares. */
static void draw_definite(int n, int rank, miqp_real floor)
{
    for (int k = 0; k < n * n; k++)
        Q[k] = k % (n + 1) ? 0 : floor;
    for (int r = 0; r < rank; r++) {
        for (int i = 0; i < n; i++)
            x[i] = draw();
        for (int k = 0; k < n * n; k++)
            Q[k] += x[k / n] * x[k % n];
    }
}

/* The cart of controller.h in closed loop: one solver, warm from step to step. */
static void control_the_cart(void)
{
    static Controller controller;
    Cart cart = {(miqp_real)0.1, (miqp_real)1.5};
    miqp_result result, costliest;
    build_controller(&controller);
    board_start_meter();
    miqp_solver *solver = miqp_activeset_init(memory.controller, sizeof memory.controller,
                                              &controller.problem, NULL, &costliest);
    Usage most = board_stop_meter();
    for (int step = 0; step < STEPS; step++) {
        if (step == KICK_STEP)
            cart.speed -= 2;
        measure_cart(&controller, cart);
        board_start_meter();
        result = miqp_solver_solve(solver, x);
        Usage usage = board_stop_meter();
        expect(&result, MIQP_OPTIMAL);
        if (usage.stack_bytes > most.stack_bytes)
            most.stack_bytes = usage.stack_bytes;
        if (usage.instructions > most.instructions) {
            most.instructions = usage.instructions;
            costliest = result;
        }
        print_answer("controller", x[PUSH], PUSH_TOLERANCE);
        cart = cart_step(cart, x[PUSH]);
        print_answer("controller", cart.position, POSITION_TOLERANCE);
    }
    print_usage("controller", &costliest, most, 0);
}

/* One epoch: the three unknown coordinates make the covariance long in three directions. */
static void resolve_ambiguities(void)
{
    miqp_options options = {.memory = memory.gnss, .memory_size = sizeof memory.gnss};
    miqp_real ratio = 0;
    draw_definite(SATELLITES, 3, (miqp_real)1 / 64);
    for (int i = 0; i < SATELLITES; i++)
        c[i] = 1024 * draw() + 2 * Q[i] + draw() / 8;
    board_start_meter();
    miqp_result result = miqp_ambiguities(SATELLITES, c, Q, &options, x, &ratio);
    print_usage("gnss", &result, board_stop_meter(), 0);
    expect(&result, MIQP_OPTIMAL);
    print_answer("gnss", result.objective, VALUE_TOLERANCE);
    print_answer("gnss", ratio, VALUE_TOLERANCE);
    for (int i = 0; i < SATELLITES; i++)
        print_answer("gnss", x[i], 0);
}

/* Solves from cold, and then again under a half, a quarter and an eighth of the work. */
static void solve_with_limits(const char *job, Initialiser *init, size_t size,
                              const miqp_problem *problem)
{
    miqp_options options = {.work_limit = 0};
    for (int round = 0; round < 4; round++) {
        miqp_result result;
        board_start_meter();
        result = miqp_solver_solve(init(&memory, size, problem, &options, NULL), x);
        print_usage(job, &result, board_stop_meter(), (long)options.work_limit);
        expect(&result, round ? MIQP_WORK_LIMIT : MIQP_OPTIMAL);
        options.work_limit = (round ? options.work_limit : result.work) / 2;
        if (round)
            continue;
        print_answer(job, result.objective, VALUE_TOLERANCE);
        for (int i = 0; i < problem->n; i++)
            print_answer(job, x[i], kind[i] == MIQP_CONTINUOUS ? REAL_TOLERANCE : 0);
    }
}

static void solve_ternary(void)
{
    miqp_problem problem = {
        .n = TERNARY_N, .Q = Q, .c = c, .lower = lower, .upper = upper, .kind = kind};
    for (int k = 0; k < TERNARY_N * TERNARY_N; k++)
        Q[k] = draw();
    for (int i = 0; i < TERNARY_N; i++) {
        c[i] = draw();
        lower[i] = -1;
        upper[i] = 1;
        kind[i] = MIQP_INTEGER;
    }
    solve_with_limits("ternary", miqp_ellipsoid_init, sizeof memory.ternary, &problem);
}

/* Dense rows need the most memory. */
static void solve_dense(void)
{
    miqp_problem problem = {
        .n = DENSE_N, .Q = Q, .c = c, .kind = kind, .m = DENSE_M, .A = A, .row_upper = row_upper};
    draw_definite(DENSE_N, DENSE_N, 1);
    for (int i = 0; i < DENSE_N; i++) {
        c[i] = 8 * draw() - 4;
        kind[i] = i < DENSE_BINARIES ? MIQP_BINARY : MIQP_CONTINUOUS;
    }
    for (int k = 0; k < DENSE_M * DENSE_N; k++)
        A[k] = draw() + (miqp_real)1 / 32;
    for (int k = 0; k < DENSE_M; k++)
        row_upper[k] = 3 + draw();
    solve_with_limits("dense", miqp_activeset_init, sizeof memory.dense, &problem);
}

/* The deepest calls: a nonconvex objective, a quadratic row and real variables. */
static void solve_general(const char *job, Initialiser *init, miqp_real first_upper)
{
    const miqp_real *const row_Q[] = {NULL, A + 2 * GENERAL_N};
    miqp_problem problem = {.n = GENERAL_N,
                            .Q = Q,
                            .c = c,
                            .lower = lower,
                            .upper = upper,
                            .kind = kind,
                            .m = 2,
                            .A = A,
                            .row_upper = row_upper,
                            .row_Q = row_Q};
    miqp_options options = {.cut_pool = 48, .node_store = 256, .warm_store = 4};
    for (int k = 0; k < GENERAL_N * GENERAL_N; k++) {
        Q[k] = draw();
        A[2 * GENERAL_N + k] = k % (GENERAL_N + 1) == 0;
    }
    for (int i = 0; i < GENERAL_N; i++) {
        A[i] = A[GENERAL_N + i] = c[i] = draw();
        lower[i] = -2;
        upper[i] = i ? 2 : first_upper;
        kind[i] = i % 2 ? MIQP_INTEGER : MIQP_CONTINUOUS;
    }
    row_upper[0] = row_upper[1] = 3;
    board_start_meter();
    miqp_result result =
        miqp_solver_solve(init(&memory, sizeof memory.general, &problem, &options, NULL), x);
    print_usage(job, &result, board_stop_meter(), 0);
    expect(&result, MIQP_OPTIMAL);
    print_answer(job, result.objective, VALUE_TOLERANCE);
}

/* A lander in a vertical plane. In each step its engine is off, or pushes with a vector whose length
 * is at most the throttle, which then lies between a least and a most. It must come to rest on the
 * ground, for the least fuel and ignitions. */
static void land(void)
{
    enum { SIDEWAYS, UP, THROTTLE, IS_ON, STAGE };
    enum { CONE, LEAST_THROTTLE, MOST_THROTTLE, LIMITS };
    enum { N = LANDING_STEPS * STAGE, M = LANDING_STEPS * LIMITS + 4 };
    static miqp_real rows[M * N], cones[LANDING_STEPS][N * N], row_lower[M];
    static const miqp_real *row_Q[M];
    const miqp_real start[2][2] = {{3, -1}, {6, -2}}, gravity[2] = {0, -1}; /* place and speed */
    for (int step = 0; step < LANDING_STEPS; step++) {
        int at = step * STAGE, k = step * LIMITS;
        for (int i = at; i < at + STAGE; i++) {
            c[i] = i == at + THROTTLE ? 1 : i == at + IS_ON ? (miqp_real)0.5 : 0;
            lower[i] = i == at + SIDEWAYS ? -MOST_THRUST : 0;
            upper[i] = MOST_THRUST;
            kind[i] = i == at + IS_ON ? MIQP_BINARY : MIQP_CONTINUOUS;
            cones[step][i * N + i] = i < at + THROTTLE ? 2 : i == at + THROTTLE ? -2 : 0;
        }
        row_Q[k + CONE] = cones[step];
        rows[(k + LEAST_THROTTLE) * N + at + THROTTLE] = -1;
        rows[(k + LEAST_THROTTLE) * N + at + IS_ON] = LEAST_THRUST;
        rows[(k + MOST_THROTTLE) * N + at + THROTTLE] = 1;
        rows[(k + MOST_THROTTLE) * N + at + IS_ON] = -MOST_THRUST;
        for (int limit = k; limit < k + LIMITS; limit++) {
            row_lower[limit] = (miqp_real)-1e20;
            row_upper[limit] = 0;
        }
    }

    /* The last place and speed, on each axis, are sums of the pushes. */
    const miqp_real time = LANDING_STEPS;
    for (int axis = SIDEWAYS, k = M - 4; axis <= UP; axis++, k += 2) {
        for (int step = 0; step < LANDING_STEPS; step++) {
            rows[k * N + step * STAGE + axis] = time - (miqp_real)step - (miqp_real)0.5;
            rows[(k + 1) * N + step * STAGE + axis] = 1;
        }
        row_lower[k] = row_upper[k] =
            -start[axis][0] - (start[axis][1] + gravity[axis] * time / 2) * time;
        row_lower[k + 1] = row_upper[k + 1] = -start[axis][1] - gravity[axis] * time;
    }

    miqp_problem problem = {.n = N,
                            .c = c,
                            .lower = lower,
                            .upper = upper,
                            .kind = kind,
                            .m = M,
                            .A = rows,
                            .row_lower = row_lower,
                            .row_upper = row_upper,
                            .row_Q = row_Q};
    miqp_options options = {.cut_pool = 48, .node_store = 64, .warm_store = 4};
    board_start_meter();
    miqp_result result = miqp_solver_solve(
        miqp_branchcut_init(&memory, sizeof memory.general, &problem, &options, NULL), x);
    print_usage("lander", &result, board_stop_meter(), 0);
    expect(&result, MIQP_OPTIMAL);
    print_answer("lander", result.objective, 2 * VALUE_TOLERANCE); /* the gap, at a value near 10 */
    for (int step = 0; step < LANDING_STEPS; step++)
        print_answer("lander", x[step * STAGE + IS_ON], 0);
}

int main(void)
{
    control_the_cart();
    resolve_ambiguities();
    solve_ternary();
    solve_dense();
    solve_general("auto", miqp_solver_init, (miqp_real)1e20); /* presolve derives that bound */
    solve_general("lowrank", miqp_lowrank_init, 2);
    solve_general("sdp", miqp_sdp_init, 2);
    land();
    return failures > 0;
}
