/* Seeded models of the kinds that need cuts, in the form of planted.h. Nothing here uses the
 * library's code.
 *
 * Each is built around a feasible point p, in z = x - p. Then either the objective is a sum of
 * terms that prove p optimal, or it is random and p is moved to the optimum by enumeration. */
#ifndef ORDINARY_H
#define ORDINARY_H

#include "enumeration.h"

enum { ORDINARY_FAMILIES = ALL_FAMILIES - PLANTED_FAMILIES, BIG_M_BITS = IS_FLOAT ? 10 : 20 };
typedef enum { BY_CERTIFICATE, BY_ENUMERATION, BY_SETUPS } proof;

/* Pieces ---------------------------------------------------------------------------------------- */

/* Real variables and then integers, each in a small box around p. */
static inline void declare(planted *t, int reals, int integers)
{
    t->problem.n = t->core = reals + integers;
    t->reals = reals;
    for (int i = 0; i < t->core; i++) {
        t->order[i] = i;
        t->kind[i] = i < reals ? MIQP_CONTINUOUS : MIQP_INTEGER;
        t->point[i] = i < reals ? pick(-8, 8) / 4.0 : pick(-2, 2);
        t->lower[i] = (miqp_real)(t->point[i] - pick(0, i < reals ? 4 : 2));
        t->upper[i] = (miqp_real)(t->point[i] + pick(i < reals, i < reals ? 4 : 2));
    }
}

static inline void set_range(planted *t, int i, double lower, double at, double upper)
{
    t->lower[i] = (miqp_real)lower;
    t->point[i] = at;
    t->upper[i] = (miqp_real)upper;
}

static inline void make_binary(planted *t, int i)
{
    t->kind[i] = one_in(4) ? MIQP_INTEGER : MIQP_BINARY;
    set_range(t, i, 0, pick(0, 1), 1);
}

static inline void drop_some_bounds(planted *t, int end)
{
    for (int i = 0; i < end; i++) {
        t->lower[i] = one_in(2) ? -INFINITY : t->lower[i];
        t->upper[i] = one_in(2) ? INFINITY : t->upper[i];
    }
}

/* Appends an empty row with a matrix, and returns its number. */
static inline int open_quadric(planted *t)
{
    int used = 0, k = t->problem.m++;
    for (int before = 0; before < k; before++)
        used += t->row_Q[before] != NULL;
    t->row_Q[k] = t->row_Q_entries[used];
    return k;
}

/* Adds weight ((a'z + a0)(b'z + b0) - a0 b0) to row k. */
static inline void add_to_quadric(planted *t, int k, double weight, const double *a, double a0,
                                  const double *b, double b0)
{
    miqp_real *slopes = t->A + k * t->problem.n;
    add_two_factors(t, (miqp_real *)t->row_Q[k], slopes, weight, a, b, b0);
    add_slope(t, slopes, weight * a0, b);
}

/* Gives row k, so far in z, its sides; then scales it, and may turn it round. */
static inline void close_quadric(planted *t, int k, double below, double above)
{
    int n = t->problem.n;
    miqp_real *Q = (miqp_real *)t->row_Q[k], *slopes = t->A + k * n;
    double factor = any_sign();
    factor *= one_in(3) ? ldexp(1, pick(-6, 3)) : 1;
    for (int at = 0; at < n * n; at++)
        Q[at] *= (miqp_real)factor;
    for (int i = 0; i < n; i++)
        slopes[i] *= (miqp_real)factor;
    shift_slopes(t, Q, slopes, t->point);
    set_sides(t, k, fabs(factor) * (factor > 0 ? below : above),
              fabs(factor) * (factor > 0 ? above : below));
}

/* Row k, in z, bounds a convex set and is tight at p. So its slope there is a multiplier's term. */
static inline void price_tangent(planted *t, int k)
{
    double price = dyadic(-3, 0);
    for (int i = 0; i < t->problem.n; i++)
        add_to(t, &t->c[i], -price, t->A[k * t->problem.n + i]);
}

/* Multipliers of bounds, splits and squares, among the first `end` variables. */
static inline void add_plain_terms(planted *t, int end)
{
    int is_curved = one_in(2);
    for (int i = 0; i < end; i++) {
        double a[PLANTED_N] = {0};
        a[i] = 1;
        if (t->lower[i] == t->point[i] || t->upper[i] == t->point[i])
            add_slope(t, t->c, (t->lower[i] == t->point[i] ? 1 : -1) * pick(0, 4) / 2.0, a);
        if (is_curved && i >= t->reals)
            add_two_factors(t, t->Q, t->c, 1, a, a, pick(-4, 4) / 4.0);
        scatter(t, a, 0, end, 2, 2);
        if (is_curved && one_in(3))
            add_two_factors(t, t->Q, t->c, 0.5, a, a, 0);
    }
}

