/* An expression is in prefix order. Each operand becomes a run of terms on one stack, so a sum costs
 * nothing: its operands already lie side by side. */
#include "nl_expression.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DEFINED_VARIABLES = MAX_TERMS / 100 };

typedef enum {
    PLUS = 0,
    MINUS = 1,
    TIMES = 2,
    DIVIDE = 3,
    POWER = 5,
    NEGATE = 16,
    SUM = 54,
    CONSTANT_POWER = 76,
    SQUARE = 77,
    CONSTANT_BASE = 78
} Opcode;

typedef struct Operation {
    Opcode code;
    int missing;     /* operands */
    int first, last; /* where the terms of the first and of the latest operand start */
    int merged;      /* of a sum: its terms after the last merge */
} Operation;

static const char *const refused_names[] = {
    [4] = "mod",       [6] = "less",     [11] = "min",      [12] = "max",
    [13] = "floor",    [14] = "ceil",    [15] = "abs",      [20] = "or",
    [21] = "and",      [22] = "<",       [23] = "<=",       [24] = "=",
    [28] = ">=",       [29] = ">",       [30] = "!=",       [34] = "not",
    [35] = "if",       [37] = "tanh",    [38] = "tan",      [39] = "sqrt",
    [40] = "sinh",     [41] = "sin",     [42] = "log10",    [43] = "log",
    [44] = "exp",      [45] = "cosh",    [46] = "cos",      [47] = "atanh",
    [48] = "atan2",    [49] = "atan",    [50] = "asinh",    [51] = "asin",
    [52] = "acosh",    [53] = "acos",    [55] = "div",      [56] = "precision",
    [57] = "round",    [58] = "trunc",   [59] = "count",    [60] = "numberof",
    [61] = "numberof", [62] = "atleast", [63] = "atmost",   [64] = "piecewise-linear",
    [65] = "if",       [66] = "exactly", [67] = "!atleast", [68] = "!atmost",
    [69] = "!exactly", [70] = "forall",  [71] = "exists",   [72] = "==>",
    [73] = "<==>",     [74] = "alldiff", [75] = "!alldiff"};

/* The stack of terms --------------------------------------------------------------------------- */

/* Unlike APPEND's arrays, a stack also shrinks, and must not be copied each time that it regrows. */
static void *with_room(Text *t, void *stack, int count, int *room, size_t size)
{
    if (count < *room)
        return stack;
    *room = count ? 2 * count : 1;
    return grow(t, stack, count, size);
}

static void spend(Expressions *e, double terms)
{
    e->work += terms;
    if (e->work > MAX_TERMS)
        fail(e->scanner->t, "too large: the limit is %d terms", MAX_TERMS);
}

static void push_term(Expressions *e, int i, int j, double value)
{
    check_coefficient(e->scanner->m, value);
    e->terms = with_room(e->scanner->t, e->terms, e->term_count, &e->term_room, sizeof(Term));
    e->terms[e->term_count++] = (Term){NONE, i > j ? i : j, i > j ? j : i, value};
}

static int by_factors(const void *a, const void *b)
{
    const Term *p = a, *q = b;
    if (p->j != q->j || p->i != q->i)
        return p->j != q->j ? p->j - q->j : p->i - q->i;
    return (p->value > q->value) - (p->value < q->value); /* so that every qsort sums alike */
}

/* Sums the like terms from `first` to `end`, and sorts them by degree. Returns their new end. */
static int merge(Expressions *e, int first, int end)
{
    Term *terms = e->terms;
    int kept = first;
    spend(e, end - first);
    if (end > first)
        qsort(terms + first, (size_t)(end - first), sizeof *terms, by_factors);
    for (int k = first; k < end;) {
        Term sum = terms[k++];
        for (; k < end && terms[k].i == sum.i && terms[k].j == sum.j; k++)
            sum.value += terms[k].value;
        if (sum.value != 0)
            terms[kept++] = sum;
    }
    return kept;
}

