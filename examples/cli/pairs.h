/* Graphs and QUBOs. Each of their forms yields weighted pairs (i, j, w), and the format says what
 * those mean over binary x:
 *
 *     max-cut   maximise the sum of w (x_i + x_j - 2 x_i x_j), the weight between the two sides
 *     QUBO      minimise the sum of w x_i x_j, where a pair with i != j may count twice
 */
#ifndef PAIRS_H
#define PAIRS_H

#include "model.h"
#include "table.h"

typedef struct {
    int i, j, line; /* i and j from 0 */
    double weight;
} Pair;

typedef struct {
    const char *form; /* for messages, such as "a Matrix Market file" */
    int n, count;
    int first_index; /* of the file, 0 or 1 */
    Pair *entries;
    bool is_cut;        /* set before a form is read */
    bool is_plain_list; /* "n m" and its entries, which max-cut and .sparse files usually are */

    /* As a QUBO. */
    bool counts_twice, maximize;
    bool states_reading; /* the form leaves neither of those two open */
    bool has_spins;      /* its variables are -1 or 1 */
    bool has_instances;
} Pairs;

void add_pair(Text *t, Pairs *pairs, int i, int j, double weight);
int to_index(Text *t, const Pairs *pairs, const char *word, const char *what); /* from 0 */

/* For entries that are all of a matrix. If it is symmetric, one triangle is kept and counts twice. */
void fold_matrix(Text *t, Pairs *pairs);

/* The forms with a mark. Each test looks at the text without using it up. */
bool is_matrix_market(const char *text);
bool is_dimacs(const char *text);
bool is_qbsolv(const char *text);
const char *dimod_vartype(const char *text); /* what follows "# vartype=", or NULL */
void read_matrix_market(Model *m, Pairs *pairs);
void read_dimacs(Model *m, Pairs *pairs);
void read_qbsolv(Model *m, Pairs *pairs);

/* What qbsolv's form takes from DIMACS. `kinds` are the words that may follow the "p". */
bool has_problem_line(const char *text, const char *kinds);
void skip_to_problem_line(Text *t);  /* and past that word */
const char *next_statement(Text *t); /* the first word of the next line that is no comment */

/* The forms that only their shape tells apart. */
bool is_or_library(const Table *table);
bool is_matrix(const Table *table, bool is_cut);
bool has_counts_on_top(const Table *table);
void read_or_library(Model *m, const Table *table, Pairs *pairs);
void read_matrix(Model *m, const Table *table, Pairs *pairs);
void read_bare_list(Model *m, const Table *table, Pairs *pairs);
void refuse_doubtful_top(Text *t, const Table *table);

/* Reads "n m" on that line and the m entries below it. Returns the line after them. */
int read_counted_list(Model *m, const Table *table, int line, Pairs *pairs);

#endif
