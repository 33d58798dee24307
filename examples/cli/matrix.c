/* A square matrix with a line for each row, as in a CSV file: Q in x'Qx, or the weights of a graph.
 * Its order n, or the column numbers 0 to n - 1, may stand on top. */
#include "pairs.h"

#include <math.h>
#include <string.h>

enum { LIST_COLUMNS = 3 }; /* a list of entries "i j w" has as many */

static bool has_order_on_top(const Table *table)
{
    return table->line_count > 1 && table->lines[0].count == 1 &&
           whole_cell(table, 0, 0) == table->line_count - 1;
}

static bool has_column_numbers(const Table *table)
{
    int n = table->lines[0].count;
    for (int j = 0; j < n; j++)
        if (whole_cell(table, 0, j) != j)
            return false;
    return table->line_count == n + 1;
}

/* For a square table. Both are rare in a list, and usual in a matrix. */
static bool is_symmetric_or_triangular(const Table *table)
{
    bool is_symmetric = true, is_triangular = true;
    int n = table->line_count;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < i; j++) {
            is_symmetric &= !strcmp(table->cells[i * n + j], table->cells[j * n + i]);
            is_triangular &= whole_cell(table, i, j) == 0;
        }
    return is_symmetric || is_triangular;
}

static bool could_be_list(const Table *table)
{
    for (int line = 0; line < table->line_count; line++)
        if (whole_cell(table, line, 0) < 0 || whole_cell(table, line, 1) < 0)
            return false;
    return true;
}

bool is_matrix(const Table *table, bool is_cut)
{
    int n = table->lines[0].count;
    if (n > LIST_COLUMNS || has_order_on_top(table))
        return true;
    bool is_square = table->line_count == n;
    for (int line = 0; is_square && line < n; line++)
        is_square = table->lines[line].count == n;
    if (!is_square)
        return false;
    if (n < LIST_COLUMNS) /* a QUBO's entries have weights */
        return !is_cut;
    return !could_be_list(table) || is_symmetric_or_triangular(table);
}

void fold_matrix(Text *t, Pairs *pairs)
{
    const double symmetry_tolerance = 1e-9; /* for digits that were printed apart */
    size_t n = (size_t)pairs->n;
    double *matrix = NEW(t, n * n, double);
    for (int k = 0; k < pairs->count; k++)
        matrix[pairs->entries[k].i * n + pairs->entries[k].j] += pairs->entries[k].weight;
    for (int k = 0; k < pairs->count; k++) {
        Pair pair = pairs->entries[k];
        double entry = matrix[pair.i * n + pair.j], mirror = matrix[pair.j * n + pair.i];
        if (!(fabs(entry - mirror) <= symmetry_tolerance * fabs(entry)))
            return;
    }

    /* The mean of the two keeps x'Qx as it is. */
    int kept = 0;
    for (int k = 0; k < pairs->count; k++) {
        Pair pair = pairs->entries[k];
        double *entry = &matrix[pair.i * n + pair.j], *mirror = &matrix[pair.j * n + pair.i];
        pair.weight = *entry + (*mirror - *entry) / 2;
        *entry = *mirror = 0;
        if (pair.weight != 0)
            pairs->entries[kept++] = pair;
    }
    pairs->count = kept;
    pairs->counts_twice = true;
}

void read_matrix(Model *m, const Table *table, Pairs *pairs)
{
    Text *t = &m->text;
    int first = has_order_on_top(table) || has_column_numbers(table);
    int n = pairs->n = table->line_count - first;
    pairs->form = "a matrix";
    t->line = table->lines[0].number;
    check_variable_count(m, n);
    if (n == LIST_COLUMNS && !first && could_be_list(table) &&
        !matches(m->reading.format, "matrix"))
        warn(t, "reading a 3 by 3 matrix; for three entries 'i j w', give --format edges or coo");

    for (int i = 0; i < n; i++) {
        const TableLine *line = &table->lines[first + i];
        for (int j = 0; j < line->count; j++) {
            double entry = to_number(t, cell_at(t, table, first + i, j), "an entry of the matrix");
            if (entry != 0)
                add_pair(t, pairs, i, j, entry);
        }
        if (line->count == n + 1 && table->title)
            fail(t, "this matrix lacks a row; the line '%.40s' is a title, as no number starts it",
                 table->title);
        if (line->count != n)
            fail(t, "a matrix of %d rows needs as many entries in each, but this one has %d", n,
                 line->count);
    }
    fold_matrix(t, pairs);
}
