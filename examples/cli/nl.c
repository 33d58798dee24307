/* AMPL's .nl files, text or binary, with linear and quadratic expressions. After the header come
 * segments in any order, each starting with a letter. */
#include "formats.h"
#include "nl_expression.h"

#include <limits.h>
#include <math.h>
#include <string.h>

typedef struct {
    Model *m;
    NlScanner *s;
    Expressions expressions;
    double *row_constants;
    bool *has_expression; /* of each row, then of the objective */
    bool has_sides, has_bounds;
    int row_terms, objective_terms; /* read so far */
    double *set_numbers, *weights;  /* the suffixes sosno and ref */
} Parser;

/* Segments ------------------------------------------------------------------------------------- */

static int scan_row(Parser *p)
{
    return scan_integer(p->s, "the row", 0, p->s->header.rows - 1);
}

static int scan_objective(Parser *p)
{
    scan_integer(p->s, "the objective", 0, p->s->header.objectives - 1);
    return OBJECTIVE;
}

static int scan_column(Parser *p)
{
    return scan_integer(p->s, "a variable", 0, p->s->header.variables - 1);
}

static int scan_count(Parser *p)
{
    return scan_integer(p->s, "the number of entries", 0, INT_MAX);
}

static void mark_read(Parser *p, bool *is_read)
{
    if (*is_read)
        fail(p->s->t, "this segment is given twice");
    *is_read = true;
}

static void read_expression(Parser *p, int row)
{
    mark_read(p, &p->has_expression[row == OBJECTIVE ? p->s->header.rows : row]);
    if (row != OBJECTIVE)
        p->m->rows[row].line = p->s->t->line;
    Polynomial sum = read_polynomial(&p->expressions, 0);
    for (int k = 0; k < sum.count; k++) {
        Term term = sum.terms[k];
        if (term.i == NONE && row != OBJECTIVE)
            p->row_constants[row] = term.value;
        else
            add_term(p->m, row, term.i, term.j, term.value);
    }
}

static void read_objective(Parser *p)
{
    scan_objective(p);
    p->m->problem.maximize = scan_integer(p->s, "the sense", 0, 1);
    read_expression(p, OBJECTIVE);
}

static void read_linear_terms(Parser *p, int row, int *total)
{
    for (int left = scan_count(p); left > 0; left--, ++*total) {
        next_record(p->s);
        int i = scan_column(p);
        add_term(p->m, row, i, NONE, scan_number(p->s, "a coefficient"));
    }
}

static void read_interval(Parser *p, double *lower, double *upper)
{
    char type = need_key(p->s, "its last bound");
    if (type == '5')
        fail(p->s->t, "complementarity constraints are not supported");
    if (type < '0' || type > '4')
        fail(p->s->t, "expected a type of bound from 0 to 4, not '%c'", type);
    if (strchr("024", type))
        *lower = scan_bound(p->s, "the lower bound");
    if (strchr("01", type))
        *upper = scan_bound(p->s, "the upper bound");
    if (type == '4')
        *upper = *lower;
}

static void read_sides(Parser *p)
{
    mark_read(p, &p->has_sides);
    for (int k = 0; k < p->s->header.rows; k++)
        read_interval(p, &p->m->rows[k].lower, &p->m->rows[k].upper);
}

static void read_bounds(Parser *p)
{
    mark_read(p, &p->has_bounds);
    for (int i = 0; i < p->s->header.variables; i++) {
        Variable *v = &p->m->variables[i];
        read_interval(p, &v->lower, &v->upper);
        v->line = p->s->t->line;
    }
}

/* Records "index value". With `values`, each index is a variable's; without, they are passed over. */
static void read_values(Parser *p, int count, bool is_real, double *values)
{
    for (int k = 0; k < count; k++) {
        next_record(p->s);
        int i = values ? scan_column(p) : scan_integer(p->s, "an index", 0, INT_MAX);
        double value = !is_real ? scan_integer(p->s, "a value", INT_MIN, INT_MAX)
                       : values ? scan_number(p->s, "a value")
                                : scan_bound(p->s, "a value");
        if (values)
            values[i] = value;
    }
}

static void read_initial_point(Parser *p)
{
    int n = p->s->header.variables, count = scan_count(p);
    double *start = NEW(p->s->t, n, double);
    for (int i = 0; i < n; i++)
        start[i] = NAN;
    read_values(p, count, true, start);
    p->m->start = count ? start : NULL;
}

/* Of the suffixes, only these two change the problem. AMPL's "sos" and "sosref" restate rows that
 * the file holds too. */
static void read_suffix(Parser *p)
{
    enum { OWNER_BITS = 3, REAL_BIT = 4 }; /* an owner of 0 means the variables */
    int kind = scan_integer(p->s, "the kind of suffix", 0, INT_MAX), count = scan_count(p);
    const char *name = scan_name(p->s, "the suffix's name");
    double *values = !strcmp(name, "sosno") ? p->set_numbers
                     : !strcmp(name, "ref") ? p->weights
                                            : NULL;
    read_values(p, count, kind & REAL_BIT, kind & OWNER_BITS ? NULL : values);
}

static void skip_column_counts(Parser *p)
{
    for (int left = scan_count(p); left > 0; left--) {
        next_record(p->s);
        scan_count(p);
    }
}

static void refuse_function(Parser *p)
{
    for (int k = 0; k < 3; k++)
        scan_integer(p->s, "the function's signature", INT_MIN, INT_MAX);
    fail(p->s->t, "the imported function '%.40s' is not supported", scan_name(p->s, "its name"));
}

