/* The readers and writers, on memory. Nothing here solves. */
#include "test_readers.h"

static bool same_model(const Model *a, const Model *b)
{
    int n = a->problem.n, columns = a->form == LATTICE ? a->columns : n;
    if (a->form != b->form || !same_problem(a, b) || a->columns != b->columns ||
        a->sdp.entry_count != b->sdp.entry_count)
        return false;
    for (int k = 0; k < a->sdp.entry_count; k++) {
        miqp_sdp_entry p = a->sdp.entries[k], q = b->sdp.entries[k];
        if (p.matrix != q.matrix || p.block != q.block || p.i != q.i || p.j != q.j ||
            p.value != q.value)
            return false;
    }
    return same_numbers(a->matrix, b->matrix, n * columns) &&
           same_numbers(a->target, b->target, columns) && same_numbers(a->sdp.b, b->sdp.b, n);
}

#define NUMBERS(...) ((const double[]){__VA_ARGS__})

static void check_known_model(const miqp_problem *p)
{
    const miqp_kind kind[] = {MIQP_INTEGER, MIQP_CONTINUOUS, MIQP_BINARY};
    const miqp_entry entries[] = {{0, 0, -1, 1}, {0, 1, -1, 2}, {1, 0, -1, 1}, {1, 2, -1, -1},
                                  {2, 2, -1, 1}, {2, 0, 0, 1},  {2, 2, 1, 3}};
    if (!CHECK(p->n == 3 && p->m == 3 && p->entry_count == LENGTH(entries)))
        return;
    CHECK(p->maximize && p->constant == 5 && same_numbers(p->c, NUMBERS(3, -2, 1), 3));
    CHECK(same_numbers(p->Q, NUMBERS(2, -3, 0, -3, 0, 0, 0, 0, 0), 9));
    CHECK(same_numbers(p->lower, NUMBERS(-2, -INFINITY, 0), 3));
    CHECK(same_numbers(p->upper, NUMBERS(3, 4, 1), 3) && !memcmp(p->kind, kind, sizeof kind));
    CHECK(same_numbers(p->row_lower, NUMBERS(-INFINITY, -1, 0.5), 3));
    CHECK(same_numbers(p->row_upper, NUMBERS(1000, 2, INFINITY), 3));
    CHECK(!p->A && !p->row_Q && !p->indicator_count && !p->sos_count);
    for (int k = 0; k < LENGTH(entries); k++) {
        miqp_entry a = p->entries[k], b = entries[k];
        CHECK(a.row == b.row && a.i == b.i && a.j == b.j && a.value == b.value);
    }
}

static void three_formats_give_one_known_model(void)
{
    const char *files[][2] = {{"lp", SAMPLE_LP}, {"mps", SAMPLE_MPS}, {"qplib", SAMPLE_QPLIB}};
    for (int k = 0; k < 2 * LENGTH(files); k++) { /* named, then guessed */
        if (!CHECK(parse(&model, k % 2 ? NULL : files[k / 2][0], files[k / 2][1])))
            continue;
        check_known_model(&model.problem);
        CHECK(!strcmp(model.variables[2].name, "z") && !model.text.warning_count);
    }
}

