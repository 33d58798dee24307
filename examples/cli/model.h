/* The model builder. A reader adds variables, rows and terms in any order; finish_model then lays
 * them out as a miqp_problem, with a dense objective and the rows as entries. */
#ifndef MODEL_H
#define MODEL_H

#include "miqp.h"
#include "text.h"

/* The size limits. */
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
enum { MAX_VARIABLES = 100, MAX_ROWS = 200, MAX_TERMS = 100000 };
#else
enum { MAX_VARIABLES = 5000, MAX_ROWS = 100000, MAX_TERMS = 200000000 };
#endif

#define INFINITE_BOUND 1e20 /* as in miqp.h */

enum { NONE = -1, OBJECTIVE = -2 }; /* in place of an index */

typedef struct {
    const char *name;
    int line;
    double lower, upper; /* 0 and infinity at first */
    bool is_integer, is_semi;
    bool has_lower, has_upper; /* the file gave that bound */
    bool is_binary;            /* finish_model narrows its bounds to [0, 1] */
} Variable;

/* How an indicator and its row are tied. finish_model restates the last two as the first. */
typedef enum { IMPLIES_ROW, IMPLIED_BY_ROW, EQUIVALENT_TO_ROW } Implication;

typedef struct {
    const char *name;
    int line;
    double lower, upper; /* infinite at first */
    bool is_quadratic;
    int indicator, active_value; /* unless NONE, the row holds only if that binary has this value */
    Implication implication;
    int first, count; /* its terms, once the model is finished */
} Row;

/* Adds value x_i x_j to the row; j is NONE in a linear term. A finished model keeps only those of
 * its rows: one in each place, with j <= i, and sorted by row, then j, then i. */
typedef miqp_entry Term;

typedef struct {
    int variable;
    double weight;
} Member;

typedef struct {
    int type, line, count;
    Member *members;
} Set;

typedef struct {
    struct Slot *slots;
    int count, capacity;
} Names;

typedef enum { QUADRATIC, AMBIGUITIES, LATTICE, SEMIDEFINITE } Form;

typedef enum { SENSE_OF_FILE, SENSE_MINIMIZE, SENSE_MAXIMIZE } Sense;

/* How often an entry "i j w" off a QUBO's diagonal counts: as w x_i x_j, or as twice that. */
typedef enum { COUNT_AS_USUAL, COUNT_ONCE, COUNT_TWICE } OffDiagonal;

/* What the caller decides about a file. Zero is the default in each field. */
typedef struct {
    const char *format; /* NULL: the contents decide */
    Sense sense;
    OffDiagonal off_diagonal;
    int instance; /* of a file that holds several QUBOs, from 1 */
} Reading;

/* The first line of a .nl file, which its .sol file must repeat. */
enum { MAX_AMPL_OPTIONS = 9 };
typedef struct {
    int count, values[MAX_AMPL_OPTIONS];
    double bound_tolerance;
} AmplOptions;

static inline bool has_bound_tolerance(const AmplOptions *options)
{
    return options->values[1] == 3;
}

typedef struct {
    Text text; /* owns all the memory, and holds the messages */
    Reading reading;
    miqp_problem problem;
    Variable *variables; /* problem.n */
    Row *rows;           /* problem.m */
    Set *sets;           /* problem.sos_count */
    Term *terms;
    int term_count;
    Names variable_names, row_names;

    /* Of a .nl file. */
    const unsigned char *binary,
        *binary_end;     /* what follows a binary one's header, while it is read */
    const double *start; /* NULL, or NaN where it gives no value */
    AmplOptions ampl_options;

    /* The other forms use only the variables of all that. */
    Form form;
    double *matrix, *target; /* a covariance and an estimate, or a basis and a target or NULL */
    int columns;             /* of the basis */
    double *origin;          /* see expand_model */
    miqp_sdp_problem sdp;
} Model;

int find_name(const Names *names, const char *name, size_t length); /* its index, or NONE */
void add_name(Text *t, Names *names, const char *name, int index);  /* keeps the pointer */

int variable_named(Model *m, const char *name, size_t length); /* adds it if it is new */
void add_variables(Model *m, int count, double lower, double upper, bool is_integer); /* xN */
void check_variable_count(Model *m, double count);
int read_variable_count(Model *m, const char *word);
int add_row(Model *m, const char *name, size_t length); /* a length of 0 makes up a name */
void add_term(Model *m, int row, int i, int j,
              double value); /* with i NONE, an objective constant */
void check_coefficient(Model *m, double value);
void add_set(Model *m, int type);
void add_member(Model *m, int variable, double weight); /* to the last set */
void add_member_to(Model *m, int set, int variable, double weight);
void finish_model(Model *m);

/* For a change to the rows of a finished model. */
int copy_row(Model *m, int k); /* appends a copy, name and all, and returns its number */
void lay_out_rows(Model *m);   /* brings m->problem up to date */

#endif
