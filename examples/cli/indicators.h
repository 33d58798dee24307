/* Indicator rows: a linear row that holds only while a binary has a given value. */
#ifndef INDICATORS_H
#define INDICATORS_H

#include "model.h"

/* For finish_model: checks them, and leaves each as "binary = value implies row". */
void settle_indicators(Model *m);

/* Turns them into big-M rows, which the library can solve. Leaves through fail if a bound that M
 * needs is missing. */
void lower_indicators(Model *m);

#endif
