/* MPS and QPS, free and fixed. The two differ only in how a line is cut into fields: at blanks, or
 * at set columns, so that names may hold blanks. read_model tries the free form first. */
#include "formats.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum {
    TITLE,
    NAME,
    OBJSENSE,
    OBJNAME,
    ROWS,
    COLUMNS,
    RHS,
    RANGES,
    BOUNDS,
    SOS,
    INDICATORS,
    QUADOBJ,
    QSECTION,
    QMATRIX,
    QCMATRIX,
    ENDATA,
    SECTIONS
} Section;

static const char *const headings[SECTIONS] = {
    [NAME] = "name",       [OBJSENSE] = "objsense|objsens",
    [OBJNAME] = "objname", [ROWS] = "rows|lazycons|usercuts|delayedrows|modelcuts",
    [COLUMNS] = "columns", [RHS] = "rhs",
    [RANGES] = "ranges",   [BOUNDS] = "bounds",
    [SOS] = "sos|sets",    [INDICATORS] = "indicators",
    [QUADOBJ] = "quadobj", [QSECTION] = "qsection",
    [QMATRIX] = "qmatrix", [QCMATRIX] = "qcmatrix",
    [ENDATA] = "endata",
};

enum { MAX_FIELDS = 7, IGNORED = -3 }; /* IGNORED stands for any N row but the objective */

typedef struct {
    char type; /* 'l', 'g' or 'e' */
    bool has_rhs, has_range;
    double rhs, range;
    int last_column;
} Sides;

typedef struct {
    Model *m;
    Text *t;
    Section section;
    const char *field[MAX_FIELDS + 1]; /* NULL after the last */
    int count;
    Sides *sides;
    int side_count;
    const char *objective_name, *vector_name[SECTIONS];
    bool has_objective, has_rows, is_integer;
    bool has_sense, is_in_hints;
    int maximize_comment_line;                   /* of PuLP's "*SENSE:Maximize", or 0 */
    int quadratic_row, first_term, heading_line; /* of the current section */
    Names set_names;
} Parser;

static int find(const Names *names, const char *name)
{
    return find_name(names, name, strlen(name));
}

/* Fields --------------------------------------------------------------------------------------- */

/* From the third field on, $ or * starts a comment, unless the field is a known name. */
static void add_field(Parser *p, const char *field)
{
    if (p->count >= 2 && (*field == '$' || *field == '*') &&
        find(&p->m->row_names, field) == NONE && find(&p->m->variable_names, field) == NONE)
        *p->t->rest = '\0';
    else if (p->count < MAX_FIELDS)
        p->field[p->count++] = field;
    p->field[p->count] = NULL;
}

static void split_free(Parser *p)
{
    p->count = 0;
    for (const char *word; (word = next_word(p->t));)
        add_field(p, word);
}

static char *skip_characters(char *at, int count)
{
    for (; *at && count > 0; count--)
        for (at++; (*at & 0xc0) == 0x80;)
            at++;
    return at;
}

static void split_fixed(Parser *p)
{
    static const int gap_and_width[][2] = {{1, 2}, {1, 8}, {2, 8}, {2, 12}, {3, 8}, {2, 12}};
    Text *t = p->t;
    p->count = 0;
    for (int k = 0; k < LENGTH(gap_and_width) && *t->rest; k++) {
        char *start = skip_characters(t->rest, gap_and_width[k][0]);
        if (t->rest + strspn(t->rest, " ") < start)
            fail(t, "names with blanks need the fixed columns of MPS, and this line leaves them");
        char *end = t->rest = skip_characters(start, gap_and_width[k][1]);
        start += strspn(start, " ");
        while (end > start && end[-1] == ' ')
            end--;
        if (end > start)
            add_field(p, copy_string(t, start, (size_t)(end - start)));
    }
    if (*t->rest && *t->rest != ' ')
        fail(t, "a number runs past the last fixed column");
}

static void need_fields(Parser *p, bool is_right, const char *form)
{
    if (!is_right)
        fail(p->t, "expected '%s', but the line has %d field%s", form, p->count,
             p->count == 1 ? "" : "s");
}

