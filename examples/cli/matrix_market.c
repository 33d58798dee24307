/* NIST's Matrix Market format:
 *
 *     %%MatrixMarket matrix coordinate|array real|integer|pattern general|symmetric
 *
 * then "n n m" and m lines "i j [w]" from 1, or "n n" and the entries column by column. A symmetric
 * file holds only the lower triangle. */
#include "pairs.h"

#include <limits.h>
#include <string.h>

typedef struct {
    bool is_array, is_pattern, is_symmetric;
} Banner;

static bool is_banner(const char *line)
{
    const char *start = line + strspn(line, " "), *word = start + strspn(start, "%");
    return word > start && is_word(word, strcspn(word, " \n"), "matrixmarket");
}

bool is_matrix_market(const char *text)
{
    for (const char *line = text; *line && !is_digit(line[strspn(line, " ")]);
         line = line_after(line))
        if (is_banner(line))
            return true;
    return false;
}

static const char *banner_word(Text *t, const char *choices)
{
    const char *word = next_word(t);
    if (!matches(word, choices))
        fail(t, "expected %s in the banner; '%.40s' is not supported", choices, word ? word : "");
    return word;
}

static Banner read_banner(Text *t)
{
    Banner banner;
    do
        need_line(t, "its banner");
    while (!is_banner(t->rest));
    next_word(t);
    banner_word(t, "matrix");
    banner.is_array = matches(banner_word(t, "coordinate|array"), "array");
    const char *fields = banner.is_array ? "real|double|integer" : "real|double|integer|pattern";
    banner.is_pattern = matches(banner_word(t, fields), "pattern");
    banner.is_symmetric = matches(banner_word(t, "general|symmetric"), "symmetric");
    return banner;
}

static void read_coordinates(Text *t, Banner banner, Pairs *pairs)
{
    int count = to_integer(t, next_word(t), "the number of entries", 0, INT_MAX);
    for (int k = 0; k < count; k++) {
        end_line(t);
        if (!next_line(t))
            fail(t, "the file ends after %d of its %d entries", k, count);
        int i = to_index(t, pairs, next_word(t), "the row");
        int j = to_index(t, pairs, next_word(t), "the column");
        add_pair(t, pairs, i, j, banner.is_pattern ? 1 : to_number(t, next_word(t), "the entry"));
    }
}

static void read_array(Text *t, Banner banner, Pairs *pairs)
{
    end_line(t);
    for (int j = 0; j < pairs->n; j++)
        for (int i = banner.is_symmetric ? j : 0; i < pairs->n; i++) {
            double entry = need_number(t, "an entry");
            if (entry != 0)
                add_pair(t, pairs, i, j, entry);
        }
}

void read_matrix_market(Model *m, Pairs *pairs)
{
    Text *t = &m->text;
    Banner banner = read_banner(t);
    t->comments = "#%";
    t->separators = ";";
    need_line(t, "the size of the matrix");
    pairs->form = "a Matrix Market file";
    pairs->n = read_variable_count(m, next_word(t));
    int columns = to_integer(t, next_word(t), "the number of columns", 0, INT_MAX);
    if (columns != pairs->n)
        fail(t, "the matrix must be square, not %d by %d", pairs->n, columns);

    (banner.is_array ? read_array : read_coordinates)(t, banner, pairs);
    end_file(t);
    pairs->counts_twice = banner.is_symmetric;
    if (!banner.is_symmetric)
        fold_matrix(t, pairs);
}
