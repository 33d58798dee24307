/* The CPLEX LP format.
 *
 *     file        sense [label] sum {section} [End]
 *     row         [label] [name = 0|1 (->|<-|<->)] sum relation sum [relation sum]
 *     sum         term {+|- term}
 *     term        [number] [*] (name [^ 2 | * name] | '[' sum ']' [/ number]) | number
 *     bound       [number relation] name [relation number] | name free
 *     set         [label] S1|S2 :: {name : number}   or, among the rows,   [label] sum = S1|S2
 *
 * Line ends matter in two places: a keyword starts its line, and a right-hand side ends with its. */
#include "formats.h"
#include "lp_scanner.h"

#include <math.h>
#include <string.h>

/* Expressions ---------------------------------------------------------------------------------- */

static double read_signs(Scanner *p)
{
    double sign = 1;
    while (is_sign(p->token))
        sign *= take_token(p).kind == '-' ? -1 : 1;
    return sign;
}

static bool at_number(const Scanner *p)
{
    return p->token.kind == NUMBER || token_says(p->token, "inf|infinity");
}

static double read_number(Scanner *p)
{
    double sign = read_signs(p);
    if (!at_number(p))
        fail_expected(p, "a number");
    Token token = take_token(p);
    const char *end = token.start + token.length;
    if (token.kind == NAME)
        return sign * INFINITY;
    if ((*end == ',' || *end == '.') && is_digit(end[1]))
        fail(p->t, "'%.*s' has a %s: write one decimal point and no separators",
             (int)strspn(token.start, "0123456789.,"), token.start,
             *end == ',' ? "comma" : "second point");
    double value = number_value(token.start, token.length);
    if (isnan(value))
        fail(p->t, "a number has too many digits");
    return sign * value;
}

/* Gurobi writes and reads BRK-B as one name, and other solvers as a difference. */
static void warn_of_glued_signs(Scanner *p, Token name)
{
    const char *end = name.start + name.length;
    if (p->is_from_gurobi) {
        if (is_digit(*name.start) || strcspn(name.start, "+-[( \n") < strcspn(name.start, "[( \n"))
            warn(p->t, "reading '%.*s' as one name, as Gurobi does; other solvers split it",
                 shown_length(name), name.start);
        return;
    }
    if (*end != '-' || name.start[-1] != ' ' || strchr(" \n", end[1]))
        return;
    Token word = {.length = strcspn(name.start, " \n\\+*<>=")};
    if (strchr(" \n", name.start[word.length]))
        warn(p->t, "reading '%.*s' as a difference; Gurobi reads it as one name",
             shown_length(word), name.start);
}

static int read_variable(Scanner *p)
{
    if (p->token.kind != NAME)
        fail_expected(p, "a variable");
    Token name = take_token(p);
    const char *end = name.start + name.length, *slash = memchr(name.start, '/', name.length);
    warn_of_glued_signs(p, name);
    if (token_says(name, "nan"))
        fail(p->t, "a number is NaN");
    if (end[-1] == ';' || end[-1] == ',')
        fail(p->t, "'%.*s': the LP format has no '%c' after a name", shown_length(name), name.start,
             end[-1]);
    if (slash && is_digit(slash[1]))
        warn(p->t, "reading '%.*s' as one name, not as a quotient", shown_length(name), name.start);
    for (const char *at = name.start; at + 1 < end; at++)
        if (at[0] == '\xc2' && at[1] == '\xb2')
            fail(p->t, "'%.*s': write a square as ^2", shown_length(name), name.start);
    return variable_named(p->m, name.start, name.length);
}

/* Where the terms of one sum go. */
typedef struct {
    int row;
    double sign; /* -1 on the right of a relation */
    bool ends_with_line;
    bool is_bracket; /* where older SCIP leaves the * out of a product */
    double constant;
    int terms, variable_terms;
} Sum;

static bool has_ended(const Scanner *p, const Sum *sum)
{
    return (sum->ends_with_line && p->token.starts_line) || at_keyword(p) || at_label(p);
}