static void numeric_formats_follow_their_conventions(void)
{
    const char *twins[][3] = {
        {"boxqp", SAMPLE_BOXQP,
         "max\n a - 2 b + 2 a^2 + 1000 a*b - 3 b^2\nbounds\n a <= 1\n b <= 1"},
        {"qubo", SAMPLE_QUBO, "min\n - 3 a - b + 2000 a*b\nbin\n a b"},
        {"maxcut", SAMPLE_MAXCUT,
         "max\n 999 a + 1002 b + c - 2000 a*b - 4 b*c + 2 a*c\nbin\n a b c"},
        {NULL, "2 1\n2 1\n", "max\n a + b - 2 a*b\nbin\n a b"},
        {"mps", LOGIC_MPS, LOGIC_LP},
        {"mps", DIALECT_MPS, DIALECT_LP},
        {"mps", FIXED_MPS, "min\n 2.5 a\nst\n a >= 4"},
    };
    for (int k = 0; k < LENGTH(twins); k++)
        CHECK(parse(&other, "lp", twins[k][2]) && parse(&model, twins[k][0], twins[k][1]) &&
              same_model(&model, &other));
    CHECK(!strcmp(model.variables[0].name, "COL 1"));

    CHECK(parse(&model, "ils", SAMPLE_ILS) &&
          same_numbers(model.target, NUMBERS(1000.25, -0.5), 2) &&
          same_numbers(model.matrix, NUMBERS(2, 1, 1, 2), 4));
    CHECK(parse(&model, NULL, SAMPLE_LATTICE) && model.problem.n == 2 && model.columns == 3 &&
          same_numbers(model.matrix, NUMBERS(1000, 1, 0, 2, -3, 1), 6) && model.target[2] == 4);
    CHECK(parse(&model, "lattice", "[[1, 2], [3, 18014398509481984]]") && !model.target &&
          model.matrix[3] == 0x1p54);
    CHECK(parse(&model, NULL, "[[1,-2],[3,4]]\n[5,6]") && model.target[1] == 6 &&
          same_numbers(model.matrix, NUMBERS(1, -2, 3, 4), 4));
    CHECK(parse(&model, "dat-s", SAMPLE_SDPA) && model.sdp.b[1] == 1000 &&
          model.sdp.block_sizes[1] == -1 && model.sdp.entry_count == 5 &&
          model.sdp.entries[0].j == 1 && model.sdp.entries[3].value == 0.5);
}

#define GUROBI "\\ LP format - for model browsing. Use MPS format to capture full model detail.\n"

