/* Seeded small problems, and their optima by brute force. Nothing here uses the library's code. */
#ifndef PROBLEMS_H
#define PROBLEMS_H

#include "check.h"
#include "miqp.h"

#include <stdint.h>

enum { MOST_N = 24, MOST_M = 8, MOST_PIECES = 64, IS_FLOAT = sizeof(miqp_real) == sizeof(float) };
#define TOLERANCE (IS_FLOAT ? 1e-4 : 1e-6) /* the default gap, and the slack of a row */
#define ROUNDING (IS_FLOAT ? 1e-6 : 1e-12) /* relative to the size of the terms */

/* `problem` points into the struct, so do not copy one. */
typedef struct {
    miqp_problem problem;
    miqp_real Q[MOST_N * MOST_N], c[MOST_N], lower[MOST_N], upper[MOST_N];
    miqp_kind kind[MOST_N];
    miqp_interval intervals[3 * MOST_N];
    miqp_real A[MOST_M * MOST_N], row_lower[MOST_M], row_upper[MOST_M];
    miqp_real row_Q_entries[MOST_M][MOST_N * MOST_N];
    const miqp_real *row_Q[MOST_M];
} instance;

enum { CONVEX, SINGULAR, INDEFINITE, CONCAVE, BILINEAR, LINEAR, CURVATURES };
enum { BINARY, TERNARY, INTEGER, SEMIINTEGER, CONTINUOUS, SEMICONTINUOUS, UNION, DOMAINS };
enum { INTEGER_DOMAINS = (1 << CONTINUOUS) - 1, ALL_DOMAINS = (1 << DOMAINS) - 1 };

static uint64_t random_state;

static inline void seed_with(int seed)
{
    random_state = 0x2545F4914F6CDD1DU * (uint64_t)(seed + 1);
}

static inline double uniform(double lower, double upper)
{
    uint64_t z = random_state += 0x9E3779B97F4A7C15U;
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9U;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EBU;
    return lower + (upper - lower) * ldexp((double)((z ^ (z >> 31)) >> 11), -53);
}

/* Uniform on lower..upper, both included. */
static inline int pick(int lower, int upper)
{
    return (int)floor(uniform(lower, upper + 1));
}

/* Small whole numbers give ties and degeneracy; fractions give neither. */
static inline miqp_real coefficient(int is_whole)
{
    return (miqp_real)(is_whole ? pick(-3, 3) : uniform(-3, 3));
}

static inline void random_matrix(miqp_real *Q, int n, int curvature, int is_whole)
{
    memset(Q, 0, (size_t)(n * n) * sizeof *Q);
    if (curvature == INDEFINITE || curvature == BILINEAR) { /* not symmetric, on purpose */
        for (int k = 0; k < n * n; k++)
            Q[k] = curvature == BILINEAR && k % (n + 1) == 0 ? 0 : coefficient(is_whole);
        return;
    }
    int rank = curvature == LINEAR ? 0 : curvature == SINGULAR ? n / 2 : n;
    for (int r = 0; r < rank; r++) {
        miqp_real v[MOST_N];
        for (int i = 0; i < n; i++) /* sixteenths keep a singular matrix exactly so */
            v[i] = (miqp_real)(rint(16 * coefficient(is_whole)) / 16);
        for (int k = 0; k < n * n; k++)
            Q[k] += (curvature == CONCAVE ? -1 : 1) * v[k / n] * v[k % n];
    }
    for (int i = 0; curvature == CONVEX && i < n; i++)
        Q[i * n + i] += 1;
}

static inline void random_domain(instance *t, int i, int domain)
{
    static const miqp_kind kinds[] = {MIQP_BINARY,      MIQP_INTEGER,    MIQP_INTEGER,
                                      MIQP_SEMIINTEGER, MIQP_CONTINUOUS, MIQP_SEMICONTINUOUS,
                                      MIQP_CONTINUOUS};
    double lower = pick(-12, 8) / 4.0, upper = lower + pick(4, 16) / 4.0;
    t->kind[i] = domain == UNION && pick(0, 3) == 0 ? MIQP_INTEGER : kinds[domain];
    t->lower[i] = (miqp_real)(domain == BINARY    ? 0
                              : domain == TERNARY ? -1
                              : domain == UNION   ? -4
                                                  : lower);
    t->upper[i] = (miqp_real)(domain == BINARY || domain == TERNARY ? 1
                              : domain == UNION                     ? 4
                                                                    : upper);
    for (int k = domain == UNION ? pick(2, 3) : 0; k > 0; k--) {
        miqp_real from = (miqp_real)(k == 1 ? pick(-3, 3) : pick(-16, 12) / 4.0);
        miqp_interval interval = {i, from, from + (miqp_real)(pick(0, 3) / 2.0)};
        t->intervals[t->problem.interval_count++] = interval;
    }
}

