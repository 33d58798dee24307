/* The forms of graphs and QUBOs, and QAPLIB, each against the LP file that it stands for. */
#include "test_readers.h"

typedef struct {
    const char *format, *text, *twin;
    const char *warning; /* NULL: there is none */
} Twins;

static void check_twins(const Twins *cases, int count)
{
    for (const Twins *c = cases; c < cases + count; c++) {
        CHECK(parse(&other, "lp", c->twin) && parse(&model, c->format, c->text) &&
              same_problem(&model, &other));
        CHECK(c->warning ? has_warning(&model, c->warning) : !model.text.warning_count);
    }
}

#define WEIGHTED_CUT "max\n 999 a + 1002 b + c - 2000 a*b - 4 b*c + 2 a*c\nbin\n a b c"
#define PATH_CUT "max\n a + 2 b + c - 2 a*b - 2 b*c\nbin\n a b c"
#define TRIANGLE_CUT "max\n 2 a + 2 b + 2 c - 2 a*b - 2 b*c - 2 a*c\nbin\n a b c"
#define MARKET "%%MatrixMarket matrix "

static void graphs(void)
{
    const Twins cases[] = {
        {"maxcut", SAMPLE_MARKET, WEIGHTED_CUT, NULL},
        {"maxcut", SAMPLE_DIMACS, WEIGHTED_CUT, NULL},
        {"edges", SAMPLE_EDGES, WEIGHTED_CUT, NULL},
        {NULL, SAMPLE_MARKET, WEIGHTED_CUT, "as a graph to cut"},
        {NULL, SAMPLE_DIMACS, WEIGHTED_CUT, "as a graph to cut"},
        {NULL, SAMPLE_EDGES, WEIGHTED_CUT, "indices from 0"},
        {NULL, "from,to,weight\n1,2,1000\n2,3,2\n1,3,-1\n,,\n", WEIGHTED_CUT, "indices from 1"},
        {NULL, "\"1\",\"2\"\n\"2\",\"3\"\n", PATH_CUT, "indices from 1"},
        {NULL, "0 1 {'weight': 1000}\n1 2 {'weight': 2}\n0 2 {'weight': -1}", WEIGHTED_CUT,
         "from 0"},
        {NULL, "0 1 {}\n1 2 {}\n", PATH_CUT, "indices from 0"},
        {NULL, "3 2\n0 1\n1 2\n", PATH_CUT, "all count from 0"},
        {NULL, "1 2\n2 3\n1 3\n", TRIANGLE_CUT, "no line 'n m'"},
        {NULL, "3 2\n1 2\n2 3\n", PATH_CUT, NULL},
        {"maxcut", "p edge 3 2\n3 2\n1 2\n2 3\n", PATH_CUT, "as a title"},
        {"edges", "3 2\n1 2\n1 3\n", TRIANGLE_CUT, NULL},
        {"maxcut", "p edge 3 3\ne 1 2\ne 2 1\ne 2 3\n", PATH_CUT, "counts once"},
        {"maxcut", MARKET "coordinate pattern general\n3 3 4\n1 2\n2 1\n2 3\n3 2", PATH_CUT, NULL},
        {"maxcut", MARKET "coordinate pattern general\n3 3 2\n1 2\n3 2", PATH_CUT, NULL},
        {"maxcut", "0 1 0\n1 0 1\n0 1 0\n", PATH_CUT, "3 by 3 matrix"},
    };
    check_twins(cases, LENGTH(cases));
}

#define ONCE "min\n - 3 a - b + 1000 a*b\nbin\n a b"
#define TWICE "min\n - 3 a - b + 2000 a*b\nbin\n a b"
#define MAXIMIZED "max\n - 3 a - b + 2000 a*b\nbin\n a b"

static void qubos(void)
{
    const Twins cases[] = {
        {"sparse", SAMPLE_QUBO, TWICE, NULL},
        {"qubo", SAMPLE_QUBO, TWICE, "--off-diagonal once"},
        {"qubo", SAMPLE_QUBO, TWICE, "--maximize"},
        {NULL, SAMPLE_QBSOLV, ONCE, NULL},
        {NULL, "# vartype=BINARY\n0 0 -3\n0 1 1000\n1 1 -1\n", ONCE, NULL},
        {NULL, "# vartype=BINARY\n1 1 5\n", "min\n 0 a + 5 b\nbin\n a b", NULL},
        {NULL, SAMPLE_DIMOD, "min\n 1004 - 2006 a - 2002 b + 4000 a*b\nbin\n a b", "spins"},
        {NULL, "1 1 -3\n1 2 1000\n2 2 -1\n", ONCE, "--off-diagonal twice"},
        {NULL, SAMPLE_OR_LIBRARY, MAXIMIZED, "2 instances"},
        {NULL, SAMPLE_CSV, TWICE, "--off-diagonal once"},
        {NULL, ",0,1\n0,-3,1000\n1,1000,-1\n", TWICE, "a matrix"},
        {NULL, "-3,1000\n0,-1\n", ONCE, "--off-diagonal twice"},
        {NULL, "-3,1500\n500,-1\n", TWICE, "--off-diagonal twice"},
        {NULL, "2\n-3 1000\n1000 -1\n", TWICE, "a matrix"},
        {"matrix", "0,1\n-3,1000\n1000,-1\n", TWICE, "a matrix"},
        {"qubo", SAMPLE_MARKET_ARRAY, TWICE, "Matrix Market"},
        {"qubo", MARKET "array real general\n2 2\n-3\n0\n1000\n-1\n", ONCE, "Matrix Market"},
        {NULL, SAMPLE_MATRIX, "min\n - 3 a - b + 2000 a*b + 4 c*d\nbin\n a b c d", "a matrix"},
        {NULL, SAMPLE_QAPLIB,
         "min\n 2 a + 4 b + 0 c + 0 d + 5021 a*d + 7015 b*c\nst\n a + b = 1\n c + d = 1\n a + c = "
         "1\n b + d = 1\nbin\n a b c d",
         NULL},
    };
    check_twins(cases, LENGTH(cases));
}