/* Reads "2", "2 x", "2 x ^ 2" or "2 x * y". Before a bracket, it only returns the factor. */
static bool read_product(Scanner *p, Sum *sum, double *factor)
{
    *factor = read_signs(p);
    if (at_keyword(p))
        fail_expected(p, "a number or a variable");
    if (at_number(p)) {
        *factor *= read_number(p);
        bool has_more = p->token.kind == NAME || p->token.kind == '[';
        if (!accept_token(p, '*') && (!has_more || has_ended(p, sum))) {
            sum->constant += *factor;
            return true;
        }
    }
    if (p->token.kind == '[')
        return false;
    int i = read_variable(p), j = NONE;
    if (accept_token(p, '*') || (sum->is_bracket && p->token.kind == NAME && !at_keyword(p))) {
        j = read_variable(p);
    } else if (accept_token(p, '^')) {
        if (read_number(p) != 2)
            fail(p->t, "the only power that is supported is ^2");
        j = i;
    }
    if (p->token.kind == '*' || p->token.kind == '^')
        fail(p->t, "products of more than two variables are not supported");
    add_term(p->m, sum->row, i, j, sum->sign * *factor);
    sum->variable_terms++;
    return true;
}

static void read_bracket(Scanner *p, Sum *sum, double factor)
{
    Sum inner = {.row = sum->row, .sign = sum->sign, .is_bracket = true};
    int first = p->m->term_count;
    double unused;
    take_token(p);
    for (; !accept_token(p, ']'); inner.terms++) {
        if (inner.terms && !is_sign(p->token))
            fail_expected(p, "+, - or ]");
        if (!read_product(p, &inner, &unused))
            fail_expected(p, "a variable");
    }
    if (p->token.kind == '^' || p->token.kind == '*')
        fail(p->t, "products and powers of brackets are not supported: multiply the terms out");
    if (accept_token(p, '/'))
        factor /= read_number(p);
    else if (sum->row == OBJECTIVE)
        warn(p->t, "no '/ 2' follows the objective's bracket; it is not halved");
    check_coefficient(p->m, factor);
    for (int k = first; k < p->m->term_count; k++)
        check_coefficient(p->m, p->m->terms[k].value *= factor);
    sum->constant += factor * inner.constant;
    sum->variable_terms += inner.variable_terms;
}

static void read_sum(Scanner *p, Sum *sum)
{
    for (; !sum->terms || (is_sign(p->token) && !has_ended(p, sum)); sum->terms++) {
        double factor;
        if (!read_product(p, sum, &factor))
            read_bracket(p, sum, factor);
    }
    if (isnan(sum->constant) || (sum->variable_terms && isinf(sum->constant)))
        fail(p->t, "a constant is not finite");
}

/* Sections ------------------------------------------------------------------------------------- */

static void read_objective(Scanner *p)
{
    Sum sum = {.row = OBJECTIVE, .sign = 1};
    if (is_word(p->token.start, strcspn(p->token.start, " \n"), "multi-objectives"))
        fail(p->t, "multiple objectives are not supported");
    if (!at_keyword(p))
        read_label(p);
    if (!at_keyword(p))
        read_sum(p, &sum);
    add_term(p->m, OBJECTIVE, NONE, NONE, sum.constant);
    if (!at_keyword(p))
        fail_expected(p, "+, - or a section such as 'Subject To'");
}

static bool at_set(const Scanner *p)
{
    Token colon = token_after(p, p->token);
    return token_says(p->token, "s1|s2") && colon.kind == ':' && token_after(p, colon).kind == ':';
}

static void read_set(Scanner *p)
{
    if (!at_set(p))
        fail_expected(p, "S1:: or S2::");
    add_set(p->m, take_token(p).start[1] - '0');
    take_token(p);
    take_token(p);
    while (p->token.kind == NAME && at_label(p)) {
        Token weight = token_after(p, token_after(p, p->token));
        if (is_sign(weight))
            weight = token_after(p, weight);
        Token next = token_after(p, weight); /* "c1: 2 x <= 1" is the next row, not a member */
        if (weight.kind != NUMBER || (!next.starts_line && token_after(p, next).kind != ':'))
            break;
        int variable = read_variable(p);
        take_token(p);
        add_member(p->m, variable, read_number(p));
    }
}