static void lp_as_people_type_it(void)
{
    /* The form, a plain twin, and the warning if there must be one. */
    const char *forms[][3] = {
        {"MINIMISE\n3x+2y-z\nS.T.\nx+y=>1\nx-z=<2\nEND",
         "min\n 3 x + 2 y - z\nst\n x + y >= 1\n x - z <= 2", 0},
        {"min: 3*x + x**2 - 2 * x*y\nend", "min\n 3 x + [ 2 x^2 - 4 x * y ] / 2", 0},
        {"min\n 0 x - 2 [ x^2 ]/4\nend", "min\n [ - x^2 ] / 2", 0},
        {"min\n [ x^2 ]\nend", "min\n [ 2 x^2 ] / 2", "not halved"},
        {"min\n x\nst\n [ 2 x y ] <= 1\nend", "min\n x\nst\n [ 2 x * y ] <= 1", 0},
        {"min\n x\nst\n x <= 2 y + 1\n - y >= -3\nend", "min\n x\nst\n x - 2 y <= 1\n - y >= -3",
         0},
        {"min\n x\nst\n x >= 2\n y <= 3\nend", "min\n x\nst\n a: x >= 2 b: y <= 3", 0},
        {"min\n x\nst\n 5 >= x + 1 >= 2\nend", "min\n x\nst\n x >= 1\n x <= 4", 0},
        {"min\n x\nst\n x - 1 >= 2\nend", "min\n x\nst\n x >= 3", "moving the constant"},
        {"min\n x\nst\n empty: >= -1\n 2nd-row: x\n <=\n 1\nend",
         "min\n x\nst\n 0 x >= -1\n x <= 1", 0},
        {"min\n x[1,-2] + y(a)\nst\n r[1]: [x[1,-2]^2] <= 1\nend", "min\n x + y\nst\n [ x^2 ] <= 1",
         0},
        {"min\n bin + end\nst\n end: bin >= 1\nbounds\n bin <= 4\n end free\ngen\n bin\nend",
         "min\n x + y\nst\n x >= 1\nbounds\n x <= 4\n y free\ngen\n x", 0},
        {"min\n 1D3 x + 2d1 + 1.0D+1 y\nst\n x >= 2D1\nend",
         "min\n 1000 x + 2 d + 10 y\nst\n x >= 20", 0},
        {"min\n x\nst\nLazy Constraints 2\n x >= 1\nbounds\n -1e30 <= x <= 1e30\nend",
         "min\n x\nst\n x >= 1\nbounds\n x free", 0},
        {"min\n x\nbinary\n x\nbounds\n x >= 1\nend", "min\n x\nbounds\n x = 1\ngen\n x", 0},
        {"min\n x\nbounds\n x <= -1\nend", "min\n x\nbounds\n 0 <= x <= -1", "negative upper"},
        {"min\n x\nst\n s: S1:: x:1 y:2\n c: 2 x <= 1\nend",
         "min\n x + 0 y\nst\n 2 x <= 1\nsos\n S1:: y:9 x:1", 0},
        {"min\n x", "min\n x\nend", "no End"},
        {"min\n x/2\nend", "min\n x", "one name"},
        {"min\n BRK-B + y\nend", "min\n a - b + y", "as a difference"},
        {GUROBI "min\n 2 BRK-B - 3M + a+b + 1e+03 x[1,-2]\nend", "min\n 2 a - b + c + 1000 d",
         "'BRK-B' as one name"},
        {GUROBI "min\n x[1,-2] - 2 y\nend", "min\n a - 2 b", 0},
        {GUROBI "min\n x\nbounds\n x >= 2\nSemi-continuous\n x\nend",
         "min\n x\nbounds\n x >= 2\nsemi\n x", 0},
        {"min\n x\nbounds\n x <= 3\n x <= 5\nend", "min\n x\nbounds\n x <= 5", "twice"},
        {"min\n x\nbounds\n x free\n x <= 5\nend", "min\n x\nbounds\n -inf <= x <= 5", 0},
        {"min\n2 end + bin\ngen\nend\nbin\nend", "min\n 2 x + y\ngen\n x y",
         "'end' as the variable"},
        {"min\nbin + y\ngen\nbin\ny\nend", "min\n x + y\nbin\n y", "'bin' as a heading"},
        {"min\n 2 gen\nbin\n gen\ngen\nsemi\nend", "min\n 2 x\nbin\n x", 0},
        {"min\n x\nst\n 2 x + y = S2\nend", "min\n x\nsos\n S2:: y:1 x:2", "as Xpress does"},
        {"min\n x\nst\n x = S1\n S1 >= 2\nend", "min\n x\nst\n x - s = 0\n s >= 2", 0},
        {"min\n x\nsemi continuous\n x >= 3\nbounds\n 1 <= x <= 6\nend",
         "min\n x\nbounds\n 3 <= x <= 6", 0},
        {"min\n x\nsemi integers\n x >= 3\nend", "min\n x\nbounds\n x >= 3\ngen\n x\nsemi\n x", 0},
    };
    for (int k = 0; k < LENGTH(forms); k++) {
        CHECK(parse(&other, "lp", forms[k][1]) && parse(&model, "lp", forms[k][0]) &&
              same_model(&model, &other));
        CHECK(forms[k][2] ? has_warning(&model, forms[k][2]) : !model.text.warning_count);
    }
}

#define MPS(type, rest)                                                                            \
    "ROWS\n N c\n " type " r\nCOLUMNS\n x c 1 r 1\nRHS\n b r 4\n" rest "ENDATA\n"
#define LP(rest) "min\n x\nst\n" rest