/* A minimisation without rows; `domains` has a bit for each kind of variable that may be drawn. */
static inline void random_instance(instance *t, int n, int curvature, int domains)
{
    miqp_problem problem = {.n = n,
                            .Q = t->Q,
                            .c = t->c,
                            .lower = t->lower,
                            .upper = t->upper,
                            .kind = t->kind,
                            .A = t->A,
                            .row_lower = t->row_lower,
                            .row_upper = t->row_upper,
                            .row_Q = t->row_Q,
                            .intervals = t->intervals};
    int is_whole = pick(0, 2) == 0;
    t->problem = problem;
    t->problem.constant = coefficient(is_whole);
    random_matrix(t->Q, n, curvature, is_whole);
    for (int i = 0; i < n; i++) {
        int domain = pick(0, DOMAINS - 1);
        while (!(domains >> domain & 1))
            domain = pick(0, DOMAINS - 1);
        t->c[i] = 2 * coefficient(is_whole);
        random_domain(t, i, domain);
    }
}

/* Multiplies the objective; a negative factor also turns the sense, so the best points stay. */
static inline void scale_objective(instance *t, double factor)
{
    for (int k = 0; k < t->problem.n * t->problem.n; k++)
        t->Q[k] *= (miqp_real)factor;
    for (int i = 0; i < t->problem.n; i++)
        t->c[i] *= (miqp_real)factor;
    t->problem.constant *= (miqp_real)factor;
    t->problem.maximize ^= factor < 0;
}

static inline double form_value(const miqp_real *Q, const miqp_real *c, int n, const double *x)
{
    double sum = 0;
    for (int i = 0; i < n; i++) {
        double slope = c ? c[i] : 0;
        for (int j = 0; Q && j < n; j++)
            slope += Q[i * n + j] * x[j] / 2;
        sum += slope * x[i];
    }
    return sum;
}

static inline double row_value(const miqp_problem *p, int k, const double *x)
{
    return form_value(p->row_Q ? p->row_Q[k] : NULL, p->A ? p->A + k * p->n : NULL, p->n, x);
}

/* Adds a row of whole coefficients that passes through, or near, a whole point of the box. */
static inline void add_random_row(instance *t, int is_quadratic)
{
    int n = t->problem.n, k = t->problem.m++, sense = pick(0, 4);
    double x[MOST_N];
    for (int i = 0; i < n; i++) {
        t->A[k * n + i] = pick(0, 3) ? coefficient(1) : 0;
        x[i] = pick((int)ceil(t->lower[i]), (int)floor(t->upper[i]));
    }
    t->row_Q[k] = is_quadratic ? t->row_Q_entries[k] : NULL;
    if (is_quadratic)
        random_matrix(t->row_Q_entries[k], n, pick(CONVEX, BILINEAR), 1);
    double value = row_value(&t->problem, k, x);
    t->row_lower[k] = (miqp_real)(sense == 0   ? value
                                  : sense <= 2 ? value - pick(-1, 2)
                                               : -INFINITY);
    t->row_upper[k] = (miqp_real)(sense == 0 ? value : sense >= 2 ? value + pick(1, 2) : INFINITY);
}

static inline int in_domain(const miqp_problem *p, int i, double x)
{
    miqp_kind kind = p->kind ? p->kind[i] : MIQP_CONTINUOUS;
    int is_listed = 0, is_inside = 0;
    for (int k = 0; k < p->interval_count; k++)
        if (p->intervals[k].variable == i) {
            is_listed = 1;
            is_inside |= p->intervals[k].lower <= x && x <= p->intervals[k].upper;
        }
    if (is_listed && !is_inside)
        return 0;
    if (x == 0 && (kind == MIQP_SEMICONTINUOUS || kind == MIQP_SEMIINTEGER))
        return 1;
    if ((kind != MIQP_CONTINUOUS && kind != MIQP_SEMICONTINUOUS && x != floor(x)) ||
        (kind == MIQP_BINARY && x != 0 && x != 1))
        return 0;
    return (!p->lower || x >= p->lower[i]) && (!p->upper || x <= p->upper[i]);
}

