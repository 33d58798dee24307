#include "pairs.h"
#include "formats.h"

#include <string.h>

void add_pair(Text *t, Pairs *pairs, int i, int j, double weight)
{
    int k = APPEND(t, pairs->entries, pairs->count);
    pairs->entries[k] = (Pair){i, j, t->line, weight};
}

int to_index(Text *t, const Pairs *pairs, const char *word, const char *what)
{
    int first = pairs->first_index;
    return to_integer(t, word, what, first, first + pairs->n - 1) - first;
}

/* From pairs to a model ------------------------------------------------------------------------ */

static void add_edge(Model *m, Pair edge)
{
    if (edge.i == edge.j) {
        warn(&m->text, "no cut holds this loop; if the file is a QUBO, give --format qubo");
        return;
    }
    add_term(m, OBJECTIVE, edge.i, edge.j, -2 * edge.weight);
    add_term(m, OBJECTIVE, edge.i, NONE, edge.weight);
    add_term(m, OBJECTIVE, edge.j, NONE, edge.weight);
}

/* A spin is 2x - 1, and the diagonal holds the linear terms. */
static void add_spin_term(Model *m, int i, int j, double weight)
{
    add_term(m, OBJECTIVE, NONE, NONE, i == j ? -weight : weight);
    add_term(m, OBJECTIVE, i, NONE, i == j ? 2 * weight : -2 * weight);
    if (i != j) {
        add_term(m, OBJECTIVE, j, NONE, -2 * weight);
        add_term(m, OBJECTIVE, i, j, 4 * weight);
    }
}

static void add_qubo_entry(Model *m, const Pairs *pairs, Pair entry)
{
    bool is_diagonal = entry.i == entry.j;
    double weight = pairs->counts_twice && !is_diagonal ? 2 * entry.weight : entry.weight;
    if (pairs->has_spins)
        add_spin_term(m, entry.i, entry.j, weight);
    else
        add_term(m, OBJECTIVE, entry.i, is_diagonal ? NONE : entry.j, weight);
}

/* Says what neither the form nor the caller has decided, and how to get the other reading. */
static void tell_reading(Model *m, const Pairs *pairs)
{
    Text *t = &m->text;
    const Reading *reading = &m->reading;
    t->line = 1;
    if (pairs->is_cut && !reading->format && !pairs->is_plain_list)
        warn(t, "reading %s as a graph to cut; for a QUBO, give --format qubo", pairs->form);
    if (pairs->is_cut || pairs->states_reading)
        return;
    if (!reading->sense)
        warn(t, "reading %s as a QUBO to %s; for the other sense, give %s", pairs->form,
             pairs->maximize ? "maximise" : "minimise",
             pairs->maximize ? "--minimize" : "--maximize");
    if (!reading->off_diagonal)
        warn(t, "an entry w off the diagonal%s; for %s that, give --off-diagonal %s",
             pairs->counts_twice ? " and its mirror image add 2 w x_i x_j" : " adds w x_i x_j",
             pairs->counts_twice ? "half" : "twice", pairs->counts_twice ? "once" : "twice");
}

static void build_model(Model *m, Pairs *pairs)
{
    Text *t = &m->text;
    size_t n = (size_t)pairs->n;
    if (m->reading.instance > 1 && !pairs->has_instances)
        fail(t, "there is no instance %d: the file holds one", m->reading.instance);
    tell_reading(m, pairs);
    if (m->reading.off_diagonal)
        pairs->counts_twice = m->reading.off_diagonal == COUNT_TWICE;
    if (pairs->has_spins)
        warn(t, "the variables are spins: in the answer, 0 stands for -1");
    add_variables(m, pairs->n, 0, 1, true);
    m->problem.maximize = pairs->is_cut || pairs->maximize;

    /* A QUBO whose entries count once may well have both (i, j) and (j, i). */
    bool *is_listed = NEW(t, n * n, bool);
    for (int k = 0; k < pairs->count; k++) {
        Pair pair = pairs->entries[k];
        t->line = pair.line;
        if (is_listed[pair.i * n + pair.j])
            warn(t, "the pair %d %d is listed again; adding the weights",
                 pair.i + pairs->first_index, pair.j + pairs->first_index);
        is_listed[pair.i * n + pair.j] = true;
        is_listed[pair.j * n + pair.i] |= pairs->is_cut || pairs->counts_twice;
        if (pairs->is_cut)
            add_edge(m, pair);
        else
            add_qubo_entry(m, pairs, pair);
    }
}

/* Picking the form ----------------------------------------------------------------------------- */

static void read_vartype(Text *t, const char *vartype, Pairs *pairs)
{
    size_t length = strcspn(vartype, " \n");
    if (!is_word(vartype, length, "binary|spin"))
        fail(t, "the vartype must be BINARY or SPIN");
    pairs->has_spins = is_word(vartype, length, "spin") && !pairs->is_cut;
}

/* With is_bare, the first line is an entry, whatever it looks like. */
static void read_table_form(Model *m, Pairs *pairs, bool is_bare)
{
    Text *t = &m->text;
    const char *vartype = dimod_vartype(t->unread);
    if (vartype)
        read_vartype(t, vartype, pairs);
    Table table = read_table(t);
    if (vartype && table.lines[0].count == 3) { /* dimod's COO, which counts from 0 */
        pairs->states_reading = true;
        pairs->first_index = 0;
        read_bare_list(m, &table, pairs);
    } else if (is_bare) {
        read_bare_list(m, &table, pairs);
    } else if (is_or_library(&table)) {
        read_or_library(m, &table, pairs);
    } else if (is_matrix(&table, pairs->is_cut)) {
        read_matrix(m, &table, pairs);
    } else if (has_counts_on_top(&table)) {
        pairs->is_plain_list = true;
        end_table(t, &table, read_counted_list(m, &table, 0, pairs));
    } else {
        refuse_doubtful_top(t, &table);
        read_bare_list(m, &table, pairs);
        t->line = table.lines[0].number;
        warn(t, "no line 'n m' is on top; reading this one as an entry, with indices from %d",
             pairs->first_index);
    }
}

static Pairs read_any_form(Model *m, bool is_cut)
{
    Pairs pairs = {.is_cut = is_cut, .first_index = 1};
    const char *text = m->text.unread;
    if (is_matrix_market(text))
        read_matrix_market(m, &pairs);
    else if (is_dimacs(text))
        read_dimacs(m, &pairs);
    else if (is_qbsolv(text))
        read_qbsolv(m, &pairs);
    else
        read_table_form(m, &pairs, false);
    return pairs;
}

void read_maxcut(Model *m)
{
    Pairs pairs = read_any_form(m, true);
    build_model(m, &pairs);
}

void read_qubo(Model *m)
{
    Pairs pairs = read_any_form(m, false);
    build_model(m, &pairs);
}

/* The Biq Mac library, whose extension this is, minimises and counts twice. */
void read_sparse_qubo(Model *m)
{
    Pairs pairs = read_any_form(m, false);
    pairs.states_reading |= pairs.is_plain_list;
    build_model(m, &pairs);
}

static void read_bare(Model *m, bool is_cut)
{
    Pairs pairs = {.is_cut = is_cut, .first_index = 1};
    read_table_form(m, &pairs, true);
    build_model(m, &pairs);
}

void read_bare_edges(Model *m)
{
    read_bare(m, true);
}

void read_bare_qubo(Model *m)
{
    read_bare(m, false);
}

void read_qubo_matrix(Model *m)
{
    Pairs pairs = {.first_index = 1};
    Table table = read_table(&m->text);
    read_matrix(m, &table, &pairs);
    build_model(m, &pairs);
}
