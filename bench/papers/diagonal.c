/* The tables of Dong, "Relaxing nonconvex quadratic functions by multiple adaptive diagonal
 * perturbations": the barrier method against the interior-point solver (1 and 2), the distance to
 * the semidefinite bound (3 to 7), and the BoxQP instances (8). An argument multiplies the
 * samples; 5 gives the paper's, and its largest sizes too. */
#include "papers.h"

enum { LARGEST = 1500, LARGEST_MIXED = 100, SHARES = 4, SETS = 5, PAPER_SURFACES = 20 };

static double Q[LARGEST * LARGEST], c[LARGEST], lower[LARGEST], upper[LARGEST], d[LARGEST];
static miqp_kind kind[LARGEST];

/* A symmetric Gaussian matrix. Its spectral norm is 1 by the semicircle law, to within 2 %. */
static void gaussian_matrix(int n)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++)
            Q[i * n + j] = Q[j * n + i] = gaussian() / (2 * sqrt(n));
}

/* The least cost, from its dual: maximise -<Q, X> with below_i <= X_ii <= above_i. */
static double least_cost(int n, const double *below, const double *above)
{
    static miqp_sdp_entry entries[LARGEST * (LARGEST + 9) / 2];
    static double b[2 * LARGEST];
    int count = 0, is_ranged = below[0] < above[0], sizes[] = {n, -2 * n};
    for (int i = 0; i < n; i++) {
        for (int j = i; j < n; j++)
            entries[count++] = (miqp_sdp_entry){0, 0, i, j, -Q[i * n + j]};
        entries[count++] = (miqp_sdp_entry){1 + i, 0, i, i, 1};
        b[i] = above[i];
        b[n + i] = above[i] - below[i];
        if (is_ranged) {
            entries[count++] = (miqp_sdp_entry){1 + i, 1, i, i, 1};
            entries[count++] = (miqp_sdp_entry){1 + n + i, 1, i, i, 1};
            entries[count++] = (miqp_sdp_entry){1 + n + i, 1, n + i, n + i, 1};
        }
    }
    miqp_sdp_problem sdp = {is_ranged ? 2 * n : n, b, 1, 1 + is_ranged, sizes, count, entries};
    miqp_result result = miqp_solve_sdp(&sdp, NULL, NULL, NULL);
    require(result.status == MIQP_OPTIMAL, result.message);
    return result.objective;
}

static void barrier_tables(int size_count)
{
    static const int sizes[] = {100, 200, 400, 600, 800, 1000, 1500};
    static const double errors[2][7] = {{4e-4, 1.2e-3, 2e-3, 3.5e-3, 4.5e-3, 6e-3, 9.5e-3},
                                        {8e-4, 9e-4, 2.3e-3, 4.4e-3, 6.1e-3, 8.1e-3, 1.3e-2}};
    static const double gains[2][7] = {{3.3, 4.7, 5.1, 5.4, 5.3, 5.1, 5.5},
                                       {16, 21, 20, 20, 23, 27, 24}};
    printf(
        "### Dong, Tables 1 and 2: the barrier method against the interior-point solver\n\n"
        "One matrix a row, up to n = %d (the argument 5 goes to 1500), with the barrier's gap at "
        "0.02. The paper's speed-up is over DSDP.\n\n"
        "| Slopes | n | Least cost | Interior point, s | Barrier, s | Error | Paper | Speed-up "
        "| Paper |\n"
        "|---|---|---|---|---|---|---|---|---|\n",
        sizes[size_count - 1]);
    for (int table = 0; table < 2; table++)
        for (int k = 0; k < size_count; k++) {
            int n = sizes[k];
            seed_with(n + table);
            gaussian_matrix(n);
            for (int i = 0; i < n; i++) {
                lower[i] = table ? uniform(0, 0.5) : 1;
                upper[i] = table ? uniform(0.5, 1) : 1;
            }
            double start = cpu_seconds(), least = least_cost(n, lower, upper),
                   middle = cpu_seconds();
            miqp_result result =
                miqp_convexify(Q, n, lower, upper, &(miqp_options){.gap = 0.02}, d);
            double slow = middle - start, fast = cpu_seconds() - middle;
            require(result.status == MIQP_BOUND, result.message);
            printf("| %s | %d | %.2f | %.3g | %.3g | %.1e | %.1e | %.1f | %g |\n",
                   table ? "two" : "one", n, least, slow, fast, result.objective / least - 1,
                   errors[table][k], slow / fast, gains[table][k]);
        }
}