static int row_named(Parser *p, const char *name)
{
    int k = find(&p->m->row_names, name);
    if (k == NONE)
        fail(p->t, "the row '%.40s' is not in ROWS", name);
    return k;
}

static int column_named(Parser *p, const char *name)
{
    if (find(&p->m->variable_names, name) == NONE)
        warn(p->t, "'%.40s' is not in COLUMNS; adding it as a variable", name);
    return variable_named(p->m, name, strlen(name));
}

/* A file may hold several right-hand sides, ranges or sets of bounds. The first counts. */
static bool is_first_vector(Parser *p, const char *name)
{
    if (!p->vector_name[p->section])
        p->vector_name[p->section] = name;
    if (!strcmp(name, p->vector_name[p->section]))
        return true;
    warn(p->t, "using the vector '%.40s' and ignoring '%.40s'", p->vector_name[p->section], name);
    return false;
}

/* Sections ------------------------------------------------------------------------------------- */

static void read_sense(Parser *p, const char *word)
{
    p->has_sense = true;
    p->m->problem.maximize = matches(word, "max|maximize|maximise");
    if (!p->m->problem.maximize && !matches(word, "min|minimize|minimise"))
        fail(p->t, "expected MIN or MAX, not '%.40s'", word);
}

static void read_row(Parser *p)
{
    /* Gurobi gives each of them a priority, a weight and two tolerances. */
    if (p->count == 6 && matches(p->field[0], "n") && is_number(p->field[2]))
        fail(p->t, "multiple objectives are not supported");
    need_fields(p, p->count == 2, "type row");
    const char *type = p->field[0], *name = p->field[1];
    int k = IGNORED;
    if (find(&p->m->row_names, name) != NONE)
        fail(p->t, "there are two rows named '%.40s'", name);
    if (matches(type, "l|g|e")) {
        add_row(p->m, name, strlen(name));
        k = APPEND(p->t, p->sides, p->side_count);
        p->sides[k] = (Sides){.type = (char)(*type | ' '), .last_column = NONE};
    } else if (!matches(type, "n")) {
        fail(p->t, "expected the row type N, L, G or E, not '%.40s'", type);
    } else if (p->objective_name ? !strcmp(name, p->objective_name) : !p->has_objective) {
        p->has_objective = true;
        k = OBJECTIVE;
    } else {
        warn(p->t, "ignoring the N row '%.40s', which is not the objective", name);
    }
    add_name(p->t, &p->m->row_names, name, k);
}

static void read_column(Parser *p)
{
    if (p->count >= 3 && matches(p->field[p->count - 2], "'marker'|\"marker\"|marker") &&
        !is_number(p->field[p->count - 1])) {
        const char *marker = p->field[p->count - 1];
        p->is_integer = matches(marker, "'intorg'|\"intorg\"|intorg");
        if (!p->is_integer && !matches(marker, "'intend'|\"intend\"|intend"))
            fail(p->t, "the marker %.40s is not supported", marker);
        return;
    }
    need_fields(p, p->count == 3 || p->count == 5, "column row value [row value]");
    int i = variable_named(p->m, p->field[0], strlen(p->field[0]));
    p->m->variables[i].is_integer |= p->is_integer;
    for (int f = 1; f < p->count; f += 2) {
        int k = row_named(p, p->field[f]);
        double value = to_number(p->t, p->field[f + 1], "the coefficient");
        if (k >= 0 && p->sides[k].last_column == i)
            warn(p->t, "'%.40s' is in '%.40s' twice; adding the two", p->field[0], p->field[f]);
        if (k >= 0)
            p->sides[k].last_column = i;
        if (k != IGNORED)
            add_term(p->m, k, i, NONE, value);
    }
}

static void read_side(Parser *p)
{
    need_fields(p, p->count >= 2 && p->count <= 5, "[name] row value [row value]");
    bool counts = p->count % 2 == 0 || is_first_vector(p, p->field[0]);
    for (int f = p->count % 2; f < p->count; f += 2) {
        int k = row_named(p, p->field[f]);
        double value = (k == OBJECTIVE ? to_number : to_bound)(p->t, p->field[f + 1], "the side");
        if (counts && k == OBJECTIVE && p->section == RHS)
            p->m->problem.constant = 0 - value;
        if (!counts || k < 0)
            continue;
        Sides *sides = &p->sides[k];
        bool *is_given = p->section == RHS ? &sides->has_rhs : &sides->has_range;
        if (*is_given)
            warn(p->t, "'%.40s' has this value twice; using the last", p->field[f]);
        *is_given = true;
        *(p->section == RHS ? &sides->rhs : &sides->range) = value;
    }
}

