/* Seeded problems of 12 to 60 variables, built around a point p that is optimal by construction.
 * Nothing here uses the library's code.
 *
 * With z = x - p, the objective is a constant plus terms that are 0 at p and are not negative at
 * any feasible point:
 *
 *     a square      (a'z)^2
 *     a split       (a'z)(a'z - s), for whole a'z and |s| <= 1. It is negative between the
 *                   integers, so the continuous minimiser lies elsewhere and a tree has to grow
 *     a multiplier  the slack of a bound or row that is tight at p
 *     a product     such a slack times the slack of any bound, which is not convex
 *
 * The factors are small dyadic numbers. A draw in which miqp_real would round one of the sums is
 * thrown away, and the next has narrower ranges. */
#ifndef PLANTED_H
#define PLANTED_H

#include "problems.h"

enum { LEAST_PLANTED_N = 12, PLANTED_N = 60, PLANTED_M = 40, PLANTED_QUADRICS = 4 };
enum { MOST_EPIGRAPHS = 3, KNOWN_POINTS = 32 };
enum {
    LEAST_SQUARES,
    ILL_CONDITIONED,
    NONCONVEX,
    SCALED_ROWS,
    FAR_BOUNDS,
    CHAINS,
    EPIGRAPHS,
    PLANTED_FAMILIES
};

/* Those of ordinary.h. */
enum {
    CONES = PLANTED_FAMILIES,
    SINGULAR_ROWS,
    BILINEAR_ROWS,
    FIXED_CHARGES,
    LOT_SIZES,
    KNAPSACKS,
    INDICATORS,
    ALL_FAMILIES
};

/* Powers of two: in double a condition of 1e14, bounds of 1e12, and entries from 1e-6 to 1e6. */
enum {
    CONDITION_BITS = IS_FLOAT ? 18 : 47,
    BOUND_BITS = IS_FLOAT ? 20 : 40,
    SCALE_BITS = IS_FLOAT ? 8 : 20,
    OFFSET_BITS = IS_FLOAT ? 10 : 26 /* the square of such a number is still exact */
};

/* `problem` points into the struct, so do not copy one. */
typedef struct {
    miqp_problem problem;
    miqp_real Q[PLANTED_N * PLANTED_N], c[PLANTED_N], lower[PLANTED_N], upper[PLANTED_N];
    miqp_kind kind[PLANTED_N];
    miqp_real A[PLANTED_M * PLANTED_N], row_lower[PLANTED_M], row_upper[PLANTED_M];
    miqp_real row_Q_entries[PLANTED_QUADRICS][PLANTED_N * PLANTED_N];
    const miqp_real *row_Q[PLANTED_M];
    miqp_interval intervals[2 * PLANTED_N];
    miqp_sos set;
    int members[PLANTED_N];
    miqp_indicator indicators[PLANTED_M];

    double point[PLANTED_N]; /* p; rounded only in the links of a chain, which cost nothing */
    double known[KNOWN_POINTS][PLANTED_N]; /* a sample of the feasible points that were noted */
    int noted;
    int seed, family;
    int is_optimal; /* if not, the objective has been moved aside and p is merely feasible */
    double unit;    /* the factor of the objective, negative if it is maximised */

    /* While it is built. `order` lists the real variables, then the integers up to `core`, and then
     * those that belong to chains and epigraphs. c is the gradient at p. */
    int order[PLANTED_N], reals, core;
    double severity; /* the share of each range of bits that may be used */
    int is_exact;
} planted;

static inline const char *family_name(int family)
{
    static const char *const names[ALL_FAMILIES] = {
        "least squares", "ill-conditioned", "nonconvex", "scaled rows",   "far bounds",
        "chains",        "epigraphs",       "cones",     "singular rows", "bilinear rows",
        "fixed charges", "lot sizes",       "knapsacks", "indicators"};
    return names[family];
}

/* Arithmetic ------------------------------------------------------------------------------------ */

typedef struct {
    long double value, error;
} wide_sum;

static inline void add_term(wide_sum *sum, long double term)
{
    long double next = sum->value + term, taken = next - sum->value;
    sum->error += (sum->value - (next - taken)) + (term - taken);
    sum->value = next;
}

