/* What the LP and MPS writers share. They use only forms that Gurobi and CPLEX read alike: every
 * bound is spelled out, and a row with two different sides becomes two rows. */
#ifndef WRITE_H
#define WRITE_H

#include "model.h"

#include <stdio.h>

typedef struct {
    const char *name;
    int row;
    char type; /* 'L', 'G' or 'E' */
    double rhs;
} Side;

typedef struct {
    FILE *out;
    Model *m;
    bool is_lp;
    const char **names;        /* of the variables */
    const char *constant_name; /* free for one more variable */
    Side *sides;
    int side_count, column;
} Writer;

typedef struct {
    char text[32];
} Digits;

Digits shortest_digits(double value); /* the fewest that read back as the same double */

/* Picks the names, lists the sides, and writes the comments on top. */
Writer start_writing(FILE *out, Model *m, bool is_lp);

#endif
