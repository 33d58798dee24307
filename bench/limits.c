/* How well the time limit holds on a dense problem, and on one with thousands of quadratic rows, for
 * each method, and what comes back.
 * Usage: limits [N]. The allowance is 5 % plus 20 ms, on the clock around the whole call. */
#define _POSIX_C_SOURCE 200809L
#include "miqp.h"

#include "../tests/problems.h"

#include <time.h>

enum { USUAL_N = 2000, LARGEST_N = 10000, LIMITS = 6 };

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

/* One row: the worst overrun of several limits, and what the shortest and the longest return. */
static void measure(const char *name, const miqp_problem *problem, miqp_method method)
{
    static const double limits[] = {0.1, 0.17, 0.3, 0.5, 0.8, 1.3};
    miqp_result result[LIMITS];
    double worst = -INFINITY;
    int late = 0;
    for (int k = 0; k < LIMITS; k++) {
        miqp_options options = {.method = method, .time_limit = (miqp_real)limits[k]};
        double started = now();
        result[k] = miqp_solve(problem, &options, NULL);
        double overrun = now() - started - limits[k];
        late += overrun > 0.05 * limits[k] + 0.02;
        worst = fmax(overrun, worst);
    }
    const miqp_result *last = &result[LIMITS - 1];
    printf("| %s | %s | %d of %d | %.0f | %.6g | %.6g | %.6g | %s |\n", name,
           miqp_method_name(method), late, LIMITS, 1000 * worst, (double)result[0].objective,
           (double)last->objective, (double)last->bound, miqp_status_name(last->status));
    fflush(stdout);
}

static void measure_methods(const char *name, const miqp_problem *problem)
{
    for (int method = MIQP_AUTO; method <= MIQP_BRANCHCUT; method++)
        measure(name, problem, (miqp_method)method);
}

/* Spreads points in a square: each pair has a row |p - q|^2 >= t, and t is maximised. */
static void measure_packing(void)
{
    enum { POINTS = 100, N = 2 * POINTS + 1, M = POINTS * (POINTS - 1) / 2, ENTRIES_PER_ROW = 7 };
    static miqp_entry entries[M * ENTRIES_PER_ROW];
    static miqp_real c[N] = {[N - 1] = 1}, lower[N], upper[N], row_lower[M];
    miqp_problem problem = {.n = N, .c = c, .maximize = 1, .lower = lower, .upper = upper};
    problem.row_lower = row_lower;
    problem.entries = entries;
    for (int i = 0; i < N; i++)
        upper[i] = 1;
    for (int p = 0; p < 2 * POINTS; p += 2)
        for (int q = 0; q < p; q += 2, problem.m++) {
            for (int axis = 0; axis < 2; axis++) {
                entries[problem.entry_count++] = (miqp_entry){problem.m, p + axis, p + axis, 1};
                entries[problem.entry_count++] = (miqp_entry){problem.m, q + axis, q + axis, 1};
                entries[problem.entry_count++] = (miqp_entry){problem.m, p + axis, q + axis, -2};
            }
            entries[problem.entry_count++] = (miqp_entry){problem.m, N - 1, -1, -1};
        }
    measure_methods("4950 quadratic rows", &problem);
}

int main(int argc, char **argv)
{
    long n = argc > 1 ? strtol(argv[1], NULL, 10) : USUAL_N;
    if (n < 1 || n > LARGEST_N) {
        fprintf(stderr, "usage: limits [N], with N from 1 to %d\n", LARGEST_N);
        return 2;
    }
    static miqp_real c[LARGEST_N], lower[LARGEST_N], upper[LARGEST_N];
    static miqp_kind kind[LARGEST_N];
    miqp_real *Q = (miqp_real *)malloc((size_t)(n * n) * sizeof *Q);
    miqp_problem problem = {
        .n = (int)n, .Q = Q, .c = c, .lower = lower, .upper = upper, .kind = kind};
    if (!Q) {
        fprintf(stderr, "limits: out of memory\n");
        return 1;
    }
    seed_with(1);
    for (long i = 0; i < n; i++) {
        for (long j = 0; j <= i; j++)
            Q[i * n + j] = Q[j * n + i] = (miqp_real)uniform(-1, 1);
        c[i] = (miqp_real)(uniform(-1, 1) * sqrt((double)n));
        lower[i] = -1;
        upper[i] = 1;
        kind[i] = MIQP_INTEGER;
    }
    printf("| model, n = %ld or 201 | method | late | worst overrun, ms | best in 0.1 s | best in "
           "1.3 s | "
           "bound | status |\n|---|---|---|---|---|---|---|---|\n",
           n);
    measure_methods("indefinite", &problem);
    for (long i = 0; i < n; i++) /* the eigenvalues were within 2 sqrt(n / 3) of 0 */
        Q[i * n + i] += (miqp_real)(1.5 * sqrt((double)n) + 1);
    measure_methods("convex", &problem);
    free(Q);
    measure_packing();
    return 0;
}