/* Products of halves are exact in 64 bits, and far quicker than fmal. */
static inline void add_product(wide_sum *sum, double a, double b)
{
    if (a == 0 || b == 0)
        return;
    volatile float a_high = (float)a, b_high = (float)b; /* x87 would keep the low halves */
    long double a_low = a - a_high, b_low = b - b_high;
    add_term(sum, (long double)a_high * b_high);
    add_term(sum, a_high * b_low);
    add_term(sum, a_low * b_high);
    add_term(sum, a_low * b_low);
}

/* constant + c'x + 1/2 x'Qx, in twice the precision of double. Q may be NULL. */
static inline wide_sum wide_form(const miqp_real *Q, const miqp_real *c, double constant, int n,
                                 const double *x)
{
    wide_sum sum = {constant, 0};
    for (int i = 0; i < n; i++) {
        wide_sum slope = {c[i], 0};
        for (int j = 0; Q && x[i] != 0 && j < n; j++)
            add_product(&slope, Q[i * n + j], x[j] / 2);
        volatile double high = (double)slope.value;
        add_product(&sum, high, x[i]);
        add_product(&sum, (double)(slope.value - high + slope.error), x[i]);
    }
    return sum;
}

static inline double rounded(wide_sum sum)
{
    return (double)(sum.value + sum.error);
}

static inline double objective_at(const miqp_problem *p, const double *x)
{
    return rounded(wide_form(p->Q, p->c, p->constant, p->n, x));
}

/* Row k at x, less a finite side. */
static inline double excess_at(const miqp_problem *p, int k, const double *x, double side)
{
    return rounded(wide_form(p->row_Q[k], p->A + k * p->n, -side, p->n, x));
}

static inline miqp_real exactly(planted *t, wide_sum sum)
{
    volatile miqp_real stored = (miqp_real)rounded(sum);
    add_term(&sum, -stored);
    t->is_exact &= sum.value == -sum.error;
    return stored;
}

/* *to += a b. */
static inline void add_to(planted *t, miqp_real *to, double a, double b)
{
    wide_sum sum = {*to, 0};
    add_product(&sum, a, b);
    *to = exactly(t, sum);
}

/* Turns the slopes c of a quadratic in x - shift into those of the same quadratic in x. */
static inline void shift_slopes(planted *t, const miqp_real *Q, miqp_real *c, const double *shift)
{
    int n = t->problem.n;
    for (int i = 0; i < n; i++) {
        wide_sum slope = {c[i], 0};
        for (int j = 0; j < n; j++)
            add_product(&slope, Q[i * n + j], -shift[j]);
        c[i] = exactly(t, slope);
    }
}

/* Random pieces --------------------------------------------------------------------------------- */

static inline int one_in(int count)
{
    return pick(1, count) == 1;
}

static inline int any_sign(void)
{
    return 2 * pick(0, 1) - 1;
}

static inline int small_factor(int most)
{
    int sign = any_sign();
    return sign * pick(1, most);
}

/* Up to `most`, and often near it, since that is where faults are. */
static inline int some_bits(const planted *t, int most)
{
    int top = (int)(most * t->severity);
    return pick(one_in(2) ? 0 : top - top / 6, top);
}

/* 1 to 3 times a power of two. */
static inline double dyadic(int least_bits, int most_bits)
{
    int bits = pick(least_bits, most_bits);
    return ldexp(pick(1, 3), bits);
}

/* The variable in one of the places from `first` to before `end` of the order. */
static inline int any_of(const planted *t, int first, int end)
{
    return t->order[pick(first, end - 1)];
}

/* Writes up to `count` whole entries, of size up to `most`, at such variables. */
static inline void scatter(const planted *t, double *a, int first, int end, int count, int most)
{
    for (int k = 0; first < end && k < count; k++) {
        int i = any_of(t, first, end);
        a[i] = small_factor(most);
    }
}

/* Terms and rows -------------------------------------------------------------------------------- */

