/* CPLEX's solution and start files (.sol, .mst): XML, of which only this counts:
 *
 *     <CPLEXSolution> ... <variable name="x" value="2"/> ... </CPLEXSolution>
 */
#include "formats.h"

#include <string.h>

#define BLANKS " \n"

static bool skip_prefix(char **at, const char *prefix, const char *stop)
{
    size_t length = strlen(prefix);
    bool is_there = (size_t)(stop - *at) >= length && !strncmp(*at, prefix, length);
    if (is_there)
        *at += length;
    return is_there;
}

bool is_xml(const char *text)
{
    const char *start = text + strspn(text, BLANKS);
    return is_word(start + (*start == '<'), strcspn(start + (*start == '<'), BLANKS ">"),
                   "?xml|cplexsolution|cplexsolutions") &&
           *start == '<';
}

/* Moves on to `at`, counting the lines on the way. */
static void advance(Text *t, const char *at)
{
    for (; t->unread < at; t->unread++)
        t->line += *t->unread == '\n';
}

static void advance_past(Text *t, const char *ending)
{
    const char *at = strstr(t->unread, ending);
    if (!at)
        fail(t, "the file ends before a '%s'", ending);
    advance(t, at + strlen(ending));
}

static void skip_blanks(Text *t)
{
    advance(t, t->unread + strspn(t->unread, BLANKS));
}

/* A copy of the text up to `stop`, with the five named entities replaced. */
static char *unescaped(Text *t, char *at, const char *stop)
{
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};
    static const char characters[] = "&<>\"'";
    char *copy = NEW(t, stop - at + 1, char);
    for (char *out = copy; at < stop; out++) {
        int k = 0;
        while (k < LENGTH(entities) && !skip_prefix(&at, entities[k], stop))
            k++;
        *out = k < LENGTH(entities) ? characters[k] : *at++;
    }
    return copy;
}

/* Reads to the end of a tag, and keeps its attributes "name" and "value". */
static void read_attributes(Text *t, const char **name, const char **value)
{
    for (skip_blanks(t); !strchr("/>?", *t->unread); skip_blanks(t)) {
        const char *key = t->unread;
        size_t length = strcspn(key, BLANKS "=>");
        advance(t, key + length);
        advance(t, t->unread + strspn(t->unread, BLANKS "="));
        const char quote[] = {*t->unread, '\0'};
        if (*quote != '"' && *quote != '\'')
            fail(t, "expected an attribute's value in quotes");
        char *start = ++t->unread;
        advance_past(t, quote);
        if (is_word(key, length, "name|value"))
            *(is_word(key, length, "name") ? name : value) = unescaped(t, start, t->unread - 1);
    }
    advance_past(t, ">");
}

void read_xml_start(Text *t, const Model *m, double *x)
{
    bool has_ended = false;
    t->line = 1;
    for (const char *bracket; (bracket = strchr(t->unread, '<'));) {
        advance(t, bracket + 1);
        if (!strncmp(t->unread, "!--", strlen("!--"))) {
            advance_past(t, "-->");
            continue;
        }
        const char *tag = t->unread, *name = NULL, *value = NULL;
        size_t length = *tag == '/' ? strcspn(tag, BLANKS ">") : strcspn(tag, BLANKS "/>");
        advance(t, tag + length);
        read_attributes(t, &name, &value);
        if (has_ended && is_word(tag, length, "cplexsolution")) {
            warn(t, "the file holds several points; using the first");
            return;
        }
        has_ended |= is_word(tag, length, "/cplexsolution");
        if (!is_word(tag, length, "variable"))
            continue;
        if (!name || !value)
            fail(t, "a <variable> needs a name and a value");
        assign_start(t, m, x, name, value);
    }
    if (!has_ended)
        fail(t, "the file ends before </CPLEXSolution>");
}
