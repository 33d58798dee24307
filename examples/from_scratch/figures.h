/* The figures of branch_and_cut.c, which includes this. Each runs that solver's own steps. */
#ifndef FIGURES_H
#define FIGURES_H

#include "plot.h"

/* (5x - 2)^2 for x from -2 to 2. */
static const problem parabola = {1, {{25}}, {-20}, 4, {{-2}, {2}}};

static node shown_node;
static relaxation shown;

/* Runs to convergence with the cuts as they are. Returns the estimate. */
static double settle(void)
{
    double estimate = 0;
    for (int round = 0; round < MOST_ROUNDS; round++)
        estimate = improve(&shown);
    return estimate;
}

/* The largest bound that the multipliers prove, by bisection; `lowest` if they prove no more. */
static double proven_bound(double lowest, double highest)
{
    while (highest - lowest > 1e-3) {
        double middle = (lowest + highest) / 2;
        *(proves(&shown, middle) ? &lowest : &highest) = middle;
    }
    return lowest;
}

/* The plane of x and X, which stands for x^2; without cuts, and with the one that is found. */
static void draw_lifting(void)
{
    begin_figure(720, 330);
    enter_root(&shown, &parabola, &shown_node);
    for (int side = 0; side < 2; side++) {
        double bound = settle(), x = mean(&shown, 0), X = x * x + covariance(&shown, 0, 0);
        begin_panel((panel){40 + 355 * side, 35, 310, 260, -0.7, 1.5, -0.4, 1.7});
        begin_path(BLUE, 0.15);
        for (int k = 0; k <= CURVE_STEPS; k++) {
            double t = -1 + 3.0 * k / CURVE_STEPS;
            vertex(t, side ? fmax(t * t, t) : t * t);
        }
        vertex(-1, 4);
        end_path();
        segment(-2, X - 0.8 * (x + 2), 3, X + 0.8 * (3 - x), RED); /* 25 X - 20 x is constant */
        if (side)
            segment(-1, -1, 3, 3, GREEN);
        for (int k = 0; k <= 1; k++)
            mark(k, k * k, 4, INK);
        mark(x, X, 5, RED);
        end_svg();
        axes(1, 1);
        label(1.5, -0.4, 0, -6, "end", GREY, "x");
        label(-0.7, 1.7, -7, 10, "end", GREY, "X");
        label(0.4, 1.7, 0, -12, "middle", side ? GREEN : BLUE,
              side ? "and the cut X &#8805; x" : "X &#8805; x&#178;");
        label(0.85, 0.3, 0, 0, "start", RED, "f = %.1f", fmax(bound, 0));
        renew_cuts(&shown, 1);
    }
    end_svg();
}

/* The strip |2 a'x - b| < 1 of a cut in the plane. */
static void draw_strip(const cut *c, const char *colour)
{
    double a[2] = {0};
    for (int t = 0; t < TERMS; t++)
        a[c->variable[t]] += c->a[t];
    begin_path(colour, 0.12);
    for (int corner = 0; corner < 4; corner++) {
        double across = (c->b + (corner < 2 ? -1 : 1)) / (2 * dot(a, a, 2));
        double along = corner % 3 ? 5 : -5;
        vertex(across * a[0] - along * a[1], across * a[1] + along * a[0]);
    }
    end_path();
}

/* The valley, with one more cut in each panel: the relaxation's mean, and where f equals the bound. */
static void draw_cuts(void)
{
    enum { PANELS = 3 };
    cut found[PANELS];
    double centre[2];
    begin_figure(720, 280);
    enter_root(&shown, &valley, &shown_node);
    for (int count = 0; count < PANELS; count++) {
        double bound = settle(), x[2] = {mean(&shown, 0), mean(&shown, 1)};
        if (count == 0)
            memcpy(centre, x, sizeof x);
        begin_panel((panel){12 + 240 * count, 30, 216, 216, 0.5, 2.5, 0.3, 2.3});
        for (int k = 0; k < count; k++)
            draw_strip(&found[k], k == count - 1 ? GREEN : GREY);
        lattice(&valley.range);
        if (count > 0)
            draw_level(&valley, centre, bound, BLUE);
        mark(x[0], x[1], 5, BLUE);
        end_svg();
        label(1.5, 2.3, 0, -10, "middle", INK, "%d cut%s", count, count == 1 ? "" : "s");
        label(1.5, 0.3, 0, 22, "middle", BLUE, "bound %.2f at (%.2f, %.2f)", bound, x[0], x[1]);
        renew_cuts(&shown, 1);
        found[count] = shown_node.cuts[shown_node.cut_count - 1];
    }
    end_svg();
}