static void set_side(double *lower, double *upper, int relation, double value)
{
    if (relation != '<')
        *lower = value;
    if (relation != '>')
        *upper = value;
}

static int read_relation(Scanner *p)
{
    if (!is_relation(p->token))
        fail_expected(p, p->section == BOUNDS ? "<=, >=, = or 'free'" : "+, -, <=, >= or =");
    return take_token(p).kind;
}

static int mirrored(int relation)
{
    return relation == '=' ? '=' : relation == '<' ? '>' : '<';
}

/* The length of ->, <- or <-> at the token, or 0. */
static size_t arrow_length(Token token)
{
    if (token.kind == ARROW)
        return token.length;
    return strncmp(token.start, "<-", 2) != 0 ? 0 : token.start[2] == '>' ? 3 : 2;
}

static void read_indicator(Scanner *p, Row *row)
{
    Token equals = token_after(p, p->token);
    if (equals.kind != '=' || !arrow_length(token_after(p, token_after(p, equals))))
        return;
    row->indicator = read_variable(p);
    take_token(p);
    double value = read_number(p);
    if (value != 0 && value != 1)
        fail(p->t, "an indicator is compared with 0 or 1");
    row->active_value = value == 1;
    p->token.length = arrow_length(p->token);
    if (!p->token.length)
        fail_expected(p, "->");
    Token arrow = take_token(p);
    if (arrow.kind != ARROW)
        row->implication = arrow.length == 3 ? EQUIVALENT_TO_ROW : IMPLIED_BY_ROW;
}

/* Xpress writes a set as a row, "x + 2 y + 3 z = S1", with the weights for coefficients. */
typedef struct {
    const char *comment; /* the one that Xpress puts above such rows, or NULL */
    bool is_used[2];     /* "= S1", "= S2" ends some line */
    bool is_variable[2]; /* S1, S2 also stands where only a variable can */
} SetRows;

static bool is_set_side(const Scanner *p, Token last, Token token)
{
    return last.kind == '=' && token_says(token, "s1|s2") && token_after(p, token).starts_line;
}

static SetRows survey_set_rows(const Scanner *p)
{
    SetRows survey = {.comment = strstr(p->t->unread, "\\Special Ordered Sets")};
    for (Token last = p->token, token; last.kind != END_OF_FILE; last = token) {
        token = token_after(p, last);
        if (is_set_side(p, last, token))
            survey.is_used[token.start[1] - '1'] = true;
        else if (token_says(token, "s1|s2") && token_after(p, token).kind != ':')
            survey.is_variable[token.start[1] - '1'] = true;
    }
    return survey;
}

/* 1 or 2 if the row that starts here is such a set, and else 0. */
static int set_row_type(Scanner *p, const SetRows *survey)
{
    if (!survey->is_used[0] && !survey->is_used[1])
        return 0;
    Token relation = p->token;
    while (relation.kind != END_OF_FILE && !is_relation(relation))
        relation = token_after(p, relation);
    Token side = token_after(p, relation);
    if (!is_set_side(p, relation, side))
        return 0;
    int type = side.start[1] - '0';
    if (survey->comment && survey->comment < side.start)
        return type;
    if (survey->is_variable[type - 1])
        return 0;
    warn(p->t, "reading '= %.2s' as a special ordered set, as Xpress does, and not as a variable",
         side.start);
    return type;
}

static void read_set_row(Scanner *p, int type)
{
    add_set(p->m, type);
    for (bool is_first = true; !accept_token(p, '='); is_first = false) {
        if (!is_first && !is_sign(p->token))
            fail_expected(p, "+, - or = in this set");
        double weight = read_signs(p);
        if (p->token.kind == NUMBER)
            weight *= read_number(p);
        add_member(p->m, read_variable(p), weight);
    }
    take_token(p);
}