/* Of a bound given twice, Gurobi and HiGHS keep the first, and SCIP and Xpress the last. The tighter
 * suits them all. `direction` is 1 for an upper bound and -1 for a lower one. */
static void give_bound(Parser *p, Variable *v, double direction, double value)
{
    double *bound = direction > 0 ? &v->upper : &v->lower;
    bool *is_given = direction > 0 ? &v->has_upper : &v->has_lower;
    if (*is_given && *bound != value)
        warn(p->t, "'%.40s' has its %s bound twice; using the tighter", v->name,
             direction > 0 ? "upper" : "lower");
    if (!*is_given || direction * value < direction * *bound)
        *bound = value;
    *is_given = true;
}

/* BV only narrows the other bounds: Gurobi and Xpress write a fixed binary as FX, then BV. */
static void apply_bound(Parser *p, Variable *v, const char *type, double value)
{
    if (matches(type, "lo|li|fx|mi|fr"))
        give_bound(p, v, -1, matches(type, "mi|fr") ? -INFINITY : value);
    if (matches(type, "up|ui|fx|pl|fr|sc|si")) {
        bool is_open = matches(type, "pl|fr") || (matches(type, "sc|si") && value == 0);
        give_bound(p, v, 1, is_open ? INFINITY : value);
    }
    v->is_binary |= matches(type, "bv");
    if (matches(type, "sc") && v->is_integer)
        warn(p->t, "'%.40s' is integer and SC, so semi-integer; HiGHS makes it continuous",
             v->name);
    v->is_integer |= matches(type, "li|ui|bv|si");
    v->is_semi |= matches(type, "sc|si");
    v->line = p->t->line;
}

static void read_bound(Parser *p)
{
    const char *type = p->field[0];
    bool needs_value = matches(type, "lo|up|fx|li|ui");
    if (matches(type, "pi"))
        fail(p->t, "partial integers (the bound type PI) are not supported");
    if (!needs_value && !matches(type, "fr|mi|pl|bv|sc|si"))
        fail(p->t, "the bound type '%.40s' is not supported", type);
    need_fields(p, p->count >= 2 + needs_value && p->count <= 4, "type [name] column value");

    /* Three fields lack either the vector's name or the value. */
    const Names *columns = &p->m->variable_names;
    bool has_name = p->count == 4;
    if (p->count == 3 && !needs_value)
        has_name = find(columns, p->field[2]) != NONE || !is_number(p->field[2]);
    const char *column = p->field[1 + has_name], *word = p->field[2 + has_name];
    double value = word ? to_bound(p->t, word, "the bound") : 0;
    if (!has_name || is_first_vector(p, p->field[1])) {
        int i = column_named(p, column);
        apply_bound(p, &p->m->variables[i], type, value);
    }
}

/* "S1 [SOS] [name [priority]]". A set or a column may be called S1 too. */
static bool is_set_heading(const Parser *p)
{
    const Names *columns = &p->m->variable_names;
    if (!matches(p->field[0], "s1|s2"))
        return false;
    if (p->count == 2)
        return !is_number(p->field[1]) || find(columns, p->field[0]) == NONE;
    return p->count == 1 || find(&p->set_names, p->field[0]) == NONE ||
           find(columns, p->field[1]) == NONE;
}

static void read_set_heading(Parser *p)
{
    const char *name = p->field[p->count > 2 && matches(p->field[1], "sos") ? 2 : 1];
    if (name) /* a name that is used again stands for the latest set */
        add_name(p->t, &p->set_names, name, p->m->problem.sos_count);
    add_set(p->m, p->field[0][1] - '0');
}

