/* Tables 2 and 4 of Park and Boyd, "Concave quadratic cuts for mixed-integer quadratic problems": one
 * round of cuts on integer least squares and on max-cut. Usage: cuts [FACTOR], which multiplies the
 * numbers of samples; the paper has 100 at each size. */
#include "papers.h"

enum { FIRST, SECOND, UPPER, RATIO, CUTS, COLUMNS };
enum { NODES = 125, RANDOM_TRIPLES = 10000 };

static const struct {
    int n, samples;
    double published[COLUMNS];
} sizes[] = {
    {40, 40, {88.21, 131.9, 165.6, 0.43, 516.2}}, {50, 20, {135.0, 198.8, 259.4, 0.48, 749.3}},
    {60, 10, {186.0, 272.2, 369.2, 0.53, 1033}},  {70, 6, {245.1, 356.7, 493.4, 0.55, 1380}},
    {80, 4, {310.3, 451.1, 646.0, 0.58, 1732}},   {100, 3, {469.9, 675.7, 1001, 0.61, 2579}}};

static const double tori[10][COLUMNS] = {{126, 123, 110, 0.81, 1072}, {128, 125, 112, 0.81, 997},
                                         {123, 121, 106, 0.88, 875},  {128, 125, 114, 0.79, 1117},
                                         {127, 123, 112, 0.73, 987},  {126, 124, 110, 0.88, 915},
                                         {126, 124, 112, 0.86, 1115}, {125, 122, 108, 0.82, 969},
                                         {126, 123, 110, 0.81, 1325}, {127, 124, 112, 0.80, 1343}};

static void add_if_violated(miqp__lifted *l)
{
    if (miqp__complete_concave_cut(l) < 0)
        require(miqp__lifted_cut(l, l->u, l->v), "the pool has room");
}

static void add_all_pairs(miqp__lifted *l, int n)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < 2 * i; j++) {
            miqp__fill(l->u, 0, n + 1);
            l->u[i + 1] = 1;
            l->u[j / 2 + 1] = j % 2 ? -1 : 1;
            add_if_violated(l);
        }
}

static void add_random_triples(miqp__lifted *l, int n)
{
    for (int k = 0; k < RANDOM_TRIPLES; k++) {
        miqp__fill(l->u, 0, n + 1);
        while (miqp__dot(l->u, l->u, n + 1) < 3)
            l->u[pick(1, n)] = pick(0, 1) ? -1 : 1;
        add_if_violated(l);
    }
}

/* The relaxation before and after the paper's one round: pairs when minimising, else triples. */
static void cut_once(void *state, miqp__search *s)
{
    miqp__lifted *l = &((miqp__splitter *)state)->lifted;
    int n = s->model->n;
    double *values = s->options->user, *scratch = calloc(n + 2, n * sizeof *scratch), drawn = 0;
    miqp__lifted_start(l, s);
    miqp__lifted_solve(l, MIQP__INF);
    values[FIRST] = s->objective_scale * l->bound;
    values[CUTS] = -l->cut_count;
    if (s->objective_scale > 0) {
        round_relaxation(l, scratch, &drawn, &values[UPPER]);
        add_all_pairs(l, n);
    } else {
        add_random_triples(l, n);
    }
    values[CUTS] += l->cut_count;
    miqp__lifted_solve(l, MIQP__INF);
    values[SECOND] = s->objective_scale * l->bound;
    miqp__report_lifted(l);
    free(scratch);
}

static void print_least_squares(int argc, char **argv)
{
    printf(
        "Table 2, integer least squares. Means with their standard errors; the published means of\n"
        "100 samples are in brackets.\n\n"
        "| n | samples | SDP | with cuts | upper bound | share of gap left | cuts |\n"
        "|---|---|---|---|---|---|---|\n");
    for (size_t k = 0; k < sizeof sizes / sizeof *sizes; k++) {
        tally tallies[COLUMNS] = {{0}};
        int samples = sample_count(argc, argv, sizes[k].samples, 100);
        for (int sample = 0; sample < samples; sample++) {
            double values[COLUMNS];
            seed_with(1000 * sizes[k].n + sample);
            miqp_problem problem = least_squares_instance(sizes[k].n);
            run_experiment(cut_once, &problem, problem.n * problem.n / 2, values);
            values[RATIO] = (values[UPPER] - values[SECOND]) / (values[UPPER] - values[FIRST]);
            for (int column = 0; column < COLUMNS; column++)
                record(&tallies[column], values[column]);
        }
        printf("| %d | %d |", sizes[k].n, samples);
        for (int column = 0; column < COLUMNS; column++)
            print_mean(&tallies[column], column == RATIO ? 2 : column != CUTS,
                       sizes[k].published[column]);
        printf("\n");
        fflush(stdout);
    }
}

/* An edge of weight w is worth w (z_i + z_j - 2 z_i z_j). */
static miqp_problem read_torus(int number)
{
    static double Q[NODES * NODES], c[NODES];
    static miqp_kind kind[NODES];
    char line[128], *at = NULL;
    snprintf(line, sizeof line, "data/maxcut/torus/sg3dl05%d000.mc", number);
    const char *path = data_path(line);
    FILE *file = path ? fopen(path, "r") : NULL;
    require(file && fgets(line, sizeof line, file), "MIQP_DATA leads to the tori");
    miqp__fill(Q, 0, NODES * NODES);
    miqp__fill(c, 0, NODES);
    while (fgets(line, sizeof line, file)) {
        long i = strtol(line, &at, 10) - 1, j = strtol(at, &at, 10) - 1;
        double weight = strtod(at, NULL);
        if (at == line)
            continue;
        require(0 <= i && i < j && j < NODES, "an edge joins two of the nodes");
        Q[i * NODES + j] -= 4 * weight;
        c[i] += weight;
        c[j] += weight;
    }
    fclose(file);
    for (int i = 0; i < NODES; i++)
        kind[i] = MIQP_BINARY;
    return (miqp_problem){.n = NODES, .Q = Q, .c = c, .kind = kind, .maximize = 1};
}

static void print_max_cut(void)
{
    printf("\n");
    if (!data_path("data/maxcut/torus/sg3dl051000.mc")) {
        printf("Table 4, max-cut, is left out: it needs those tori.\n\n");
        return;
    }
    printf("Table 4, max-cut, with one draw of %d triples. The paper's figures, which it rounds "
           "down,\n"
           "are in brackets.\n\n"
           "| instance | Goemans-Williamson | with cuts | best known | share of gap left | cuts |\n"
           "|---|---|---|---|---|---|\n",
           RANDOM_TRIPLES);
    for (int k = 0; k < 10; k++) {
        double values[COLUMNS], best = tori[k][UPPER];
        miqp_problem problem = read_torus(k + 1);
        seed_with(k);
        run_experiment(cut_once, &problem, problem.n * problem.n / 2, values);
        printf("| G54%d00 | %.2f (%.0f) | %.2f (%.0f) | %.0f | %.2f (%.2f) | %.0f (%.0f) |\n",
               k + 1, values[FIRST], tori[k][FIRST], values[SECOND], tori[k][SECOND], best,
               (floor(values[SECOND]) - best) / (floor(values[FIRST]) - best), tori[k][RATIO],
               values[CUTS], tori[k][CUTS]);
        fflush(stdout);
    }
}

int main(int argc, char **argv)
{
    print_least_squares(argc, argv);
    print_max_cut();
    return 0;
}
