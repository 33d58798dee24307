/* AMPL's .nl files, each against the LP file that it stands for. */
#include "test_readers.h"

enum { ROOM = 1 << 20 };

/* Two free variables and an objective; `form` is "g" or "b", and `order` the header's arith. */
#define HEADER(form, order)                                                                        \
    form "3 1 1 0\n 2 0 1 0 0\n 0 1\n 0 0\n 0 2 0\n 0 0 " order " 1\n 0 0 0 0 0\n 0 0\n 0 0\n"     \
         " 0 0 0 0 0\n"
#define OBJECTIVE_NL(expression) HEADER("g", "0") "b\n3\n3\nO0 0\n" expression
#define OBJECTIVE_LP(terms) "min\n 0 a + 0 b " terms "\nbounds\n a free\n b free\nend"

static bool is_twin(const char *lp)
{
    return parse(&other, "lp", lp) && same_problem(&model, &other);
}

static bool parse_bytes(const char *format, const void *bytes, size_t size)
{
    free_text(&model.text);
    bool is_read = read_model(&model, format, bytes, size);
    context("%zu bytes -> %s", size, model.text.error.text);
    return is_read;
}

static void every_segment_is_read(void)
{
    for (int is_named = 0; is_named < 2; is_named++) {
        if (!CHECK(parse(&model, is_named ? "nl" : NULL, SAMPLE_NL)))
            continue;
        CHECK(is_twin(SAMPLE_NL_AS_LP) && !model.text.warning_count);
        CHECK(model.start && isnan(model.start[0]) && model.start[2] == 3);
        CHECK(survives_writing(&model, "lp") && survives_writing(&model, "mps"));
    }
}

static void expressions_are_multiplied_out(void)
{
    const char *cases[][2] = {
        {OBJECTIVE_NL("o2\no0\nv0\nn1\no1\nv1\nn2\n"), OBJECTIVE_LP("- 2 a + b - 2 + a*b")},
        {OBJECTIVE_NL("o5\no1\nv0\nv1\nn2\n"), OBJECTIVE_LP("+ a^2 - 2 a*b + b^2")},
        {OBJECTIVE_NL("o2\no2\nv1\nv0\no78\nn2\nn3\n"), OBJECTIVE_LP("+ 8 a*b")},
        {OBJECTIVE_NL("o3\no77\nv1\no0\nn1\nn3\n"), OBJECTIVE_LP("+ 0.25 b^2")},
        {OBJECTIVE_NL("o0\no5\nv0\nn0\no54\n0\n"), OBJECTIVE_LP("+ 1")},
        {OBJECTIVE_NL("o2\no1\nv0\nv0\no77\nv1\n"), OBJECTIVE_LP("")},
    };
    for (int k = 0; k < LENGTH(cases); k++)
        CHECK(parse(&model, "nl", cases[k][0]) && is_twin(cases[k][1]));
}

static void deep_and_long_expressions_are_read(void)
{
    enum { COUNT = 50000 };
    static char text[ROOM];
    char *at = text + sprintf(text, OBJECTIVE_NL(""));
    for (int k = 0; k < COUNT; k++)
        at += sprintf(at, "o0\nv0\n");
    sprintf(at, "v1\n");
    CHECK(parse(&model, "nl", text) && is_twin(OBJECTIVE_LP("+ 50000 a + b")));

    at = text + sprintf(text, OBJECTIVE_NL("o54\n%d\n"), COUNT);
    for (int k = 0; k < COUNT; k++)
        at += sprintf(at, "o77\no0\nv%d\nn1\n", k % 2);
    CHECK(parse(&model, "nl", text));
    CHECK(is_twin(OBJECTIVE_LP("+ 50000 + 50000 a + 50000 b + 25000 a^2 + 25000 b^2")));
}

/* x0 is nonlinear in the row alone, and the integer x1 in the objective alone. */
#define TWO_GROUPS(counts)                                                                         \
    "g3 1 1 0\n 2 1 1 0 0\n 1 1\n 0 0\n " counts                                                   \
    "\n 0 0 0 1\n 0 0 0 0 1\n 0 0\n 0 0\n 0 0 0 0 0\n"                                             \
    "C0\no77\nv0\nO0 0\no77\nv1\nr\n1 4\nb\n2 0\n2 0\n"

static void integers_are_found_by_ampls_count_and_by_jumps(void)
{
    const char *twin = "min\n 0 a + b^2\nst\n [ a^2 ] <= 4\ngen\n b\nend";
    CHECK(parse(&model, "nl", TWO_GROUPS("1 2 0")) && is_twin(twin));
    CHECK(parse(&model, "nl", TWO_GROUPS("1 1 0")) && is_twin(twin));
}

/* The AMPL Solver Library wrote the fixture, from SAMPLE_NL. */
static void a_binary_file_is_read_whole_or_refused(void)
{
    size_t size;
    char *bytes = all_bytes(fopen("tests/files/asl-binary.nl", "rb"), &size);
    CHECK(parse_bytes("nl", bytes, size) && is_twin(SAMPLE_NL_AS_LP));
    CHECK(parse_bytes(NULL, bytes, size) && is_twin(SAMPLE_NL_AS_LP));
    for (size_t cut = 0; cut < size; cut++)
        CHECK(!parse_bytes("nl", bytes, cut) && model.text.error.line > 0);
    free(bytes);
}

