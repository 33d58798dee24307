/* qbsolv's .qubo: comments "c ...", a line "p qubo topology n diagonals couplers", then lines
 * "i j w" from 0. It minimises, and each adds w x_i x_j. */
#include "pairs.h"

#include <limits.h>

bool is_qbsolv(const char *text)
{
    return has_problem_line(text, "qubo");
}

void read_qbsolv(Model *m, Pairs *pairs)
{
    Text *t = &m->text;
    skip_to_problem_line(t);
    next_word(t); /* the topology, of the hardware */
    pairs->form = "a qbsolv file";
    pairs->states_reading = true;
    pairs->first_index = 0;
    pairs->n = read_variable_count(m, next_word(t));
    int diagonals = to_integer(t, next_word(t), "the number of diagonal entries", 0, INT_MAX / 2);
    int couplers = to_integer(t, next_word(t), "the number of couplers", 0, INT_MAX / 2);
    end_line(t);

    for (const char *word; (word = next_statement(t));) {
        int i = to_index(t, pairs, word, "the first index");
        int j = to_index(t, pairs, next_word(t), "the second index");
        add_pair(t, pairs, i, j, to_number(t, next_word(t), "the weight"));
        end_line(t);
    }
    if (pairs->count != diagonals + couplers)
        fail(t, "the problem line announces %d entries, but the file has %d", diagonals + couplers,
             pairs->count);
}
