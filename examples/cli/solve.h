/* Hands a model to the library's entry point for its form. Refusals leave through fail. */
#ifndef SOLVE_H
#define SOLVE_H

#include "model.h"

typedef struct {
    miqp_result result;
    int points;         /* in x: feasible ones, best first, or the one of a relaxation */
    double *x;          /* rows of n */
    double *objectives; /* one for each feasible point, if the K best were asked for; else NULL */
} Answer;

/* NaNs in options.start, which is by default the file's own,
 * are values to be found. */
Answer solve_model(Model *m, miqp_options options);

/* Multiplies a least-squares form out into m->problem, whose variables then count from m->origin. */
void expand_model(Model *m);

#endif