static void mps_corner_cases(void)
{
    const char *forms[][3] = {
        {MPS("G", "RANGES\n g r -2\n"), LP("4 <= x <= 6"), 0},
        {MPS("L", "RANGES\n g r 2\n"), LP("2 <= x <= 4"), 0},
        {MPS("E", "RANGES\n g r 2\n"), LP("4 <= x <= 6"), 0},
        {MPS("E", "RANGES\n g r -2\n"), LP("2 <= x <= 4"), 0},
        {MPS("E", " second r 9\n"), LP("x = 4"), "ignoring 'second'"},
        {MPS("E", "BOUNDS\n UP b x -1\n"), LP("x = 4\nbounds\n -inf <= x <= -1"), "negative upper"},
        {MPS("E", "BOUNDS\n FX b x 2 $ why\n"), LP("x = 4\nbounds\n x = 2"), 0},
        {MPS("E", "BOUNDS\n LI b x 2\n"), LP("x = 4\nbounds\n x >= 2\ngen\n x"), 0},
        {MPS("E", "BOUNDS\n SC b x\n LO b x 1\n"), LP("x = 4\nbounds\n x >= 1\nsemi\n x"), 0},
        {MPS("E", "QMATRIX\n x y 3\n y x 3\n"), "min\n x + 3 x*y\nst\n x = 4", "not in COLUMNS"},
        {MPS("E", "QMATRIX\n x x 1\n"), "min\n x + 0.5 x^2\nst\n x = 4", 0},
        {MPS("E", "QCMATRIX r\n x y 3\n"), LP("x + 3 x*y = 4"), "needs both triangles"},
        {MPS("E", "QUADOBJ\n x y 3\n y x 3\n"), "min\n x + 6 x*y\nst\n x = 4",
         "needs one triangle"},
        {MPS("E", "BOUNDS\n FX b x 1\n BV b x\n"), LP("x = 4\nbounds\n x = 1\ngen\n x"), 0},
        {MPS("E", "BOUNDS\n UP b x 0\n BV b x\n"), LP("x = 4\nbounds\n x = 0\ngen\n x"), 0},
        {MPS("E", "BOUNDS\n BV b x\n UP b x 5\n"), LP("x = 4\nbin\n x"), "outside [0, 1]"},
        {MPS("E", "BOUNDS\n LO b x 1\n FX b x 2\n"), LP("x = 4\nbounds\n x = 2"), "twice"},
        {MPS("E", "BOUNDS\n UP b x 6\n FR b x\n"), LP("x = 4\nbounds\n -inf <= x <= 6"), "twice"},
        {"*SENSE:Minimize\n" MPS("E", ""), LP("x = 4"), 0},
        {"*SENSE:Maximize\nOBJSENSE MIN\n" MPS("E", ""), LP("x = 4"), 0},
        {MPS("E", "QSECTION r\n x x 6\n"), LP("x + 3 x^2 = 4"), 0},
        {MPS("E", "") "NAME\nQMATRIX\n x x 6\nENDATA\n", "min\n x + 3 x^2\nst\n x = 4", 0},
        {"OBJSENSE MAX\nOBJNAME b\nROWS\nN a\nN b\nCOLUMNS\nRHS a 1 b 2\nENDATA", "max\n 2 x",
         "ignoring the N row"},
        {"ROWS\n N c\nCOLUMNS\n m 'MARKER' 'INTORG'\n x c 1\nENDATA", "min\n x\nbin\n x", "binary"},
    };
    for (int k = 0; k < LENGTH(forms); k++) {
        CHECK(parse(&other, "lp", forms[k][1]) && parse(&model, "mps", forms[k][0]) &&
              same_model(&model, &other));
        CHECK(forms[k][2] ? has_warning(&model, forms[k][2]) : !model.text.warning_count);
    }
}

static bool meets_rows(const miqp_problem *p, const double *x)
{
    for (int k = 0; k < p->m; k++) {
        double value = 0;
        bool is_on = true;
        for (int e = 0; e < p->entry_count; e++)
            if (p->entries[e].row == k)
                value += p->entries[e].value * x[p->entries[e].i];
        for (int e = 0; e < p->indicator_count; e++)
            if (p->indicators[e].row == k)
                is_on = x[p->indicators[e].variable] == p->indicators[e].value;
        if (is_on && (value < p->row_lower[k] || value > p->row_upper[k]))
            return false;
    }
    return true;
}

static void indicator_rows_hold_exactly_when_switched_on(void)
{
    if (!CHECK(parse(&model, "lp", LOGIC_LP)))
        return;
    const miqp_problem *p = &model.problem;
    for (int code = 0; code < 5 * 6 * 2; code++) {
        int x = code % 5, y = code / 5 % 6, b = code / 30;
        CHECK(meets_rows(p, NUMBERS(x, y, 0, 0, b)) == (b ? x + y <= 3 : x - y == 1));
    }
    CHECK(p->kind[2] == MIQP_SEMICONTINUOUS && p->kind[3] == MIQP_SEMIINTEGER);
    CHECK(p->sos[0].type == 2 && p->sos[0].variables[0] == 0 && p->sos[0].variables[2] == 2);
}

