#include "model.h"
#include "indicators.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Names: a hash table with linear probing, at most half full ----------------------------------- */

struct Slot {
    const char *name;
    int index;
};

static struct Slot *slot_of(const Names *names, const char *name, size_t length)
{
    uint32_t hash = 2166136261U; /* FNV-1a */
    for (size_t k = 0; k < length; k++)
        hash = (hash ^ (unsigned char)name[k]) * 16777619U;
    for (hash ^= hash >> 16;; hash++) {
        struct Slot *slot = &names->slots[hash & (uint32_t)(names->capacity - 1)];
        if (!slot->name || (!strncmp(slot->name, name, length) && !slot->name[length]))
            return slot;
    }
}

int find_name(const Names *names, const char *name, size_t length)
{
    const struct Slot *slot = names->count ? slot_of(names, name, length) : NULL;
    return slot && slot->name ? slot->index : NONE;
}

void add_name(Text *t, Names *names, const char *name, int index)
{
    if (2 * names->count >= names->capacity) {
        Names old = *names;
        names->capacity = old.capacity ? 2 * old.capacity : 16;
        names->slots = NEW(t, names->capacity, struct Slot);
        for (int k = 0; k < old.capacity; k++)
            if (old.slots[k].name)
                *slot_of(names, old.slots[k].name, strlen(old.slots[k].name)) = old.slots[k];
    }
    *slot_of(names, name, strlen(name)) = (struct Slot){name, index};
    names->count++;
}

/* Adding --------------------------------------------------------------------------------------- */

static void check_size(Model *m, double count, int limit, const char *what)
{
    if (count > limit)
        fail(&m->text, "too large for this dense solver: the limit is %d %s", limit, what);
}

void check_variable_count(Model *m, double count)
{
    check_size(m, count, MAX_VARIABLES, "variables");
}

int variable_named(Model *m, const char *name, size_t length)
{
    Text *t = &m->text;
    int i = find_name(&m->variable_names, name, length);
    if (i != NONE)
        return i;
    check_variable_count(m, m->problem.n + 1);
    i = APPEND(t, m->variables, m->problem.n);
    m->variables[i] =
        (Variable){.name = copy_string(t, name, length), .line = t->line, .upper = INFINITY};
    add_name(t, &m->variable_names, m->variables[i].name, i);
    return i;
}

void add_variables(Model *m, int count, double lower, double upper, bool is_integer)
{
    for (int k = 0; k < count; k++) {
        char name[16];
        int i = variable_named(m, name, (size_t)snprintf(name, sizeof name, "x%d", m->problem.n));
        m->variables[i].lower = lower;
        m->variables[i].upper = upper;
        m->variables[i].is_integer = is_integer;
    }
}

int read_variable_count(Model *m, const char *word)
{
    const char *what = "the number of variables";
    check_variable_count(m, to_number(&m->text, word, what));
    return to_integer(&m->text, word, what, 0, MAX_VARIABLES);
}

int add_row(Model *m, const char *name, size_t length)
{
    Text *t = &m->text;
    char made_up[16];
    check_size(m, m->problem.m + 1, MAX_ROWS, "rows");
    if (!length) {
        length = (size_t)snprintf(made_up, sizeof made_up, "R%d", m->problem.m + 1);
        name = made_up;
    }
    int k = APPEND(t, m->rows, m->problem.m);
    m->rows[k] = (Row){.name = copy_string(t, name, length),
                       .line = t->line,
                       .lower = -INFINITY,
                       .upper = INFINITY,
                       .indicator = NONE};
    return k;
}

#define LARGEST_ENTRY 1e150 /* so that no sum or product of two overflows */

static void check_entry(Model *m, double value)
{
    if (!(fabs(value) <= LARGEST_ENTRY))
        fail(&m->text, "a coefficient must be finite and at most %g, not %g", LARGEST_ENTRY, value);
}