/* Adds weight (a'z)(b'z + offset) to the quadratic 1/2 z'Qz + c'z. */
static inline void add_two_factors(planted *t, miqp_real *Q, miqp_real *c, double weight,
                                   const double *a, const double *b, double offset)
{
    int n = t->problem.n;
    for (int i = 0; i < n; i++) {
        if (a[i] == 0)
            continue;
        add_to(t, &c[i], weight * a[i], offset);
        for (int j = 0; j < n; j++)
            if (b[j] != 0) {
                add_to(t, &Q[i * n + j], weight * a[i], (i == j ? 2 : 1) * b[j]);
                Q[j * n + i] = Q[i * n + j];
            }
    }
}

static inline void add_slope(planted *t, miqp_real *c, double weight, const double *a)
{
    for (int i = 0; i < t->problem.n; i++)
        if (a[i] != 0)
            add_to(t, &c[i], weight, a[i]);
}

/* The side at `room` from a row's value at p. One with no room has to be exact. */
static inline miqp_real side_at(planted *t, wide_sum value, double room)
{
    if (room == 0)
        return exactly(t, value);
    volatile miqp_real side = (miqp_real)(rounded(value) + room);
    t->is_exact &= isinf(room) || ((side - value.value) - value.error) * room >= 0;
    return side;
}

/* Gives row k sides that p meets with so much room below and above. */
static inline void set_sides(planted *t, int k, double below, double above)
{
    int n = t->problem.n;
    wide_sum value = wide_form(t->row_Q[k], t->A + k * n, 0, n, t->point);
    t->row_lower[k] = side_at(t, value, -below);
    t->row_upper[k] = side_at(t, value, above);
}

/* Appends the row factor a'x, without sides. Returns its number. */
static inline int append_row(planted *t, double factor, const double *a)
{
    int k = t->problem.m++;
    add_slope(t, t->A + k * t->problem.n, factor, a);
    return k;
}

/* Appends the row factor a'x as an equation, tight or slack. `room` is the size of a slack in a'x,
 * and `price` that of a multiplier; some of these are 0, which makes p degenerate. */
static inline void plant_row(planted *t, double factor, const double *a, double room, double price)
{
    int k = append_row(t, factor, a), sign = any_sign(), is_equation = one_in(5);
    double tight = is_equation || one_in(2) ? 0 : factor * room;
    double loose = is_equation ? 0 : one_in(4) ? 4 * factor * room : INFINITY;
    set_sides(t, k, sign > 0 ? tight : loose, sign > 0 ? loose : tight);
    if (tight == 0 && !one_in(4))
        add_slope(t, t->c, sign * price, a);
}

/* 1 if p is at the lower bound of variable i, -1 if at the upper, and otherwise 0. */
static inline int resting_sign(const planted *t, int i)
{
    return t->point[i] == t->lower[i] ? 1 : t->point[i] == t->upper[i] ? -1 : 0;
}

/* Picks `count` variables, and gives a multiplier to those that rest on a bound. */
static inline void price_bounds(planted *t, int count)
{
    for (int k = 0; k < count; k++) {
        int i = any_of(t, 0, t->core);
        add_to(t, &t->c[i], resting_sign(t, i), dyadic(-2, 1));
    }
}

/* Variables ------------------------------------------------------------------------------------- */

/* Chooses the kinds, and a point, mostly near the origin. The last `extras` are left for the caller. */
static inline void plant_variables(planted *t, int reals, int extras)
{
    int n = t->problem.n;
    int may_be_far = t->family != ILL_CONDITIONED && t->family != EPIGRAPHS;
    double far = may_be_far && one_in(5) ? ldexp(1, some_bits(t, OFFSET_BITS - 3)) : 0;
    t->reals = reals;
    t->core = n - extras;
    for (int place = 0; place < n; place++) {
        int other = pick(0, place);
        t->order[place] = t->order[other];
        t->order[other] = place;
    }
    for (int place = 0; place < n; place++) {
        int i = t->order[place], is_integer = place >= reals && place < t->core;
        t->kind[i] = is_integer ? MIQP_INTEGER : MIQP_CONTINUOUS;
        t->point[i] = place >= t->core ? 0 : is_integer ? pick(-2, 3) : pick(-8, 12) / 4.0;
        t->point[i] += place < t->core ? pick(-1, 1) * far : 0;
        t->lower[i] = -INFINITY;
        t->upper[i] = INFINITY;
    }
}

enum { NARROW_BOX, WIDE_BOX, NO_BOX, ANY_BOX };

