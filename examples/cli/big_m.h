/* Indicator rows as plain linear rows, for the engines and bounds that want those. */
#ifndef BIG_M_H
#define BIG_M_H

#include "model.h"

/* Rewrites m->problem. An indicator stays as it is unless the variables' bounds give an M. */
void use_big_m_rows(Model *m);

#endif
