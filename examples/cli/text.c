#include "text.h"

#include <math.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Messages ------------------------------------------------------------------------------------- */

static void compose(Message *message, int line, const char *format, va_list arguments)
{
    message->line = line > 0 ? line : 1;
    message->kind = format;
    vsnprintf(message->text, sizeof message->text, format, arguments);
}

void fail(Text *t, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    compose(&t->error, t->line, format, arguments);
    va_end(arguments);
    longjmp(t->escape, 1);
}

void warn(Text *t, const char *format, ...)
{
    for (int k = 0; k < t->warning_count; k++)
        if (t->warnings[k].kind == format)
            return;
    va_list arguments;
    va_start(arguments, format);
    if (t->warning_count < MAX_WARNINGS)
        compose(&t->warnings[t->warning_count++], t->line, format, arguments);
    va_end(arguments);
}

/* Memory --------------------------------------------------------------------------------------- */

union Block {
    union Block *next;
    long double alignment;
};

/* calloc, so that the untouched pages of a large, nearly empty matrix cost nothing. */
void *allocate(Text *t, size_t count, size_t size)
{
    union Block *block =
        count < SIZE_MAX / 2 / size ? calloc(1, sizeof *block + count * size) : NULL;
    if (!block)
        fail(t, "out of memory");
    block->next = t->blocks;
    t->blocks = block;
    return block + 1;
}

/* An array is full whenever its count is a power of two, so it needs no stored capacity. */
void *grow(Text *t, void *array, int count, size_t size)
{
    if (count & (count - 1))
        return array;
    void *larger = allocate(t, count ? 2 * (size_t)count : 1, size);
    return count ? memcpy(larger, array, (size_t)count * size) : larger;
}

char *copy_string(Text *t, const char *start, size_t length)
{
    return memcpy(allocate(t, length + 1, 1), start, length);
}

void free_text(Text *t)
{
    while (t->blocks) {
        union Block *block = t->blocks;
        t->blocks = block->next;
        free(block);
    }
}

/* Decoding ------------------------------------------------------------------------------------- */

typedef struct {
    const unsigned char *at, *end;
    int width; /* bytes of a code unit: 1, 2 or 4 */
    bool is_big_endian;
} Bytes;

static bool starts_with(const Bytes *b, const char *mark, size_t length)
{
    return (size_t)(b->end - b->at) >= length && !memcmp(b->at, mark, length);
}

static void detect_encoding(Text *t, Bytes *b)
{
    static const char *const packed[][2] = {
        {"\x1f\x8b", "gzip"},         {"BZh9", "bzip2"},     {"\3757zXZ", "xz"},
        {"\x28\xb5\x2f\xfd", "zstd"}, {"PK\x03\x04", "zip"},
    };
    for (int k = 0; k < LENGTH(packed); k++)
        if (starts_with(b, packed[k][0], strlen(packed[k][0])))
            fail(t, "%s files are not supported: unpack the file first", packed[k][1]);

    /* Without a byte-order mark, the zero half of an ASCII character gives UTF-16 away. */
    bool has_pair = b->end - b->at >= 2;
    b->is_big_endian = has_pair && (!b->at[0] || starts_with(b, "\xfe\xff", 2));
    if (starts_with(b, "\xff\xfe\0\0", 4) || starts_with(b, "\0\0\xfe\xff", 4))
        b->width = 4;
    else if (b->is_big_endian || starts_with(b, "\xff\xfe", 2) || (has_pair && !b->at[1]))
        b->width = 2;
}

static uint32_t next_unit(Text *t, Bytes *b)
{
    uint32_t unit = 0;
    if (b->end - b->at < b->width)
        fail(t, "the file ends inside a UTF-%d character", 8 * b->width);
    for (int k = 0; k < b->width; k++)
        unit = unit << 8 | b->at[b->is_big_endian ? k : b->width - 1 - k];
    b->at += b->width;
    return unit;
}

static bool is_character(uint32_t c)
{
    return c < 0xd800 || (c > 0xdfff && c <= 0x10ffff);
}