/* Bounds the variables in the places from `first` to before `end`. */
static inline void plant_box(planted *t, int first, int end, int style)
{
    double far = ldexp(1, some_bits(t, BOUND_BITS));
    for (int place = first; place < end; place++) {
        int i = t->order[place], own = style == ANY_BOX ? pick(NARROW_BOX, NO_BOX) : style;
        double reach = own == WIDE_BOX ? far : INFINITY;
        int width = pick(1, 3), below = pick(0, width);
        int is_near_below = own == NARROW_BOX || (style == ANY_BOX && one_in(3));
        wide_sum at = {t->point[i], 0};
        t->lower[i] = side_at(t, at, is_near_below ? -below : -reach);
        t->upper[i] = side_at(t, at, own == NARROW_BOX ? width - below : reach);
    }
}

/* One square for each real variable but a share of `skipped`, with weights down to 2^-bits. Their
 * vectors form a triangle, so p can be moved far along the flat directions while c stays small. */
static inline void plant_squares(planted *t, int bits, double skipped)
{
    int flat_count = pick(1, 3), is_graded = one_in(3), is_far = !one_in(4);
    for (int place = t->reals - 1; place >= 0; place--) {
        double a[PLANTED_N] = {0}, rest = 0;
        int i = t->order[place], from_end = t->reals - 1 - place;
        int drop = is_graded ? bits * (place + 1) / t->reals : from_end < flat_count ? bits : 0;
        scatter(t, a, t->reals, t->core, drop ? 0 : pick(0, 3), 2);
        scatter(t, a, place + 1, t->reals, pick(1, 2), 1);
        for (int j = 0; j < t->problem.n; j++)
            rest += a[j] * t->point[j];
        if (bits && is_far)
            t->point[i] = ldexp(t->point[i], drop / 2) - rest;
        a[i] = 1;
        if (uniform(0, 1) >= skipped)
            add_two_factors(t, t->Q, t->c, ldexp(1, -drop), a, a, 0);
    }
}

/* One term for each integer, on it and `others` more; about `splits` of them are no mere squares. */
static inline void plant_splits(planted *t, int others, int splits)
{
    for (int place = t->reals; place < t->core; place++) {
        double a[PLANTED_N] = {0};
        scatter(t, a, t->reals, t->core, others, 1);
        a[t->order[place]] = others ? pick(2, 3) : 1;
        double s = pick(1, t->core - t->reals) <= splits ? pick(-8, 8) / 8.0 : 0;
        add_two_factors(t, t->Q, t->c, dyadic(-1, 0), a, a, -s);
    }
}

/* A convex objective on a box, to which rows can be added. */
static inline void plant_convex_core(planted *t, int extras, int style)
{
    int core = t->problem.n - extras;
    plant_variables(t, one_in(4) ? 0 : pick(1, core - 2), extras);
    plant_squares(t, 0, one_in(2) ? 0 : 0.3);
    plant_splits(t, pick(0, 2), pick(0, 8));
    plant_box(t, 0, t->core, style);
    price_bounds(t, t->core / 2);
}

static inline void plant_rows(planted *t, int count, int bits)
{
    for (int k = 0; k < count; k++) {
        double a[PLANTED_N] = {0}, factor = ldexp(1, pick(-bits, bits / 2));
        scatter(t, a, one_in(3) && t->reals < t->core ? t->reals : 0, t->core, pick(2, 6), 7);
        double room = dyadic(-2, 1);
        plant_row(t, factor, a, room, dyadic(-3, -1));
    }
}

/* Families -------------------------------------------------------------------------------------- */

/* Dense and strictly convex, with a few free real variables. */
static inline void plant_least_squares(planted *t)
{
    int n = t->problem.n;
    plant_variables(t, pick(0, 6), 0);
    plant_squares(t, 0, 0);
    plant_splits(t, one_in(4) ? pick(2, n) : 2 * n, n);
    for (int k = 0; k < t->reals; k++) {
        double a[PLANTED_N] = {0};
        scatter(t, a, 0, n, n, 2);
        add_two_factors(t, t->Q, t->c, 1, a, a, 0);
    }
    plant_box(t, t->reals, n, one_in(4) ? pick(NARROW_BOX, ANY_BOX) : NO_BOX);
}

