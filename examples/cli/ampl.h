/* The answer to AMPL, Pyomo and JuMP, which call `miqp STUB -AMPL` and then read STUB.sol. */
#ifndef AMPL_H
#define AMPL_H

#include "solve.h"

#include <stdio.h>

/* The rows' multipliers at an optimum, by a second solve within what is left of the limits. NULL
 * unless the model is convex and continuous, with linear rows. */
const double *find_duals(Model *m, const Answer *answer, miqp_options options);

void print_ampl_message(FILE *out, const miqp_result *result); /* one line */
void write_ampl_solution(FILE *out, const Model *m, const Answer *answer, const double *duals);

#endif