static void converse_indicators_hold_on_integers(void)
{
    const char *arrows[] = {"<-", "<->"};
    for (int k = 0; k < LENGTH(arrows); k++) {
        char text[128];
        snprintf(text, sizeof text,
                 "min\n x + b\nst\n b = 1 %s 2 x <= 4.5\nbounds\n x <= 4\ngen\n x\nbin\n b",
                 arrows[k]);
        if (!CHECK(parse(&model, "lp", text)))
            continue;
        for (int x = 0; x <= 4; x++)
            for (int b = 0; b <= 1; b++)
                CHECK(meets_rows(&model.problem, NUMBERS(x, b)) == (x <= 2 ? b : !b || k == 0));
    }
}

static void text_after_endata_is_passed_over(void)
{
    const char *files[] = {MPS("E", "") "IMPORTANCES\nx 2\n",
                           MPS("E", "") "BRANCH\n UP x 1\nENDATA\n",
                           MPS("E", "") "Here x stands for the load.\n"};
    CHECK(parse(&other, "mps", MPS("E", "")));
    for (int k = 0; k < LENGTH(files); k++)
        CHECK(parse(&model, "mps", files[k]) && same_model(&model, &other) &&
              has_warning(&model, "after ENDATA"));
}

static const BadFile bad_files[] = {
    {"lp", " \n", 1, "empty"},
    {"lp", "\x1f\x8b\x08", 1, "gzip"},
    {"lp", "min\n x \x01", 2, "not a text file"},
    {"lp", "obj: x + y\nst\n x >= 1", 1, "Minimize or Maximize"},
    {"lp", "min\n 1,5 x", 2, "comma"},
    {"lp", "min\n x y", 2, "expected +"},
    {"lp", "min\n x +\nst\n x >= 1", 3, "a number or a variable"},
    {"lp", "min\n nan x", 2, "NaN"},
    {"lp", "min\n 1e999 x", 2, "finite"},
    {"lp", "min\n x^3", 2, "^2"},
    {"lp", "min\n x\xc2\xb2", 2, "^2"},
    {"lp", "min\n x * y * z", 2, "more than two"},
    {"lp", "min\n 2 (x - y)", 2, "parentheses"},
    {"lp", "min\n [ x - y ]^2", 2, "multiply"},
    {"lp", "min\n [ x^2\nst", 3, "]"},
    {"lp", "max: 3 x;", 1, "';'"},
    {"lp", "min\n x\nmax\n y", 3, "multiple objectives"},
    {"lp", GUROBI "Minimize multi-objectives\n a: Priority=0\n x", 2, "multiple objectives"},
    {"lp", LP(" x >=\nend"), 5, "a number"},
    {"lp", LP(" x >= 1 y <= 2"), 4, "end of the row"},
    {"lp", LP(" 1 <= x >= 0"), 4, "end of the row"},
    {"lp", LP("bounds\n x <= 1,5"), 5, "comma"},
    {"lp", LP("bounds\n x <= 2 y"), 5, "expected"},
    {"lp", LP(" b = 1 -> x >= 1"), 4, "must be binary"},
    {"lp", LP(" b = 1 <-> x >= 1\nbin\n b"), 4, "whole coefficients on integers"},
    {"lp", LP(" b = 1 <- x = 1\nbin\n b x"), 4, "need an inequality"},
    {"lp", LP("Partial Integers\n x >= 4"), 4, "Partial Integers"},
    {"mps", MPS("E", "BOUNDS\n PI b x 4\n"), 9, "partial integers"},
    {"mps", MPS("E", "INDICATORS\n XX r x 1\n"), 9, "IF, OI or FF"},
    {"mps", MPS("E", "") " UP b x 3\n", 9, "follows ENDATA"},
    {"mps", MPS("E", "") "IMPORTANCES\n x 1\nPWLOBJ\n x 1 2\n", 12, "follows ENDATA"},
    {"sdpa", "1\n1\n1\n1\n1 1 1 1 1\n*INTEGER\n*RANK1\n*1\n", 7, "rank-one"},
    {"lp", LP("General Constraints\n x = MAX ( y )"), 4, "General Constraints"},
    {"lp", LP("sos\n S2:: x:1 y:1"), 5, "same weight"},
    {"lp", LP("end\n x >= 1"), 5, "after End"},
    {"mps", "ROWS\n N c\nCOLUMNS\n x c 1\n", 4, "ENDATA"},
    {"mps", MPS("E", " b q 1\n"), 8, "'q' is not in ROWS"},
    {"mps", MPS("E", " b r 1,5\n"), 8, "comma"},
    {"mps", MPS("X", ""), 3, "row type"},
    {"mps", MPS("E", "BOUNDS\n XX b x 1\n"), 9, "'XX'"},
    {"mps", MPS("E", "GENCONS\n"), 8, "GENCONS"},
    {"mps", MPS("E", "CSECTION k 0 QUAD\n"), 8, "CSECTION"},
    {"mps", MPS("E", "QUADOBJ\n x x nan\n"), 9, "'nan'"},
    {"qplib", "a\nQBN\nminimize\n2\n1\n3 1 1\n", 6, "from 1 to 2"},
    {"qplib", "a\nQBL\nminimize\n2\n2000000000\n", 5, "too large"},
    {"boxqp", "2\n1 2\n3 4\n5\n", 4, "ends before"},
    {"boxqp", "1\n1\n2\n3\n", 4, "follows"},
    {"boxqp", "1000000000000\n", 1, "too large"},
    {"maxcut", "2 1\n3 1 1\n", 2, "from 1 to 2"},
    {"maxcut", "3 2\n1 2 1\n", 2, "1 of its 2"},
    {"maxcut", "3 1\n1 2 1\n2 3 1\n", 3, "follows"},
    {"qubo", "2 1\n1 2 0,5\n", 2, "comma"},
    {"ils", "2\n0 0\n2 1\n0 2\n", 4, "not symmetric"},
    {"lattice", "[[1,5 2,5]]", 1, "comma"},
    {"lattice", "[[1,000, 2]]", 1, "comma"},
    {"lattice", "[[1,,2]]", 1, "an entry"},
    {"lattice", "[[1 2]\n[3]]", 2, "ragged"},
    {"lattice", "[[1 2]]\n[3]", 2, "the target has 1"},
    {"lattice", "[[9007199254740993]]", 1, "exactly"},
    {"sdpa", "1\n1\n-2\n1\n1 1 1 2 1\n", 5, "diagonal"},
    {"sdpa", "1\n1\n2\n1\n1 1 1 2 0,5\n", 5, "comma"},
    {NULL, "2\n1 2\n3 4\n4 5\n", 1, "--format"},
};