/* Section 5.2: x'Qx + q'x, with Q a weighted sum of n squares of random unit vectors. */
static miqp_problem spectral(int n, int share, int set)
{
    static const double negatives[SHARES] = {0.2, 0.5, 0.8, 0}, widths[] = {1, 1, 3, 5, 3};
    miqp__fill(Q, 0, n * n);
    for (int k = 0; k < n; k++) {
        double weight = share == 3                 ? uniform(0.2, 1.2)
                        : k < negatives[share] * n ? uniform(-1, 0)
                                                   : uniform(0, 1);
        for (int i = 0; i < n; i++)
            d[i] = uniform(-1, 1);
        miqp__scale(d, 1 / sqrt(miqp__dot(d, d, n)), n);
        for (int i = 0; i < n; i++)
            miqp__axpy(Q + i * n, 2 * weight * d[i], d, n);
        int is_binary = set == 0 || (set == 4 && k < n / 5), is_semi = set == 4 && k >= 3 * n / 5;
        c[k] = uniform(-1, 1);
        kind[k] = is_semi ? MIQP_SEMICONTINUOUS : MIQP_INTEGER;
        lower[k] = is_semi ? 1 : is_binary ? 0 : -widths[set];
        upper[k] = is_semi ? 2 : is_binary ? 1 : widths[set];
    }
    return (miqp_problem){.n = n, .Q = Q, .c = c, .lower = lower, .upper = upper, .kind = kind};
}

static void distance_tables(int samples)
{
    static const int sizes[] = {50, 70, 100};
    static const char *const names[SETS] = {"binary", "ternary", "-3..3", "-5..5", "mixed"};
    static const double published[SETS][3][SHARES] = {
        {{.40, .20, .14, 1.22}, {.45, .24, .17, 1.13}, {.54, .33, .14, 1.64}},
        {{.20, .24, .19, .22}, {.39, .25, .22, 1.28}, {.32, .31, .27, .94}},
        {{.33, .29, .27, .76}, {.33, .35, .31, 1.09}, {.37, .36, .38, .97}},
        {{.31, .27, .30, .65}, {.33, .37, .35, .97}, {.33, .38, .32, 1.12}},
        {{1.01, .54, .41, .60}, {.98, .49, .29, .55}, {.67, .77, .67, 1.83}}};
    static double rows[PAPER_SURFACES * LARGEST_MIXED];
    printf(
        "\n### Dong, Tables 3 to 7: Algorithm 1 below the semidefinite bound, in per cent\n\n"
        "Means of %d instances (the paper and the argument 5 have 10, at n = 50, 70 and 100), with "
        "at "
        "most %d perturbations. Published values are in brackets.\n\n"
        "| Domain | n | p = 0.2 | 0.5 | 0.8 | Convex | Perturbations | Algorithm 1, s | SDP, s |\n"
        "|---|---|---|---|---|---|---|---|---|\n",
        samples, PAPER_SURFACES);
    for (int row = 0; row < SETS * 3; row++) {
        int set = row / 3, n = sizes[row % 3];
        double surfaces = 0, seconds[2] = {0, 0}, runs = SHARES * samples;
        printf("| %s | %d |", names[set], n);
        for (int share = 0; share < SHARES; share++) {
            double distance = 0;
            for (int k = 0, count = 0; k < samples; k++, count = 0) {
                seed_with(((set * 1000 + n) * SHARES + share) * 100 + k);
                miqp_problem problem = spectral(n, share, set);
                double start = cpu_seconds();
                miqp_result own =
                    miqp_perturbations(&problem, NULL, rows, &count, PAPER_SURFACES, NULL);
                double middle = cpu_seconds();
                miqp_result sdp = miqp_bound(&problem, MIQP_RELAX_SDP, NULL, NULL);
                seconds[0] += middle - start;
                seconds[1] += cpu_seconds() - middle;
                require(own.status == MIQP_BOUND, own.message);
                require(sdp.status == MIQP_BOUND, sdp.message);
                distance += 100 * (sdp.bound - own.bound) / fabs(sdp.bound) / samples;
                surfaces += count;
            }
            printf(" %.2f (%.2f) |", distance, published[set][row % 3][share]);
        }
        printf(" %.0f | %.2g | %.2g |\n", surfaces / runs, seconds[0] / runs, seconds[1] / runs);
        fflush(stdout);
    }
}

static double next_number(FILE *file)
{
    char word[64];
    require(fscanf(file, "%63s", word) == 1, "a BoxQP file ends early");
    return strtod(word, NULL);
}

static FILE *open_boxqp(const char *name)
{
    char relative[128];
    snprintf(relative, sizeof relative, "data/boxqp/%s", name);
    const char *path = data_path(relative);
    return path ? fopen(path, "r") : NULL;
}

static miqp_problem read_boxqp(FILE *file)
{
    int n = (int)miqp__clamp(next_number(file), 0, LARGEST_MIXED);
    for (int k = 0; k < n + n * n; k++)
        *(k < n ? &c[k] : &Q[k - n]) = next_number(file);
    miqp__fill(lower, 0, n);
    miqp__fill(upper, 1, n);
    return (miqp_problem){.n = n, .Q = Q, .c = c, .lower = lower, .upper = upper, .maximize = 1};
}

enum { MOST_NODES = 2 * LARGEST_MIXED + 2 };
static double room[MOST_NODES][MOST_NODES]; /* on the arcs of a network */

