#include "ampl.h"

#include <math.h>

static bool could_have_duals(const miqp_problem *p)
{
    for (int i = 0; i < p->n; i++)
        if (p->kind[i] != MIQP_CONTINUOUS)
            return false;
    for (int k = 0; k < p->entry_count; k++)
        if (p->entries[k].j != NONE)
            return false;
    return p->m && !p->sos_count;
}

const double *find_duals(Model *m, const Answer *answer, miqp_options options)
{
    const miqp_result *r = &answer->result;
    miqp_options rest = {.gap = options.gap, .progress = options.progress, .user = options.user};
    if (options.time_limit > 0)
        rest.time_limit = options.time_limit - r->seconds;
    if (options.work_limit > 0)
        rest.work_limit = options.work_limit - r->work;
    bool is_spent = (options.time_limit > 0 && rest.time_limit <= 0) ||
                    (options.work_limit > 0 && rest.work_limit <= 0);
    if (r->status != MIQP_OPTIMAL || is_spent || !could_have_duals(&m->problem))
        return NULL;
    double *duals = NEW(&m->text, m->problem.m, double);
    bool is_solved = miqp_convex_qp(&m->problem, &rest, NULL, duals, NULL).status == MIQP_OPTIMAL;
    return is_solved ? duals : NULL;
}

/* AMPL's solve_result_num. Its callers take all below 200 for optimal, so a gap that rounding keeps
 * open counts as a limit. */
static int result_number(const miqp_result *r)
{
    switch (r->status) {
    case MIQP_OPTIMAL:
        return 0;
    case MIQP_INFEASIBLE:
    case MIQP_CUTOFF:
        return 200;
    case MIQP_UNBOUNDED:
        return 300;
    default:
        return r->found ? 400 : 470;
    }
}

void print_ampl_message(FILE *out, const miqp_result *result)
{
    fprintf(out, "miqp " MIQP_VERSION ": %s", miqp_status_name(result->status));
    if (result->found && isfinite(result->objective))
        fprintf(out, "; objective %.15g", result->objective + 0);
    if (isfinite(result->bound))
        fprintf(out, "; bound %.15g", result->bound + 0);
    fprintf(out, "; %lld nodes\n", result->nodes);
}

/* Text, which the callers take after a binary .nl file too. */
void write_ampl_solution(FILE *out, const Model *m, const Answer *answer, const double *duals)
{
    const AmplOptions usual = {.count = 3, .values = {1, 1, 0}}; /* the readers need three */
    const AmplOptions *options = m->ampl_options.count < usual.count ? &usual : &m->ampl_options;
    int n = m->problem.n, rows = m->problem.m;
    int dual_count = duals ? rows : 0, value_count = answer->points ? n : 0;

    print_ampl_message(out, &answer->result);
    fprintf(out, "\nOptions\n%d\n", options->count + (has_bound_tolerance(options) ? 2 : 0));
    for (int k = 0; k < options->count; k++)
        fprintf(out, "%d\n", options->values[k]);
    fprintf(out, "%d\n%d\n%d\n%d\n", rows, dual_count, n, value_count);
    if (has_bound_tolerance(options))
        fprintf(out, "%.17g\n", options->bound_tolerance);
    for (int k = 0; k < dual_count; k++)
        fprintf(out, "%.17g\n", duals[k] + 0);
    for (int i = 0; i < value_count; i++)
        fprintf(out, "%.17g\n", answer->x[i] + 0);
    fprintf(out, "objno 0 %d\n", result_number(&answer->result));
}
