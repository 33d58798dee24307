/* The command line's readers, for miqp.read. Python sees a Model only through these functions, so
 * it depends on no layout of theirs, and no longjmp crosses its frames. */
#include "../cli/formats.h"
#include "../cli/solve.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>

/* The format that the name stands for; without a name, that of the path's extension. Or NULL. */
const char *miqp_file_format(const char *name, const char *path)
{
    return name ? format_named(name) : format_of_path(path);
}

/* The first four are those of a Reading. Returns NULL if memory runs out. Any other model needs
 * miqp_file_close, read or not. */
Model *miqp_file_open(const char *format, int sense, int off_diagonal, int instance,
                      const void *bytes, size_t size, bool *is_read)
{
    Reading reading = {format, (Sense)sense, (OffDiagonal)off_diagonal, instance};

    /* The host may have set a locale in which strtod stops at a decimal point. */
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return NULL;
    locale_t hosts = uselocale(plain);
    Model *m = calloc(1, sizeof *m);
    if (m)
        *is_read = read_model_as(m, reading, bytes, size);
    uselocale(hosts);
    freelocale(plain);
    return m;
}

void miqp_file_close(Model *m)
{
    free_text(&m->text);
    free(m);
}

const char *miqp_file_error(const Model *m, int *line)
{
    *line = m->text.error.line;
    return m->text.error.text;
}

/* These three return NULL past the last one. */
const char *miqp_file_warning(const Model *m, int k, int *line)
{
    if (k >= m->text.warning_count)
        return NULL;
    *line = m->text.warnings[k].line;
    return m->text.warnings[k].text;
}

const char *miqp_file_variable(const Model *m, int i)
{
    return i < m->problem.n ? m->variables[i].name : NULL;
}

const char *miqp_file_row(const Model *m, int k)
{
    return k < m->problem.m ? m->rows[k].name : NULL;
}

/* Returns false if the file holds another form than a miqp_problem. */
bool miqp_file_problem(const Model *m, miqp_problem *problem)
{
    memcpy(problem, &m->problem, sizeof *problem);
    return m->form == QUADRATIC;
}

/* As miqp_solve, for any form. Returns false on a refusal, whose cause is miqp_file_error's. */
bool miqp_file_solve(Model *m, const miqp_options *options, double *x, miqp_result *result)
{
    if (setjmp(m->text.escape))
        return false;
    Answer answer = solve_model(m, *options);
    *result = answer.result;
    memcpy(x, answer.x, sizeof *x * answer.points * m->problem.n);
    if (answer.objectives)
        memcpy(options->best_objectives, answer.objectives, sizeof *x * answer.result.found);
    return true;
}
