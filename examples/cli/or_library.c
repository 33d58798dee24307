/* The bqp files of Beasley's OR-Library: the number of instances, then for each a list with its
 * counts. They maximise x'Qx, and list one triangle of the symmetric Q. */
#include "pairs.h"

#include <limits.h>

bool is_or_library(const Table *table)
{
    const TableLine *lines = table->lines;
    return table->line_count > 2 && lines[0].count == 1 && lines[1].count == 2 &&
           lines[2].count == 3;
}

void read_or_library(Model *m, const Table *table, Pairs *pairs)
{
    Text *t = &m->text;
    int count = to_integer(t, cell_at(t, table, 0, 0), "the number of instances", 1, INT_MAX);
    int wanted = m->reading.instance ? m->reading.instance : 1, line = 1;
    if (wanted > count)
        fail(t, "there is no instance %d: the file holds %d", wanted, count);
    if (count > 1 && !m->reading.instance)
        warn(t, "the file holds %d instances; reading the first, and --instance K picks another",
             count);

    for (int k = 0; k < count; k++) {
        Pairs other = {.is_cut = pairs->is_cut};
        if (line == table->line_count)
            fail(t, "the file ends after %d of its %d instances", k, count);
        line = read_counted_list(m, table, line, k + 1 == wanted ? pairs : &other);
    }
    end_table(t, table, line);
    pairs->form = "an OR-Library file";
    pairs->maximize = pairs->has_instances = true;
}
