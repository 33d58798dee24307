#include "table.h"

#include <math.h>
#include <string.h>

/* NetworkX ends an edge with "{}" or "{'weight': 3}". This leaves the number. */
static void unwrap_weight(char *line)
{
    const char *opening = "{'weight':";
    char *start = strchr(line, '{'), *end = strchr(line, '}');
    if (!start || !end || end < start)
        return;
    bool has_weight = !strncmp(start, opening, strlen(opening));
    if (has_weight || end == start + 1) {
        memset(start, ' ', has_weight ? strlen(opening) : 1);
        *end = ' ';
    }
}

/* A spreadsheet may quote every cell. A title may start with a quote too, but not with a quoted number. */
static void unquote_cells(char *line)
{
    size_t length = *line == '"' ? number_length(line + 1, "eE") : 0;
    if (!length || line[length + 1] != '"')
        return;
    for (char *quote = line; (quote = strchr(quote, '"'));)
        *quote = ' ';
}

/* Commas part the cells if nothing else does. In "1 2 0,5" and "1;2;0,5" one is a decimal comma. */
static bool is_parted_by_commas(const char *line)
{
    for (const char *at = line; *at; at += *at == ',') {
        at += strspn(at, " ");
        at += strcspn(at, " ,;");
        at += strspn(at, " ");
        if (*at && *at != ',')
            return false;
    }
    return strchr(line, ',') != NULL;
}

/* Passing over one would move the cells on its right. */
static void refuse_empty_cells(Text *t, const char *line)
{
    for (const char *at = line; at[strspn(at, " ,")]; at += *at == ',') {
        if (at[strspn(at, " ")] == ',')
            fail(t, "this line has an empty cell: write 0");
        at += strcspn(at, ",");
    }
}

static void add_line(Text *t, Table *table)
{
    bool has_commas = is_parted_by_commas(t->rest);
    if (has_commas)
        refuse_empty_cells(t, t->rest);
    t->separators = has_commas ? "," : ";";
    TableLine line = {t->line, table->cell_count, 0};
    for (const char *word; (word = next_word(t)); line.count++) {
        int k = APPEND(t, table->cells, table->cell_count);
        table->cells[k] = word;
    }
    t->separators = ";";
    if (line.count) {
        int k = APPEND(t, table->lines, table->line_count);
        table->lines[k] = line;
    }
}

/* pandas and R leave the corner above a column of labels empty. The other cells of that line are
 * names, or count from 0 or 1; any other numbers are a row of data that lacks its first entry. */
static bool heads_labels(const char *line)
{
    const char *between = " ,\"", *at = line + strspn(line, between);
    if ((*line != ',' && strncmp(line, "\"\",", 3) != 0) || !*at)
        return false;
    bool is_counting = true;
    for (int expected = *at == '1'; *at; expected++) {
        size_t length = strcspn(at, between);
        if (number_length(at, "eE") != length)
            return true;
        is_counting &= number_value(at, length) == expected;
        at += length + strspn(at + length, between);
    }
    return is_counting;
}

Table read_table(Text *t)
{
    Table table = {0};
    bool has_labels = false;
    t->comments = "#%";
    t->separators = ";";
    while (next_line(t)) {
        t->rest += strspn(t->rest, " ");
        if (!table.line_count && !has_labels && heads_labels(t->rest)) {
            has_labels = true;
            continue;
        }
        if (has_labels && strchr(t->rest, ','))
            t->rest = strchr(t->rest, ',') + 1;
        unquote_cells(t->rest);
        unwrap_weight(t->rest);
        bool lacks_first_cell = *t->rest == ',' && t->rest[strspn(t->rest, " ,")];
        if (table.line_count || lacks_first_cell || !is_title(t))
            add_line(t, &table);
        else
            table.title = t->rest;
    }
    if (!table.line_count)
        fail(t, "the file ends before its first number");
    return table;
}

const char *cell_at(Text *t, const Table *table, int line, int column)
{
    const TableLine *l = &table->lines[line];
    t->line = l->number;
    return column < l->count ? table->cells[l->first + column] : NULL;
}

void end_cells(Text *t, const Table *table, int line, int count)
{
    const char *word = cell_at(t, table, line, count);
    if (word)
        fail(t, "expected the end of the line, not '%.40s'", word);
}

void end_table(Text *t, const Table *table, int line_count)
{
    if (line_count < table->line_count)
        fail(t, "'%.40s' follows the last entry that the file announced",
             cell_at(t, table, line_count, 0));
}

double whole_cell(const Table *table, int line, int column)
{
    const TableLine *l = &table->lines[line];
    const char *word = column < l->count ? table->cells[l->first + column] : "";
    size_t length = number_length(word, "eEdD");
    double value = length && !word[length] ? number_value(word, length) : -1;
    return value >= 0 && value == floor(value) ? value : -1;
}