static void bad_files_are_refused_by_line_and_cause(void)
{
    check_refusals(bad_files, LENGTH(bad_files));
}

/* Saved another way ---------------------------------------------------------------------------- */

enum { ROOM = 4096 };

static const char *edited(const char *text, const char *top, const char *from, const char *to)
{
    static char out[ROOM];
    int length = snprintf(out, ROOM, "%s", top);
    for (const char *at; (at = strstr(text, from)); text = at + strlen(from))
        length += snprintf(out + length, ROOM - length, "%.*s%s", (int)(at - text), text, to);
    snprintf(out + length, ROOM - length, "%s", text);
    return out;
}

static void check_wide(const char *format, const char *text, int width, bool is_big, bool has_mark)
{
    unsigned char bytes[ROOM] = {0};
    size_t count = strlen(text) + has_mark;
    for (size_t k = 0; k < count; k++) {
        unsigned unit = has_mark && !k ? 0xfeff : (unsigned)text[k - has_mark];
        bytes[k * width + (is_big ? width - 1 : 0)] = unit & 0xff;
        bytes[k * width + (is_big ? width - 2 : 1)] = unit >> 8;
    }
    free_text(&model.text);
    CHECK(read_model(&model, format, bytes, count * width) && same_model(&model, &other));
}

static void other_ways_of_saving_give_the_same_model(void)
{
    const char *edits[][3] = {
        {"\xef\xbb\xbf", "\n", "\r\n"},
        {"", "\n", "\r"},
        {"\n\n", "\n", " \n\n"},
        {"Maximum flow\n", "\n", "\n"},
        {"# saved in 2020\n", "\n", "\n"},
        {"", " ", "\t"},
        {"", " ", "\xc2\xa0"},
        {"", " -1",
         " \xe2\x88\x92"
         "1"},
        {"", "1000\n", "1D3\n"},
        {"", "1000 ", "1.0e+3 "},
    };
    for (int k = 0; k < LENGTH(sample_files); k++) {
        const char *format = sample_files[k].format, *text = sample_files[k].text;
        char copy[ROOM];
        if (!CHECK(parse(&other, format, text)))
            continue;
        for (int e = 0; e < LENGTH(edits); e++)
            CHECK(parse(&model, format, edited(text, edits[e][0], edits[e][1], edits[e][2])) &&
                  same_model(&model, &other));
        for (int form = 0; form < 6; form++)
            check_wide(format, text, form < 4 ? 2 : 4, form % 2, form >= 2);
        snprintf(copy, strlen(text), "%s", text); /* without the last newline */
        CHECK(parse(&model, format, copy) && same_model(&model, &other));
        for (char *at = copy; *at; at++)
            *at = *at >= 'a' && *at <= 'z' ? *at - 'a' + 'A' : *at;
        CHECK(parse(&model, format, copy) && same_model(&model, &other));
    }
}

