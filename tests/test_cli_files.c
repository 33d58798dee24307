/* The program on files as other tools write them. Each value is that of the file's writer, or
 * follows by enumeration. */
#define SCRATCH BUILD "/test_cli_files."
#include "test_cli.h"

typedef struct {
    const char *arguments;
    double optimum;
    const char *warning; /* NULL: there is none */
} Case;

static void check_cases(const Case *cases, int count)
{
    for (const Case *c = cases; c < cases + count; c++) {
        char arguments[256];
        snprintf(arguments, sizeof arguments, "--json --quiet " FILES "%s", c->arguments);
        CHECK(run(arguments) == 0 && has_status("optimal"));
        CHECK_NEAR(field(out, "objective"), c->optimum, 1e-9);
        CHECK(c->warning ? strstr(err, c->warning) != NULL : !*err);
    }
}

static void models_are_read_as_their_writers_mean(void)
{
    const Case cases[] = {
        {"gurobi-fixed-binary-fx-then-bv.mps", 0, NULL},
        {"gurobi-lazycons-level.mps --gap 1e-11", -13.5, NULL},
        {"gurobi-hyphen-name.lp", 2.0 / 3, "'BRK-B' as one name"},
        {"xpress-sos-row.lp", -5.1, NULL},
        {"xpress-sets-section.mps", -5.1, NULL},
        {"xpress-semi-continuous-threshold.lp", -17.675, NULL},
        {"cplex-indicator-equivalence-ff.mps", -24.025, NULL},
        {"pulp-sense-comment-maximize.mps", 9, "as PuLP means"},
        {"qmatrix-one-triangle.mps", -3.6, "needs both triangles"},
        {"bound-given-twice.mps", -15, "upper bound twice"},
        {"unindented-variable-named-gen.lp", 2, "'gen' as the variable"},
    };
    check_cases(cases, LENGTH(cases));
}

static void graphs_and_qubos_are_read_as_people_hold_them(void)
{
    const Case cases[] = {
        {"mqlib-qubo.txt --format qubo", -11, "--maximize"},
        {"mqlib-qubo.txt --format qubo --maximize --off-diagonal twice", 16, NULL},
        {"upper-triangle.qubo", -11, "--off-diagonal once"},
        {"upper-triangle.qubo --minimize --off-diagonal=once", -5, NULL},
        {"qbsolv-program-line.qubo", -5, NULL},
        {"dimod-coo.qubo", -2.319357, NULL},
        {"or-library-bqp.txt --instance 1", 16, "--minimize"},
        {"qubo-matrix.csv", -11, "--maximize"},
        {"dimacs-edges.col --format maxcut", 6, NULL},
        {"matrix-market-graph.mtx", 17, "as a graph to cut"},
        {"headerless-zero-based-edges.txt", 6, "indices from 0"},
        {"lattice-commas-without-blanks.lattice", 1, NULL},
        {"assignment.dat", 287, NULL},
    };
    check_cases(cases, LENGTH(cases));
}

static void choices_that_do_not_fit_are_refused(void)
{
    const char *cases[][2] = {
        {FILES "upper-triangle.qubo --maximize --minimize", "not both"},
        {FILES "upper-triangle.qubo --off-diagonal 2", "once, twice"},
        {FILES "upper-triangle.qubo --instance 2", "no instance 2"},
        {FILES "or-library-bqp.txt --instance 2", "no instance 2"},
        {FILES "dimacs-edges.col --off-diagonal once", "for a QUBO"},
        {FILES "lattice-commas-without-blanks.lattice --maximize", "always minimises"},
    };
    for (int k = 0; k < LENGTH(cases); k++)
        CHECK(run(cases[k][0]) == 2 && strstr(err, cases[k][1]));
}

static void refusals_name_their_cause(void)
{
    CHECK(run(FILES "sdpa-integer-section.dat-s") == 2 && strstr(err, ":8: integer variables"));
    CHECK(run(FILES "gurobi-multi-objective.mps") == 2 && strstr(err, ":3: multiple objectives"));
}

