/* A file of numbers as lines of cells, parted by blanks, semicolons or commas. Its shape tells the
 * formats apart that have no keywords. */
#ifndef TABLE_H
#define TABLE_H

#include "text.h"

typedef struct {
    int number;       /* in the file */
    int first, count; /* of its cells */
} TableLine;

typedef struct {
    TableLine *lines;
    const char **cells;
    int line_count, cell_count;
    const char *title; /* the last line that was skipped as one, or NULL */
} Table;

/* Uses the text up. The table has a line at least, and lacks the titles, comments and labels. */
Table read_table(Text *t);

/* NULL past the end of the line. Messages then cite that line. */
const char *cell_at(Text *t, const Table *table, int line, int column);
void end_cells(Text *t, const Table *table, int line, int count); /* fails if it has more */
void end_table(Text *t, const Table *table, int line_count);

/* The cell's value if it is a whole number and not negative, and else -1. */
double whole_cell(const Table *table, int line, int column);

#endif