static void read_row(Scanner *p, const SetRows *survey)
{
    Token label = at_set(p) ? (Token){0} : read_label(p);
    if (p->section == SETS || at_set(p)) {
        read_set(p);
        return;
    }
    p->t->line = p->token.line;
    int set_type = set_row_type(p, survey);
    if (set_type) {
        read_set_row(p, set_type);
        return;
    }
    int k = add_row(p->m, label.start, label.length);
    Row *row = &p->m->rows[k];
    read_indicator(p, row);

    Sum left = {.row = k, .sign = 1};
    if (!is_relation(p->token))
        read_sum(p, &left);
    int relation = read_relation(p);
    bool is_reversed = left.terms && !left.variable_terms; /* as in 1 <= x + y <= 2 */
    Sum right = {.row = k, .sign = is_reversed ? 1 : -1, .ends_with_line = true};
    read_sum(p, &right);
    if (is_reversed && right.variable_terms && is_sign(p->token)) {
        warn(p->t, "the next line starts with a sign; reading it as more of this row");
        right.ends_with_line = false;
        read_sum(p, &right);
    }
    double side = right.constant - left.constant;
    if (isnan(side))
        fail(p->t, "both sides are infinite");
    if (is_reversed)
        set_side(&row->lower, &row->upper, mirrored(relation), -side);
    else
        set_side(&row->lower, &row->upper, relation, side);
    if (left.variable_terms && left.constant != 0)
        warn(p->t, "moving the constant on the left to the right; some solvers drop it");

    if (is_reversed && right.variable_terms && relation != '=' && accept_token(p, relation))
        set_side(&row->lower, &row->upper, relation, read_number(p) - right.constant);
    if (!p->token.starts_line && !at_label(p))
        fail_expected(p, "the end of the row");
}

static void set_bound(Scanner *p, Variable *v, int relation, double value)
{
    bool replaces_lower =
        relation != '<' && v->has_lower && isfinite(v->lower) && v->lower != value;
    bool replaces_upper =
        relation != '>' && v->has_upper && isfinite(v->upper) && v->upper != value;
    if (replaces_lower || replaces_upper)
        warn(p->t, "'%.40s' has its %s bound twice; using the last", v->name,
             replaces_upper ? "upper" : "lower");
    set_side(&v->lower, &v->upper, relation, value);
    v->has_lower |= relation != '<';
    v->has_upper |= relation != '>';
}

static void read_bound(Scanner *p)
{
    int relation = 0;
    double value = 0;
    if (is_sign(p->token) || at_number(p)) {
        value = read_number(p);
        relation = read_relation(p);
    }
    int i = read_variable(p);
    Variable *v = &p->m->variables[i];
    if (relation) {
        set_bound(p, v, mirrored(relation), value);
        if (relation != '=' && accept_token(p, relation))
            set_bound(p, v, relation, read_number(p));
    } else if (token_says(p->token, "free")) {
        take_token(p);
        set_bound(p, v, '>', -INFINITY);
        set_bound(p, v, '<', INFINITY);
    } else {
        relation = read_relation(p);
        set_bound(p, v, relation, read_number(p));
    }
    v->line = p->t->line;
}

/* What has to wait for the end of the file, since Bounds and variables may come later. */
typedef struct {
    Member *thresholds; /* Xpress's "x >= 3" among the semi-continuous variables */
    Token *headings;    /* those that the layout does not tell from variables */
    int threshold_count, heading_count;
} Pending;

static void read_kind(Scanner *p, Pending *pending)
{
    Token name = p->token;
    int count = p->m->problem.n, i = read_variable(p);
    Variable *v = &p->m->variables[i];
    if (i == count)
        warn(p->t, "'%.40s' appears nowhere above; adding it as a variable", v->name);
    if (name.starts_line && is_keyword(name) && !(name.is_indented && layout_shows_headings(p)))
        warn(p->t, "reading '%.40s' as the variable, not as a heading", v->name);
    bool is_semi = p->section == SEMI || p->section == SEMI_INTEGER;
    v->is_semi |= is_semi;
    v->is_integer |= p->section != SEMI;
    v->is_binary |= p->section == BINARY;
    if (is_semi && accept_token(p, '>')) {
        int k = APPEND(p->t, pending->thresholds, pending->threshold_count);
        pending->thresholds[k] = (Member){i, read_number(p)};
    }
}