static inline void plant_ill_conditioned(planted *t)
{
    int n = t->problem.n, is_lattice = !one_in(3);
    plant_variables(t, pick(2, one_in(2) ? 4 : n - 2), 0);
    plant_squares(t, some_bits(t, CONDITION_BITS), 0);
    plant_splits(t, pick(0, 2), pick(0, 8));
    plant_box(t, is_lattice ? t->reals : 0, n, pick(NARROW_BOX, ANY_BOX));
    plant_rows(t, is_lattice ? 0 : pick(0, 4), 0);
}

/* The row q(z) <= 0 or q(z) = 0 for a sum q of any products. Its multiplier takes q off f. */
static inline void plant_quadric(planted *t, miqp_real *Q)
{
    double a[PLANTED_N] = {0}, b[PLANTED_N] = {0}, price = pick(0, 2) / 2.0;
    int n = t->problem.n, k = append_row(t, 1, a);
    t->row_Q[k] = Q;
    for (int term = pick(1, 3); term > 0; term--) {
        int offset = pick(-2, 2);
        memset(a, 0, sizeof a);
        memset(b, 0, sizeof b);
        scatter(t, a, 0, n, 2, 2);
        scatter(t, b, 0, n, 1, 2);
        add_two_factors(t, Q, t->A + k * n, 1, a, b, offset);
        add_two_factors(t, t->Q, t->c, -price, a, b, offset);
    }
    shift_slopes(t, Q, t->A + k * n, t->point);
    set_sides(t, k, one_in(4) ? 0 : INFINITY, 0);
}

static inline void plant_nonconvex(planted *t)
{
    int n = t->problem.n;
    plant_variables(t, one_in(2) ? 0 : pick(1, n / 2), 0);
    plant_squares(t, 0, 0.3);
    plant_splits(t, pick(0, 1), pick(0, 8));
    plant_box(t, 0, n, NARROW_BOX);
    for (int k = pick(n / 2, 3 * n); k > 0; k--) {
        double a[PLANTED_N] = {0}, b[PLANTED_N] = {0};
        int i = pick(0, n - 1), j = pick(0, n - 1);
        a[i] = resting_sign(t, i);
        b[j] = any_sign();
        double slack = b[j] > 0 ? t->point[j] - t->lower[j] : t->upper[j] - t->point[j];
        add_two_factors(t, t->Q, t->c, dyadic(-1, 1), a, b, slack);
    }
    if (one_in(2))
        return;
    plant_rows(t, pick(0, 4), 0);
    for (int k = pick(0, 2); k > 0; k--)
        plant_quadric(t, t->row_Q_entries[k]);
}

static inline void plant_scaled_rows(planted *t)
{
    plant_convex_core(t, 0, one_in(2) ? NARROW_BOX : ANY_BOX);
    int bits = some_bits(t, SCALE_BITS);
    plant_rows(t, pick(2, t->problem.n / 2), bits);
}

/* Nearly linear. Some real variables range very far, so that their tiny entries matter. */
static inline void plant_far_bounds(planted *t)
{
    int n = t->problem.n, far_bits = some_bits(t, BOUND_BITS), bits = some_bits(t, SCALE_BITS);
    double range[PLANTED_N] = {0};
    plant_variables(t, n - pick(0, 4), 0);
    for (int place = 0; place < n; place++) {
        int i = t->order[place], is_real = place < t->reals;
        double a[PLANTED_N] = {0};
        range[i] = is_real && one_in(3) ? ldexp(1, pick(far_bits / 2, far_bits)) : 1;
        t->lower[i] = 0;
        t->upper[i] = (miqp_real)range[i];
        t->point[i] = range[i] * (is_real && one_in(3) ? pick(1, 7) / 8.0 : one_in(3));
        a[i] = 1 / range[i];
        add_to(t, &t->c[i], resting_sign(t, i) * a[i], pick(0, 3));
        if (one_in(8))
            add_two_factors(t, t->Q, t->c, 1, a, a, 0);
    }
    for (int k = pick(2, n / 2); k > 0; k--) {
        double a[PLANTED_N] = {0}, room = dyadic(-4, -1), span = 0;
        int is_in_units = !one_in(3); /* else the far variables swamp the row, which is slack */
        scatter(t, a, 0, n, pick(2, 5), 3);
        for (int i = 0; i < n; i++) {
            if (a[i] != 0 && range[i] > 1)
                a[i] *= is_in_units ? 1 / range[i] : ldexp(1, pick(0, bits));
            else if (a[i] != 0 && one_in(2))
                a[i] *= ldexp(1, is_in_units ? bits : -bits);
            span += fabs(a[i]) * range[i];
        }
        if (is_in_units)
            plant_row(t, 1, a, room, one_in(2) ? 0 : 1);
        else
            set_sides(t, append_row(t, 1, a), INFINITY, room * span);
    }
}

