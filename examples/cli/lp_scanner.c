#include "lp_scanner.h"

#include <string.h>

/* Tokens --------------------------------------------------------------------------------------- */

static bool starts_name(char c)
{
    return c && !is_digit(c) && !strchr(" \n\\+-*/^<>=:[](),;.", c);
}

/* Indices, as in x[1,-2] or x(a), belong to the name. */
static size_t name_length(const Scanner *p, const char *start)
{
    size_t length = 1;
    for (int depth = 0;; length++) {
        char c = start[length];
        bool is_operator = !p->is_from_gurobi && (c == '+' || (c == '-' && depth <= 0));
        if (!c || strchr(" \n\\*^<>=:", c) || is_operator || (depth <= 0 && c == ']'))
            return length;
        depth += (c == '[' || c == '(') - (c == ']' || c == ')');
    }
}

bool is_relation(Token token)
{
    return token.kind == '<' || token.kind == '>' || token.kind == '=';
}

bool is_sign(Token token)
{
    return token.kind == '+' || token.kind == '-';
}

/* 2D3 is 2000 where a product of 2 and a variable D3 would make no sense, or if written 2.0D+3. */
static size_t lp_number_length(const Scanner *p, Token token)
{
    size_t plain = number_length(token.start, "eE"), fortran = number_length(token.start, "eEdD");
    if (fortran == plain)
        return plain;
    const char *next = token.start + fortran + strspn(token.start + fortran, " ");
    bool is_signed = !is_digit(token.start[plain + 1]);
    bool is_side = token.follows_relation && (!*next || *next == '\n' || *next == '\\');
    bool is_coefficient = is_signed ? token.start[plain] == 'D' && memchr(token.start, '.', plain)
                                    : next > token.start + fortran && starts_name(*next);
    if (p->section == BOUNDS || is_side || is_coefficient)
        return fortran;
    if (token.start[plain] == 'D')
        warn(p->t, "reading the D in '%.*s' as a variable; write E for an exponent",
             (int)(fortran < 40 ? fortran : 40), token.start);
    return plain;
}

/* Gurobi also parts every number from its variable, so its "3M" is a name. */
static bool is_name_with_digit_first(const Scanner *p, const char *at)
{
    return p->is_from_gurobi && is_digit(*at) && starts_name(at[number_length(at, "eE")]);
}

Token token_after(const Scanner *p, Token last)
{
    const char *at = last.start + last.length;
    Token token = {.line = last.line, .length = 1, .starts_line = !last.length};
    while (*at == ' ' || *at == '\n' || *at == '\\') {
        token.is_indented = *at == ' ';
        token.starts_line |= *at == '\n';
        token.line += *at == '\n' && at[1];
        at += *at == '\\' ? strcspn(at, "\n") : 1;
    }
    token.start = at;
    token.kind = (unsigned char)*at;
    token.follows_relation = is_relation(last) || (is_sign(last) && last.follows_relation);
    if (!*at) {
        token.length = 0;
        token.starts_line = true;
    } else if (starts_name(*at) || is_name_with_digit_first(p, at)) {
        token.kind = NAME;
        token.length = name_length(p, at);
    } else if (is_digit(at[*at == '.'])) {
        token.kind = NUMBER;
        token.length = lp_number_length(p, token);
    } else if (at[0] == '-' && at[1] == '>') {
        token.kind = ARROW;
        token.length = 2;
    } else if (is_relation(token) &&
               (at[1] == '=' || (*at == '=' && (at[1] == '<' || at[1] == '>')))) {
        token.kind = *at == '=' ? at[1] : *at;
        token.length = 2;
    } else if (at[0] == '*' && at[1] == '*') {
        token.kind = '^';
        token.length = 2;
    }
    return token;
}

Token take_token(Scanner *p)
{
    Token token = p->token;
    p->t->line = token.line;
    p->token = token_after(p, token);
    return token;
}

Scanner start_scanning(Model *m)
{
    const char *text = m->text.unread;
    Scanner scanner = {.m = m, .t = &m->text, .token = {.start = text, .line = 1}};
    scanner.is_from_gurobi = strstr(text, "\\ LP format - for model browsing") != NULL;
    take_token(&scanner);
    return scanner;
}

bool accept_token(Scanner *p, int kind)
{
    return p->token.kind == kind && take_token(p).kind;
}

bool token_says(Token token, const char *choices)
{
    return token.kind == NAME && is_word(token.start, token.length, choices);
}

int shown_length(Token token)
{
    return token.length < 40 ? (int)token.length : 40;
}

void fail_expected(Scanner *p, const char *what)
{
    Token token = p->token;
    p->t->line = token.line;
    if (token.kind == END_OF_FILE)
        fail(p->t, "expected %s, but the file ends", what);
    if (token.kind == '(')
        fail(p->t, "the LP format has no parentheses: multiply the terms out");
    fail(p->t, "expected %s, not '%.*s'", what, shown_length(token), token.start);
}

