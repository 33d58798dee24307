/* Solving from a start that lists only some of the variables. */
#ifndef START_H
#define START_H

#include "model.h"

/* As miqp_solve on m->problem, but options.start may hold NaNs. A first solve then fixes the other
 * variables and finds those. The limits and the result's counts cover both solves. */
miqp_result solve_from_start(Model *m, miqp_options options, double *x);

#endif
