/* Tells a file's format from its contents. */
#include "formats.h"
#include "pairs.h"

#include <string.h>

/* The first line that only one format could hold decides. Failing that, this returns NULL, and says
 * whether a line starts with a number. */
static const char *guess_from_lines(Text *t, bool *has_numbers)
{
    t->comments = "#%\\";
    t->separators = ":";
    while (next_line(t)) {
        const char *first = next_word(t), *second = next_word(t), *third = next_word(t);
        if (matches(first, "min|max|minimize|maximize|minimise|maximise|minimum|maximum")) {
            bool is_qplib = !second && next_line(t) && is_number(next_word(t)) && !next_word(t);
            return is_qplib && next_line(t) && is_number(next_word(t)) ? "qplib" : "lp";
        }
        if (matches(first, "rows|objsense"))
            return "mps";
        if (*first == '[')
            return "lattice";
        if (is_number(first) && second && is_number(second) && !third)
            return "maxcut";
        *has_numbers |= number_length(first + (*first == '"'), "") || *first == ',';
        if (is_number(first) && !second)
            break;
    }
    return NULL;
}

static bool has_diagonal_entry(const Table *table)
{
    for (int line = 0; line < table->line_count; line++)
        if (table->lines[line].count == 3 &&
            whole_cell(table, line, 0) == whole_cell(table, line, 1))
            return true;
    return false;
}

static const char *guess_from_shape(const Table *table)
{
    double first = whole_cell(table, 0, 0);
    if (is_or_library(table))
        return "qubo";
    if (table->lines[0].count == 1 && first > 1 && table->cell_count == 1 + 2 * first * first)
        return "qaplib";
    if (table->lines[0].count == 1)
        return first > 1 && is_matrix(table, false) ? "qubo" : NULL;
    bool could_be_edges = first >= 0 && whole_cell(table, 0, 1) >= 0; /* settles only 2 by 2 */
    if (is_matrix(table, could_be_edges))
        return "qubo";
    return has_diagonal_entry(table) ? "qubo" : "maxcut";
}

const char *guess_format(Text *t)
{
    if (is_nl(t->unread))
        return "nl";
    char *text = copy_string(t, t->unread, strlen(t->unread));
    bool has_numbers = false;
    const char *format = guess_from_lines(t, &has_numbers);
    if (format)
        return format;
    if (is_matrix_market(text) || is_dimacs(text))
        return "maxcut";
    if (is_qbsolv(text) || dimod_vartype(text))
        return "qubo";

    if (has_numbers) {
        t->unread = text;
        t->line = 0;
        Table table = read_table(t);
        format = guess_from_shape(&table);
    }
    t->line = 1;
    if (!format)
        fail(t, "cannot tell the format from the extension or the first lines: give --format");
    return format;
}
