/* AMPL's protocol: the call, its options and the .sol file. Pyomo's side is in examples/python/. */
#define SCRATCH BUILD "/test_cli_ampl."
#include "test_cli.h"

#define STUB SCRATCH "stub"

/* Minimise x0^2 + x1 with x0 + x1 >= 2, within the given bounds. */
#define NL(first_line, integers, bounds)                                                           \
    first_line "\n 2 1 1 0 0\n 0 1\n 0 0\n 0 1 0\n 0 0 0 1\n 0 0 0 0 " integers "\n 2 1\n 0 0\n"   \
               " 0 0 0 0 0\nC0\nn0\nO0 0\no5\nv0\nn2\nr\n2 2\nb\n" bounds                          \
               "k1\n1\nJ0 2\n0 1\n1 1\nG0 1\n1 1\n"
#define CONTINUOUS NL("g3 1 1 0", "0", "3\n3\n")

static char *sol;

/* Returns the .sol file from its options on, or "" if there is none. */
static const char *call(const char *nl, const char *arguments)
{
    save(STUB ".nl", nl);
    save(STUB ".sol", "");
    run(arguments);
    load(&sol, STUB ".sol");
    const char *options = strstr(sol, "\n\nOptions\n");
    return options ? options + strlen("\n\nOptions\n") : "";
}

static void check_numbers(const char *text, const double *expected, int count, const char *ending)
{
    char *end = NULL;
    for (int k = 0; k < count; k++, text = end)
        CHECK_NEAR(strtod(text, &end), expected[k], 1e-6);
    CHECK(!strcmp(text, ending));
}

static void a_continuous_optimum_comes_with_duals(void)
{
    const double expected[] = {3, 1, 1, 0, 1, 1, 2, 2, 1, 0.5, 1.5};
    const char *calls[] = {STUB " -AMPL", STUB ".nl -AMPL"};
    for (int k = 0; k < LENGTH(calls); k++) {
        check_numbers(call(CONTINUOUS, calls[k]), expected, LENGTH(expected), "\nobjno 0 0\n");
        CHECK(strstr(sol, "miqp " MIQP_VERSION ": optimal; objective 1.75;") == sol);
        CHECK(!*out && !*err);
    }
}

static void the_options_of_the_header_come_back(void)
{
    const double expected[] = {5, 0, 3, 0, 1, 0, 2, 2, 0.125, 1, 1};
    check_numbers(call(NL("g3 0 3 0 0.125", "1", "2 1\n3\n"), STUB " -AMPL"), expected,
                  LENGTH(expected), "\nobjno 0 0\n");
}

static void each_end_has_its_number(void)
{
    const char *no_point = "3\n1\n1\n0\n1\n0\n2\n0\nobjno 0 200\n";
    CHECK(!strcmp(call(NL("g3 1 1 0", "0", "1 0\n1 0\n"), STUB " -AMPL"), no_point));
    CHECK(!strcmp(call(CONTINUOUS, STUB " -AMPL cutoff=1"), no_point));
    CHECK(strstr(call(CONTINUOUS, STUB " -AMPL work_limit=1"), "objno 0 4"));
    const char *falling = "g3 1 1 0\n 1 0 1 0 0\n 0 0\n 0 0\n 0 0 0\n 0 0\n 0 0 0 0 0\n 0 1\n 0 0\n"
                          " 0 0 0 0 0\nO0 0\nn0\nb\n3\nG0 1\n0 1\n";
    CHECK(strstr(call(falling, STUB " -AMPL"), "objno 0 300\n"));
}

static void options_come_from_the_environment_and_the_arguments(void)
{
    CHECK(!setenv("miqp_options", "timelim 10  cutoff = 1 outlev=\"1\"", 1));
    CHECK(strstr(call(CONTINUOUS, STUB " -AMPL"), "objno 0 200\n") && strstr(out, "miqp "));
    CHECK(strstr(call(CONTINUOUS, STUB " -AMPL cutoff 2 outlev=False"), "objno 0 0\n") && !*out);
    CHECK(!unsetenv("miqp_options"));
}

static void errors_exit_with_2_and_a_cause(void)
{
    const char *cases[][2] = {
        {STUB " -AMPL speed=9", "unknown option 'speed'"},
        {STUB " -AMPL gap", "needs a value"},
        {STUB " -AMPL gap=wide", "'wide'"},
        {"-AMPL " STUB, "must come second"},
        {SCRATCH "absent -AMPL", "absent.nl: cannot read"},
    };
    save(STUB ".nl", CONTINUOUS);
    for (int k = 0; k < LENGTH(cases); k++)
        CHECK(run(cases[k][0]) == 2 && strstr(err, cases[k][1]));
}

static void the_other_calls_of_the_protocol_answer(void)
{
    CHECK(run("-v") == 0 && !strcmp(out, "miqp " MIQP_VERSION "\n"));
    CHECK(run("-=") == 0 && strstr(out, "miqp_options"));
    save(STUB ".nl", CONTINUOUS);
    CHECK(run("- --json <" STUB ".nl") == 0);
    CHECK_NEAR(field(out, "objective"), 1.75, 1e-9);
}

int main(void)
{
    RUN(a_continuous_optimum_comes_with_duals);
    RUN(the_options_of_the_header_come_back);
    RUN(each_end_has_its_number);
    RUN(options_come_from_the_environment_and_the_arguments);
    RUN(errors_exit_with_2_and_a_cause);
    RUN(the_other_calls_of_the_protocol_answer);
    free(sol);
    free(out);
    free(err);
    return finish();
}
