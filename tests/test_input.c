/* Bad input, the solver object, and memory. */
#include <stdlib.h>

static int allocations, is_out_of_memory;

static void *counted_malloc(size_t bytes)
{
    allocations += !is_out_of_memory;
    return is_out_of_memory ? NULL : malloc(bytes);
}

#define MIQP_MALLOC(bytes) counted_malloc(bytes)
#define MIQP_FREE(pointer) (allocations--, free(pointer))
#define MIQP_STATIC
#define MIQP_IMPLEMENTATION
#include "problems.h"

enum { N = 4, UNTOUCHED = 77 };
static instance t;
static miqp_options options;
static miqp_real x[N];

/* A sound nonconvex problem with a linear and a quadratic row, for each test to spoil. */
static void start_afresh(void)
{
    seed_with(1);
    random_instance(&t, N, INDEFINITE, 1 << TERNARY);
    add_random_row(&t, 0);
    add_random_row(&t, 1);
    memset(&options, 0, sizeof options);
    for (int i = 0; i < N; i++)
        x[i] = UNTOUCHED;
}

/* Solves, and expects the status with `word` in its message, and x left alone. */
static miqp_result expect(miqp_status status, const char *word)
{
    miqp_result result = miqp_solve(&t.problem, &options, x);
    context("%s: %s", word, result.message);
    CHECK(result.status == status && strstr(result.message, word));
    CHECK(!result.found && x[0] == UNTOUCHED && x[N - 1] == UNTOUCHED && allocations == 0);
    start_afresh();
    return result;
}

static void the_unspoilt_problem_is_solved(void)
{
    start_afresh();
    double optimum = brute_force(&t.problem);
    CHECK(isfinite(optimum));
    check_solved(&t.problem, miqp_solve(&t.problem, NULL, x), x, optimum);
    CHECK(miqp_solve(&t.problem, NULL, NULL).status == MIQP_OPTIMAL && allocations == 0);
}

static void coefficients_must_be_finite(void)
{
    const miqp_real bad[] = {NAN, INFINITY, -INFINITY};
    for (int k = 0; k < 3; k++) {
        start_afresh();
        t.Q[2 * N + 1] = bad[k];
        miqp_result result = expect(MIQP_NOT_FINITE, "Q has");
        CHECK(result.index == 2 * N + 1 && result.variable == 2);
        t.c[3] = bad[k];
        CHECK(expect(MIQP_NOT_FINITE, "c has").variable == 3);
        t.problem.constant = bad[k];
        expect(MIQP_NOT_FINITE, "constant");
        t.A[N + 2] = bad[k];
        result = expect(MIQP_NOT_FINITE, "A has");
        CHECK(result.index == N + 2 && result.row == 1 && result.variable == 2);
        t.row_Q_entries[1][5] = bad[k];
        result = expect(MIQP_NOT_FINITE, "row_Q");
        CHECK(result.index == 5 && result.row == 1);
        const miqp_real start[N] = {0, bad[k]};
        options.start = start;
        CHECK(expect(MIQP_NOT_FINITE, "start").index == 1);
    }
}

static void bounds_must_not_be_nan(void)
{
    start_afresh();
    t.lower[1] = NAN;
    CHECK(expect(MIQP_NOT_FINITE, "lower").variable == 1);
    t.upper[2] = NAN;
    CHECK(expect(MIQP_NOT_FINITE, "upper").variable == 2);
    t.row_lower[1] = NAN;
    CHECK(expect(MIQP_NOT_FINITE, "row_lower").row == 1);
    t.row_upper[0] = NAN;
    CHECK(expect(MIQP_NOT_FINITE, "row_upper").row == 0);
    t.intervals[t.problem.interval_count++] = (miqp_interval){0, NAN, 1};
    CHECK(expect(MIQP_NOT_FINITE, "intervals").index == 0);
}