/* A member belongs to the set that its line names, as in Xpress's SETS, or else to the last one. */
static void read_set(Parser *p)
{
    if (is_set_heading(p)) {
        read_set_heading(p);
        return;
    }
    if (!p->m->problem.sos_count)
        fail(p->t, "expected the set type S1 or S2, not '%.40s'", p->field[0]);
    const char *last = p->field[p->count - 1], *colon = strrchr(last, ':');
    need_fields(p, colon ? p->count <= 3 : p->count == 2 || p->count == 3 || p->count == 5,
                "[set] column weight");
    bool names_set = p->count > (colon ? 1 : 2);
    int set = names_set ? find(&p->set_names, p->field[0]) : NONE;
    if (set == NONE)
        set = p->m->problem.sos_count - 1;
    if (colon) {
        int i = column_named(p, copy_string(p->t, last, (size_t)(colon - last)));
        add_member_to(p->m, set, i, to_number(p->t, colon + 1, "the weight"));
    }
    for (int f = names_set; !colon && f < p->count; f += 2) {
        int i = column_named(p, p->field[f]);
        add_member_to(p->m, set, i, to_number(p->t, p->field[f + 1], "the weight"));
    }
}

static void read_indicator(Parser *p)
{
    const char *type = p->field[0];
    need_fields(p, p->count == 4, "IF row column value");
    if (!matches(type, "if|oi|ff"))
        fail(p->t, "expected the indicator type IF, OI or FF, not '%.40s'", type);
    int k = row_named(p, p->field[1]);
    if (k < 0 || p->m->rows[k].indicator != NONE)
        fail(p->t, "the row '%.40s' cannot take this indicator", p->field[1]);
    p->m->rows[k].indicator = column_named(p, p->field[2]);
    p->m->rows[k].active_value = to_integer(p->t, p->field[3], "the indicator's value", 0, 1);
    p->m->rows[k].implication = matches(type, "if")   ? IMPLIES_ROW
                                : matches(type, "oi") ? IMPLIED_BY_ROW
                                                      : EQUIVALENT_TO_ROW;
    p->m->rows[k].line = p->t->line;
}

/* QUADOBJ and QSECTION hold one triangle of Q in 1/2 x'Qx, QMATRIX both, and QCMATRIX both of Q in
 * x'Qx. */
static void read_quadratic(Parser *p)
{
    need_fields(p, p->count == 3 || p->count == 5, "column column value");
    int i = column_named(p, p->field[0]);
    for (int f = 1; f < p->count; f += 2) {
        int j = column_named(p, p->field[f]);
        double value = to_number(p->t, p->field[f + 1], "the coefficient");
        bool is_halved = p->section == QMATRIX || (p->section != QCMATRIX && i == j);
        if (p->quadratic_row != IGNORED)
            add_term(p->m, p->quadratic_row, i, j, is_halved ? value / 2 : value);
    }
}

static int by_pair(const void *a, const void *b)
{
    const Term *p = a, *q = b;
    return p->i != q->i ? p->i - q->i : p->j - q->j;
}

/* At the end of a quadratic section. With one triangle for two, or two for one, its writer may have
 * meant twice or half as much, and solvers differ. */
static void check_triangles(Parser *p)
{
    const double symmetry_tolerance = 1e-9; /* for digits that were printed apart */
    bool wants_both = p->section == QMATRIX || p->section == QCMATRIX;
    if (!wants_both && p->section != QUADOBJ && p->section != QSECTION)
        return;

    /* Each entry moves above the diagonal, and its `row` says whether it came from below. */
    int count = p->m->term_count - p->first_term, line = p->t->line;
    Term *entries = NEW(p->t, count, Term);
    for (int k = 0; k < count; k++) {
        Term term = p->m->terms[p->first_term + k];
        bool is_below = term.i > term.j;
        entries[k] =
            (Term){is_below, is_below ? term.j : term.i, is_below ? term.i : term.j, term.value};
    }
    qsort(entries, (size_t)count, sizeof *entries, by_pair);

    p->t->line = p->heading_line;
    for (int k = 0; k < count;) {
        Term pair = entries[k];
        double sums[2] = {0, 0};
        for (; k < count && !by_pair(&entries[k], &pair); k++)
            sums[entries[k].row] += entries[k].value;
        const char *first = p->m->variables[pair.i].name, *second = p->m->variables[pair.j].name;
        if (wants_both && pair.i != pair.j &&
            fabs(sums[0] - sums[1]) > symmetry_tolerance * fabs(sums[0]))
            warn(p->t,
                 "this section needs both triangles, but '%.40s %.40s' and its mirror image "
                 "differ; each gets their mean, so a lone entry is halved",
                 first, second);
        if (!wants_both && sums[0] != 0 && sums[1] != 0)
            warn(p->t,
                 "this section needs one triangle, but has both '%.40s %.40s' and its mirror "
                 "image; adding the two",
                 first, second);
    }
    p->t->line = line;
}

