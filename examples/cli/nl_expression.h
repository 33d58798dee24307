/* The expressions of a .nl file, multiplied out to polynomials of degree 2 at most. */
#ifndef NL_EXPRESSION_H
#define NL_EXPRESSION_H

#include "nl_scanner.h"

/* Its terms have i >= j, with NONE for each missing factor, and no row. */
typedef struct {
    const Term *terms;
    int count;
} Polynomial;

typedef struct {
    NlScanner *scanner;
    Polynomial *defined; /* AMPL's defined variables; no terms until their segment is read */
    int variables_used;  /* one more than the last variable in any expression */
    double work;         /* the terms made so far, which a small file can make many */

    /* Two stacks in place of recursion, as a file may nest to any depth. */
    Term *terms;
    int term_count, term_room;
    struct Operation *operations;
    int operation_count, operation_room;
} Expressions;

Expressions start_expressions(NlScanner *scanner);

/* Reads records "variable factor", then an expression, and returns the sum of all. The terms hold
 * until the next call. */
Polynomial read_polynomial(Expressions *e, int linear_terms);

void read_defined_variable(Expressions *e); /* after the key 'V' */

#endif