static void sizes_and_arrays_are_checked(void)
{
    int *counts[] = {&t.problem.n, &t.problem.m, &t.problem.interval_count, &t.problem.sos_count};
    start_afresh();
    for (int k = 0; k < 4; k++) {
        *counts[k] = -1;
        expect(MIQP_INVALID_SIZE, "negative");
        *counts[k] = INT_MAX;
        expect(MIQP_INVALID_SIZE, "too large");
    }
    t.problem.interval_count = 1;
    t.problem.intervals = NULL;
    expect(MIQP_MISSING_ARRAY, "intervals");
    t.problem.sos_count = 1;
    expect(MIQP_MISSING_ARRAY, "sos");
    CHECK(miqp_solve(NULL, NULL, x).status == MIQP_MISSING_ARRAY);
    CHECK(miqp_solver_solve(NULL, x).status == MIQP_MISSING_ARRAY);
    CHECK(miqp_solver_size(NULL, NULL) == 0);
    miqp_solver_update(NULL, t.c, NULL, NULL, NULL, NULL);
}

static void domains_and_sets_are_checked(void)
{
    static const int twice[] = {1, 1}, absent[] = {0, N};
    const miqp_sos sets[] = {
        {3, 1, twice}, {1, 2, twice}, {2, 2, absent}, {1, -1, twice}, {1, 1, NULL}};
    start_afresh();
    t.kind[2] = (miqp_kind)7;
    CHECK(expect(MIQP_INVALID_VALUE, "kind").variable == 2);
    t.intervals[t.problem.interval_count++] = (miqp_interval){N, 0, 1};
    expect(MIQP_INVALID_VALUE, "intervals");
    for (int k = 0; k < 5; k++) {
        t.problem.sos = &sets[k];
        t.problem.sos_count = 1;
        expect(k < 3 ? MIQP_INVALID_VALUE : k == 3 ? MIQP_INVALID_SIZE : MIQP_MISSING_ARRAY, "sos");
    }
}

static void options_are_checked(void)
{
    const struct {
        miqp_options options;
        const char *word;
    } bad[] = {{{.gap = -1}, "gap"},
               {{.gap = 1}, "gap"},
               {{.gap = NAN}, "gap"},
               {{.time_limit = -1}, "limit"},
               {{.time_limit = NAN}, "limit"},
               {{.node_limit = -1}, "limit"},
               {{.work_limit = -1}, "limit"},
               {{.has_cutoff = 1, .cutoff = NAN}, "cutoff"},
               {{.best_count = -1}, "best_count"},
               {{.best_count = INT_MAX}, "best_count"},
               {{.method = (miqp_method)(MIQP_BRANCHCUT + 1)}, "method"},
               {{.relaxation = (miqp_relaxation)9}, "relaxation"},
               {{.ellipsoid = 4}, "ellipsoid"},
               {{.order = -1}, "order"},
               {{.threads = -1}, "threads"},
               {{.cut_pool = -1}, "cut_pool"},
               {{.node_store = INT_MAX}, "node_store"}};
    start_afresh();
    for (size_t k = 0; k < sizeof bad / sizeof *bad; k++) {
        options = bad[k].options;
        expect(MIQP_INVALID_VALUE, bad[k].word);
    }
    CHECK(miqp_bound(&t.problem, MIQP_RELAX_NONE, NULL, x).status == MIQP_INVALID_VALUE);
}

static void empty_ranges_are_infeasible(void)
{
    start_afresh();
    t.lower[1] = 2;
    CHECK(expect(MIQP_INFEASIBLE, "domain").variable == 1);
    t.lower[3] = 0.25;
    t.upper[3] = 0.75;
    CHECK(expect(MIQP_INFEASIBLE, "domain").variable == 3);
    t.lower[0] = t.upper[0] = (miqp_real)1e30;
    CHECK(expect(MIQP_INFEASIBLE, "domain").variable == 0);
    t.row_lower[1] = 1;
    t.row_upper[1] = 0;
    CHECK(expect(MIQP_INFEASIBLE, "crossed").row == 1);
    memset(t.A, 0, N * sizeof *t.A);
    t.row_lower[0] = t.row_upper[0] = 1;
    CHECK(expect(MIQP_INFEASIBLE, "rows").row == 0);
}