static inline int is_real(miqp_kind kind)
{
    return kind == MIQP_CONTINUOUS || kind == MIQP_SEMICONTINUOUS;
}

/* Whether an indicator frees x from row k. */
static inline int is_switched_off(const miqp_problem *p, int k, const double *x)
{
    for (int at = 0; at < p->indicator_count; at++)
        if (p->indicators[at].row == k)
            return x[p->indicators[at].variable] != p->indicators[at].value;
    return 0;
}

static inline int is_feasible(const miqp_problem *p, const double *x, double row_slack)
{
    for (int k = 0; k < p->m; k++) {
        double value = row_value(p, k, x);
        if (is_switched_off(p, k, x))
            continue;
        if ((p->row_lower && !(value >= p->row_lower[k] - row_slack)) ||
            (p->row_upper && !(value <= p->row_upper[k] + row_slack)))
            return 0;
    }
    for (int k = 0; k < p->sos_count; k++)
        for (int a = 0; a < p->sos[k].count; a++)
            for (int b = a + p->sos[k].type; b < p->sos[k].count; b++)
                if (x[p->sos[k].variables[a]] != 0 && x[p->sos[k].variables[b]] != 0)
                    return 0;
    for (int i = 0; i < p->n; i++)
        if (!in_domain(p, i, x[i]))
            return 0;
    return 1;
}

/* The values at which a variable can rest, and NaN for "anywhere between" if it is real. */
static inline int resting_values(const miqp_problem *p, int i, double *values)
{
    int count = 0, is_whole = p->kind && !is_real(p->kind[i]);
    double tried[MOST_PIECES] = {p->lower[i], p->upper[i], 0};
    int tries = 3;
    for (int k = 0; !is_whole && k < p->interval_count; k++)
        if (p->intervals[k].variable == i) {
            tried[tries++] = p->intervals[k].lower;
            tried[tries++] = p->intervals[k].upper;
        }
    for (int step = 0; is_whole && ceil(p->lower[i]) + step <= p->upper[i]; step++)
        tried[tries++] = ceil(p->lower[i]) + step;
    for (int k = 0; k < tries; k++) {
        int is_new = isfinite(tried[k]) && in_domain(p, i, tried[k]);
        for (int earlier = 0; earlier < count; earlier++)
            is_new &= values[earlier] != tried[k];
        if (is_new)
            values[count++] = tried[k];
    }
    if (!is_whole)
        values[count++] = NAN;
    return count;
}

enum { MOST_KKT = MOST_N + MOST_M };

/* Gauss-Jordan elimination; the right side, then the answer, is column `size`. 0 if singular. */
static inline int solve_system(double M[][MOST_KKT + 1], int size)
{
    for (int j = 0; j < size; j++) {
        int best = j;
        for (int i = j; i < size; i++)
            best = fabs(M[i][j]) > fabs(M[best][j]) ? i : best;
        double pivot = M[best][j];
        if (fabs(pivot) < 1e-11)
            return 0;
        for (int k = j; k <= size; k++) {
            double entry = M[best][k] / pivot;
            M[best][k] = M[j][k];
            M[j][k] = entry;
        }
        for (int i = 0; i < size; i++)
            for (int k = size; i != j && k >= j; k--)
                M[i][k] -= M[i][j] * M[j][k];
    }
    return 1;
}

/* Fills the NaN entries of x with the stationary point of the face where each row k with side[k] 1
 * or 2 rests on its lower or upper side. Returns 0 if there is no single such point. */
static inline int stationary_point(const miqp_problem *p, const int *side, double unit, double *x)
{
    double M[MOST_KKT][MOST_KKT + 1];
    int n = p->n, loose[MOST_N], count = 0;
    for (int i = 0; i < n; i++)
        if (isnan(x[i])) {
            loose[count++] = i;
            x[i] = 0;
        }
    int size = count;
    for (int k = 0; k < p->m; k++)
        size += side[k] > 0;
    if (size > 2 * count)
        return 0;
    memset(M, 0, (size_t)size * sizeof M[0]);
    for (int a = 0; a < count; a++) {
        int i = loose[a];
        M[a][size] = -p->c[i] / unit;
        for (int j = 0; j < n; j++)
            M[a][size] -= ((double)p->Q[i * n + j] + p->Q[j * n + i]) / 2 / unit * x[j];
        for (int b = 0; b < count; b++)
            M[a][b] = ((double)p->Q[i * n + loose[b]] + p->Q[loose[b] * n + i]) / 2 / unit;
    }
    for (int k = 0, at = count; k<p->m; at += side[k++]> 0) {
        for (int a = 0; side[k] && a < count; a++)
            M[at][a] = M[a][at] = p->A[k * n + loose[a]];
        if (side[k])
            M[at][size] = (side[k] == 1 ? p->row_lower[k] : p->row_upper[k]) - row_value(p, k, x);
    }
    if (!solve_system(M, size))
        return 0;
    for (int a = 0; a < count; a++)
        x[loose[a]] = M[a][size];
    return 1;
}