static uint32_t next_wide(Text *t, Bytes *b)
{
    uint32_t c = next_unit(t, b);
    if (c >> 10 == 0xd800 >> 10) {
        uint32_t low = next_unit(t, b);
        if (low >> 10 == 0xdc00 >> 10)
            c = 0x10000 + ((c & 0x3ff) << 10 | (low & 0x3ff));
    }
    if (!is_character(c))
        fail(t, "this is not valid UTF-%d text", 8 * b->width);
    return c;
}

/* UTF-8; a byte that does not fit it is taken from Windows-1252, the usual legacy code page. */
static uint32_t next_narrow(Text *t, Bytes *b)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    static const uint16_t windows[32] = {
        0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021, 0x2c6,  0x2030, 0x160,
        0x2039, 0x152,  0x8d,   0x17d,  0x8f,   0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};
    uint32_t first = *b->at++;
    if (first < 0x80)
        return first;
    int more = (first >= 0xc0) + (first >= 0xe0) + (first >= 0xf0), k = 0;
    uint32_t c = first & (0x7fU >> more);
    for (; k < more && k < b->end - b->at && b->at[k] >> 6 == 2; k++)
        c = c << 6 | (b->at[k] & 0x3f);
    if (more && k == more && c >= least[more] && is_character(c)) {
        b->at += more;
        return c;
    }
    warn(t, "this is not UTF-8; reading it as Windows-1252");
    return first < 0xa0 ? windows[first - 0x80] : first;
}

/* Writes c as UTF-8, or the ASCII that a word processor replaced by it. */
static char *put_character(char *out, uint32_t c)
{
    if (c == 0xfeff || c == 0x200b) /* byte-order mark, zero width */
        return out;
    if (c == '\t' || c == '\f' || c == '\v' || c == 0xa0 || (c >= 0x2000 && c <= 0x200a) ||
        c == 0x202f || c == 0x3000 || c == 0x1a) /* the last ends a DOS file */
        c = ' ';
    if (c == 0x2212 || (c >= 0x2010 && c <= 0x2014))
        c = '-';
    if (c == 0x2264 || c == 0x2265) {
        *out++ = c == 0x2264 ? '<' : '>';
        c = '=';
    }
    int more = (c >= 0x80) + (c >= 0x800) + (c >= 0x10000);
    *out++ = (char)(more ? 0xff80 >> more | c >> 6 * more : c);
    while (more--)
        *out++ = (char)(0x80 | (c >> 6 * more & 0x3f));
    return out;
}

void decode(Text *t, const void *bytes, size_t size)
{
    if (size > MAX_FILE_BYTES)
        fail(t, "too large: the limit is %d MB a file", MAX_FILE_BYTES >> 20);
    Bytes b = {bytes, (const unsigned char *)bytes + size, 1, false};
    detect_encoding(t, &b);
    char *out = t->unread = NEW(t, 3 * size + 1, char); /* a legacy byte grows to three at most */
    uint32_t previous = 0;
    t->line = 1;
    while (b.at < b.end) {
        uint32_t c = b.width == 1 ? next_narrow(t, &b) : next_wide(t, &b);
        if (c == '\r' || (c == '\n' && previous != '\r')) {
            *out++ = '\n';
            t->line++;
        } else if (c < ' ' && (c < '\t' || c > '\r') && c != 0x1a) {
            fail(t, "this is not a text file: it holds the control character %u", (unsigned)c);
        } else if (c != '\n') {
            out = put_character(out, c);
        }
        previous = c;
    }
    t->rest = out;
    t->line = 0;
    t->comments = t->separators = "";
}

/* Lines and words ------------------------------------------------------------------------------ */

static bool is_separator(const Text *t, const char *at)
{
    /* A comma before a blank cannot be a decimal comma. */
    return *at == ' ' || (*at && strchr(t->separators, *at)) ||
           (*at == ',' && *t->separators && (at[1] == ' ' || !at[1]));
}

bool next_line(Text *t)
{
    while (*t->unread) {
        char *line = t->rest = t->unread;
        t->line++;
        t->unread += strcspn(line, "\n");
        if (*t->unread)
            *t->unread++ = '\0';
        line[strcspn(line, t->comments)] = '\0';
        while (is_separator(t, line))
            line++;
        if (*line)
            return true;
    }
    t->rest = t->unread;
    return false;
}

char *next_word(Text *t)
{
    while (is_separator(t, t->rest))
        t->rest++;
    char *word = t->rest;
    while (*t->rest && !is_separator(t, t->rest))
        t->rest++;
    if (*t->rest)
        *t->rest++ = '\0';
    return *word ? word : NULL;
}