/* Edmonds and Karp's method. */
static double maximum_flow(int nodes, int source, int sink)
{
    for (double total = 0;;) {
        int queue[MOST_NODES] = {source}, before[MOST_NODES], length = 1;
        for (int v = 0; v < MOST_NODES; v++)
            before[v] = v == source ? source : -1;
        for (int head = 0; head < length; head++)
            for (int v = 0; v < nodes; v++)
                if (before[v] < 0 && room[queue[head]][v] > 0) {
                    before[v] = queue[head];
                    queue[length++] = v;
                }
        if (before[sink] < 0)
            return total;
        double flow = INFINITY;
        for (int v = sink; v != source; v = before[v])
            flow = fmin(flow, room[before[v]][v]);
        for (int v = sink; v != source; v = before[v]) {
            room[before[v]][v] -= flow;
            room[v][before[v]] += flow;
        }
        total += flow;
    }
}

/* The paper's baseline, the linear program over McCormick's inequalities, is a minimum cut. Node i
 * stands for x_i and node n + i for 1 - x_i. An arc from a to b then costs max(a - b, 0), which is
 * the least that the inequalities allow for a (1 - b). Each term is written in both ways, halved. */
static double rlt_bound(int n)
{
    int source = 2 * n, sink = source + 1;
    double constant = 0;
    memset(room, 0, sizeof room);
    for (int i = 0; i < n; i++) {
        double linear = -c[i];
        for (int j = 0; j < n; j++) {
            double weight = -Q[i * n + j] / 2; /* of x_i x_j; if negative, x_i - x_i (1 - x_j) */
            int other = weight > 0 ? n + j : j;
            linear += fmin(weight, 0);
            room[i][other] += fabs(weight) / 2;
            room[(other + n) % (2 * n)][n + i] += fabs(weight) / 2;
        }
        constant += fmin(linear, 0);
        room[linear > 0 ? i : n + i][sink] = room[source][linear > 0 ? n + i : i] =
            fabs(linear) / 2;
    }
    return -constant - maximum_flow(2 * n + 2, source, sink);
}

static void boxqp_table(void)
{
    static const int last_sizes[] = {30, 40, 70, 100};
    static const double published[4][3] = {
        {91.90, 94.65, 0.38}, {89.00, 91.51, 0.46}, {87.76, 89.61, 0.63}, {92.81, 92.89, 0.84}};
    double closed[4][3] = {{0}}, seconds[4] = {0}, counts[4] = {0};
    char line[256];
    printf("\n### Dong, Table 8: per cent of the RLT gap that is closed on BoxQP\n\n");
    FILE *optima = open_boxqp("optima.tsv");
    if (!optima) {
        printf("Table 8 is left out: it needs the BoxQP instances.\n\n");
        return;
    }
    while (fgets(line, sizeof line, optima)) {
        const char *name = strtok(line, "\t"), *sense = strtok(NULL, "\t"),
                   *value = strtok(NULL, "\t");
        long n = sense && value && !strncmp(name, "spar", 4) ? strtol(name + 4, NULL, 10) : 0;
        FILE *file = n > 0 && n <= 100 ? open_boxqp(name) : NULL;
        if (!file)
            continue;
        miqp_problem problem = read_boxqp(file);
        fclose(file);
        int group = (n > last_sizes[0]) + (n > last_sizes[1]) + (n > last_sizes[2]);
        double optimum = strtod(value, NULL), rlt = rlt_bound(problem.n);
        static const miqp_relaxation bounds[] = {MIQP_RELAX_DIAGONAL, MIQP_RELAX_DIAGONAL_PLUS,
                                                 MIQP_RELAX_SDP};
        for (int k = 0; k < 3; k++) {
            double start = cpu_seconds();
            miqp_result result = miqp_bound(&problem, bounds[k], NULL, NULL);
            require(result.status == MIQP_BOUND, result.message);
            seconds[group] += k == 1 ? cpu_seconds() - start : 0;
            closed[group][k] += 100 * (rlt - result.bound) / (rlt - optimum);
        }
        counts[group]++;
    }
    fclose(optima);
    printf("| n up to | Instances | Algorithm 1 | Paper | Algorithm 1+ | Paper | `sdp` | 1+, s | "
           "Paper |\n"
           "|---|---|---|---|---|---|---|---|---|\n");
    for (int group = 0; group < 4; group++)
        printf("| %d | %.0f | %.2f | %.2f | %.2f | %.2f | %.2f | %.2g | %.2f |\n",
               last_sizes[group], counts[group], closed[group][0] / counts[group],
               published[group][0], closed[group][1] / counts[group], published[group][1],
               closed[group][2] / counts[group], seconds[group] / counts[group],
               published[group][2]);
    printf("\n");
}

int main(int argc, char **argv)
{
    int samples = sample_count(argc, argv, 2, 10);
    barrier_tables(samples == 10 ? 7 : 4);
    distance_tables(samples);
    boxqp_table();
    return 0;
}