static void accented_names_become_utf8(void)
{
    const char *name = "caf\xc3\xa9\xe2\x82\xac";
    CHECK(parse(&model, "lp", "min\n caf\xc3\xa9\xe2\x82\xac") &&
          !strcmp(model.variables[0].name, name));
    CHECK(parse(&model, "lp", "min\n caf\xe9\x80") && !strcmp(model.variables[0].name, name) &&
          has_warning(&model, "1252"));
    const char wide[] = "\xff\xfem\0i\0n\0 \0\x35\xd8\x65\xdc"; /* a surrogate pair */
    free_text(&model.text);
    CHECK(read_model(&model, "lp", wide, sizeof wide - 1) &&
          !strcmp(model.variables[0].name, "\xf0\x9d\x91\xa5"));
}

static void every_cut_off_file_is_read_or_refused(void)
{
    for (int k = 0; k < LENGTH(sample_files); k++)
        for (size_t size = 0; size < strlen(sample_files[k].text); size++) {
            free_text(&model.text);
            if (!read_model(&model, sample_files[k].format, sample_files[k].text, size))
                CHECK(model.text.error.line > 0 && model.text.error.text[0]);
            else if (matches(sample_files[k].format, "mps|qplib"))
                CHECK(size + 1 == strlen(sample_files[k].text));
        }
}

static void written_files_read_back_the_same(void)
{
    for (int k = 0; k < LENGTH(sample_files); k++) {
        if (CHECK(parse(&model, sample_files[k].format, sample_files[k].text)) &&
            model.form == QUADRATIC)
            CHECK(survives_writing(&model, "lp") && survives_writing(&model, "mps"));
    }
    CHECK(parse(&model, "mps",
                "ROWS\n N c\n L obj\nCOLUMNS\n 1 c 0.1 obj 1\n _1 c 2\n end c 3\n a-b c 4\n a+b c "
                "5\n inf c 6\nENDATA"));
    CHECK(survives_writing(&model, "mps") && !model.text.warning_count);
    CHECK(survives_writing(&model, "lp") && has_warning(&model, "renaming"));
    CHECK(parse(&model, "lp", "Min\n x\nst\n a: x = -1e30\n b: x >= 1e30\nEnd"));
    CHECK(survives_writing(&model, "lp") && survives_writing(&model, "mps"));
}

static void the_largest_entries_can_be_written(void)
{
    CHECK(parse(&model, "maxcut", "2 1\n1 2 4.9e149"));
    CHECK(survives_writing(&model, "lp") && survives_writing(&model, "mps"));
    CHECK(!parse(&model, "maxcut", "2 2\n1 2 4e149\n2 1 4e149") &&
          strstr(model.text.error.text, "1e+150"));
}

