/* The problem that both solvers take, and the brute force that checks them:
 *
 *     minimise   f(x) = x'Qx + c'x + constant   over the integer points of a box.
 *
 * Q is symmetric. All data are small integers, so f is computed exactly and is an integer too. */
#ifndef PROBLEM_H
#define PROBLEM_H

#include <stdlib.h>
#include <string.h>

#include "../random.h"

enum { MOST_VARIABLES = 60, WIDEST_RANGE = 6 };
/* A split narrows a range by at least 1, and leaves one box waiting. */
enum { MOST_WAITING = MOST_VARIABLES * WIDEST_RANGE + 1 };

typedef struct {
    int lower[MOST_VARIABLES], upper[MOST_VARIABLES];
} box;

typedef struct {
    int n;
    double Q[MOST_VARIABLES][MOST_VARIABLES], c[MOST_VARIABLES], constant;
    box range;
} problem;

/* The best point so far. */
typedef struct {
    double x[MOST_VARIABLES], value;
} incumbent;

/* The example of README.md. */
static const problem valley = {2, {{30, -24}, {-24, 30}}, {-34, 1}, 26, {{0, 0}, {3, 3}}};

static inline double clamp(double value, double lower, double upper)
{
    return value < lower ? lower : value > upper ? upper : value;
}

static inline double dot(const double *a, const double *b, int n)
{
    double sum = 0;
    for (int i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

static inline double objective(const problem *p, const double *x)
{
    double sum = p->constant;
    for (int i = 0; i < p->n; i++)
        sum += x[i] * (dot(p->Q[i], x, p->n) + p->c[i]);
    return sum;
}

/* The derivative of f along x_i. */
static inline double slope(const problem *p, const double *x, int i)
{
    return 2 * dot(p->Q[i], x, p->n) + p->c[i];
}

/* Rounds x to an integer point of the range, and keeps that if it is the best so far. */
static inline void try_point(const problem *p, const double *x, incumbent *best)
{
    incumbent tried = {{0}, 0};
    for (int i = 0; i < p->n; i++)
        tried.x[i] = clamp(rint(x[i]), p->range.lower[i], p->range.upper[i]);
    tried.value = objective(p, tried.x);
    if (tried.value < best->value)
        *best = tried;
}

/* Splits a box into x_i <= k and x_i >= k + 1, around `at`. No integer point is lost. */
static inline void split(box *near, box *far, int i, double at)
{
    int k = (int)clamp(floor(at), near->lower[i], near->upper[i] - 1);
    (at < k + 0.5 ? near : far)->upper[i] = k;
    (at < k + 0.5 ? far : near)->lower[i] = k + 1;
}

/* Counts through every point, like an odometer. */
static inline double brute_force(const problem *p)
{
    double x[MOST_VARIABLES], least = INFINITY;
    for (int i = 0; i < p->n; i++)
        x[i] = p->range.lower[i];
    for (int i = 0; i < p->n;) {
        least = fmin(least, objective(p, x));
        for (i = 0; i < p->n && ++x[i] > p->range.upper[i]; i++)
            x[i] = p->range.lower[i];
    }
    return least;
}

static inline int random_integer(int lowest, int highest)
{
    return (int)floor(uniform(lowest, highest + 1));
}

/* Each variable has from 2 to widest + 1 values. A convex f has |x|^2, and the squares of random
 * forms that nearly vanish at one point of the box. */
static inline void random_problem(problem *p, int n, int widest, int is_convex)
{
    double centre[MOST_VARIABLES];
    memset(p, 0, sizeof *p);
    p->n = n;
    for (int i = 0; i < n; i++) {
        int width = random_integer(1, widest);
        p->range.lower[i] = -random_integer(0, width);
        p->range.upper[i] = p->range.lower[i] + width;
        centre[i] = p->range.lower[i] + random_integer(0, 8 * width) / 8.0;
        p->c[i] = random_integer(-20, 20);
        for (int j = 0; j <= i; j++)
            p->Q[i][j] = p->Q[j][i] = is_convex ? i == j : random_integer(-9, 9);
    }
    for (int k = 0; is_convex && k < n; k++) {
        double form[MOST_VARIABLES];
        for (int i = 0; i < n; i++)
            form[i] = random_integer(-5, 5);
        double target = floor(dot(form, centre, n));
        for (int i = 0; i < n; i++) {
            p->c[i] -= 2 * target * form[i];
            for (int j = 0; j < n; j++)
                p->Q[i][j] += form[i] * form[j];
        }
    }
}

/* The number of variables that an argument asks for; 0 if it is no such number. */
static inline int size_of(const char *argument)
{
    char *end;
    long n = strtol(argument, &end, 10);
    return *end || n < 1 || n > MOST_VARIABLES ? 0 : (int)n;
}

#endif
