/* The tokens, section headings and labels of the LP format. */
#ifndef LP_SCANNER_H
#define LP_SCANNER_H

#include "model.h"

/* Any other token is the one character that is its kind; '<' and '>' stand for all spellings. */
enum { END_OF_FILE = 0, NAME = 256, NUMBER, ARROW };

typedef struct {
    int kind, line;
    const char *start;
    size_t length;
    bool starts_line, is_indented;
    bool follows_relation; /* with only signs between */
} Token;

typedef enum {
    NO_SECTION,
    SENSE,
    ROWS,
    BOUNDS,
    GENERAL,
    BINARY,
    SEMI,
    SEMI_INTEGER,
    SETS,
    END,
    REFUSED
} Section;

typedef struct {
    Model *m;
    Text *t;
    Token token;
    Section section;
    bool is_from_gurobi;                  /* which puts blanks around every + and - */
    bool indents_bodies, indents_heading; /* so far, and of the current section */
} Scanner;

Scanner start_scanning(Model *m);
Token token_after(const Scanner *p, Token last);
Token take_token(Scanner *p); /* moves on; returns the token passed, whose line messages cite */
bool accept_token(Scanner *p, int kind);
NO_RETURN void fail_expected(Scanner *p, const char *what);

bool is_relation(Token token);
bool is_sign(Token token);
bool token_says(Token token, const char *choices);
int shown_length(Token token); /* for "%.*s" in a message */

/* The section that starts here, and in *next the token after its heading. */
Section section_at(const Scanner *p, Token *next);
bool at_keyword(const Scanner *p);
bool at_label(const Scanner *p);
bool layout_shows_headings(const Scanner *p); /* they start their lines, and nothing else does */
bool is_keyword(Token token);                 /* by its spelling alone */
Token read_label(Scanner *p);                 /* of length 0 if there is none */

#endif