static void settle_bounds(Model *m, const Pending *pending)
{
    for (int k = 0; k < pending->threshold_count; k++) {
        Variable *v = &m->variables[pending->thresholds[k].variable];
        double threshold = pending->thresholds[k].weight;
        v->is_semi &= v->lower <= 0; /* beside a threshold, a lower bound also rules out 0 */
        v->lower = v->is_semi ? threshold : fmax(v->lower, threshold);
        v->has_lower = true;
    }
    for (int i = 0; i < m->problem.n; i++) {
        const Variable *v = &m->variables[i];
        m->text.line = v->line;
        if (v->upper < 0 && !v->has_lower)
            warn(&m->text, "'%.40s' has a negative upper bound, but its lower bound stays 0",
                 v->name);
    }
}

static void warn_of_headings(Model *m, const Pending *pending)
{
    for (int k = 0; k < pending->heading_count; k++) {
        Token heading = pending->headings[k];
        m->text.line = heading.line;
        if (find_name(&m->variable_names, heading.start, heading.length) != NONE)
            warn(&m->text, "reading '%.*s' as a heading, not as the variable",
                 shown_length(heading), heading.start);
    }
}

/* A title such as "Maximum flow" is not the sense if that stands alone on the next line. */
static bool at_sense(const Scanner *p)
{
    Scanner ahead = *p;
    Token next;
    if (section_at(p, &next) != SENSE)
        return false;
    if (next.starts_line)
        return true;
    ahead.token.length = strcspn(p->token.start, "\n");
    ahead.token = token_after(p, ahead.token);
    return section_at(&ahead, &next) != SENSE || !next.starts_line;
}

/* Lines above the sense are a title, unless they look like part of a model. */
static void read_sense(Scanner *p)
{
    while (!at_sense(p)) {
        Token title = p->token, next;
        Section section = section_at(p, &next);
        title.length = strcspn(title.start, "\n\\");
        bool is_comment = title.length && strchr("#%/*", *title.start);
        if (title.kind == END_OF_FILE || (section != NO_SECTION && next.starts_line) ||
            (!is_comment && strcspn(title.start, "<>=+\n") < title.length))
            fail_expected(p, "Minimize or Maximize");
        p->token = title;
        take_token(p);
        if (!is_comment)
            warn(p->t, "skipping '%.*s' as a title", shown_length(title), title.start);
    }
    p->section = SENSE;
    p->m->problem.maximize = is_word(take_token(p).start, 3, "max");
    accept_token(p, ':');
}

/* `next` is the token after the heading. */
static void enter_section(Scanner *p, Section section, Token next, Pending *pending)
{
    if (is_keyword(p->token) && (p->token.is_indented || !layout_shows_headings(p))) {
        int k = APPEND(p->t, pending->headings, pending->heading_count);
        pending->headings[k] = p->token;
    }
    p->section = section;
    p->indents_heading = p->token.is_indented;
    Token heading = take_token(p);
    if (section == SENSE)
        fail(p->t, "multiple objectives are not supported");
    if (section == REFUSED)
        fail(p->t, "the section '%.*s' is not supported", (int)strcspn(heading.start, "\n"),
             heading.start);
    if (heading.kind == END_OF_FILE)
        warn(p->t, "the file has no End: is it complete?");
    while (p->token.start < next.start)
        take_token(p);
    accept_token(p, ':');
}

void read_lp(Model *m)
{
    Scanner scanner = start_scanning(m), *p = &scanner;
    Pending pending = {0};
    read_sense(p);
    SetRows set_rows = survey_set_rows(p);
    p->indents_bodies = p->token.starts_line && p->token.is_indented;
    read_objective(p);

    while (p->section != END) {
        Token next;
        Section section = section_at(p, &next);
        if (section != NO_SECTION) {
            enter_section(p, section, next, &pending);
            continue;
        }
        if (p->token.starts_line && p->section != BOUNDS) /* CPLEX outdents a minus sign there */
            p->indents_bodies = p->token.is_indented;
        if (p->section == ROWS || p->section == SETS)
            read_row(p, &set_rows);
        else if (p->section == BOUNDS)
            read_bound(p);
        else
            read_kind(p, &pending);
    }
    if (p->token.kind != END_OF_FILE)
        fail_expected(p, "nothing after End");
    settle_bounds(m, &pending);
    warn_of_headings(m, &pending);
}