/* An LP file's objective holds twice the entry. The entries are checked again once summed. */
void check_coefficient(Model *m, double value)
{
    if (!(fabs(value) <= 2 * LARGEST_ENTRY))
        check_entry(m, value);
}

void add_term(Model *m, int row, int i, int j, double value)
{
    check_coefficient(m, value);
    if (i == NONE) {
        m->problem.constant += value;
    } else if (value != 0) {
        check_size(m, m->term_count + 1, MAX_TERMS, "terms");
        int k = APPEND(&m->text, m->terms, m->term_count);
        m->terms[k] = (Term){row, i, j, value};
        if (row != OBJECTIVE && j != NONE)
            m->rows[row].is_quadratic = true;
    }
}

int copy_row(Model *m, int k)
{
    int copy = add_row(m, NULL, 0);
    m->rows[copy] = m->rows[k];
    m->rows[copy].first = m->term_count;
    for (int e = 0; e < m->rows[k].count; e++) {
        Term term = m->terms[m->rows[k].first + e];
        add_term(m, copy, term.i, term.j, term.value);
    }
    return copy;
}

void add_set(Model *m, int type)
{
    check_size(m, m->problem.sos_count + 1, MAX_ROWS, "special ordered sets");
    int k = APPEND(&m->text, m->sets, m->problem.sos_count);
    m->sets[k] = (Set){.type = type, .line = m->text.line};
}

void add_member_to(Model *m, int set, int variable, double weight)
{
    Set *s = &m->sets[set];
    int k = APPEND(&m->text, s->members, s->count);
    s->members[k] = (Member){variable, weight};
}

void add_member(Model *m, int variable, double weight)
{
    add_member_to(m, m->problem.sos_count - 1, variable, weight);
}

/* Finishing ------------------------------------------------------------------------------------ */

static double widen(double bound)
{
    return fabs(bound) >= INFINITE_BOUND ? copysign(INFINITY, bound) : bound;
}

static void lay_out_variables(Model *m)
{
    int n = m->problem.n;
    double *lower = NEW(&m->text, n, double), *upper = NEW(&m->text, n, double);
    miqp_kind *kind = NEW(&m->text, n, miqp_kind);
    for (int i = 0; i < n; i++) {
        Variable *v = &m->variables[i];
        if (v->is_binary) {
            v->lower = fmax(v->lower, 0);
            v->upper = fmin(v->upper, 1);
        }
        if (v->is_semi && v->lower > v->upper) /* only 0 is left */
            v->lower = v->upper = 0;
        if (v->is_semi && v->is_integer && v->lower > 0 && v->upper == 1) /* a binary */
            v->lower = 0;
        v->is_semi &= v->lower > 0 || v->upper < 0;
        lower[i] = widen(v->lower);
        upper[i] = widen(v->upper);
        if (v->is_semi)
            kind[i] = v->is_integer ? MIQP_SEMIINTEGER : MIQP_SEMICONTINUOUS;
        else if (v->is_integer)
            kind[i] = v->lower == 0 && v->upper == 1 ? MIQP_BINARY : MIQP_INTEGER;
    }
    m->problem.lower = lower;
    m->problem.upper = upper;
    m->problem.kind = kind;
}

static int by_weight(const void *a, const void *b)
{
    const Member *p = a, *q = b;
    return p->weight != q->weight ? (p->weight > q->weight ? 1 : -1) : p->variable - q->variable;
}

static void lay_out_sets(Model *m)
{
    Text *t = &m->text;
    miqp_sos *sos = NEW(t, m->problem.sos_count, miqp_sos);
    for (int k = 0; k < m->problem.sos_count; k++) {
        Set *set = &m->sets[k];
        int *variables = NEW(t, set->count, int);
        t->line = set->line;
        if (set->count)
            qsort(set->members, (size_t)set->count, sizeof(Member), by_weight);
        for (int i = 0; i < set->count; i++) {
            variables[i] = set->members[i].variable;
            if (i && set->type == 2 && set->members[i].weight == set->members[i - 1].weight)
                fail(t, "two members of this set have the same weight, so its order is unclear");
        }
        sos[k] = (miqp_sos){set->type, set->count, variables};
    }
    m->problem.sos = m->problem.sos_count ? sos : NULL;
}

