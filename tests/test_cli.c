/* The command-line contract, on the built program. */
#define _POSIX_C_SOURCE 200809L
#define SCRATCH BUILD "/test_cli."
#include "test_cli.h"

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

/* The optimum is -8 at (1, -1), then -5 at (1, 0), by enumeration of the nine points. */
#define TERNARY                                                                                    \
    "min\n -2 a + b + [ -6 a^2 + 12 a*b + 8 b^2 ] / 2\nbounds\n -1 <= a <= 1\n -1 <= b <= 1\n"     \
    "gen\n a b\nend\n"

/* A dense max-cut problem that takes hours to prove. */
static void save_hard_problem(void)
{
    const int n = 300;
    FILE *file = fopen(SCRATCH "hard", "w");
    unsigned state = 1;
    if (!CHECK(file))
        return;
    fprintf(file, "%d %d\n", n, n * (n - 1) / 2);
    for (int i = 1; i <= n; i++)
        for (int j = i + 1; j <= n; j++) {
            state = state * 1664525U + 1013904223U;
            fprintf(file, "%d %d %d\n", i, j,
                    2 * (int)(state >> 28) - 15); /* mean 0, or it is easy */
        }
    fclose(file);
}

static void json_holds_the_answer(void)
{
    save(SCRATCH "LP", TERNARY);
    CHECK(run(SCRATCH "LP --json") == 0 && has_status("optimal") && !*err);
    CHECK(strstr(out, "\"objective\": -8, ") && strstr(out, "\"x\": {\"a\": 1, \"b\": -1}}\n"));
    CHECK_NEAR(field(out, "bound"), -8, 1e-5);
    CHECK(field(out, "nodes") >= 0 && field(out, "seconds") >= 0 && field(out, "work") >= 0);
    CHECK(run("--json --seed=3 --gap 0 --no-heuristics --threads 1 - <" SCRATCH "LP") == 0 &&
          field(out, "objective") == -8);

    CHECK(run(SCRATCH "LP --json --best 2") == 0);
    const char *first =
        strstr(out, "\"solutions\": [{\"objective\": -8, \"x\": {\"a\": 1, \"b\": -1}}, ");
    CHECK(first && field(strstr(first, "}}"), "objective") == -5);
    CHECK(run(SCRATCH "LP --json --bound sdp") == 0 && has_status("bound"));
    CHECK_NEAR(field(out, "bound"), -9, 1);
    CHECK(run(SCRATCH "LP --json --cutoff -9") == 0 && has_status("infeasible") && *err);
}

static void json_has_null_for_no_value_and_escapes_names(void)
{
    save(SCRATCH "lp", "min\n x\nbounds\n 0.2 <= x <= 0.8\ngen\n x\nend");
    CHECK(run(SCRATCH "lp --json") == 0 && has_status("infeasible"));
    CHECK(strstr(out, "\"objective\": null, \"bound\": null") && strstr(out, "\"x\": null}"));
    save(SCRATCH "lp", "max\n x\nend");
    CHECK(run(SCRATCH "lp --json") == 0 && has_status("unbounded"));
    save(SCRATCH "mps", "ROWS\n N c\nCOLUMNS\n a\"\\\xe9 c 1\n 007 c 1\nENDATA\n");
    CHECK(run(SCRATCH "mps --json") == 0 && strstr(out, "{\"a\\\"\\\\\xc3\xa9\": 0, \"007\": 0}"));
    CHECK(strstr(err, SCRATCH "mps:4: warning: "));
}