/* These two take merged terms. */
static int degree(const Expressions *e, int first, int end)
{
    return end > first ? (e->terms[end - 1].i != NONE) + (e->terms[end - 1].j != NONE) : 0;
}

static double constant(const Expressions *e, int first, int end)
{
    return end > first ? e->terms[first].value : 0;
}

/* Operators ------------------------------------------------------------------------------------ */

static void divide(Expressions *e, int first, double divisor)
{
    if (divisor == 0)
        fail(e->scanner->t, "this expression divides by 0");
    spend(e, e->term_count - first);
    for (int k = first; k < e->term_count; k++)
        check_coefficient(e->scanner->m, e->terms[k].value /= divisor);
}

/* Replaces all terms from `first` on by the product of two merged runs among them. */
static void multiply(Expressions *e, int first, int first_end, int second, int second_end)
{
    int product = e->term_count;
    int product_degree = degree(e, first, first_end) + degree(e, second, second_end);
    if (product_degree > 2)
        fail(e->scanner->t, "a product of degree %d is not supported: the limit is 2",
             product_degree);
    spend(e, (double)(first_end - first) * (second_end - second));
    for (int k = first; k < first_end; k++)
        for (int l = second; l < second_end; l++) {
            Term p = e->terms[k], q = e->terms[l];
            if (p.i == NONE || q.i == NONE)
                push_term(e, p.i == NONE ? q.i : p.i, p.i == NONE ? q.j : p.j, p.value * q.value);
            else
                push_term(e, p.i, q.i, p.value * q.value);
        }
    int count = e->term_count - product;
    if (count)
        memmove(e->terms + first, e->terms + product, sizeof(Term) * (size_t)count);
    e->term_count = first + count;
}

static void raise_to(Expressions *e, int first, double exponent)
{
    int end = e->term_count = merge(e, first, e->term_count);
    if (exponent == 0 || degree(e, first, end) == 0) {
        double power = pow(constant(e, first, end), exponent);
        e->term_count = first;
        push_term(e, NONE, NONE, power);
    } else if (exponent == 2) {
        multiply(e, first, end, first, end);
    } else if (exponent != 1) {
        fail(e->scanner->t, "the power %g of a variable is not supported: only 1 and 2 are",
             exponent);
    }
}

/* Takes the top operand off the stack. */
static double pop_constant(Expressions *e, int first, const char *what)
{
    int end = merge(e, first, e->term_count);
    if (degree(e, first, end))
        fail(e->scanner->t, "a variable in %s is not supported", what);
    e->term_count = first;
    return constant(e, first, end);
}

static void apply(Expressions *e, Operation op)
{
    switch (op.code) {
    case MINUS:
    case NEGATE:
        divide(e, op.last, -1);
        break;
    case TIMES: {
        int first_end = merge(e, op.first, op.last);
        multiply(e, op.first, first_end, op.last, merge(e, op.last, e->term_count));
        break;
    }
    case DIVIDE:
        divide(e, op.first, pop_constant(e, op.last, "a divisor"));
        break;
    case POWER:
    case CONSTANT_POWER:
    case CONSTANT_BASE:
        raise_to(e, op.first, pop_constant(e, op.last, "an exponent"));
        break;
    case SQUARE:
        raise_to(e, op.first, 2);
        break;
    default:
        break;
    }
}

/* Reading -------------------------------------------------------------------------------------- */

static int operand_count(NlScanner *s, int code)
{
    switch (code) {
    case NEGATE:
    case SQUARE:
        return 1;
    case PLUS:
    case MINUS:
    case TIMES:
    case DIVIDE:
    case POWER:
    case CONSTANT_POWER:
    case CONSTANT_BASE:
        return 2;
    case SUM:
        next_record(s);
        return scan_integer(s, "the length of a sum", 0, INT_MAX);
    default:
        if (code < LENGTH(refused_names) && refused_names[code])
            fail(s->t, "the operator '%s' is not supported: expressions must be quadratic",
                 refused_names[code]);
        fail(s->t, "the operator o%d is unknown", code);
    }
}