void need_line(Text *t, const char *what)
{
    if (!next_line(t))
        fail(t, "the file ends before %s", what);
}

char *need_word(Text *t, const char *what)
{
    char *word = next_word(t);
    if (word)
        return word;
    need_line(t, what);
    return next_word(t);
}

void end_line(Text *t)
{
    const char *word = next_word(t);
    if (word)
        fail(t, "expected the end of the line, not '%.40s'", word);
}

void end_file(Text *t)
{
    end_line(t);
    if (next_line(t))
        fail(t, "'%.40s' follows the last entry that the file announced", t->rest);
}

bool is_title(Text *t)
{
    const char *start = t->rest + strspn(t->rest, " ");
    if (number_length(start, "") || *start == '[')
        return false;
    if (!strchr("\"*/\\;", *start))
        warn(t, "skipping '%.40s' as a title", start);
    return true;
}

void skip_title(Text *t)
{
    do
        need_line(t, "its first number");
    while (is_title(t));
}

const char *line_after(const char *line)
{
    line += strcspn(line, "\n");
    return line + (*line == '\n');
}

bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static int lower_case(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool is_word(const char *word, size_t length, const char *choices)
{
    while (*choices) {
        size_t choice = strcspn(choices, "|"), k = 0;
        while (choice == length && k < length && lower_case(word[k]) == choices[k])
            k++;
        if (choice == length && k == length)
            return true;
        choices += choice + (choices[choice] == '|');
    }
    return false;
}

bool matches(const char *word, const char *choices)
{
    return word && is_word(word, strlen(word), choices);
}

/* Numbers -------------------------------------------------------------------------------------- */

static const char *past_digits(const char *at)
{
    while (is_digit(*at))
        at++;
    return at;
}

static const char *past_sign(const char *at)
{
    return at + (*at == '+' || *at == '-');
}

size_t number_length(const char *start, const char *exponent_letters)
{
    const char *at = past_sign(start);
    if (!is_digit(at[*at == '.']))
        return 0;
    at = past_digits(at);
    if (*at == '.')
        at = past_digits(at + 1);
    if (*at && strchr(exponent_letters, *at) && is_digit(*past_sign(at + 1)))
        at = past_digits(past_sign(at + 1));
    return (size_t)(at - start);
}

/* strtod gets a copy, since it knows no Fortran exponent and would read on into "0x1". A number
 * too long for the copy is NaN. */
double number_value(const char *start, size_t length)
{
    char copy[1100]; /* any double, written out in full */
    if (length >= sizeof copy)
        return NAN;
    for (size_t k = 0; k < length; k++)
        copy[k] = lower_case(start[k]) == 'd' ? 'e' : start[k];
    copy[length] = '\0';
    return strtod(copy, NULL);
}

bool is_number(const char *word)
{
    return (*word && !word[number_length(word, "eEdD")]) ||
           matches(past_sign(word), "inf|infinity");
}

double to_bound(Text *t, const char *word, const char *what)
{
    if (!word)
        fail(t, "the line ends before %s", what);
    if (!is_number(word) && number_length(word, "") && strchr(word, ','))
        fail(t, "'%.40s' has a comma: write a decimal point, and part numbers with blanks", word);
    if (!is_number(word))
        fail(t, "expected a number for %s, not '%.40s'", what, word);
    if (!number_length(word, ""))
        return *word == '-' ? -INFINITY : INFINITY;
    double value = number_value(word, strlen(word));
    if (isnan(value))
        fail(t, "%s has too many digits", what);
    return value;
}

double to_number(Text *t, const char *word, const char *what)
{
    double value = to_bound(t, word, what);
    if (!isfinite(value))
        fail(t, "%s must be finite, not '%.40s'", what, word);
    return value;
}

int to_integer(Text *t, const char *word, const char *what, int least, int most)
{
    double value = to_number(t, word, what);
    if (value != floor(value) || value < least || value > most)
        fail(t, "%s must be an integer from %d to %d, not '%.40s'", what, least, most, word);
    return (int)value;
}

double need_number(Text *t, const char *what)
{
    return to_number(t, need_word(t, what), what);
}
