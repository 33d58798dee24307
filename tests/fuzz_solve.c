/* libFuzzer on miqp_solve: the bytes spell a small problem, sound or not, and its options. Any
 * ending is allowed but a crash, a hang, a point that is not feasible, or a bound that is not valid.
 * Run it with `make fuzz-solve`. */
#include "problems.h"

enum { FUZZ_N = 5, FUZZ_M = 3, FUZZ_BEST = 3, FUZZ_WORK = 200000, ODD_NUMBERS = 16 };

static const uint8_t *next_byte, *last_byte;
static int has_odd_number;

/* 0 to count - 1; 0 once the bytes have run out. */
static int choose(int count)
{
    return next_byte < last_byte ? *next_byte++ % count : 0;
}

/* Mostly quarters from -4 to 4. */
static miqp_real number(void)
{
    static const double odd[ODD_NUMBERS] = {INFINITY, -INFINITY, NAN,  1e20,   -1e30, 1e19,
                                            1e9,      -1e9,      1e-9, -1e-30, 1e300, 5e-324,
                                            0.1,      1e6,       4e15, -1e16};
    int byte = choose(256);
    has_odd_number |= byte >= 256 - ODD_NUMBERS;
    return (miqp_real)(byte >= 256 - ODD_NUMBERS ? odd[255 - byte] : ((byte + 16) % 33 - 16) / 4.0);
}

static void read_numbers(miqp_real *to, int count)
{
    for (int k = 0; k < count; k++)
        to[k] = number();
}

static miqp_options read_options(void)
{
    miqp_options options = {.work_limit = FUZZ_WORK};
    options.method = (miqp_method)choose(MIQP_BRANCHCUT + 1);
    int relaxation = choose(32);
    options.relaxation = (miqp_relaxation)(relaxation <= MIQP_RELAX_LOWRANK ? relaxation : 0);
    options.best_count = choose(FUZZ_BEST + 1);
    options.no_heuristics = choose(2);
    options.ellipsoid = choose(4);
    options.order = choose(5);
    options.node_store = choose(32);
    options.cut_pool = choose(32);
    options.warm_store = choose(4);
    options.has_cutoff = choose(4) == 1;
    options.cutoff = options.has_cutoff ? number() : 0;
    return options;
}

static void read_problem(instance *t, miqp_sos *set, int *members)
{
    miqp_problem *p = &t->problem;
    random_instance(t, 0, LINEAR, ALL_DOMAINS); /* for its pointers */
    int n = p->n = choose(FUZZ_N + 1);
    p->m = choose(FUZZ_M + 1);
    p->maximize = choose(2);
    p->interval_count = n ? choose(4) : 0;
    p->sos_count = n && choose(4) == 1;
    p->constant = number();
    for (int i = 0; i < n; i++) {
        t->kind[i] = (miqp_kind)choose(MIQP_SEMIINTEGER + 1);
        t->lower[i] = number() - 1;
        t->upper[i] = number() + 1;
    }
    read_numbers(t->c, n);
    read_numbers(t->Q, n * n);
    for (int k = 0; k < p->m; k++) {
        t->row_lower[k] = choose(2) ? number() : (miqp_real)-INFINITY;
        t->row_upper[k] = choose(2) ? (miqp_real)INFINITY : number();
        t->row_Q[k] = choose(4) == 1 ? t->row_Q_entries[k] : NULL;
        read_numbers(t->A + k * n, n);
        read_numbers(t->row_Q_entries[k], t->row_Q[k] ? n * n : 0);
    }
    for (int k = 0; k < p->interval_count; k++) {
        t->intervals[k].variable = choose(n);
        t->intervals[k].lower = number();
        t->intervals[k].upper = t->intervals[k].lower + (miqp_real)choose(4);
    }
    p->sos = set;
    set->type = 1 + choose(2);
    set->count = n ? choose(n + 1) : 0;
    set->variables = members;
    for (int k = 0; k < set->count; k++)
        members[k] = choose(n);
}

static int suits_brute_force(const miqp_problem *p)
{
    int has_reals = 0, has_quadratic_row = 0;
    for (int i = 0; i < p->n; i++)
        has_reals |= p->kind[i] == MIQP_CONTINUOUS || p->kind[i] == MIQP_SEMICONTINUOUS;
    for (int k = 0; k < p->m; k++)
        has_quadratic_row |= p->row_Q[k] != NULL;
    return !has_odd_number && !(has_reals && has_quadratic_row) && p->n + p->m <= FUZZ_N + 1;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static instance t;
    miqp_real x[FUZZ_BEST * FUZZ_N];
    miqp_sos set;
    int members[FUZZ_N];
    next_byte = data;
    last_byte = data + size;
    has_odd_number = 0;
    miqp_options options = read_options();
    read_problem(&t, &set, members);

    miqp_result result = miqp_solve(&t.problem, &options, x);
    double sense = t.problem.maximize ? -1 : 1;
    context("%s: %s", miqp_method_name(result.method), result.message);
    CHECK(result.status != MIQP_UNSOLVED && result.message);
    CHECK(result.status >= MIQP_INVALID_SIZE || sense * result.bound <= sense * result.objective);
    CHECK(result.found || result.status != MIQP_OPTIMAL);
    if (result.status < MIQP_INVALID_SIZE && suits_brute_force(&t.problem))
        check_bracket(&t.problem, result, x, brute_force(&t.problem));
    if (checks_failed) {
        printf("objective %.17g, bound %.17g\n", (double)result.objective, (double)result.bound);
        fflush(stdout);
        abort();
    }
    return 0;
}