/* Whether the line could be a card of some section: it has a known name, and is short or ends in a
 * number. */
static bool looks_like_data(const Parser *p)
{
    bool has_name = false;
    for (int f = 0; f < p->count; f++)
        has_name |= find(&p->m->variable_names, p->field[f]) != NONE ||
                    find(&p->m->row_names, p->field[f]) != NONE;
    return has_name && (p->count <= 3 || is_number(p->field[p->count - 1]));
}

/* A known section after ENDATA is read, since some writers put Q there. This takes any other line. */
static void skip_trailer(Parser *p)
{
    if (p->count == 1)
        p->is_in_hints = matches(p->field[0], "importances|priorities|branch");
    if (!p->is_in_hints && looks_like_data(p))
        fail(p->t, "the line that starts with '%.40s' follows ENDATA, but may be part of the model",
             p->field[0]);
    warn(p->t, "passing over the text after ENDATA, from '%.40s' on", p->field[0]);
}

static void read_data(Parser *p)
{
    static void (*const readers[SECTIONS])(Parser *) = {[ROWS] = read_row,
                                                        [COLUMNS] = read_column,
                                                        [RHS] = read_side,
                                                        [RANGES] = read_side,
                                                        [BOUNDS] = read_bound,
                                                        [SOS] = read_set,
                                                        [INDICATORS] = read_indicator,
                                                        [QUADOBJ] = read_quadratic,
                                                        [QSECTION] = read_quadratic,
                                                        [QMATRIX] = read_quadratic,
                                                        [QCMATRIX] = read_quadratic,
                                                        [ENDATA] = skip_trailer};
    if (readers[p->section])
        readers[p->section](p);
    else if (p->section == OBJSENSE)
        read_sense(p, p->field[0]);
    else if (p->section == OBJNAME)
        p->objective_name = p->field[0];
    else if (p->section == TITLE)
        warn(p->t, "skipping the line that starts with '%.40s' as a title", p->field[0]);
    else
        fail(p->t, "expected a section, not '%.40s'", p->field[0]);
}

/* The section that a line heads, or SECTIONS. A column may be called RHS or NAME, and need not be
 * indented, so what follows the first word counts too. */
static Section heading(const Parser *p, const char *word, size_t length, const char *argument)
{
    bool is_indented = word > p->t->rest, is_one_word = !strchr(argument, ' ');
    bool is_in_body = p->section > OBJNAME && p->section != ENDATA;
    Section section = NAME;
    while (section < SECTIONS && !is_word(word, length, headings[section]))
        section++;
    if (section == SECTIONS && is_in_body && !is_indented &&
        (!*argument || is_word(word, length, "csection")))
        fail(p->t, "the section '%.40s' is not supported", word);
    if (!*argument)
        return section;
    if (is_word(word, length, "lazycons") && !is_indented && is_number(argument))
        return section; /* Gurobi's level of laziness */
    if (section == QSECTION || section == QCMATRIX)
        return !is_indented || is_one_word ? section : SECTIONS;
    return section <= OBJNAME && (!is_in_body || (!is_indented && is_one_word)) ? section
                                                                                : SECTIONS;
}

