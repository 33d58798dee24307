/* What every reader shares: decoding, lines, words, numbers, messages and memory.
 *
 * A reader never returns an error. It calls fail, which jumps back to where `escape` was set. All
 * its memory comes from allocate and is freed at once by free_text, so the jump leaks nothing. */
#ifndef TEXT_H
#define TEXT_H

#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>

#ifdef __GNUC__
#define LIKE_PRINTF __attribute__((format(printf, 2, 3)))
#define NO_RETURN __attribute__((noreturn))
#else
#define LIKE_PRINTF
#define NO_RETURN
#endif

#define LENGTH(array) ((int)(sizeof(array) / sizeof *(array)))
#define NEW(t, count, type) ((type *)allocate(t, (size_t)(count), sizeof(type)))
/* Adds a zeroed last item to a growing array and returns its index. */
#define APPEND(t, array, count) ((array) = grow(t, array, count, sizeof *(array)), (count)++)

enum { MAX_FILE_BYTES = 256 << 20, MAX_WARNINGS = 24 };

typedef struct {
    int line;
    const char *kind; /* its format string */
    char text[256];
} Message;

typedef struct {
    char *unread;           /* the lines after the current one */
    char *rest;             /* what is left of the current line */
    int line;               /* its number, which messages cite */
    const char *comments;   /* characters that start a comment */
    const char *separators; /* characters that part words, besides blanks */
    Message error, warnings[MAX_WARNINGS];
    int warning_count;
    union Block *blocks;
    jmp_buf escape;
} Text;

NO_RETURN LIKE_PRINTF void fail(Text *t, const char *format, ...);
LIKE_PRINTF void warn(Text *t, const char *format, ...); /* keeps the first of each kind */

void *allocate(Text *t, size_t count, size_t size); /* zeroed */
void *grow(Text *t, void *array, int count, size_t size);
char *copy_string(Text *t, const char *start, size_t length);
void free_text(Text *t);

/* Copies the bytes into t->unread as UTF-8, with \n line ends and no unusual blanks. */
void decode(Text *t, const void *bytes, size_t size);

bool next_line(Text *t);  /* moves to the next line that holds a word; false at the end */
char *next_word(Text *t); /* of the current line; NULL at its end */
char *need_word(Text *t, const char *what); /* of this line or a later one */
void need_line(Text *t, const char *what);
void end_line(Text *t); /* these two fail if words are left */
void end_file(Text *t);
bool is_title(Text *t);   /* the line starts with neither a number nor a bracket; warns if so */
void skip_title(Text *t); /* moves to the first line that is none */
const char *line_after(const char *line); /* for looking ahead in t->unread; "" at its end */

bool is_digit(char c);
bool is_word(const char *word, size_t length, const char *choices); /* "a|b", in any case */
bool matches(const char *word, const char *choices);

size_t number_length(const char *start, const char *exponent_letters); /* 0 if there is none */
double number_value(const char *start, size_t length);
bool is_number(const char *word);

/* Each fails, naming `what`, if the word is NULL or not of its kind. */
double to_bound(Text *t, const char *word, const char *what);  /* may be infinite */
double to_number(Text *t, const char *word, const char *what); /* finite */
int to_integer(Text *t, const char *word, const char *what, int least, int most);
double need_number(Text *t, const char *what); /* the next word, of this line or a later one */

#endif