static inline double coefficient_size(const miqp_problem *p)
{
    double size = 0;
    for (int k = 0; p->Q && k < p->n * p->n; k++)
        size = fmax(size, fabs(p->Q[k]));
    for (int i = 0; p->c && i < p->n; i++)
        size = fmax(size, fabs(p->c[i]));
    return size > 0 ? size : 1;
}

/* The optimum in the problem's own sense, infinite if there is no point. Some optimum is the one
 * stationary point of a face, so this tries every face. It needs Q and c, no real variable in a
 * quadratic row, and finite bounds unless such an optimum exists without. `point` may be NULL. */
static inline double brute_force_point(const miqp_problem *p, double *point)
{
    double values[MOST_N][MOST_PIECES], best = INFINITY, sense = p->maximize ? -1 : 1;
    double unit = coefficient_size(p);
    int radix[MOST_KKT], digit[MOST_KKT] = {0}, n = p->n, has_reals = 0;
    for (int i = 0; i < n; i++) {
        radix[i] = resting_values(p, i, values[i]);
        if (radix[i] == 0)
            return sense * INFINITY;
        has_reals |= isnan(values[i][radix[i] - 1]) != 0;
    }
    for (int k = 0; k < p->m; k++)
        radix[n + k] = has_reals && !(p->row_Q && p->row_Q[k]) ? 3 : 1;
    for (int carry = 0; carry < n + p->m || carry == 0;) {
        double x[MOST_N];
        for (int i = 0; i < n; i++)
            x[i] = values[i][digit[i]];
        if (!has_reals || stationary_point(p, digit + n, unit, x)) {
            double value = sense * (form_value(p->Q, p->c, n, x) + p->constant);
            if (value < best && is_feasible(p, x, 1e-10)) {
                best = value;
                for (int i = 0; point && i < n; i++)
                    point[i] = x[i];
            }
        }
        for (carry = 0; carry < n + p->m && ++digit[carry] == radix[carry]; carry++)
            digit[carry] = 0;
        if (n + p->m == 0)
            break;
    }
    return sense * best;
}

static inline double brute_force(const miqp_problem *p)
{
    return brute_force_point(p, NULL);
}

/* What must hold however a solve ended: bound <= optimum <= objective, at a feasible x. */
static inline int check_bracket(const miqp_problem *p, miqp_result result, const miqp_real *x,
                                double optimum)
{
    double sense = p->maximize ? -1 : 1, point[MOST_N] = {0};
    double size = coefficient_size(p) + (isinf(optimum) ? 0 : fabs(optimum));
    int holds = CHECK(result.status != MIQP_UNSOLVED && result.status < MIQP_INVALID_SIZE);
    holds &= CHECK(sense * result.bound <= sense * optimum + ROUNDING * size);
    if (!result.found)
        return holds & CHECK(sense * result.objective == INFINITY);
    for (int i = 0; i < p->n; i++)
        point[i] = x[i];
    holds &= CHECK(is_feasible(p, point, TOLERANCE));
    holds &= CHECK_NEAR(result.objective, form_value(p->Q, p->c, p->n, point) + p->constant,
                        ROUNDING * (size + fabs(result.objective)));
    return holds & CHECK(sense * result.bound <= sense * result.objective);
}

/* The bracket, and that it has closed to the default gap. */
static inline int check_solved(const miqp_problem *p, miqp_result result, const miqp_real *x,
                               double optimum)
{
    int holds = check_bracket(p, result, x, optimum);
    if (isinf(optimum))
        return holds & CHECK(result.status == MIQP_INFEASIBLE);
    double gap = TOLERANCE * fmax(fmin(1, coefficient_size(p)), fabs(result.objective));
    return holds & (CHECK(result.status == MIQP_OPTIMAL) &&
                    CHECK_NEAR(result.bound, result.objective, gap));
}

#endif