/* f less mu times the cut: for mu = 0, for the solver's multiplier, and for half of that. */
static void draw_duality(void)
{
    const char *const colours[] = {INK, BLUE, GREEN};
    enter_root(&shown, &parabola, &shown_node);
    settle();
    renew_cuts(&shown, 1);
    settle();
    begin_figure(720, 320);
    for (int half = 0; half <= 2; half++) {
        double mu = shown_node.cuts[0].mu * half / 2;
        double a = parabola.Q[0][0] - 4 * mu, b = parabola.c[0] + 4 * mu, c = parabola.constant;
        double lowest = -b / (2 * a), bound = c + b * lowest / 2;
        begin_panel((panel){40, 10, 400, 280, -0.6, 1.3, -1, 14});
        begin_path(colours[half], 0);
        for (int k = 0; k <= CURVE_STEPS; k++) {
            double x = -0.6 + 1.9 * k / CURVE_STEPS;
            vertex(x, (a * x + b) * x + c);
        }
        end_path();
        mark(lowest, bound, 4, colours[half]);
        for (int x = 0; x <= 1 && half == 0; x++)
            mark(x, (a * x + b) * x + c, 6, RED);
        end_svg();
        label(1.3, 9, 25, 30 * half, "start", colours[half], "&#956; = %.1f: the minimum is %.1f",
              mu, fmax(bound, 0));
    }
    label(1.3, 9, 25, 90, "start", RED, "f at the integers 0 and 1");
    axes(1, 4);
    end_svg();
}

/* The root of a random nonconvex problem, round by round, until it is pruned. */
static void draw_proof(void)
{
    enum {
        VARIABLES = 20,
        DEPTH = 12,
        TICK = 2
    }; /* it shows values down to DEPTH below the best */
    static problem p;
    double estimates[MOST_ROUNDS], bounds[MOST_ROUNDS];
    search s = {.no_heuristics = 0};
    random_problem(&p, VARIABLES, 2, 0);
    enter_root(&shown, &p, &shown_node);
    s.best.value = INFINITY;
    int rounds = 0;
    for (; rounds < MOST_ROUNDS && (!rounds || bounds[rounds - 1] <= s.best.value - 1); rounds++) {
        if (rounds % 2 && estimates[rounds - 1] <= s.best.value - 1)
            renew_cuts(&shown, CUTS_PER_VARIABLE * p.n);
        estimates[rounds] = improve(&shown);
        draw_point(&shown, &s.best);
        bounds[rounds] = proven_bound(estimates[rounds] - 10 * DEPTH, estimates[rounds]);
    }

    double best = s.best.value;
    begin_figure(720, 330);
    begin_panel((panel){60, 10, 420, 275, 0.5, rounds + 0.5, best - DEPTH, best + TICK});
    segment(0, best, rounds + 1, best, RED);
    segment(0, best - 1, rounds + 1, best - 1, GREY);
    for (int is_proven = 0; is_proven < 2; is_proven++) {
        begin_path(is_proven ? GREEN : BLUE, 0);
        for (int round = 0; round < rounds; round++)
            vertex(round + 1, (is_proven ? bounds : estimates)[round]);
        end_path();
    }
    mark(rounds, bounds[rounds - 1], 4, GREEN);
    end_svg();
    axes(1, TICK);
    label((rounds + 1) / 2.0, view.y_from, 0, 36, "middle", GREY, "round");
    label(view.x_to, best, 15, 4, "start", RED, "the best point: %g", best);
    label(view.x_to, best - 1, 15, 4, "start", GREY, "the target: 1 less");
    label(view.x_to, best, 15, 64, "start", BLUE, "the estimate");
    label(view.x_to, best, 15, 84, "start", GREEN, "proven: %.1f at the end", bounds[rounds - 1]);
    end_svg();
}

/* Returns whether there is a figure of that name. */
static int draw_figure(const char *name)
{
    static const struct {
        const char *name;
        void (*draw)(void);
    } figures[] = {{"lifting", draw_lifting},
                   {"cuts", draw_cuts},
                   {"duality", draw_duality},
                   {"proof", draw_proof}};
    for (size_t k = 0; k < sizeof figures / sizeof *figures; k++)
        if (!strcmp(name, figures[k].name)) {
            figures[k].draw();
            return 1;
        }
    return 0;
}

#endif