/* Ties the variables in the places from `first` to before `end` by equations such as 3 x = 1 and
 * 1000 x - y = 333. The last one gives an integer its value, and magnifies every rounding before.
 * Link k is numerator_k / divisor. */
static inline void plant_chain(planted *t, int first, int end)
{
    static const int divisors[] = {3, 7, 11, 49};
    int divisor = divisors[pick(0, 3)], target = any_of(t, t->reals, t->core);
    double numerator = pick(1, divisor - 1), most_gain = ldexp(1, some_bits(t, SCALE_BITS));
    for (int place = first; place <= end; place++) {
        double a[PLANTED_N] = {0}, gain = pick((int)ceil(most_gain / 2), (int)most_gain), side;
        if (place == first) {
            a[t->order[place]] = divisor;
            side = numerator;
        } else if (place < end) {
            a[t->order[place - 1]] = gain;
            a[t->order[place]] = -1;
            side = floor(gain * numerator / divisor);
            numerator = gain * numerator - side * divisor;
        } else {
            a[t->order[place - 1]] = gain * divisor;
            a[target] = -1;
            side = gain * numerator - t->point[target];
        }
        int k = append_row(t, 1, a);
        wide_sum sum = {side, 0};
        t->row_lower[k] = t->row_upper[k] = exactly(t, sum);
        if (place < end)
            t->point[t->order[place]] = numerator / divisor;
    }

    /* The equations fix the integer, so it may have any slope, and one side of the last may go. */
    int sign = any_sign(), last = t->problem.m - 1;
    add_to(t, &t->c[target], sign, pick(0, 8));
    if (one_in(2))
        *(sign > 0 ? &t->row_lower[last] : &t->row_upper[last]) = (miqp_real)(-sign * INFINITY);
    for (int place = first; place < end; place++)
        if (one_in(2)) {
            t->lower[t->order[place]] = (miqp_real)-pick(0, 2);
            t->upper[t->order[place]] = (miqp_real)ldexp(1, some_bits(t, BOUND_BITS));
        }
}

static inline void plant_chains(planted *t)
{
    int n = t->problem.n, links = pick(1, 6), split = n - pick(0, links - 1);
    plant_convex_core(t, links, one_in(2) ? NARROW_BOX : ANY_BOX);
    plant_chain(t, t->core, split);
    if (split < n)
        plant_chain(t, split, n);
    plant_rows(t, pick(0, 3), 0);
}

/* The row q(z) + h'z <= gain (y - p_y), where q is a sum of squares and splits, for the variable y
 * in the given place. Its multiplier cancels h in the objective; without h, any cost of y will do. */
static inline void plant_epigraph(planted *t, int place, const double *far_variable)
{
    double a[PLANTED_N] = {0};
    int n = t->problem.n, y = t->order[place], k = append_row(t, 1, a), is_plain = one_in(2);
    miqp_real *Q = t->row_Q_entries[place - t->core], *row = t->A + k * n;
    t->row_Q[k] = Q;
    for (int term = pick(1, 3); term > 0; term--) {
        int is_split = one_in(3);
        memset(a, 0, sizeof a);
        scatter(t, a, is_split ? t->reals : 0, t->core, pick(1, 2), 1);
        for (int i = 0; i < n; i++)
            a[i] = term == 1 && !is_split ? far_variable[i] : a[i];
        add_two_factors(t, Q, row, 1, a, a, is_split ? pick(-1, 1) : 0);
    }
    if (is_plain) {
        row[y] = (miqp_real)(-pick(1, 30) / 10.0);
        t->c[y] = (miqp_real)(pick(1, 30) / 10.0);
    } else {
        memset(a, 0, sizeof a);
        scatter(t, a, 0, t->core, 2, 2);
        a[y] = -pick(1, 7);
        t->point[y] = small_factor(3) * ldexp(1, some_bits(t, OFFSET_BITS));
        add_slope(t, row, 1, a);
        add_slope(t, t->c, -dyadic(-2, 0), a);
    }
    shift_slopes(t, Q, row, t->point);
    set_sides(t, k, INFINITY, 0);
    if (one_in(4))
        t->lower[y] = (miqp_real)(t->point[y] - ldexp(1, some_bits(t, BOUND_BITS)));
}