static void read_segment(Parser *p, char key)
{
    switch (key) {
    case 'C':
        read_expression(p, scan_row(p));
        break;
    case 'O':
        read_objective(p);
        break;
    case 'V':
        read_defined_variable(&p->expressions);
        break;
    case 'J':
        read_linear_terms(p, scan_row(p), &p->row_terms);
        break;
    case 'G':
        read_linear_terms(p, scan_objective(p), &p->objective_terms);
        break;
    case 'r':
        read_sides(p);
        break;
    case 'b':
        read_bounds(p);
        break;
    case 'x':
        read_initial_point(p);
        break;
    case 'd': /* initial duals */
        read_values(p, scan_count(p), true, NULL);
        break;
    case 'S':
        read_suffix(p);
        break;
    case 'k':
        skip_column_counts(p);
        break;
    case 'F':
        refuse_function(p);
        break;
    default:
        fail(p->s->t, "the segment '%c' is not supported", key);
    }
}

/* Finishing ------------------------------------------------------------------------------------ */

/* The format has no end mark, so only the header's counts show that a file was cut off. SCIP
 * counts more of the rows' terms than it lists, but a file that reaches the objective's has them all. */
static void check_complete(const Parser *p, char last_key)
{
    const NlHeader *h = &p->s->header;
    Text *t = p->s->t;
    for (int k = 0; k < h->rows + h->objectives; k++)
        if (!p->has_expression[k])
            fail(t, "the file lacks its segment %c%d", k < h->rows ? 'C' : 'O',
                 k < h->rows ? k : 0);
    if ((h->rows && !p->has_sides) || (h->variables && !p->has_bounds))
        fail(t, "the file lacks its segment %c", p->has_bounds ? 'r' : 'b');
    bool has_row_terms =
        p->row_terms == h->row_terms || (p->row_terms < h->row_terms && last_key == 'G');
    if (!has_row_terms || p->objective_terms != h->objective_terms)
        fail(t, "the header announces %d and %d linear terms, but the file has %d and %d",
             h->row_terms, h->objective_terms, p->row_terms, p->objective_terms);
}

/* Marks the last `count` variables of a group. */
static void mark_integers(Parser *p, int first, int end, int count)
{
    p->s->t->line = 7;
    if (count && (count > end - first || end > p->s->header.variables))
        fail(p->s->t, "the header's counts of integers do not fit those of the variables");
    for (int i = end - count; i < end; i++)
        p->m->variables[i].is_integer = true;
}

/* AMPL's count of the objective's nonlinear variables takes in those of the rows alone, which come
 * before its own. JuMP's leaves them out, and then the expressions reach further than it says. */
static int end_of_nonlinear(const Parser *p)
{
    const NlHeader *h = &p->s->header;
    int in_rows = h->nonlinear_in_rows, in_objective = h->nonlinear_in_objective;
    int as_ampl = in_rows > in_objective ? in_rows : in_objective;
    int as_jump = in_rows + in_objective - h->nonlinear_in_both;
    return as_jump > as_ampl && p->expressions.variables_used == as_jump ? as_jump : as_ampl;
}

static void set_kinds(Parser *p)
{
    const NlHeader *h = &p->s->header;
    int n = h->variables, nonlinear = end_of_nonlinear(p);
    mark_integers(p, 0, h->nonlinear_in_both, h->integers_in_both);
    mark_integers(p, h->nonlinear_in_both, h->nonlinear_in_rows, h->integers_in_rows);
    mark_integers(p, h->nonlinear_in_rows, nonlinear, h->integers_in_objective);
    mark_integers(p, nonlinear, n, h->linear_binaries + h->linear_integers);
    for (int k = 1; k <= h->linear_binaries; k++)
        p->m->variables[n - h->linear_integers - k].is_binary = true;
}

static void move_constants(Parser *p)
{
    for (int k = 0; k < p->s->header.rows; k++) {
        Row *row = &p->m->rows[k];
        if (fabs(row->lower) < INFINITE_BOUND)
            row->lower -= p->row_constants[k];
        if (fabs(row->upper) < INFINITE_BOUND)
            row->upper -= p->row_constants[k];
        p->s->t->line = row->line;
        if (fabs(p->row_constants[k]) >= INFINITE_BOUND)
            fail(p->s->t, "a row's constant must be below %g", INFINITE_BOUND);
    }
}

/* The variables with one sosno form a set: of type 1 if it is positive, and else of type 2. */
static void add_sets(Parser *p)
{
    int n = p->s->header.variables;
    for (int first = 0; first < n; first++) {
        double number = p->set_numbers[first];
        if (number == 0)
            continue;
        p->s->t->line = p->m->variables[first].line;
        add_set(p->m, number > 0 ? 1 : 2);
        for (int i = first; i < n; i++)
            if (p->set_numbers[i] == number) {
                add_member(p->m, i, p->weights[i]);
                p->set_numbers[i] = 0;
            }
    }
}

void read_nl(Model *m)
{
    Text *t = &m->text;
    NlScanner scanner = start_nl(m);
    int n = scanner.header.variables, rows = scanner.header.rows;
    Parser p = {.m = m,
                .s = &scanner,
                .expressions = start_expressions(&scanner),
                .row_constants = NEW(t, rows, double),
                .has_expression = NEW(t, rows + 1, bool),
                .set_numbers = NEW(t, n, double),
                .weights = NEW(t, n, double)};
    char last_key = '\0';
    for (char key; (key = next_key(&scanner)); last_key = key)
        read_segment(&p, key);
    check_complete(&p, last_key);
    set_kinds(&p);
    move_constants(&p);
    add_sets(&p);
}
