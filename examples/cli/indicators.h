/* Indicator rows: a linear row that holds only while a binary has a given value. */
#ifndef INDICATORS_H
#define INDICATORS_H

#include "model.h"

/* For finish_model: checks them, and leaves each as the library takes it. That is "binary = value
 * implies row", with one side or as an equation. The rows that this needs come last. */
void settle_indicators(Model *m);

#endif