/* If the line is a heading, enters its section. */
static bool read_heading(Parser *p)
{
    Text *t = p->t;
    char *word = t->rest + strspn(t->rest, " "), *end = word + strlen(word);
    while (end[-1] == ' ')
        *--end = '\0';
    size_t length = strcspn(word, " ");
    char *argument = word + length + strspn(word + length, " ");
    if (word == t->rest && (*argument == '$' || !strncmp(argument, "* ", 2)))
        argument = end; /* a comment */
    Section section = heading(p, word, length, argument);
    if (section == SECTIONS)
        return false;

    bool is_alone = !*argument, takes_row = section == QSECTION || section == QCMATRIX;
    check_triangles(p);
    p->section = section;
    p->is_in_hints = false;
    p->first_term = p->m->term_count;
    p->heading_line = t->line;
    p->has_rows |= section == ROWS;
    if (section == QCMATRIX && is_alone)
        fail(t, "QCMATRIX needs the name of a row");
    p->quadratic_row = takes_row && !is_alone ? row_named(p, argument) : OBJECTIVE;
    if ((section == OBJSENSE || section == OBJNAME) && !is_alone) {
        t->rest = argument;
        split_free(p);
        read_data(p);
    }
    return true;
}

static void settle_sense(Parser *p)
{
    if (p->has_sense || p->m->reading.sense || !p->maximize_comment_line)
        return;
    p->m->problem.maximize = 1;
    p->t->line = p->maximize_comment_line;
    warn(p->t, "maximising, as PuLP means by this comment; other solvers pass over it");
}

static void settle_rows(Parser *p)
{
    for (int k = 0; k < p->side_count; k++) {
        Sides sides = p->sides[k];
        Row *row = &p->m->rows[k];
        double width = sides.has_range || sides.type == 'e' ? fabs(sides.range) : INFINITY;
        bool goes_down = sides.type == 'l' || (sides.type == 'e' && sides.range < 0);
        row->lower = !goes_down ? sides.rhs : isinf(width) ? -width : sides.rhs - width;
        row->upper = goes_down ? sides.rhs : isinf(width) ? width : sides.rhs + width;
    }
}

static void settle_bounds(Model *m)
{
    for (int i = 0; i < m->problem.n; i++) {
        Variable *v = &m->variables[i];
        m->text.line = v->line;
        if (v->is_binary && ((v->has_lower && !(v->lower >= 0 && v->lower <= 1)) ||
                             (v->has_upper && !(v->upper >= 0 && v->upper <= 1))))
            warn(&m->text, "'%.40s' is BV and has a bound outside [0, 1]; both hold", v->name);
        if (v->is_integer && !v->is_binary && !v->has_lower && !v->has_upper) {
            warn(&m->text,
                 "the integer '%.40s' has no bounds, so it is binary; a PL bound lifts that",
                 v->name);
            v->upper = 1;
        }
        if (v->upper < 0 && !v->has_lower) {
            warn(&m->text, "'%.40s' has a negative upper bound, so its lower bound is -infinity",
                 v->name);
            v->lower = -INFINITY;
        }
    }
}

static void read_mps(Model *m, void (*split)(Parser *))
{
    Parser parser = {.m = m, .t = &m->text}, *p = &parser;
    Text *t = p->t;
    while (next_line(t)) {
        const char *start = t->rest + strspn(t->rest, " ");
        bool is_comment = *t->rest == '*' || (*t->rest == '#' && p->section <= NAME) ||
                          (strchr("*$", *start) && (start[1] == ' ' || !start[1]));
        if (is_comment && p->section <= NAME &&
            is_word(start, strcspn(start, " "), "*sense:maximize"))
            p->maximize_comment_line = t->line;
        if (is_comment || read_heading(p))
            continue;
        (p->section >= ROWS ? split : split_free)(p);
        if (p->count)
            read_data(p);
    }
    if (!p->has_rows)
        fail(t, "this is not an MPS file: it has no ROWS");
    if (p->section != ENDATA)
        fail(t, "the file ends before ENDATA");
    if (p->objective_name &&
        (!p->has_objective || find(&m->row_names, p->objective_name) != OBJECTIVE))
        fail(t, "OBJNAME must come before ROWS and name an N row");
    settle_sense(p);
    settle_rows(p);
    settle_bounds(m);
}

void read_free_mps(Model *m)
{
    read_mps(m, split_free);
}

void read_fixed_mps(Model *m)
{
    read_mps(m, split_fixed);
}
