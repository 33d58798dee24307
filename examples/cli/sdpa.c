/* SDPA's sparse format: n, the number of blocks, their sizes, c, then lines "k block i j value" for
 * one triangle of each F_k.
 *
 *     minimise c'x   subject to   x_1 F_1 + ... + x_n F_n - F_0 positive semidefinite */
#include "formats.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Words such as "= mDIM" may end a line. */
static void skip_remark(Text *t)
{
    const char *word = next_word(t);
    if (word && is_number(word))
        fail(t, "'%.40s' is one number too many (a comma parts two numbers here)", word);
    t->rest += strlen(t->rest);
}

static const int *read_block_sizes(Text *t, int count)
{
    int *sizes = NEW(t, count, int);
    double entries = 0;
    for (int k = 0; k < count; k++) {
        const char *what = "the size of a block";
        sizes[k] = to_integer(t, need_word(t, what), what, -MAX_ROWS, MAX_VARIABLES);
        if (!sizes[k])
            fail(t, "the size of a block cannot be 0");
        entries += sizes[k] < 0 ? -sizes[k] : sizes[k] * sizes[k];
    }
    if (entries > MAX_VARIABLES * MAX_VARIABLES)
        fail(t, "too large for this dense solver: the limit is one block of %d", MAX_VARIABLES);
    return sizes;
}

static miqp_sdp_entry read_entry(Text *t, const miqp_sdp_problem *sdp)
{
    miqp_sdp_entry entry;
    entry.matrix = to_integer(t, next_word(t), "the matrix", 0, sdp->m);
    entry.block = to_integer(t, next_word(t), "the block", 1, sdp->block_count) - 1;
    int size = sdp->block_sizes[entry.block];
    entry.i = to_integer(t, next_word(t), "the row", 1, abs(size)) - 1;
    entry.j = to_integer(t, next_word(t), "the column", 1, abs(size)) - 1;
    entry.value = to_number(t, next_word(t), "the value");
    if (size < 0 && entry.i != entry.j)
        fail(t, "block %d is diagonal, but this entry is not", entry.block + 1);
    if (entry.i > entry.j)
        warn(t, "this entry is below the diagonal; it is mirrored, so list each pair once");
    skip_remark(t);
    return entry;
}

/* SCIP-SDP and JuMP add sections that look like comments: a heading, then lines "*index". */
static void refuse_extensions(Text *t)
{
    const char *restriction = NULL;
    int number = 1;
    for (const char *line = t->unread; *line; number++) {
        const char *start = line + strspn(line, " ");
        line = line_after(line);
        if (*start != '*')
            continue;
        const char *word = start + 1 + strspn(start + 1, " ");
        size_t length = strcspn(word, " \n");
        bool is_alone = strchr("\n", word[length + strspn(word + length, " ")]);
        if (restriction && is_digit(*word))
            fail(t, "%s are not supported in a semidefinite program", restriction);
        if (is_alone && is_word(word, length, "integer|integer*|rank1")) {
            restriction = is_word(word, length, "rank1") ? "rank-one blocks (*RANK1)"
                                                         : "integer variables (*INTEGER)";
            t->line = number;
        }
    }
    t->line = 0;
}

void read_sdpa(Model *m)
{
    Text *t = &m->text;
    miqp_sdp_problem *sdp = &m->sdp;
    t->comments = "\"*#%";
    t->separators = ",(){}=";
    refuse_extensions(t);
    skip_title(t);
    m->form = SEMIDEFINITE;
    sdp->maximize = 1; /* the library's problem is the dual of the file's */
    sdp->m = read_variable_count(m, next_word(t));
    add_variables(m, sdp->m, -INFINITY, INFINITY, false);
    skip_remark(t);
    const char *what = "the number of blocks";
    sdp->block_count = to_integer(t, need_word(t, what), what, 1, MAX_ROWS);
    skip_remark(t);
    sdp->block_sizes = read_block_sizes(t, sdp->block_count);
    skip_remark(t);

    double *c = NEW(t, sdp->m, double);
    for (int i = 0; i < sdp->m; i++)
        c[i] = need_number(t, "an entry of c");
    skip_remark(t);
    miqp_sdp_entry *entries = NULL;
    while (next_line(t)) {
        int k = APPEND(t, entries, sdp->entry_count);
        entries[k] = read_entry(t, sdp);
    }
    sdp->b = c;
    sdp->entries = entries;
}
