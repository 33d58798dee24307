/* Solution files: lines "name value". The reader also passes over the headings and remarks that
 * Gurobi, SCIP and MIPLIB put in theirs, and hands CPLEX's XML on. */
#include "formats.h"

#include <math.h>
#include <string.h>

void assign_start(Text *t, const Model *m, double *x, const char *name, const char *value)
{
    int i = find_name(&m->variable_names, name, strlen(name));
    if (i == NONE)
        fail(t, "the model has no variable '%.40s'", name);
    if (!isnan(x[i]))
        fail(t, "'%.40s' is given twice", name);
    x[i] = to_number(t, value, "the value");
}

static bool is_heading(const char *line)
{
    return strchr("#%*\\", *line) || is_word(line, strcspn(line, " "), "=obj=") ||
           is_word(line, strcspn(line, ":"), "objective value|solution status");
}

/* Names may hold blanks, so the value is the last word, and the name all before it. */
static void read_assignment(Text *t, const Model *m, double *x)
{
    char *name = t->rest + strspn(t->rest, " "), *remark = strstr(name, " (obj:");
    char *end = remark ? remark : name + strlen(name);
    while (end[-1] == ' ')
        end--;
    *end = '\0';
    char *word = strrchr(name, ' ');
    size_t length = word ? (size_t)(word - name) : strlen(name);
    while (name[length - 1] == ' ')
        length--;
    if (find_name(&m->variable_names, name, length) == NONE && is_heading(name))
        return;
    name[length] = '\0';
    assign_start(t, m, x, name, word ? word + 1 : NULL);
}

bool read_start(Text *t, const Model *m, double *x, const void *bytes, size_t size)
{
    memset(t, 0, sizeof *t);
    for (int i = 0; i < m->problem.n; i++)
        x[i] = NAN;
    if (setjmp(t->escape))
        return false;
    decode(t, bytes, size);
    if (is_xml(t->unread))
        read_xml_start(t, m, x);
    else
        while (next_line(t))
            read_assignment(t, m, x);
    return true;
}

bool read_solution(Text *t, const Model *m, double *x, const void *bytes, size_t size)
{
    bool is_read = read_start(t, m, x, bytes, size);
    for (int i = 0; i < m->problem.n; i++)
        if (isnan(x[i]))
            x[i] = 0;
    return is_read;
}

void write_solution(FILE *out, const Model *m, double objective, const double *x)
{
    fprintf(out, "# Objective value = %.17g\n", objective + 0);
    for (int i = 0; i < m->problem.n; i++)
        fprintf(out, "%s %.17g\n", m->variables[i].name, x[i] + 0);
}