static void both_byte_orders_are_read(void)
{
    /* minimise (x1 - 3) * 1.5 + 70000 */
    static const char little[] = HEADER("b", "1") "b33O\0\0\0\0\0\0\0\0o\0\0\0\0o\2\0\0\0o\0\0\0\0"
                                                  "v\1\0\0\0s\xfd\xffn\0\0\0\0\0\0\xf8\x3f"
                                                  "l\x70\x11\1\0";
    static const char big[] = HEADER("b", "2") "b33O\0\0\0\0\0\0\0\0o\0\0\0\0o\0\0\0\2o\0\0\0\0"
                                               "v\0\0\0\1s\xff\xfdn\x3f\xf8\0\0\0\0\0\0"
                                               "l\0\1\x11\x70";
    const char *twin = OBJECTIVE_LP("+ 1.5 b + 69995.5");
    CHECK(parse_bytes("nl", little, sizeof little - 1) && is_twin(twin));
    CHECK(parse_bytes("nl", big, sizeof big - 1) && is_twin(twin));
}

static void a_text_file_that_lacks_lines_is_refused(void)
{
    const char *text = SAMPLE_NL;
    for (const char *line = line_after(text); *line; line = line_after(line))
        CHECK(!parse_bytes("nl", text, (size_t)(line - text)));
}

static void scips_count_of_terms_takes_in_those_of_expressions(void)
{
    CHECK(parse(&model, "nl",
                "g3 1 1 0\n 1 1 1 0 0\n 1 0\n 0 0\n 1 1 0\n 0 0 0 1\n 0 0 0 1 0\n 1 1\n 0 0\n"
                " 0 0 0 0 0\nb\n2 0\nr\n1 4\nC0\no2\nv0\nv0\nO0 1\nn0\nG0 1\n0 3\n") &&
          is_twin("max\n 3 a\nst\n [ a^2 ] <= 4\ngen\n a\nend"));
}

static void refusals_name_their_cause(void)
{
    const BadFile files[] = {
        {"nl", OBJECTIVE_NL("o0\nv0\no41\nv1\n"), 17, "'sin'"},
        {"nl", OBJECTIVE_NL("o15\nv1\n"), 15, "'abs'"},
        {"nl", OBJECTIVE_NL("o64\n2\n"), 15, "'piecewise-linear'"},
        {"nl", OBJECTIVE_NL("o99\n"), 15, "o99 is unknown"},
        {"nl", OBJECTIVE_NL("o5\nv0\nn3\n"), 17, "power 3"},
        {"nl", OBJECTIVE_NL("o5\nn2\nv0\n"), 17, "variable in an exponent"},
        {"nl", OBJECTIVE_NL("o2\nv0\no77\nv1\n"), 18, "degree 3"},
        {"nl", OBJECTIVE_NL("o3\nn1\nv0\n"), 17, "variable in a divisor"},
        {"nl", OBJECTIVE_NL("o3\nv0\nn0\n"), 17, "divides by 0"},
        {"nl", OBJECTIVE_NL("o5\nn-1\nn0.5\n"), 17, "finite"},
        {"nl", OBJECTIVE_NL("v2\n"), 15, "from 0 to 1"},
        {"nl", OBJECTIVE_NL("n0\nO0 0\nn1\n"), 16, "twice"},
        {"nl", OBJECTIVE_NL("n0\nG0 1\n0 1\n"), 17, "announces 0 and 0"},
        {"nl", HEADER("g", "0") "F0 1 -1 gsl_erf\n", 11, "function 'gsl_erf'"},
        {"nl", HEADER("g", "0") "O0 0\nn0\n", 12, "segment b"},
        {"nl", "g3 1 1 0\n 2 0 2 0 0\n", 2, "multiple objectives"},
        {"nl", "g3 1 1 0\n 2 0 1 0 0 1\n", 2, "logical constraints"},
        {"nl", "g3 1 1 0\n 2 1 1 0 0\n 0 0 1 0 0 0\n", 3, "complementarity"},
        {"nl", "g3 1 1 0\n 9999 0 1 0 0\n", 2, "too large"},
        {"nl", HEADER("z", "1"), 1, "binary form 'z'"},
        {"nl", HEADER("b", "3"), 6, "not IEEE"},
        {"nl", "min\n x", 1, "'g' or 'b'"},
    };
    check_refusals(files, LENGTH(files));
}

static void a_graph_with_such_a_title_is_still_a_graph(void)
{
    CHECK(parse(&model, NULL, "g3\n" SAMPLE_MAXCUT) && model.problem.maximize);
}

int main(void)
{
    RUN(every_segment_is_read);
    RUN(expressions_are_multiplied_out);
    RUN(deep_and_long_expressions_are_read);
    RUN(integers_are_found_by_ampls_count_and_by_jumps);
    RUN(a_binary_file_is_read_whole_or_refused);
    RUN(both_byte_orders_are_read);
    RUN(a_text_file_that_lacks_lines_is_refused);
    RUN(scips_count_of_terms_takes_in_those_of_expressions);
    RUN(refusals_name_their_cause);
    RUN(a_graph_with_such_a_title_is_still_a_graph);
    free_text(&model.text);
    free_text(&other.text);
    return finish();
}