static inline void draw_slopes(planted *t)
{
    for (int i = 0; i < t->problem.n; i++)
        t->c[i] = (miqp_real)(pick(-32, 32) / 8.0);
}

/* Appends a sparse row that p meets: an equation, or one side with a little room. */
static inline int add_loose_row(planted *t, const double *a)
{
    int k = append_row(t, 1, a), sense = pick(0, 4);
    double room = sense ? pick(0, 8) / 4.0 : 0;
    set_sides(t, k, sense > 2 ? INFINITY : room, sense == 1 || sense == 2 ? INFINITY : room);
    return k;
}

/* Cones and convex rows ------------------------------------------------------------------------- */

/* Writes a form that is `value` at p, and keeps it from being negative: by a bound of the variable
 * `head` at 0, or by a row. */
static inline void plant_head(planted *t, double *a, int head, int body, double value)
{
    int is_integer = t->reals == 0;
    a[head] = one_in(4) ? -1 : 1;
    double near = is_integer ? fmax(value - 2, 0) : 0;
    double far = is_integer || one_in(2) ? value + pick(0, 1) : INFINITY;
    set_range(t, head, a[head] > 0 ? near : -far, a[head] * value, a[head] > 0 ? far : -near);
    if (far == value) /* else the whole ray through p may be optimal */
        add_slope(t, t->c, -1, a);
    if (one_in(3)) {
        scatter(t, a, 0, body, 1, 1);
        set_sides(t, append_row(t, 1, a), value, INFINITY);
    }
}

/* sum y^2 <= u v, with u = v if it is plain, and y constant if it is a hyperbola. p lies on its
 * surface, at its tip, or inside. The heads take the variables `head` and `head` + 1. */
static inline void plant_cone(planted *t, int head, int body)
{
    static const double tuples[][5] = {{1, 1}, {5, 3, 4}, {3, 1, 2, 2}, {2, 1, 1, 1, 1}};
    enum { PLAIN_CONE, ROTATED_CONE, HYPERBOLA };
    int shape = pick(PLAIN_CONE, HYPERBOLA), count = shape == HYPERBOLA ? 1 : pick(1, 4);
    int is_at_tip = shape != HYPERBOLA && one_in(8), is_inside = !is_at_tip && one_in(4);
    const double *tuple = tuples[count - 1];
    double size = is_at_tip ? 0 : t->reals ? ldexp(1, pick(-1, 1)) : 1, norm = size * tuple[0];
    double ratio = shape != PLAIN_CONE && t->reals ? ldexp(1, pick(-2, 2)) : 1;
    double u[PLANTED_N] = {0}, v[PLANTED_N] = {0}, u0 = norm * ratio + is_inside;
    double v0 = shape == PLAIN_CONE ? u0 : norm / ratio;
    plant_head(t, u, head, body, u0);
    if (shape == PLAIN_CONE)
        memcpy(v, u, sizeof v);
    else
        plant_head(t, v, head + 1, body, v0);

    int k = open_quadric(t);
    add_to_quadric(t, k, -1, u, u0, v, v0);
    for (int r = 1; r <= count && shape != HYPERBOLA; r++) {
        double y[PLANTED_N] = {0}, y0 = any_sign() * size * tuple[r];
        scatter(t, y, 0, body, pick(1, 3), 3);
        add_to_quadric(t, k, 1, y, y0, y, y0);
        if (is_at_tip && r == 1) { /* u + v >= 2 |y| */
            add_slope(t, t->c, pick(-4, 4) / 2.0, y);
            add_slope(t, t->c, 1, u);
            add_slope(t, t->c, 1, v);
        }
    }
    if (!is_inside)
        price_tangent(t, k);
    close_quadric(t, k, INFINITY, u0 * v0 - norm * norm);
}

/* The heads come last. They are real, unless all variables are integers. */
static inline proof plant_cones(planted *t)
{
    int is_integer = one_in(4), cones = is_integer ? 1 : pick(1, 4);
    int body = is_integer ? pick(2, 4) : pick(2, 8), integers = is_integer ? body : pick(0, body);
    declare(t, body - integers, integers + 2 * cones);
    if (!is_integer && one_in(2))
        drop_some_bounds(t, t->reals);
    add_plain_terms(t, body);
    t->reals = is_integer ? 0 : t->reals + 2 * cones;
    for (int head = body; head < t->core && !is_integer; head++)
        t->kind[head] = MIQP_CONTINUOUS;
    for (int head = body; head < t->core; head += 2)
        plant_cone(t, head, body);
    if (is_integer)
        draw_slopes(t);
    return is_integer ? BY_ENUMERATION : BY_CERTIFICATE;
}

