/* Lists of entries "i j w", or of edges "i j": below a line "n m" with the counts of nodes and
 * entries, or bare, as SNAP, NetworkX and dimod write them. Indices start at 1 unless one is 0. */
#include "pairs.h"

#include <limits.h>
#include <math.h>
#include <string.h>

const char *dimod_vartype(const char *text)
{
    for (const char *line = text; *line; line = line_after(line)) {
        const char *start = line + strspn(line, " ");
        if (is_digit(*start))
            break;
        const char *key = start + strspn(start, "# ");
        size_t length = strcspn(key, " =:\n");
        if (*start == '#' && is_word(key, length, "vartype"))
            return key + length + strspn(key + length, " =:");
    }
    return NULL;
}

static double larger_index(const Table *table, int line)
{
    return fmax(whole_cell(table, line, 0), whole_cell(table, line, 1));
}

static bool has_index_zero(const Table *table, int first, int end)
{
    for (int line = first; line < end; line++)
        if (whole_cell(table, line, 0) == 0 || whole_cell(table, line, 1) == 0)
            return true;
    return false;
}

static int lines_within(const Table *table, double n)
{
    int count = 0;
    for (int line = 1; line < table->line_count; line++)
        count += larger_index(table, line) <= n;
    return count;
}

/* Above edges without weights, "n m" looks like one more edge. A list with a wrong count or a stray
 * index must be refused, and not read as a bare one, so either sign of counts is enough. */
bool has_counts_on_top(const Table *table)
{
    int entries = table->line_count - 1;
    if (table->lines[0].count != 2 || (entries && table->lines[1].count != 2))
        return table->lines[0].count <= 2;
    int within = lines_within(table, whole_cell(table, 0, 0));
    return within == entries || (whole_cell(table, 0, 1) == entries && 2 * within >= entries);
}

/* Such as "n n m" or "n m 1", which other programs put on top. */
void refuse_doubtful_top(Text *t, const Table *table)
{
    int entries = table->line_count - 1;
    bool has_count = whole_cell(table, 0, 1) == entries || whole_cell(table, 0, 2) == entries;
    t->line = table->lines[0].number;
    if (entries && has_count && lines_within(table, whole_cell(table, 0, 0)) == entries)
        fail(t, "this line may hold counts, or the first entry: write the counts as 'n m', or give "
                "--format edges for a bare graph or --format coo for a bare QUBO");
}

static void read_entries(Text *t, const Table *table, int first, int end, Pairs *pairs)
{
    bool has_weights = !pairs->is_cut || (first < end && table->lines[first].count > 2);
    for (int line = first; line < end; line++) {
        int i = to_index(t, pairs, cell_at(t, table, line, 0), "the first index");
        int j = to_index(t, pairs, cell_at(t, table, line, 1), "the second index");
        const char *word = cell_at(t, table, line, 2);
        if (word && !has_weights)
            fail(t, "this edge has a weight, but the first has none");
        add_pair(t, pairs, i, j, has_weights ? to_number(t, word, "the weight") : 1);
        end_cells(t, table, line, 3);
    }
}

int read_counted_list(Model *m, const Table *table, int line, Pairs *pairs)
{
    Text *t = &m->text;
    int first = line + 1, left = table->line_count - first;
    pairs->form = "a list";
    pairs->counts_twice = true;
    pairs->n = read_variable_count(m, cell_at(t, table, line, 0));
    int count = to_integer(t, cell_at(t, table, line, 1), "the number of entries", 0, INT_MAX);
    end_cells(t, table, line, 2);

    int end = first + (count < left ? count : left);
    pairs->first_index = !has_index_zero(table, first, end);
    if (!pairs->first_index)
        warn(t, "an index is 0, so all count from 0");
    read_entries(t, table, first, end, pairs);
    if (count > left)
        fail(t,
             "the file ends after %d of its %d entries; if its first line is an edge, give "
             "--format edges",
             left, count);
    return end;
}

void read_bare_list(Model *m, const Table *table, Pairs *pairs)
{
    Text *t = &m->text;
    double largest = 0;
    pairs->form = "a list";
    if (has_index_zero(table, 0, table->line_count))
        pairs->first_index = 0;
    for (int line = 0; line < table->line_count; line++) {
        t->line = table->lines[line].number;
        largest = fmax(largest, larger_index(table, line));
        check_variable_count(m, largest + 1 - pairs->first_index);
    }
    pairs->n = (int)largest + 1 - pairs->first_index;
    read_entries(t, table, 0, table->line_count, pairs);
}