static void the_other_forms_are_solved(void)
{
    /* The inverse is [2 -1; -1 2] / 3, and the offset (-1/4, -1/2) gives 1/8. */
    save(SCRATCH "ils", "2\n1000.25 -0.5\n2 1\n1 2\n");
    save(SCRATCH "lattice", SAMPLE_LATTICE);
    const char *methods[] = {"auto", "lattice", "lowrank", "activeset"};
    for (int k = 0; k < LENGTH(methods); k++) {
        char arguments[256];
        snprintf(arguments, sizeof arguments, SCRATCH "ils --json --method %s", methods[k]);
        CHECK(run(arguments) == 0 && strstr(out, "{\"x0\": 1000, \"x1\": -1}"));
        CHECK_NEAR(field(out, "objective"), 0.125, 1e-12);
        snprintf(arguments, sizeof arguments, SCRATCH "lattice --json --method %s", methods[k]);
        CHECK(run(arguments) == 0 && strstr(out, "{\"x0\": 1, \"x1\": 1}"));
        CHECK_NEAR(field(out, "objective"), 10, 1e-9);
    }
    CHECK(run(SCRATCH "ils --json --bound continuous") == 0 && has_status("bound"));
    CHECK_NEAR(field(out, "x0"), 1000.25, sqrt(2e-6)); /* as far as the gap lets x0 stray */
    save(SCRATCH "lattice", "[[7 1] [6 1]]");
    CHECK(run(SCRATCH "lattice --json") == 0 && field(out, "objective") == 1);
    CHECK(run(SCRATCH "lattice --method sdp") == 2 && strstr(err, "shortest vector"));

    /* x0 x1 >= 1 and x1 >= 1/2, so x0 + 1000 x1 is least at (2, 1/2). */
    save(SCRATCH "dat-s", SAMPLE_SDPA);
    CHECK(run(SCRATCH "dat-s --json") == 0 && has_status("optimal"));
    CHECK_NEAR(field(out, "objective"), 502, 1e-3);
    CHECK_NEAR(field(out, "bound"), 502, 1e-3);
    CHECK_NEAR(field(out, "x1"), 0.5, 1e-4);
}

static void a_semidefinite_bound_is_proven_or_null(void)
{
    const double least_trace = 75000000.75, infimum = 2;
    CHECK(run(FILES "lyapunov-mixed-units.dat-s --json") == 0 && has_status("optimal"));
    CHECK(field(out, "bound") <= least_trace && least_trace <= field(out, "objective"));
    CHECK_NEAR(field(out, "objective"), least_trace, 1e-6 * least_trace);

    /* Its dual has no interior, so no bound can be proven. */
    CHECK(run(FILES "infimum-not-attained.dat-s --json") == 0 && has_status("limit"));
    CHECK(strstr(out, "\"bound\": null") && strstr(err, "strictly feasible"));
    CHECK(field(out, "objective") >= infimum);
    CHECK_NEAR(field(out, "objective"), infimum, 1e-3);
}

static void errors_exit_with_2_and_a_cause(void)
{
    const char *cases[][2] = {
        {"", "no file"},
        {SCRATCH "absent.lp", SCRATCH "absent.lp: cannot read"},
        {BUILD, "cannot read"},
        {SCRATCH "bad.lp --json", SCRATCH "bad.lp:3: "},
        {SCRATCH "lp " SCRATCH "lp", "one file"},
        {SCRATCH "lp --fast", "unknown flag"},
        {SCRATCH "lp --gap", "needs a value"},
        {SCRATCH "lp --gap 5", "below 1"},
        {SCRATCH "lp --time-limit -1", "negative"},
        {SCRATCH "lp --time-limit nan", "'nan'"},
        {SCRATCH "lp --best 0", "--best"},
        {SCRATCH "lp --method best", "lowrank"},
        {SCRATCH "lp --bound best", "diagonal-plus"},
        {SCRATCH "lp --format csv", "maxcut"},
        {SCRATCH "lp --write a.txt", ".mps"},
        {SCRATCH "lp --write " SCRATCH "absent/a.lp", "cannot write"},
        {SCRATCH "lp --start " SCRATCH "bad.lp", "no variable"},
        {SCRATCH "lp --method lattice", SCRATCH "lp:"},
        {SCRATCH "bad.ils", "positive definite"},
    };
    save(SCRATCH "lp", TERNARY);
    save(SCRATCH "bad.lp", "min\n x\n + * y\nend\n");
    save(SCRATCH "bad.ils", "2\n0 0\n1 2\n2 1\n");
    for (int k = 0; k < LENGTH(cases); k++)
        CHECK(run(cases[k][0]) == 2 && !*out && strstr(err, cases[k][1]));
}