static void numbers_beyond_the_arithmetic_are_named(void)
{
    const miqp_real largest = IS_FLOAT ? FLT_MAX : (miqp_real)DBL_MAX;
    start_afresh();
    t.lower[2] = (miqp_real)1e17;
    t.upper[2] = (miqp_real)2e17;
    CHECK(expect(MIQP_UNSUPPORTED, "integers").variable == 2);
    scale_objective(&t, 1e-20);
    t.problem.constant = largest;
    expect(MIQP_UNSUPPORTED, "constant");
    t.A[N + 1] = largest;
    CHECK(expect(MIQP_UNSUPPORTED, "coefficient").row == 1);
    t.problem.m = 0;
    t.c[0] = t.c[1] = largest;
    expect(MIQP_NUMERICAL, "overflows");
}

static void tiny_problems_are_solved(void)
{
    miqp_problem problem = {.constant = 3};
    for (int method = MIQP_AUTO; method <= MIQP_BRANCHCUT; method++)
        for (problem.n = 0; problem.n < 2; problem.n++) {
            miqp_options own = {.method = (miqp_method)method};
            miqp_result result = miqp_solve(&problem, &own, x);
            CHECK(result.status == MIQP_OPTIMAL && result.objective == 3 && result.bound == 3);
        }
}

static void memory_that_is_lacking_is_named(void)
{
    static char little[64];
    start_afresh();
    size_t needed = miqp_solver_size(&t.problem, NULL);
    is_out_of_memory = 1;
    CHECK(expect(MIQP_OUT_OF_MEMORY, "allocation").bytes == needed);
    options.memory = little;
    options.memory_size = sizeof little;
    CHECK(expect(MIQP_BUFFER_TOO_SMALL, "too small").bytes == needed);
    is_out_of_memory = 0;
}

/* The block ends where the solver's memory does, so that a sanitizer sees any overrun. */
static void any_alignment_works_at_the_exact_size(void)
{
    start_afresh();
    size_t needed = miqp_solver_size(&t.problem, NULL);
    miqp_result report, first = miqp_solve(&t.problem, NULL, x);
    for (size_t offset = 0; offset < 16; offset++) {
        char *block = memset(malloc(offset + needed), 0xA5 + (int)offset, offset + needed);
        CHECK(!miqp_solver_init(block + offset, needed - 1, &t.problem, NULL, &report));
        CHECK(report.status == MIQP_BUFFER_TOO_SMALL && report.bytes == needed);
        is_out_of_memory = 1;
        miqp_solver *solver = miqp_solver_init(block + offset, needed, &t.problem, NULL, &report);
        miqp_result result = miqp_solver_solve(solver, x);
        is_out_of_memory = 0;
        CHECK(result.status == MIQP_OPTIMAL && result.objective == first.objective);
        CHECK(result.nodes == first.nodes && result.work == first.work);
        free(block);
    }
}

static void the_solver_outlives_bad_updates(void)
{
    start_afresh();
    size_t needed = miqp_solver_size(&t.problem, NULL);
    void *memory = malloc(needed);
    miqp_solver *solver = miqp_solver_init(memory, needed, &t.problem, NULL, NULL);
    miqp_real c[N] = {1, NAN, 2, -3}, upper[N] = {1, 1, -2, 1};
    miqp_solver_update(solver, c, NULL, upper, NULL, NULL);
    CHECK(miqp_solver_solve(solver, x).variable == 1);
    c[1] = 4;
    CHECK(miqp_solver_solve(solver, x).status == MIQP_INFEASIBLE);
    upper[2] = 1;
    t.problem.c = c;
    for (int step = 0; step < 3; step++) { /* far from the unit that the first solve chose */
        check_solved(&t.problem, miqp_solver_solve(solver, x), x, brute_force(&t.problem));
        for (int i = 0; i < N; i++)
            c[i] *= (miqp_real)-1e9;
    }
    free(memory);
}