static void the_callers_choices_hold(void)
{
    const struct {
        Reading reading;
        const char *text, *twin;
    } cases[] = {
        {{"qubo", SENSE_MINIMIZE, COUNT_ONCE, 0}, SAMPLE_QUBO, ONCE},
        {{"qubo", SENSE_MAXIMIZE, COUNT_TWICE, 0}, SAMPLE_QBSOLV, MAXIMIZED},
        {{NULL, SENSE_MINIMIZE, COUNT_ONCE, 0}, SAMPLE_CSV, ONCE},
        {{NULL, SENSE_MINIMIZE, COUNT_TWICE, 2}, SAMPLE_OR_LIBRARY, "min\n 7 a\nbin\n a"},
        {{NULL, SENSE_MAXIMIZE, COUNT_AS_USUAL, 0}, TWICE "\nend", MAXIMIZED},
    };
    for (int k = 0; k < LENGTH(cases); k++) {
        CHECK(parse(&other, "lp", cases[k].twin));
        free_text(&model.text);
        CHECK(read_model_as(&model, cases[k].reading, cases[k].text, strlen(cases[k].text)) &&
              same_problem(&model, &other) && !model.text.warning_count);
    }
}

/* These extensions hold several formats, so their contents decide. */
static void loose_extensions_name_no_format(void)
{
    const char *paths[] = {"a.csv", "a.dat", "a.edges", "a.matrix", "a.mtx", "a.", "a"};
    for (int k = 0; k < LENGTH(paths); k++)
        CHECK(!format_of_path(paths[k]));
    CHECK(matches(format_of_path("a.QAP"), "qaplib") && format_named("edges"));
}

static void broken_files_are_not_taken_for_another_form(void)
{
    const BadFile files[] = {
        {"maxcut", "4 3\n1 2\n2 3\n", 3, "2 of its 3"},
        {"maxcut", "4 1\n1 2\n2 3\n", 3, "follows"},
        {"maxcut", "4 3\n1 2\n2 3\n3 5\n", 4, "from 1 to 4"},
        {"maxcut", "3 2\n0 1 1\n1 3 1\n", 3, "from 0 to 2"},
        {"maxcut", "3 3 2\n1 2 5\n2 3 1\n", 1, "may hold counts"},
        {"maxcut", "0 1 5\n1 2\n", 2, "before the weight"},
        {"maxcut", "0 1\n1 99999\n", 2, "too large"},
        {"maxcut", "p edge 3 2\ne 1 2\n", 2, "announces 2 edges"},
        {"maxcut", "p edge 3 1\nx 1 2\n", 2, "expected an edge"},
        {"maxcut", MARKET "coordinate complex general\n", 1, "'complex' is not supported"},
        {"maxcut", MARKET "coordinate real general\n2 3 0\n", 2, "square"},
        {"maxcut", MARKET "coordinate real general\n2 2 2\n1 2 1\n", 3, "1 of its 2"},
        {"qubo", "p qubo 0 2 1 1\n0 0 1\n", 2, "announces 2 entries"},
        {"qubo", "# vartype=INTEGER\n0 0 1\n", 1, "BINARY or SPIN"},
        {"qubo", "2\n" SAMPLE_QUBO, 5, "1 of its 2 instances"},
        {"qubo", "1,2,3,4\n1,2,3,4\n", 1, "a matrix of 2 rows"},
        {"qubo", "1,,3\n", 1, "empty cell"},
        {NULL, ",-6\n-6,1\n", 1, "empty cell"},
        {"qubo", "NaN,0,0,0\n0,1,0,0\n0,0,1,0\n0,0,0,1\n", 2, "'NaN,0,0,0' is a title"},
        {"qubo", "1;2,5\n2,5;1\n", 1, "comma"},
        {"qaplib", "2\n1 2 3 4\n1 2 3\n", 3, "second matrix"},
        {"qaplib", "71\n", 1, "too large"},
    };
    check_refusals(files, LENGTH(files));
}

int main(void)
{
    RUN(graphs);
    RUN(qubos);
    RUN(the_callers_choices_hold);
    RUN(loose_extensions_name_no_format);
    RUN(broken_files_are_not_taken_for_another_form);
    free_text(&model.text);
    free_text(&other.text);
    return finish();
}