static size_t longest_line(const char *text)
{
    size_t longest = 0;
    for (size_t length; *text; text += length + (text[length] != 0)) {
        length = strcspn(text, "\n");
        longest = length > longest ? length : longest;
    }
    return longest;
}

static void people_get_80_columns(void)
{
    save(SCRATCH "lp", TERNARY);
    CHECK(run("--help") == 0 && strstr(out, "--time-limit") && longest_line(out) <= 80);
    CHECK(run("--version") == 0 && !strcmp(out, "miqp " MIQP_VERSION "\n"));
    CHECK(run(SCRATCH "lp") == 0 && strstr(out, "status     optimal\nobjective  -8\n"));
    CHECK(strstr(err, "nodes") && longest_line(err) <= 80);
    CHECK(run(SCRATCH "lp --quiet") == 0 && !*err);
}

static void files_are_written_and_read_again(void)
{
    save(SCRATCH "lp", TERNARY);
    remove(SCRATCH "copy.mps");
    remove(SCRATCH "sol");
    remove(SCRATCH "svg");
    CHECK(run(SCRATCH "lp --write " SCRATCH "copy.mps") == 0 && !*out);
    CHECK(run(SCRATCH "copy.mps --solution " SCRATCH "sol --plot " SCRATCH "svg") == 0);
    load(&out, SCRATCH "sol");
    CHECK(!strcmp(out, "# Objective value = -8\na 1\nb -1\n"));
    load(&out, SCRATCH "svg");
    CHECK(strstr(out, ">best -8<") && strstr(out, "</svg>\n") && !strstr(out, "nan"));
}

static void limits_keep_the_best_point_and_a_bound(void)
{
    save_hard_problem();
    CHECK(run(SCRATCH "hard --json --work-limit 3e8 --solution " SCRATCH "sol") == 0 &&
          has_status("limit"));
    double best = field(out, "objective");
    CHECK(0 < best && best < field(out, "bound"));
    CHECK(run(SCRATCH "hard --json --work-limit 1e6 --no-heuristics --start " SCRATCH "sol") == 0);
    CHECK(has_status("limit") && field(out, "objective") >= best);
    CHECK(run(SCRATCH "hard --json --time-limit 0") == 0 && has_status("limit"));
}

static void ctrl_c_gives_the_state_so_far(void)
{
    int ends[2], status = 0;
    char line[256];
    save_hard_problem();
    if (!CHECK(!pipe(ends)))
        return;
    pid_t child = fork();
    if (!child) {
        if (dup2(ends[1], STDERR_FILENO) >= 0 && freopen(SCRATCH "out", "w", stdout))
            execl(BUILD "/miqp", "miqp", SCRATCH "hard", "--json", "--time-limit", "60",
                  (char *)NULL);
        _exit(1);
    }
    close(ends[1]);
    FILE *progress = fdopen(ends[0], "r");
    if (!CHECK(child > 0 && progress))
        return;
    CHECK(fgets(line, sizeof line, progress) && !kill(child, SIGINT)); /* it is solving by now */
    CHECK(waitpid(child, &status, 0) == child && exit_code(status) == 0 && has_status("limit"));
    CHECK(field(out, "seconds") < 50 && field(out, "objective") < field(out, "bound"));
    fclose(progress);
}

int main(void)
{
    RUN(json_holds_the_answer);
    RUN(json_has_null_for_no_value_and_escapes_names);
    RUN(the_other_forms_are_solved);
    RUN(a_semidefinite_bound_is_proven_or_null);
    RUN(errors_exit_with_2_and_a_cause);
    RUN(people_get_80_columns);
    RUN(files_are_written_and_read_again);
    RUN(limits_keep_the_best_point_and_a_bound);
    RUN(ctrl_c_gives_the_state_so_far);
    free(out);
    free(err);
    return finish();
}