static void files_of_version_0_1_still_open(void)
{
    const Case cases[] = {
        {"version-0.1.lp", 22, NULL},
        {"version-0.1.mps", 22, NULL},
    };
    check_cases(cases, LENGTH(cases));
    CHECK(run(FILES "version-0.1.mps --json --node-limit 1 --no-heuristics --start " FILES
                    "version-0.1.sol") == 0);
    CHECK(field(out, "objective") == 22 && !*err);
}

/* bench/formats.py hands such files to Gurobi and CPLEX themselves. */
static void written_files_keep_to_what_all_solvers_read(void)
{
    const struct {
        const char *source, *target, *part;
        double optimum;
    } cases[] = {
        {"write-constant.lp", "lp", " + 7 Constant + [", 6},
        {"write-name-e.lp", "lp", " - 3 _E - 1 y", -8},
        {"write-semi-integer.lp", "mps", " SC BND       x         8\n", 3},
        {"write-indicator.lp", "lp", " off: b = 0 -> + 1 x <= 0\n", -5},
        {"write-indicator.lp", "mps", "INDICATORS\n IF off       b         0\n", -5},
    };
    for (int k = 0; k < LENGTH(cases); k++) {
        char path[256], arguments[512];
        snprintf(path, sizeof path, SCRATCH "%s", cases[k].target);
        snprintf(arguments, sizeof arguments, FILES "%s --write %s", cases[k].source, path);
        CHECK(run(arguments) == 0);
        load(&out, path);
        CHECK(strstr(out, cases[k].part));
        snprintf(arguments, sizeof arguments, "%s --json", path);
        CHECK(run(arguments) == 0 && has_status("optimal"));
        CHECK_NEAR(field(out, "objective"), cases[k].optimum, 1e-9);
    }
}

/* Each is the least of x^2 - 6x + 4b over a free x and a binary b, also once it is written. */
static void indicators_need_no_bounds(void)
{
    const struct {
        const char *rows;
        double optimum;
    } cases[] = {
        {"b = 0 -> x <= 0", -5},      {"b = 0 -> x = 2", -8},
        {"b = 0 -> 1 <= x <= 2", -8}, {"b = 0 -> 4 <= x <= 7", -8},
        {"b = 0 -> x >= 1e30", -5},   {"b = 1 -> x >= 4\n b = 0 -> x <= 0", -4},
    };
    const char *runs[] = {SCRATCH "lp --json", SCRATCH "mps --json",
                          SCRATCH "lp --json --start " SCRATCH "mst"};
    save(SCRATCH "mst", "b 1\n");
    for (int k = 0; k < LENGTH(cases); k++) {
        char text[256];
        snprintf(text, sizeof text, "min\n x^2 - 6 x + 4 b\nst\n %s\nbounds\n x free\nbin\n b\nend",
                 cases[k].rows);
        save(SCRATCH "lp", text);
        CHECK(run(SCRATCH "lp --write " SCRATCH "mps") == 0);
        for (int r = 0; r < LENGTH(runs); r++) {
            CHECK(run(runs[r]) == 0 && has_status("optimal") && !strstr(err, "not feasible"));
            CHECK_NEAR(field(out, "objective"), cases[k].optimum, 1e-6);
        }
    }
}

