/* soak [planted | ordinary] [COUNT [FIRST_SEED]] runs the trials of trials.h, or those of
 * planted_trials.h on either kind of model, and tabulates how the solves ended. To look at one
 * failure: MIQP_VERBOSE=1 soak [planted | ordinary] 1 SEED. */
#include "planted_trials.h"

static void (*try_large)(planted_trial *, int); /* NULL for the trials of trials.h */
static int count = 1000000, first_seed, failed_seeds;

static void no_answer_is_wrong(void)
{
    static trial small;
    static planted_trial large;
    int failed_checks = 0;
    for (int seed = first_seed; seed - first_seed < count; seed++) {
        checks_made = checks_failed = 0; /* so that every failing seed is shown */
        if (try_large) {
            try_large(&large, seed);
        } else {
            draw_any_trial(&small, seed);
            try_methods(&small);
        }
        failed_seeds += checks_failed > 0;
        failed_checks += checks_failed;
        fflush(stdout);
    }
    checks_failed = failed_checks;
}

static void print_endings(void)
{
    printf("| Method | Proven | Refused | Work limit | Memory limit | Numerical |\n");
    printf("|---|---|---|---|---|---|\n");
    for (int method = 0; method < METHODS; method++)
        printf("| %s | %ld | %ld | %ld | %ld | %ld |\n", miqp_method_name((miqp_method)method),
               answers(method), endings[method][MIQP_UNSUPPORTED], endings[method][MIQP_WORK_LIMIT],
               endings[method][MIQP_MEMORY_LIMIT], endings[method][MIQP_NUMERICAL]);
}

static void print_verdicts(const char *name, const long *counts)
{
    if (counts[PROVEN] + counts[REFUSED] + counts[LIMITED] + counts[NUMERICAL] + counts[WRONG] == 0)
        return;
    printf("| %s |", name);
    for (int verdict = 0; verdict < VERDICTS; verdict++)
        printf(" %ld |", counts[verdict]);
    printf("\n");
}

static void print_tally(void)
{
    printf("| Solves | Proven | Refused | At a limit | Numerical | Wrong |\n");
    printf("|---|---|---|---|---|---|\n");
    for (int family = 0; family < ALL_FAMILIES; family++)
        print_verdicts(family_name(family), tally.by_family[family]);
    for (int method = 0; method < METHODS; method++)
        print_verdicts(miqp_method_name((miqp_method)method), tally.by_method[method]);
    for (int way = 0; way < WAYS; way++)
        print_verdicts(way_name(way), tally.by_way[way]);
}

int main(int argc, char **argv)
{
    char *end = NULL;
    if (argc > 1 && strcmp(argv[1], "planted") == 0)
        try_large = try_planted;
    if (argc > 1 && strcmp(argv[1], "ordinary") == 0)
        try_large = try_ordinary;
    int has_kind = try_large != NULL;
    if (has_kind)
        count = 100000;
    for (int k = 1; k + has_kind < argc; k++) {
        const char *word = argv[k + has_kind];
        long value = strtol(word, &end, 10);
        if (k > 2 || *end || end == word || value < 0 || value > 1000000000) {
            fprintf(stderr, "usage: soak [planted | ordinary] [COUNT [FIRST_SEED]], each from 0 to "
                            "1000000000\n");
            return 2;
        }
        *(k == 1 ? &count : &first_seed) = (int)value;
    }
    RUN(no_answer_is_wrong);
    printf("%d problems in %s from seed %d, %d with a wrong answer\n\n", count,
           IS_FLOAT ? "float" : "double", first_seed, failed_seeds);
    if (try_large)
        print_tally();
    else
        print_endings();
    return finish();
}