/* One variable lies far from the origin, and its square is in most of the rows. */
static inline void plant_epigraphs(planted *t)
{
    double far_variable[PLANTED_N] = {0};
    plant_convex_core(t, pick(1, MOST_EPIGRAPHS), one_in(2) ? NARROW_BOX : ANY_BOX);
    int i = any_of(t, 0, t->core), sign = any_sign();
    double offset = sign * floor(ldexp(uniform(0.5, 1), some_bits(t, OFFSET_BITS)));
    far_variable[i] = 1;
    t->point[i] += offset;
    if (isfinite(t->lower[i]))
        add_to(t, &t->lower[i], offset, 1);
    if (isfinite(t->upper[i]))
        add_to(t, &t->upper[i], offset, 1);
    for (int place = t->core; place < t->problem.n; place++)
        plant_epigraph(t, place, far_variable);
    plant_rows(t, pick(0, 2), 0);
}

/* The whole problem ----------------------------------------------------------------------------- */

/* Moves the quadratic part by up to 1 in the real variables, and `reach` in the integers. A problem
 * that was bounded stays so. */
static inline void move_objective(planted *t, miqp_real *c, double reach)
{
    double shift[PLANTED_N] = {0};
    for (int place = 0; place < t->core; place++)
        shift[t->order[place]] = pick(-8, 8) * (place < t->reals ? 1 : reach) / 8;
    shift_slopes(t, t->Q, c, shift);
}

/* Narrows some domains that start at 0 to other kinds, in which p stays. */
static inline void vary_kinds(planted *t)
{
    for (int i = 0; i < t->problem.n; i++) {
        int is_integer = t->kind[i] == MIQP_INTEGER;
        if (t->lower[i] == 0 && t->upper[i] == 1 && is_integer) {
            t->kind[i] = MIQP_BINARY;
        } else if (t->lower[i] == 0 && t->upper[i] == 3 && (t->point[i] == 0 || t->point[i] >= 2)) {
            t->kind[i] = is_integer ? MIQP_SEMIINTEGER : MIQP_SEMICONTINUOUS;
            t->lower[i] = 2;
        }
    }
}

/* Cuts a hole beside p into some domains. */
static inline void cut_holes(planted *t)
{
    for (int place = 0; place < t->core; place++) {
        int i = t->order[place], is_above = one_in(2);
        double from = t->point[i] - (is_above ? -pick(0, 1) : 2);
        double to = is_above ? from + 1.5 : t->point[i];
        miqp_interval below = {i, -INFINITY, (miqp_real)from}, above = {i, (miqp_real)to, INFINITY};
        if (one_in(6)) {
            t->intervals[t->problem.interval_count++] = below;
            t->intervals[t->problem.interval_count++] = above;
        }
    }
}

/* An ordered set of the variables that are 0 at p, behind as many others as its type allows. */
static inline void plant_set(planted *t)
{
    miqp_sos set = {pick(1, 2), 0, t->members};
    for (int place = 0; place < t->core; place++)
        if (set.count < set.type ? one_in(4) : t->point[t->order[place]] == 0)
            t->members[set.count++] = t->order[place];
    t->set = set;
    t->problem.sos_count = set.count > set.type;
}