/* Sums of fewer squares than they have variables, with or without a linear part outside them. */
static inline proof plant_singular_rows(planted *t)
{
    int is_integer = one_in(4), reals = is_integer ? 0 : pick(2, 6);
    declare(t, reals, is_integer ? pick(3, 6) : pick(0, 4));
    if (one_in(2))
        drop_some_bounds(t, reals);
    add_plain_terms(t, t->core);
    for (int rows = pick(1, 4); rows > 0; rows--) {
        int k = open_quadric(t), is_tight = !one_in(4);
        double linear[PLANTED_N] = {0};
        for (int rank = pick(1, t->core / 2); rank > 0; rank--) {
            double y[PLANTED_N] = {0}, y0 = pick(-4, 4) / 2.0;
            scatter(t, y, 0, t->core, pick(2, 5), 3);
            add_to_quadric(t, k, dyadic(-1, 0), y, y0, y, y0);
        }
        scatter(t, linear, 0, t->core, pick(0, 2), 3);
        add_slope(t, t->A + k * t->core, 1, linear);
        if (is_tight)
            price_tangent(t, k);
        close_quadric(t, k, INFINITY, is_tight && !is_integer ? 0 : pick(1, 16));
    }
    if (is_integer)
        draw_slopes(t);
    return is_integer ? BY_ENUMERATION : BY_CERTIFICATE;
}

/* Bilinear rows --------------------------------------------------------------------------------- */

/* Adds weight x_i x_j, less its value at p, to row k. */
static inline void add_monomial(planted *t, int k, double weight, int i, int j)
{
    double a[PLANTED_N] = {0}, b[PLANTED_N] = {0};
    a[i] = b[j] = 1;
    add_to_quadric(t, k, weight, a, t->point[i], b, t->point[j]);
}

/* Products of an integer and any variable. */
static inline proof plant_mixed_products(planted *t)
{
    int reals = pick(1, 3);
    declare(t, reals, pick(1, 3));
    for (int rows = pick(1, 2); rows > 0; rows--) {
        int k = open_quadric(t), is_equation = one_in(3);
        for (int terms = pick(1, 3); terms > 0; terms--) {
            int i = pick(0, t->core - 1), j = pick(reals, t->core - 1);
            add_monomial(t, k, small_factor(3), i, j);
        }
        t->A[k * t->core + pick(0, reals - 1)] += 1;
        close_quadric(t, k, is_equation ? 0 : INFINITY, is_equation ? 0 : pick(0, 3));
    }
    draw_slopes(t);
    return BY_ENUMERATION;
}

/* The first row says c'z >= N(z), where N is a square, plus products of the slacks of bounds, plus
 * the slacks of the other rows. So N is 0 at p, and nowhere negative on the feasible set. */
static inline proof plant_bilinear_rows(planted *t)
{
    if (one_in(2))
        return plant_mixed_products(t);
    int reals = pick(2, 4);
    declare(t, reals, pick(0, 2));
    int n = t->core, first = open_quadric(t);
    double y[PLANTED_N] = {0}, c[PLANTED_N] = {0};
    for (int rows = pick(1, 2); rows > 0; rows--) {
        int k = open_quadric(t);
        for (int terms = pick(1, 3); terms > 0; terms--) {
            int i = pick(0, n - 1), j = pick(0, n - 1), weight = small_factor(3);
            add_monomial(t, k, weight, i, j);
            add_monomial(t, first, -weight, i, j);
        }
        close_quadric(t, k, one_in(3) ? 0 : INFINITY, 0);
    }
    for (int i = 0; i < n; i++) {
        double a[PLANTED_N] = {0}, b[PLANTED_N] = {0};
        int j = pick(0, n - 1);
        a[i] = t->lower[i] == t->point[i];
        b[j] = -1;
        add_to_quadric(t, first, pick(0, 2), a, 0, b, t->upper[j] - t->point[j]);
    }
    scatter(t, y, 0, n, 2, 2);
    add_to_quadric(t, first, pick(0, 1), y, 0, y, 0);
    scatter(t, c, 0, n, n, 4);
    add_slope(t, t->c, 1, c);
    add_slope(t, t->A + first * n, -1, c);
    close_quadric(t, first, one_in(4) ? 0 : INFINITY, 0);
    return BY_CERTIFICATE;
}