enum { ENTRIES = 8, SWITCH = 3 };
static miqp_entry entries[ENTRIES];
static miqp_indicator indicators[2];

/* Minimises (x_0 - 3)^2 + x_1 x_2 + 2 z, where z = 0 needs x_0 + x_1 <= 1, z = 1 needs x_0 >= 4,
 * and x_1 x_2 >= -1. All x are whole, and x_1 and x_2 ternary. The optimum is 0. */
static void start_with_lists(void)
{
    const miqp_entry sound[ENTRIES] = {{1, 0, -1, 1}, {-1, 0, 0, 1},      {0, 1, -1, 1},
                                       {-1, 2, 1, 1}, {-1, 0, -1, -6},    {2, 1, 2, 1},
                                       {0, 0, -1, 1}, {-1, SWITCH, -1, 2}};
    const miqp_indicator switches[] = {{0, SWITCH, 0}, {1, SWITCH, 1}};
    const miqp_real row_lower[] = {-INFINITY, 4, -1}, row_upper[] = {1, INFINITY, INFINITY};
    start_afresh();
    memcpy(entries, sound, sizeof sound);
    memcpy(indicators, switches, sizeof switches);
    memcpy(t.row_lower, row_lower, sizeof row_lower);
    memcpy(t.row_upper, row_upper, sizeof row_upper);
    t.lower[0] = -9;
    t.upper[0] = 9;
    t.kind[SWITCH] = MIQP_BINARY;
    miqp_problem problem = {.n = N,
                            .constant = 9,
                            .lower = t.lower,
                            .upper = t.upper,
                            .kind = t.kind,
                            .m = 3,
                            .row_lower = t.row_lower,
                            .row_upper = t.row_upper,
                            .entry_count = ENTRIES,
                            .entries = entries,
                            .indicator_count = 2,
                            .indicators = indicators};
    t.problem = problem;
}

static miqp_result expect_of_lists(miqp_status status, const char *word)
{
    miqp_result result = expect(status, word);
    start_with_lists();
    return result;
}

static void entries_are_checked(void)
{
    const struct {
        miqp_entry entry;
        miqp_status status;
        const char *word;
    } faults[] = {{{-2, 0, 0, 1}, MIQP_INVALID_VALUE, "entries names no row"},
                  {{3, 0, 0, 1}, MIQP_INVALID_VALUE, "entries names no row"},
                  {{0, -1, 0, 1}, MIQP_INVALID_VALUE, "entries names no variable"},
                  {{0, N, -1, 1}, MIQP_INVALID_VALUE, "entries names no variable"},
                  {{0, 0, -2, 1}, MIQP_INVALID_VALUE, "entries names no variable"},
                  {{-1, 0, N, 1}, MIQP_INVALID_VALUE, "entries names no variable"},
                  {{2, 0, 0, NAN}, MIQP_NOT_FINITE, "entries has"},
                  {{-1, 0, -1, -INFINITY}, MIQP_NOT_FINITE, "entries has"}};
    start_with_lists();
    for (size_t k = 0; k < sizeof faults / sizeof *faults; k++) {
        entries[5] = faults[k].entry;
        CHECK(expect_of_lists(faults[k].status, faults[k].word).index == 5);
    }
    t.problem.entry_count = -1;
    expect_of_lists(MIQP_INVALID_SIZE, "entry_count");
    t.problem.entry_count = INT_MAX;
    expect_of_lists(MIQP_INVALID_SIZE, "entry_count");
    t.problem.entries = NULL;
    expect_of_lists(MIQP_MISSING_ARRAY, "entries");
    t.problem.Q = t.Q;
    CHECK(expect_of_lists(MIQP_INVALID_VALUE, "in place of").index == 1);
    t.problem.A = t.A;
    CHECK(expect_of_lists(MIQP_INVALID_VALUE, "in place of").index == 0);
    t.problem.row_Q = t.row_Q;
    t.row_Q[2] = NULL;
    CHECK(expect_of_lists(MIQP_INVALID_VALUE, "in place of").index == 0);
}