/* Returns whether it has operands to wait for. */
static bool push_operation(Expressions *e)
{
    NlScanner *s = e->scanner;
    int code = scan_integer(s, "an operator", 0, INT_MAX), operands = operand_count(s, code);
    if (!operands)
        return false;
    e->operations =
        with_room(s->t, e->operations, e->operation_count, &e->operation_room, sizeof(Operation));
    e->operations[e->operation_count++] =
        (Operation){(Opcode)code, operands, e->term_count, e->term_count, 0};
    return true;
}

static int scan_variable(NlScanner *s)
{
    const NlHeader *h = &s->header;
    return scan_integer(s, "a variable", 0, h->variables + h->defined_variables - 1);
}

static void push_variable(Expressions *e, int i, double factor)
{
    int n = e->scanner->header.variables;
    if (i < n) {
        push_term(e, i, NONE, factor);
        return;
    }
    Polynomial p = e->defined[i - n];
    if (!p.terms)
        fail(e->scanner->t, "the defined variable %d is used before its segment", i);
    spend(e, p.count);
    for (int k = 0; k < p.count; k++)
        push_term(e, p.terms[k].i, p.terms[k].j, factor * p.terms[k].value);
}

/* Returns whether the record was a whole operand. */
static bool read_node(Expressions *e)
{
    NlScanner *s = e->scanner;
    char key = need_key(s, "the end of this expression");
    if (key == 'o')
        return !push_operation(e);
    if (key == 'v') {
        int i = scan_variable(s);
        if (i < s->header.variables && i >= e->variables_used)
            e->variables_used = i + 1;
        push_variable(e, i, 1);
    } else if (strchr("nls", key)) {
        push_term(e, NONE, NONE, scan_constant(s, key));
    } else {
        fail(s->t, "expected an operator, a variable or a constant, not '%c'", key);
    }
    return true;
}

/* Counts an operand, and applies each operation that is then complete. */
static void finish_operand(Expressions *e)
{
    const int least_merged = 1024;
    while (e->operation_count) {
        Operation *op = &e->operations[e->operation_count - 1];
        if (--op->missing == 0) {
            apply(e, e->operations[--e->operation_count]);
            continue;
        }
        /* A sum of many squares has few different terms. */
        if (op->code == SUM && e->term_count - op->first > 2 * op->merged + least_merged) {
            e->term_count = merge(e, op->first, e->term_count);
            op->merged = e->term_count - op->first;
        }
        op->last = e->term_count;
        return;
    }
}

Polynomial read_polynomial(Expressions *e, int linear_terms)
{
    e->term_count = 0;
    for (int k = 0; k < linear_terms; k++) {
        next_record(e->scanner);
        int i = scan_variable(e->scanner);
        push_variable(e, i, scan_number(e->scanner, "a coefficient"));
    }
    do {
        if (read_node(e))
            finish_operand(e);
    } while (e->operation_count);
    int count = merge(e, 0, e->term_count);
    return (Polynomial){e->terms, count};
}

void read_defined_variable(Expressions *e)
{
    NlScanner *s = e->scanner;
    int n = s->header.variables;
    int i = scan_integer(s, "a defined variable", n, n + s->header.defined_variables - 1);
    int linear_terms = scan_integer(s, "the number of terms", 0, INT_MAX);
    scan_integer(s, "the place of use", 0, INT_MAX);
    if (e->defined[i - n].terms)
        fail(s->t, "the variable %d is defined twice", i);
    Polynomial p = read_polynomial(e, linear_terms);
    Term *copy = NEW(s->t, p.count, Term);
    for (int k = 0; k < p.count; k++)
        copy[k] = p.terms[k];
    e->defined[i - n] = (Polynomial){copy, p.count};
}

Expressions start_expressions(NlScanner *scanner)
{
    int count = scanner->header.defined_variables;
    if (count > MAX_DEFINED_VARIABLES)
        fail(scanner->t, "too large: the limit is %d defined variables", MAX_DEFINED_VARIABLES);
    return (Expressions){.scanner = scanner, .defined = NEW(scanner->t, count, Polynomial)};
}