/* Measures the real variable i in another unit, a power of two. */
static inline void change_unit(planted *t, int i, miqp_real unit)
{
    int n = t->problem.n;
    for (int k = -1; k < PLANTED_QUADRICS; k++)
        for (int j = 0; j < n; j++) {
            miqp_real *Q = k < 0 ? t->Q : t->row_Q_entries[k];
            Q[i * n + j] *= unit;
            Q[j * n + i] *= unit;
        }
    for (int k = 0; k < t->problem.m; k++)
        t->A[k * n + i] *= unit;
    t->c[i] *= unit;
    t->lower[i] /= unit;
    t->upper[i] /= unit;
    t->point[i] /= unit;
    for (int k = 0; k < KNOWN_POINTS; k++)
        t->known[k][i] /= unit;
}

/* Changes that keep p feasible, and add no other point. */
static inline void vary_domains(planted *t)
{
    if (one_in(3))
        vary_kinds(t);
    for (int place = one_in(5) ? 0 : t->reals; place < t->reals; place++)
        change_unit(t, t->order[place], (miqp_real)ldexp(1, pick(-SCALE_BITS, SCALE_BITS) / 2));
    if (t->family != LEAST_SQUARES && one_in(12))
        cut_holes(t);
    if (t->family != LEAST_SQUARES && one_in(12))
        plant_set(t);
}

/* Multiplies the terms out, scales them, and mostly adds a constant that brings the value at p near
 * 0, where the gap forgives least. */
static inline void finish_objective(planted *t)
{
    miqp_problem *p = &t->problem;
    shift_slopes(t, t->Q, t->c, t->point);
    t->is_optimal = t->family >= FAR_BOUNDS || !one_in(t->family == LEAST_SQUARES ? 2 : 4);
    if (!t->is_optimal)
        move_objective(t, t->c, 1);
    p->maximize = one_in(4);
    t->unit = ldexp(p->maximize ? -1 : 1, one_in(3) ? pick(-SCALE_BITS, SCALE_BITS) : 0);
    for (int k = 0; k < p->n * p->n; k++)
        t->Q[k] *= (miqp_real)t->unit;
    for (int i = 0; i < p->n; i++)
        t->c[i] *= (miqp_real)t->unit;
    if (!one_in(4))
        p->constant = (miqp_real)(t->unit * pick(-2, 2) - objective_at(p, t->point));
}

/* Adds a feasible x to the sample, and makes it p if it is better. */
static inline void note_feasible(planted *t, const double *x)
{
    int n = t->problem.n, place = t->noted < KNOWN_POINTS ? t->noted : pick(0, t->noted);
    t->noted++;
    if (place < KNOWN_POINTS)
        memcpy(t->known[place], x, sizeof t->point);
    if ((form_value(t->Q, t->c, n, x) - form_value(t->Q, t->c, n, t->point)) * t->unit < 0)
        memcpy(t->point, x, sizeof t->point);
}

static inline void clear_planted(planted *t, int seed, int family, double severity)
{
    miqp_problem problem = {.Q = t->Q,
                            .c = t->c,
                            .lower = t->lower,
                            .upper = t->upper,
                            .kind = t->kind,
                            .A = t->A,
                            .row_lower = t->row_lower,
                            .row_upper = t->row_upper,
                            .row_Q = t->row_Q,
                            .intervals = t->intervals,
                            .sos = &t->set,
                            .indicators = t->indicators};
    memset(t, 0, sizeof *t);
    t->problem = problem;
    t->seed = seed;
    t->family = family;
    t->severity = severity;
    t->is_exact = 1;
}

/* The problem that the seed gives. Small sizes are the most frequent, as they cost the least. */
static inline void draw_planted(planted *t, int seed)
{
    static void (*const plant[PLANTED_FAMILIES])(planted *) = {
        plant_least_squares, plant_ill_conditioned, plant_nonconvex, plant_scaled_rows,
        plant_far_bounds,    plant_chains,          plant_epigraphs};
    seed_with(seed);
    int family = seed % PLANTED_FAMILIES;
    int n = pick(LEAST_PLANTED_N, one_in(4) ? PLANTED_N : 20);
    if (family == LEAST_SQUARES && one_in(2))
        n = pick(36, 42); /* too large to enumerate at the first go, but not for the work limit */
    double severity = 1;
    do {
        clear_planted(t, seed, family, severity);
        t->problem.n = n;
        plant[family](t);
        finish_objective(t);
        severity *= 0.98;
    } while (!t->is_exact);
    vary_domains(t);
}

#endif