static void a_dos_end_mark_joins_no_digits(void)
{
    CHECK(parse(&model, "maxcut", "2 1\r\n1 2 15\r\n\032") && model.problem.c[0] == 15);
    CHECK(!parse(&model, "maxcut", "2 1\n1 2 1\0325\n"));
}

static void any_character_of_a_name_can_be_written(void)
{
    for (int c = '!'; c < 256; c++) {
        char text[128];
        snprintf(text, sizeof text,
                 "ROWS\n N c\n L %cr\nCOLUMNS\n %c c 1\n %cx %cr 2\n x%c c 3\n x%cy c 4\nENDATA", c,
                 c, c, c, c, c);
        if (parse(&model, "mps", text))
            CHECK(survives_writing(&model, "lp") && survives_writing(&model, "mps"));
        else
            CHECK(c > '~' || strchr("$*", c));
    }
}

static void solution_files(void)
{
    const char *good =
        "solution status: optimal\nobjective value: 7\n# remark\ny  -2.5 (obj:1)\r\nx 3";
    const char *bad[][2] = {{"w 1", "no variable 'w'"},
                            {"x 1\nx 2", "twice"},
                            {"x 1,5", "comma"},
                            {"x", "ends before"}};
    double x[3] = {9, 9, 9};
    Text text;
    parse(&model, "lp", SAMPLE_LP);
    CHECK(read_solution(&text, &model, x, good, strlen(good)) &&
          same_numbers(x, NUMBERS(3, -2.5, 0), 3));
    free_text(&text);
    for (int k = 0; k < LENGTH(bad); k++) {
        CHECK(!read_solution(&text, &model, x, bad[k][0], strlen(bad[k][0])) &&
              strstr(text.error.text, bad[k][1]));
        free_text(&text);
    }
}

static void starts_mark_what_they_leave_out(void)
{
    const char *good[] = {"x 3\ny -2.5", SAMPLE_XML_START,
                          SAMPLE_XML_START "<CPLEXSolution><variable name='z' value='1'/>"};
    double x[3];
    Text text;
    parse(&model, "lp", SAMPLE_LP);
    for (int k = 0; k < LENGTH(good); k++) {
        CHECK(read_start(&text, &model, x, good[k], strlen(good[k])));
        CHECK(x[0] == 3 && x[1] == -2.5 && isnan(x[2]) && text.warning_count == (k == 2));
        free_text(&text);
    }
    for (size_t size = 1; size + 1 < strlen(SAMPLE_XML_START); size++) {
        CHECK(!read_start(&text, &model, x, SAMPLE_XML_START, size));
        free_text(&text);
    }
    const char *escaped = "<CPLEXSolution><variable name='a&amp;&lt;' value='1'/></CPLEXSolution>";
    CHECK(!read_start(&text, &model, x, escaped, strlen(escaped)) &&
          strstr(text.error.text, "no variable 'a&<'"));
    free_text(&text);
}

int main(void)
{
    RUN(three_formats_give_one_known_model);
    RUN(numeric_formats_follow_their_conventions);
    RUN(lp_as_people_type_it);
    RUN(mps_corner_cases);
    RUN(indicator_rows_hold_exactly_when_switched_on);
    RUN(converse_indicators_hold_on_integers);
    RUN(text_after_endata_is_passed_over);
    RUN(bad_files_are_refused_by_line_and_cause);
    RUN(other_ways_of_saving_give_the_same_model);
    RUN(accented_names_become_utf8);
    RUN(every_cut_off_file_is_read_or_refused);
    RUN(written_files_read_back_the_same);
    RUN(the_largest_entries_can_be_written);
    RUN(a_dos_end_mark_joins_no_digits);
    RUN(any_character_of_a_name_can_be_written);
    RUN(solution_files);
    RUN(starts_mark_what_they_leave_out);
    free_text(&model.text);
    free_text(&other.text);
    return finish();
}