/* Fixed charges, knapsacks and indicators ------------------------------------------------------- */

static inline void add_indicator(planted *t, int k, int z, int value)
{
    miqp_indicator indicator = {k, z, value};
    t->indicators[t->problem.indicator_count++] = indicator;
}

/* x_i <= 0 where the binary z has the value `off`: by a big M of at least `enough`, or else by an
 * indicator. */
static inline void switch_off(planted *t, int i, int z, int off, double enough, int is_indicated)
{
    double a[PLANTED_N] = {0}, M = enough * (one_in(2) ? 1 : dyadic(0, some_bits(t, BIG_M_BITS)));
    a[i] = 1;
    a[z] = is_indicated ? 0 : off ? M : -M;
    int k = append_row(t, 1, a);
    t->row_lower[k] = -INFINITY;
    t->row_upper[k] = (miqp_real)fmax(a[z], 0);
    if (is_indicated)
        add_indicator(t, k, z, off);
}

/* Flows that meet demands, each with a charge for being on, and perhaps a square as its cost. */
static inline proof plant_fixed_charges(planted *t)
{
    int flows = pick(2, 4), is_curved = one_in(2);
    declare(t, flows, flows);
    for (int i = 0; i < flows; i++) {
        int z = flows + i, off = one_in(4), capacity = pick(2, 12);
        double a[PLANTED_N] = {0};
        make_binary(t, z);
        t->point[z] = one_in(4) ? off : !off;
        set_range(t, i, 0, t->point[z] == off ? 0 : pick(1, 4 * capacity) / 4.0,
                  one_in(2) ? (double)capacity : INFINITY);
        switch_off(t, i, z, off, capacity, 0);
        a[i] = 1;
        add_two_factors(t, t->Q, t->c, is_curved * pick(0, 4) / 4.0, a, a, 2 * t->point[i]);
        t->c[i] += (miqp_real)(pick(0, 16) / 4.0);
        t->c[z] = (miqp_real)((off ? -1 : 1) * pick(1, 20));
    }
    for (int rows = pick(1, 2); rows > 0; rows--) {
        double a[PLANTED_N] = {0};
        for (int i = 0; i < flows; i++)
            a[i] = pick(rows == 1 ? 1 : -2, 3);
        set_sides(t, append_row(t, 1, a), 0, one_in(2) ? 0 : INFINITY);
    }
    return BY_ENUMERATION;
}

/* Lot sizing without capacities. The variables are what is made, what is kept, and the setups. */
static inline proof plant_lot_sizes(planted *t)
{
    int periods = pick(3, 8), is_indicated = one_in(4);
    double remaining = 0;
    declare(t, 2 * periods, periods);
    for (int kept = periods; kept < 2 * periods; kept++)
        set_range(t, kept, 0, 0, INFINITY);
    for (int made = periods - 1; made >= 0; made--) {
        int kept = periods + made, setup = 2 * periods + made;
        double a[PLANTED_N] = {0}, demand = pick(made == 0, 40) / 4.0;
        remaining += demand;
        make_binary(t, setup);
        t->point[setup] = 1;
        set_range(t, made, 0, demand, INFINITY);
        t->c[made] = (miqp_real)pick(1, 3);
        t->c[kept] = (miqp_real)(pick(1, 8) / 4.0);
        t->c[setup] = (miqp_real)pick(1, 40);
        switch_off(t, made, setup, 0, remaining + 1, is_indicated);
        a[made] = 1;
        a[kept] = -1;
        if (made > 0)
            a[kept - 1] = 1;
        set_sides(t, append_row(t, 1, a), 0, 0);
    }
    return BY_SETUPS;
}

/* Given the setups, each demand is made where that and the keeping cost least. */
static inline void try_all_setups(planted *t)
{
    int periods = t->core / 3;
    double demands[PLANTED_N];
    memcpy(demands, t->point, sizeof demands);
    for (int setups = 1; setups < 1 << periods; setups += 2) {
        double x[PLANTED_N] = {0}, price = INFINITY;
        for (int period = 0, source = 0; period < periods; period++) {
            x[2 * periods + period] = setups >> period & 1;
            if (setups >> period & 1 && t->c[period] / t->unit < price) {
                price = t->c[period] / t->unit;
                source = period;
            }
            x[source] += demands[period];
            for (int between = source; between < period; between++)
                x[periods + between] += demands[period];
            price += t->c[periods + period] / t->unit;
        }
        note_feasible(t, x);
    }
}

