/* The records of AMPL's .nl files (Gay, "Writing .nl Files"). Ten lines of counts come first. After
 * them a text file has a line for each record, and a binary file the same fields as raw bytes. */
#ifndef NL_SCANNER_H
#define NL_SCANNER_H

#include "model.h"

typedef struct {
    int variables, rows, objectives, defined_variables;
    int row_terms, objective_terms; /* the linear ones */

    /* The variables' order: nonlinear in the rows and the objective, in the rows, in the objective,
     * then the linear ones. Each group ends with its integers. */
    int nonlinear_in_both, nonlinear_in_rows, nonlinear_in_objective; /* where each group ends */
    int integers_in_both, integers_in_rows, integers_in_objective;
    int linear_binaries, linear_integers;
} NlHeader;

typedef struct {
    Model *m;
    Text *t;
    NlHeader header;
    bool is_binary, is_swapped;
    const unsigned char *at, *end; /* of the binary part */
} NlScanner;

/* Reads the header. */
NlScanner start_nl(Model *m);

/* Each moves to the next record. Messages count a binary file's records as if they were lines. */
void next_record(NlScanner *s);
char next_key(NlScanner *s); /* the character that starts it; 0 at the end of the file */
char need_key(NlScanner *s, const char *what);

/* The record's next field. */
int scan_integer(NlScanner *s, const char *what, int least, int most);
double scan_constant(NlScanner *s, char key); /* after 'n', 'l' or 's' */
double scan_number(NlScanner *s, const char *what);
double scan_bound(NlScanner *s, const char *what); /* may be infinite */
const char *scan_name(NlScanner *s, const char *what);

#endif
