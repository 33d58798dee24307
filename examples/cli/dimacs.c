/* DIMACS graphs: comments "c ...", a problem line "p edge n m", then m lines "e i j [w]" from 1. */
#include "pairs.h"

#include <limits.h>
#include <string.h>

#define GRAPH_KINDS "edge|edges|col|sp|mc|maxcut"

bool has_problem_line(const char *text, const char *kinds)
{
    for (const char *line = text; *line; line = line_after(line)) {
        const char *start = line + strspn(line, " ");
        if (is_digit(*start))
            break;
        if (!is_word(start, strcspn(start, " \n"), "p"))
            continue;
        const char *kind = start + 1 + strspn(start + 1, " ");
        return is_word(kind, strcspn(kind, " \n"), kinds);
    }
    return false;
}

const char *next_statement(Text *t)
{
    while (next_line(t)) {
        const char *word = next_word(t);
        if (!matches(word, "c"))
            return word;
    }
    return NULL;
}

void skip_to_problem_line(Text *t)
{
    t->comments = "#%";
    for (const char *word; !matches(word = next_statement(t), "p");) {
        if (!word)
            fail(t, "the file ends before its problem line");
        warn(t, "skipping the line that starts with '%.40s' as a title", word);
    }
    next_word(t);
}

/* Above a list of bare numbers, a problem line is only a title. */
bool is_dimacs(const char *text)
{
    for (const char *line = text; *line; line = line_after(line)) {
        const char *start = line + strspn(line, " ");
        if (is_digit(*start))
            return false;
        if (is_word(start, strcspn(start, " \n"), "e|a"))
            break;
    }
    return has_problem_line(text, GRAPH_KINDS);
}

/* Many graphs without weights list each edge from both its ends. */
static void read_edge(Text *t, Pairs *pairs, bool *is_listed)
{
    size_t n = (size_t)pairs->n;
    int i = to_index(t, pairs, next_word(t), "the first node");
    int j = to_index(t, pairs, next_word(t), "the second node");
    const char *weight = next_word(t);
    end_line(t);
    if (!weight && is_listed[i * n + j])
        warn(t, "the edge %d %d is listed again, without a weight; it counts once", i + 1, j + 1);
    else
        add_pair(t, pairs, i, j, weight ? to_number(t, weight, "the weight") : 1);
    is_listed[i * n + j] = is_listed[j * n + i] = true;
}

void read_dimacs(Model *m, Pairs *pairs)
{
    Text *t = &m->text;
    skip_to_problem_line(t);
    pairs->form = "a DIMACS file";
    pairs->n = read_variable_count(m, next_word(t));
    int announced = to_integer(t, next_word(t), "the number of edges", 0, INT_MAX), count = 0;
    end_line(t);

    bool *is_listed = NEW(t, pairs->n * pairs->n, bool);
    for (const char *word; (word = next_statement(t));) {
        if (matches(word, "n")) {
            warn(t, "the weights of nodes play no part");
            continue;
        }
        if (!matches(word, "e|a"))
            fail(t, "expected an edge 'e i j', not '%.40s'", word);
        read_edge(t, pairs, is_listed);
        count++;
    }
    if (count != announced)
        fail(t, "the problem line announces %d edges, but the file has %d", announced, count);
}