/* The least of x^2 - 6x + 4b again, where bounds give an M. */
static void activeset_and_the_bounds_take_indicators(void)
{
    const struct {
        const char *rows;
        double optimum, relaxed;
    } cases[] = {
        {"b = 0 -> x <= 0", -5, -7.84},                   /* x <= 10 b */
        {"b = 0 -> x = 2", -8, -8.5625},                  /* x <= 2 + 8 b */
        {"b = 0 -> x = 5", -5, -7.56},                    /* x >= 5 - 5 b */
        {"b = 1 -> x >= 4\n b = 0 -> x <= 0", -4, -7.84}, /* and x >= 4 b, which is slack */
    };
    for (int k = 0; k < LENGTH(cases); k++) {
        char text[256];
        snprintf(text, sizeof text,
                 "min\n x^2 - 6 x + 4 b\nst\n %s\nbounds\n x <= 10\nbin\n b\nend", cases[k].rows);
        save(SCRATCH "lp", text);
        CHECK(run(SCRATCH "lp --json --method activeset") == 0 && has_status("optimal"));
        CHECK_NEAR(field(out, "objective"), cases[k].optimum, 1e-9);
        CHECK(run(SCRATCH "lp --json --bound continuous") == 0);
        CHECK_NEAR(field(out, "bound"), cases[k].relaxed, 1e-6);
    }
}

static void other_solvers_starts_are_taken(void)
{
    CHECK(run(FILES "cplex-xml-start.lp --json --start " FILES "cplex-xml-start.sol") == 0 &&
          !*err);
    CHECK_NEAR(field(out, "objective"), -16.775, 1e-9);
    CHECK(run(FILES "gurobi-integers-only-start.lp --json --start " FILES
                    "gurobi-integers-only-start.mst") == 0 &&
          !*err);
    CHECK_NEAR(field(out, "objective"), -9.5, 1e-9);

    save(SCRATCH "mst", "x 9\n");
    CHECK(run(FILES "gurobi-integers-only-start.lp --json --start " SCRATCH "mst") == 0);
    CHECK(strstr(err, "not feasible") && has_status("optimal"));
    CHECK_NEAR(field(out, "objective"), -9.5, 1e-9);
}

/* A subset sum with one planted point, which a few nodes do not find. Its y, the number of picks,
 * is not 0, so a start that lists the picks alone is feasible only once it is completed. */
static void a_start_of_integers_is_completed(void)
{
    enum { PICKS = 40 };
    FILE *model = fopen(SCRATCH "lp", "w"), *start = fopen(SCRATCH "mst", "w");
    unsigned state = 1, sum = 0;
    if (!CHECK(model && start))
        return;
    fputs("min\n y\nst\n", model);
    for (int i = 0; i < PICKS; i++) {
        state = state * 1664525U + 1013904223U;
        sum += i % 2 ? state >> 8 : 0;
        fprintf(model, " + %u x%d", state >> 8, i);
        fprintf(start, "x%d %s\n", i, i % 2 ? "0.9999999" : "0");
    }
    fprintf(model, " = %u\n - y", sum);
    for (int i = 0; i < PICKS; i++)
        fprintf(model, " + x%d", i);
    fputs(" = 0\nbin\n", model);
    for (int i = 0; i < PICKS; i++)
        fprintf(model, " x%d", i);
    fputs("\nend\n", model);
    CHECK(!fclose(model) && !fclose(start));

    CHECK(run(SCRATCH "lp --json --node-limit 10 --no-heuristics") == 0 &&
          strstr(out, "\"x\": null"));
    CHECK(run(SCRATCH "lp --json --node-limit 10 --no-heuristics --start " SCRATCH "mst") == 0);
    CHECK(has_status("limit") && field(out, "nodes") <= 10);
    CHECK_NEAR(field(out, "objective"), PICKS / 2.0, 1e-9);
    CHECK(field(out, "bound") < PICKS / 2.0); /* not the bound of the completion */
}

int main(void)
{
    RUN(models_are_read_as_their_writers_mean);
    RUN(graphs_and_qubos_are_read_as_people_hold_them);
    RUN(choices_that_do_not_fit_are_refused);
    RUN(refusals_name_their_cause);
    RUN(files_of_version_0_1_still_open);
    RUN(written_files_keep_to_what_all_solvers_read);
    RUN(indicators_need_no_bounds);
    RUN(activeset_and_the_bounds_take_indicators);
    RUN(other_solvers_starts_are_taken);
    RUN(a_start_of_integers_is_completed);
    free(out);
    free(err);
    return finish();
}