/* Moves the objective's terms to Q and c. */
static void lay_out_objective(Model *m)
{
    int n = m->problem.n, kept = 0;
    double *Q = NEW(&m->text, n * n, double), *c = NEW(&m->text, n, double);
    for (int k = 0; k < m->term_count; k++) {
        Term term = m->terms[k];
        if (term.row != OBJECTIVE) {
            m->terms[kept++] =
                term.j > term.i ? (Term){term.row, term.j, term.i, term.value} : term;
        } else if (term.j == NONE) {
            check_entry(m, c[term.i] += term.value);
        } else { /* 1/2 x'Qx counts each of the two entries half */
            Q[term.i * n + term.j] += term.value;
            check_entry(m, Q[term.j * n + term.i] += term.value);
        }
    }
    check_entry(m, m->problem.constant);
    m->term_count = kept;
    m->problem.Q = Q;
    m->problem.c = c;
}

typedef enum { BY_ROW, BY_I, BY_J } Key;

static int key_of(const Term *term, Key key)
{
    return key == BY_ROW ? term->row : key == BY_I ? term->i : term->j - NONE;
}

/* A counting sort. It is stable, so terms in one place are summed in the order of the file. */
static void sort_terms(Model *m, const Term *from, Term *to, Key key)
{
    int keys = key == BY_ROW ? m->problem.m : m->problem.n + 1;
    int *next = NEW(&m->text, keys + 1, int);
    for (int k = 0; k < m->term_count; k++)
        next[key_of(&from[k], key) + 1]++;
    for (int k = 0; k < keys; k++)
        next[k + 1] += next[k];
    for (int k = 0; k < m->term_count; k++)
        to[next[key_of(&from[k], key)]++] = from[k];
}

static bool share_place(const Term *a, const Term *b)
{
    return a->row == b->row && a->i == b->i && a->j == b->j;
}

static void merge_terms(Model *m)
{
    Term *sorted = NEW(&m->text, m->term_count, Term);
    sort_terms(m, m->terms, sorted, BY_I);
    sort_terms(m, sorted, m->terms, BY_J);
    sort_terms(m, m->terms, sorted, BY_ROW);

    int kept = 0;
    for (int k = 0; k < m->term_count;) {
        Term sum = sorted[k++];
        for (; k < m->term_count && share_place(&sorted[k], &sum); k++)
            sum.value += sorted[k].value;
        check_entry(m, sum.value);
        if (sum.value == 0)
            continue;
        if (!m->rows[sum.row].count++)
            m->rows[sum.row].first = kept;
        m->terms[kept++] = sum;
    }
    m->term_count = kept;
}

void lay_out_rows(Model *m)
{
    miqp_problem *p = &m->problem;
    double *lower = NEW(&m->text, p->m, double), *upper = NEW(&m->text, p->m, double);
    miqp_indicator *indicators = NEW(&m->text, p->m, miqp_indicator);
    p->indicator_count = 0;
    for (int k = 0; k < p->m; k++) {
        const Row *row = &m->rows[k];
        lower[k] = row->lower;
        upper[k] = row->upper;
        if (row->indicator != NONE)
            indicators[p->indicator_count++] =
                (miqp_indicator){k, row->indicator, row->active_value};
    }
    p->row_lower = lower;
    p->row_upper = upper;
    p->indicators = indicators;
    p->entries = m->terms;
    p->entry_count = m->term_count;
}

void finish_model(Model *m)
{
    for (int k = 0; k < m->problem.m; k++) {
        m->rows[k].lower = widen(m->rows[k].lower);
        m->rows[k].upper = widen(m->rows[k].upper);
    }
    lay_out_objective(m);
    merge_terms(m);
    lay_out_variables(m);
    lay_out_sets(m);
    settle_indicators(m);
    lay_out_rows(m);
}