/* Keywords ------------------------------------------------------------------------------------- */

static const struct {
    Section section;
    const char *first, *second;
} keywords[] = {
    {SENSE, "min|max|minimize|maximize|minimise|maximise|minimum|maximum", NULL},
    {ROWS, "subject|such", "to|that"},
    {ROWS, "lazy|user", "constraints|cuts"},
    {ROWS, "delayed", "rows"},
    {ROWS, "model", "cuts"},
    {ROWS, "st|s.t.|st.|s.t|subjectto", NULL},
    {BOUNDS, "bounds|bound", NULL},
    {REFUSED, "general", "constraints|constraint"},
    {REFUSED, "partial", "integers|integer"},
    {REFUSED, "pwl|pwlobj|gencons|genconstrs|scenario", NULL},
    {GENERAL, "general|generals|gen|integer|integers|int", NULL},
    {BINARY, "binary|binaries|bin", NULL},
    {SEMI, "semi", "continuous"},
    {SEMI_INTEGER, "semi", "integers|integer"},
    {SEMI, "semi|semis|semicontinuous|semi-continuous", NULL},
    {SETS, "sos", NULL},
    {END, "end", NULL},
};

bool is_keyword(Token token)
{
    for (int k = 0; k < LENGTH(keywords); k++)
        if (!keywords[k].second && token_says(token, keywords[k].first))
            return true;
    return false;
}

bool layout_shows_headings(const Scanner *p)
{
    return p->indents_bodies && !p->indents_heading;
}

/* For a variable's name that stands alone on its line, and would head `section`. Where the layout
 * does not tell, it is one of a list of variables if as a heading it would be pointless. */
static bool is_lone_variable(const Scanner *p, Section section, Token next)
{
    if (p->token.is_indented)
        return true;
    bool is_in_list = p->section >= GENERAL && p->section <= SEMI_INTEGER;
    if (!is_in_list || layout_shows_headings(p) || next.kind == END_OF_FILE)
        return false;
    bool is_next_known = find_name(&p->m->variable_names, next.start, next.length) != NONE;
    bool heads_nothing =
        is_keyword(next) && (!is_next_known || token_after(p, next).kind == END_OF_FILE);
    return section == p->section || section == END || section == SENSE || heads_nothing;
}

/* No word is reserved: one that is used as a label or a variable is not a keyword. */
Section section_at(const Scanner *p, Token *next)
{
    Token token = p->token;
    if (token.kind == END_OF_FILE) {
        *next = token;
        return END;
    }
    if (token.kind != NAME || !token.starts_line)
        return NO_SECTION;
    for (int k = 0; k < LENGTH(keywords); k++) {
        Section section = keywords[k].section;
        if (!token_says(token, keywords[k].first))
            continue;
        *next = token_after(p, token);
        if (keywords[k].second && (next->starts_line || !token_says(*next, keywords[k].second)))
            continue;
        bool is_hyphenated =
            section == SEMI && next->kind == '-' && token_says(token_after(p, *next), "continuous");
        if (is_hyphenated)
            *next = token_after(p, *next);
        if (is_hyphenated || keywords[k].second) {
            *next = token_after(p, *next);
            if (token_says(token, "lazy") && next->kind == NUMBER &&
                token_after(p, *next).starts_line)
                *next = token_after(p, *next); /* Gurobi's level of laziness */
            return section;
        }
        if (p->section == NO_SECTION)
            return section;
        bool is_known = find_name(&p->m->variable_names, token.start, token.length) != NONE;
        if (next->starts_line)
            return is_known && is_lone_variable(p, section, *next) ? NO_SECTION : section;
        if (next->kind == ':') /* "Bounds:" is a heading, but " end: x >= 1" a label */
            return token_after(p, *next).starts_line && !token.is_indented ? section : NO_SECTION;
        bool is_operand = next->kind < NAME || token_says(*next, "free");
        return is_known || is_operand || section == SENSE ? NO_SECTION : section;
    }
    return NO_SECTION;
}

bool at_keyword(const Scanner *p)
{
    Token next;
    return section_at(p, &next) != NO_SECTION;
}

bool at_label(const Scanner *p)
{
    Token token = p->token;
    return (token.kind == NAME || token.kind == NUMBER) && token_after(p, token).kind == ':';
}

/* A label is any word before a colon, such as "c1", "2nd" or "max-flow". */
Token read_label(Scanner *p)
{
    Token label = p->token;
    if (!at_label(p)) {
        label.length = label.starts_line ? strcspn(label.start, " \n\\:") : 0;
        if (label.start[label.length] != ':')
            label.length = 0;
    }
    if (label.length) {
        p->token = label;
        take_token(p);
        take_token(p);
    }
    return label;
}