/* Values that follow the weights, which makes the trees large. A real variable may buy room. */
static inline proof plant_knapsacks(planted *t)
{
    int reals = one_in(3), is_general = one_in(3), items = is_general ? pick(3, 6) : pick(6, 11);
    double grain = one_in(2) ? 1 : 1 / 64.0;
    declare(t, reals, items - 2 * reals);
    for (int i = reals; i < t->core && !is_general; i++)
        make_binary(t, i);
    for (int rows = pick(1, 3); rows > 0; rows--) {
        double a[PLANTED_N] = {0};
        for (int i = 0; i < t->core; i++) {
            a[i] = i < reals ? -1 : grain * pick(one_in(8) ? -20 : 1, (int)(30 / grain));
            t->c[i] -= (miqp_real)(a[i] + pick(0, 4));
        }
        set_sides(t, append_row(t, 1, a), one_in(8) ? pick(0, 4) : INFINITY, pick(0, 40) / 4.0);
    }
    if (reals)
        t->c[0] = (miqp_real)pick(1, 8);
    return BY_ENUMERATION;
}

/* Rows that hold for one value of a binary, which may occur in them, or be fixed. Where bounds are
 * missing, the objective is strictly convex in the real variables. */
static inline proof plant_indicators(planted *t)
{
    int reals = pick(1, 3), is_boxed = one_in(2), is_curved = !is_boxed || one_in(2);
    declare(t, reals, pick(1, 4));
    draw_slopes(t);
    for (int z = reals; z < t->core; z++) {
        make_binary(t, z);
        if (one_in(16))
            set_range(t, z, t->point[z], t->point[z], t->point[z]);
    }
    for (int i = 0; i < reals && is_curved; i++) {
        double a[PLANTED_N] = {0};
        scatter(t, a, 0, i, 1, 1);
        a[i] = 1;
        add_two_factors(t, t->Q, t->c, dyadic(-2, 0), a, a, 0);
    }
    if (!is_boxed)
        drop_some_bounds(t, reals);
    for (int rows = pick(1, 4); rows > 0; rows--) {
        double a[PLANTED_N] = {0};
        int z = pick(reals, t->core - 1), value = pick(0, 1);
        scatter(t, a, 0, reals, pick(1, 2), 3);
        scatter(t, a, reals, t->core, one_in(4), 3);
        int k = add_loose_row(t, a);
        miqp_real shift = (miqp_real)(t->point[z] == value ? 0 : pick(-4, 4));
        t->row_lower[k] += shift;
        t->row_upper[k] += shift;
        add_indicator(t, k, z, value);
    }
    return BY_ENUMERATION;
}

/* Whole models ---------------------------------------------------------------------------------- */

static inline void note_neighbours(planted *t)
{
    for (int tries = 0; tries < 2 * KNOWN_POINTS; tries++) {
        double x[PLANTED_N] = {0};
        for (int i = 0; i < t->problem.n; i++) {
            double step = one_in(2) ? 0 : is_real(t->kind[i]) ? pick(-8, 8) / 4.0 : any_sign();
            x[i] = fmin(fmax(t->point[i] + step, t->lower[i]), t->upper[i]);
        }
        if (is_feasible(&t->problem, x, 0))
            note_feasible(t, x);
    }
}

static inline void draw_ordinary(planted *t, int seed)
{
    static proof (*const plant[ORDINARY_FAMILIES])(planted *) = {
        plant_cones,     plant_singular_rows, plant_bilinear_rows, plant_fixed_charges,
        plant_lot_sizes, plant_knapsacks,     plant_indicators};
    int family = seed % ORDINARY_FAMILIES;
    double severity = 1;
    proof way;
    seed_with(seed);
    do {
        clear_planted(t, seed, PLANTED_FAMILIES + family, severity);
        way = plant[family](t);
        finish_objective(t);
        severity *= 0.98;
    } while (!t->is_exact);
    (way == BY_CERTIFICATE ? note_neighbours : way == BY_SETUPS ? try_all_setups : enumerate)(t);
    for (int i = one_in(5) ? 0 : t->problem.n; i < t->problem.n; i++)
        if (is_real(t->kind[i]))
            change_unit(t, i, (miqp_real)ldexp(1, pick(-SCALE_BITS, SCALE_BITS) / 4));
}

/* The seed of a family's model number k, beyond those of the soak. */
static inline int ordinary_seed(int family, int k)
{
    return (1000000 + k) * ORDINARY_FAMILIES + family - PLANTED_FAMILIES;
}

#endif
