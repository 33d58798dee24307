/* The smallest circle that holds all of some points p_k but a few, which are the solver's choice.
 *
 *     minimise     r
 *     subject to   |u_k|^2 <= r^2, with r >= 0      a second-order cone
 *                  z_k = 1  =>  u_k = centre - p_k   two indicator rows
 *                  the binaries z_k add up to KEPT
 *
 * The matrix of |u|^2 - r^2 is indefinite, but with r >= 0 the row says |u| <= r, which is convex.
 * The solver sees that, and uses the cone's tangent planes. Where z_k = 0, u_k is free to be 0, so
 * the model needs no big-M. Its few coefficients are listed as entries, in place of dense matrices. */
#define MIQP_IMPLEMENTATION
#include "miqp.h"

#include <math.h>
#include <stdio.h>

#include "random.h"

enum { POINTS = 14, KEPT = 10 };
enum { RADIUS = 2, U, Z = U + 2 * POINTS, N = Z + POINTS }; /* the centre is x_0 and x_1 */
enum { CONES = 2 * POINTS, COUNT = CONES + POINTS, M };     /* the indicator rows come first */

static double p[POINTS][2];
static miqp_real lower[N], row_lower[M], row_upper[M];
static miqp_kind kind[N];
static miqp_entry entries[1 + 8 * POINTS];
static miqp_indicator indicators[2 * POINTS];

static miqp_problem build(void)
{
    miqp_problem problem = {.n = N, .lower = lower, .kind = kind, .m = M};
    miqp_entry *next = entries;
    *next++ = (miqp_entry){-1, RADIUS, -1, 1}; /* row -1 is the objective; j = -1 is linear */
    for (int i = 0; i < N; i++)
        lower[i] = i == RADIUS || i >= Z ? 0 : -INFINITY;
    for (int k = 0; k < POINTS; k++) {
        for (int axis = 0; axis < 2; axis++) {
            int row = 2 * k + axis, u = U + row;
            p[k][axis] = gaussian();
            *next++ = (miqp_entry){row, axis, -1, 1};
            *next++ = (miqp_entry){row, u, -1, -1};
            row_lower[row] = row_upper[row] = (miqp_real)p[k][axis];
            indicators[row] = (miqp_indicator){.row = row, .variable = Z + k, .value = 1};
            *next++ = (miqp_entry){CONES + k, u, u, 1};
        }
        *next++ = (miqp_entry){CONES + k, RADIUS, RADIUS, -1};
        row_lower[CONES + k] = -INFINITY;
        *next++ = (miqp_entry){COUNT, Z + k, -1, 1};
        kind[Z + k] = MIQP_BINARY;
    }
    row_lower[COUNT] = row_upper[COUNT] = KEPT;

    problem.row_lower = row_lower;
    problem.row_upper = row_upper;
    problem.entries = entries;
    problem.entry_count = (int)(next - entries);
    problem.indicators = indicators;
    problem.indicator_count = 2 * POINTS;
    return problem;
}

/* How many points lie in a circle, widened by the tolerance. */
static int held(double x, double y, double radius, double tolerance)
{
    int count = 0;
    for (int k = 0; k < POINTS; k++)
        count += hypot(p[k][0] - x, p[k][1] - y) <= radius + tolerance;
    return count;
}

/* The smallest circle has two points a and b as a diameter, or passes through a third too. Its
 * centre is t steps along their bisector. */
static double by_geometry(void)
{
    double least = INFINITY;
    for (int k = 0; k < POINTS * POINTS * POINTS; k++) {
        const double *a = p[k % POINTS], *b = p[k / POINTS % POINTS], *c = p[k / POINTS / POINTS];
        double dx = a[1] - b[1], dy = b[0] - a[0], side = dx * (c[0] - a[0]) + dy * (c[1] - a[1]);
        double power = (c[0] - a[0]) * (c[0] - b[0]) + (c[1] - a[1]) * (c[1] - b[1]);
        double t = side == 0 ? 0 : power / (2 * side);
        double x = (a[0] + b[0]) / 2 + t * dx, y = (a[1] + b[1]) / 2 + t * dy;
        double radius = hypot(a[0] - x, a[1] - y);
        if (radius < least && held(x, y, radius, 1e-9) >= KEPT)
            least = radius;
    }
    return least;
}

int main(void)
{
    const double tolerance = 1e-3; /* wide enough for float */
    miqp_problem problem = build();
    miqp_real x[N];
    miqp_result result = miqp_solve(&problem, NULL, x);
    printf("%s after %lld nodes\n", result.message, result.nodes);
    if (result.status != MIQP_OPTIMAL)
        return 1;

    double radius = (double)x[RADIUS], expected = by_geometry();
    int inside = held((double)x[0], (double)x[1], radius, tolerance);
    printf("%d of %d points within %.5f; geometry gives %.5f\n", inside, POINTS, radius, expected);
    return !(inside >= KEPT && fabs(radius - expected) < tolerance);
}