/* Each entry is finite, but their sum is not. */
static void entries_that_overflow_are_refused(void)
{
    for (int j = -1; j < 3; j += 3) {
        miqp_entry huge = {2, 1, j, MIQP__LARGEST};
        start_with_lists();
        entries[5] = entries[6] = huge;
        CHECK(expect(MIQP_UNSUPPORTED, "coefficient").row == 2);
    }
}

static void indicators_are_checked(void)
{
    const struct {
        miqp_indicator indicator;
        const char *word;
    } faults[] = {{{-1, SWITCH, 0}, "no row"}, {{3, SWITCH, 0}, "no row"},
                  {{1, -1, 0}, "no variable"}, {{1, N, 0}, "no variable"},
                  {{1, SWITCH, 2}, "0 or 1"},  {{1, SWITCH, -1}, "0 or 1"},
                  {{0, SWITCH, 1}, "twice"},   {{1, 2, 1}, "not binary"}};
    start_with_lists();
    for (size_t k = 0; k < sizeof faults / sizeof *faults; k++) {
        indicators[1] = faults[k].indicator;
        CHECK(expect_of_lists(MIQP_INVALID_VALUE, faults[k].word).index == 1);
    }
    t.kind[SWITCH] = MIQP_CONTINUOUS;
    t.lower[SWITCH] = 0;
    CHECK(expect_of_lists(MIQP_INVALID_VALUE, "not binary").variable == SWITCH);
    t.problem.indicator_count = -1;
    expect_of_lists(MIQP_INVALID_SIZE, "indicator_count");
    t.problem.indicator_count = 4;
    expect_of_lists(MIQP_INVALID_SIZE, "indicator_count");
    t.problem.indicators = NULL;
    expect_of_lists(MIQP_MISSING_ARRAY, "indicators");
    indicators[1].row = 2;
    CHECK(expect_of_lists(MIQP_UNSUPPORTED, "must be linear").row == 2);
    t.row_upper[1] = 5;
    CHECK(expect_of_lists(MIQP_UNSUPPORTED, "one finite side").row == 1);
}

static void lists_are_solved_and_left_untouched(void)
{
    static unsigned char model_before[sizeof t], entries_before[sizeof entries];
    static unsigned char indicators_before[sizeof indicators];
    static const miqp_method methods[] = {MIQP_AUTO, MIQP_LOWRANK, MIQP_SDP, MIQP_BRANCHCUT};
    start_with_lists();
    memcpy(model_before, &t, sizeof t);
    memcpy(entries_before, entries, sizeof entries);
    memcpy(indicators_before, indicators, sizeof indicators);
    for (size_t k = 0; k < sizeof methods / sizeof *methods; k++) {
        options.method = methods[k];
        miqp_result result = miqp_solve(&t.problem, &options, x);
        context("%s: %s", miqp_method_name(methods[k]), result.message);
        CHECK(result.status == MIQP_OPTIMAL && result.objective == 0 && allocations == 0);
        CHECK(x[0] == 2 && x[1] == -1 && x[2] == 1 && x[SWITCH] == 0);
        CHECK(!memcmp(model_before, (const unsigned char *)&t, sizeof t));
        CHECK(!memcmp(entries_before, (const unsigned char *)entries, sizeof entries));
        CHECK(!memcmp(indicators_before, indicators, sizeof indicators));
    }
}

/* The same model in dense arrays, for brute force. */
static double optimum_of_lists(void)
{
    miqp_real Q[N * N] = {[0] = 2, [N + 2] = 2}, c[N] = {-6, 0, 0, 2},
                    product[N * N] = {[N + 2] = 2};
    miqp_real A[3 * N] = {1, 1, 0, 0, 1};
    const miqp_real *row_Q[] = {NULL, NULL, product};
    miqp_problem dense = t.problem;
    dense.Q = Q;
    dense.c = c;
    dense.A = A;
    dense.row_Q = row_Q;
    return brute_force(&dense);
}

/* An indicator's side is a coefficient inside, and must follow all the same. */
static void lists_follow_changed_sides(void)
{
    static char memory[1 << 23];
    for (int way = 0; way < 4; way++) {
        start_with_lists();
        t.problem.indicator_count = way / 2 ? 2 : 0;
        miqp_solver *solver = (way % 2 ? miqp_branchcut_init : miqp_solver_init)(
            memory, sizeof memory, &t.problem, NULL, NULL);
        for (int round = 0; round < 40; round++) {
            t.row_upper[0] = pick(0, 7) ? (miqp_real)pick(-2, 4) : INFINITY;
            t.row_lower[0] =
                isfinite(t.row_upper[0]) && pick(0, 2) == 0 ? t.row_upper[0] : -INFINITY;
            t.row_lower[1] = (miqp_real)pick(0, 6);
            t.row_lower[2] = (miqp_real)pick(-1, 1);
            double optimum = optimum_of_lists();
            miqp_result result = miqp_solver_solve(solver, x);
            context("way %d, round %d: %s", way, round, result.message);
            CHECK(result.status == (isinf(optimum) ? MIQP_INFEASIBLE : MIQP_OPTIMAL));
            CHECK_NEAR(result.objective, optimum, 0);
        }
    }
}

static void an_update_cannot_spoil_an_indicator(void)
{
    static char memory[1 << 23];
    start_with_lists();
    t.kind[SWITCH] = MIQP_INTEGER;
    t.lower[SWITCH] = 0;
    miqp_solver *solver = miqp_solver_init(memory, sizeof memory, &t.problem, NULL, NULL);
    CHECK(miqp_solver_solve(solver, x).status == MIQP_OPTIMAL);
    t.upper[SWITCH] = 2;
    miqp_result result = miqp_solver_solve(solver, x);
    CHECK(result.status == MIQP_INVALID_VALUE && result.variable == SWITCH && !result.found);
    t.upper[SWITCH] = 1;
    t.row_upper[1] = 5;
    result = miqp_solver_solve(solver, x);
    CHECK(result.status == MIQP_UNSUPPORTED && result.row == 1 && !result.found);
    t.row_upper[1] = INFINITY;
    result = miqp_solver_solve(solver, x);
    CHECK(result.status == MIQP_OPTIMAL && result.objective == 0);
}

static void statuses_and_methods_have_names(void)
{
    miqp_result zeroed = {0};
    CHECK(!strcmp(miqp_status_name(zeroed.status), "unsolved"));
    CHECK(!strcmp(miqp_status_name(MIQP_OUT_OF_MEMORY), "out of memory"));
    CHECK(!strcmp(miqp_status_name((miqp_status)9), "unknown"));
    CHECK(!strcmp(miqp_method_name(MIQP_SDP), "sdp"));
    CHECK(!strcmp(miqp_method_name(MIQP_BRANCHCUT), "branchcut"));
    CHECK(!strcmp(miqp_method_name((miqp_method)(MIQP_BRANCHCUT + 1)), "unknown"));
}

int main(void)
{
    RUN(the_unspoilt_problem_is_solved);
    RUN(coefficients_must_be_finite);
    RUN(bounds_must_not_be_nan);
    RUN(sizes_and_arrays_are_checked);
    RUN(domains_and_sets_are_checked);
    RUN(options_are_checked);
    RUN(empty_ranges_are_infeasible);
    RUN(numbers_beyond_the_arithmetic_are_named);
    RUN(tiny_problems_are_solved);
    RUN(memory_that_is_lacking_is_named);
    RUN(any_alignment_works_at_the_exact_size);
    RUN(the_solver_outlives_bad_updates);
    RUN(entries_are_checked);
    RUN(entries_that_overflow_are_refused);
    RUN(indicators_are_checked);
    RUN(lists_are_solved_and_left_untouched);
    RUN(lists_follow_changed_sides);
    RUN(an_update_cannot_spoil_an_indicator);
    RUN(statuses_and_methods_have_names);
    return finish();
}
