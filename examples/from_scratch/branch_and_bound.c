/* Branch-and-bound for a convex quadratic over the integer points of a box, from scratch.
 *
 *     branch_and_bound                   checks itself against brute force
 *     branch_and_bound 20                solves a random problem of 20 variables
 *     branch_and_bound rounding | tree   draws a figure of README.md
 *
 * A node is a box. Its relaxation forgets that x is integral, and so gives a lower bound on f at the
 * integer points inside. If that bound shows that none of them beats the incumbent, the best point
 * so far, the node is pruned. If not, it is split in two. When no node is left, the incumbent is
 * optimal. Q must be positive definite.
 *
 * Each part names the sections of miqp.h that do its job there. */
#include "plot.h"
#include "problem.h"

/* The relaxation ----------------------------------------------------------------------------------
 *
 * Along one variable f is a parabola, whose least point in a range is the vertex or the nearer end.
 * Since f is convex, repeating that step converges to its minimum over the box.
 *
 * In miqp.h, [SECTION qp steps] does this by an active-set method, which also takes rows.
 */

enum { MOST_SWEEPS = 1000 };
#define SETTLED 1e-5 /* a sweep that moves no variable further is the last */

/* Moves x, from wherever it is, close to the minimum of f over the box. */
static void relax(const problem *p, const box *b, double *x)
{
    double longest = INFINITY;
    for (int sweep = 0; sweep < MOST_SWEEPS && longest > SETTLED; sweep++) {
        longest = 0;
        for (int i = 0; i < p->n; i++) {
            double lowest = x[i] - slope(p, x, i) / (2 * p->Q[i][i]);
            double next = clamp(lowest, b->lower[i], b->upper[i]);
            longest = fmax(longest, fabs(next - x[i]));
            x[i] = next;
        }
    }
}

/* The bound ---------------------------------------------------------------------------------------
 *
 * f(x) is no lower bound: x is only close to the minimum, so f(x) is a little above it. But a convex
 * function lies above its tangent plane at any x,
 *
 *     f(y) >= f(x) + sum slope_i (y_i - x_i),
 *
 * and each term is least at one end of y_i's range. So a poor x gives a weak bound, never a wrong
 * one. At the minimum the sum is 0, and nothing is lost.
 *
 * In miqp.h, [SECTION qp proof] does this with rows, and counts each rounding error.
 */

/* With the data of problem.h, the sizes of a bound's terms add up to less than 2e9, and each passes
 * through under 200 roundings of 1.1e-16. */
#define ROUNDING_MARGIN 1e-4

static double lower_bound(const problem *p, const box *b, const double *x)
{
    double bound = objective(p, x) - ROUNDING_MARGIN;
    for (int i = 0; i < p->n; i++) {
        double rate = slope(p, x, i);
        bound += rate * ((rate > 0 ? b->lower[i] : b->upper[i]) - x[i]);
    }
    return bound;
}

/* The search --------------------------------------------------------------------------------------
 *
 * Depth first, and the nearer side first: that finds good points early, and needs only a stack.
 *
 * In miqp.h: [SECTION tree], [SECTION driver] and [SECTION activeset branching].
 */

typedef struct {
    box range;
    double x[MOST_VARIABLES]; /* the parent's relaxed point, to start from; then its own */
    double bound;
    int depth, variable; /* of the split that made it; -1 at the root */
    int has_improved, is_split;
} node;

enum { RECORDED = 16 };

typedef struct {
    incumbent best;
    long nodes;
    node visited[RECORDED]; /* the first ones, for the checks and the figures */
} search;

/* The variable that is furthest from an integer, of those not yet fixed; -1 if all are. */
static int most_fractional(const problem *p, const node *at)
{
    double furthest = -1;
    int chosen = -1;
    for (int i = 0; i < p->n; i++) {
        double distance = fabs(at->x[i] - rint(at->x[i]));
        if (at->range.lower[i] < at->range.upper[i] && distance > furthest) {
            furthest = distance;
            chosen = i;
        }
    }
    return chosen;
}

/* Bounds a node. Returns the variable to split it on, or -1 if it is done with. */
static int visit(const problem *p, node *at, incumbent *best)
{
    double before = best->value;
    relax(p, &at->range, at->x);
    at->bound = lower_bound(p, &at->range, at->x);
    try_point(p, at->x, best);
    at->has_improved = best->value < before;

    /* f is an integer, so a better point would be better by 1 or more. */
    return at->bound > best->value - 1 ? -1 : most_fractional(p, at);
}

static void solve(const problem *p, search *s)
{
    static node stack[MOST_WAITING];
    int waiting = 1;
    stack[0] = (node){.range = p->range, .variable = -1};
    s->best.value = INFINITY;
    for (s->nodes = 0; waiting > 0; s->nodes++) {
        node at = stack[--waiting];
        int i = visit(p, &at, &s->best);
        at.is_split = i >= 0;
        if (s->nodes < RECORDED)
            s->visited[s->nodes] = at;
        if (at.is_split) {
            node *far = &stack[waiting++], *near = &stack[waiting++];
            at.depth++;
            at.variable = i;
            *far = *near = at;
            split(&near->range, &far->range, i, at.x[i]);
        }
    }
}

/* The checks ----------------------------------------------------------------------------------- */

static int check(void)
{
    enum { PROBLEMS = 300 };
    static problem p;
    static search s;
    int rounding_failed = 0;
    for (int k = 0; k < PROBLEMS; k++) {
        random_problem(&p, 1 + k % 7, WIDEST_RANGE, 1);
        solve(&p, &s);
        double optimum = brute_force(&p), anywhere[MOST_VARIABLES] = {0};
        if (s.best.value != optimum || s.visited[0].bound > optimum ||
            lower_bound(&p, &p.range, anywhere) > optimum) {
            printf("problem %d: found %g, or a wrong bound; the optimum is %g\n", k, s.best.value,
                   optimum);
            return 1;
        }
        incumbent rounded = {.value = INFINITY};
        try_point(&p, s.visited[0].x, &rounded);
        rounding_failed += rounded.value > optimum;
    }
    printf("%d problems agree with brute force; rounding alone fails on %d\n", PROBLEMS,
           rounding_failed);
    return 0;
}

/* The figures ---------------------------------------------------------------------------------- */

static void draw_rounding(const problem *p, const search *s)
{
    const double *centre = s->visited[0].x, *best = s->best.x;
    incumbent rounded = {.value = INFINITY};
    try_point(p, centre, &rounded);
    begin_figure(720, 370);
    view = (panel){40, 10, 330, 330, -0.3, 3.3, -0.3, 3.3};
    axes(1, 1);
    draw_level(p, centre, rounded.value, RED);
    draw_level(p, centre, s->best.value, GREEN);
    lattice(&p->range);
    mark(centre[0], centre[1], 4, BLUE);
    mark(rounded.x[0], rounded.x[1], 6, RED);
    mark(best[0], best[1], 6, GREEN);
    label(3.3, 2, 20, 0, "start", BLUE, "the real minimum: f(%.2f, %.2f) = %.2f", centre[0],
          centre[1], objective(p, centre));
    label(3.3, 2, 20, 30, "start", RED, "the nearest integer point: f(%g, %g) = %g", rounded.x[0],
          rounded.x[1], rounded.value);
    label(3.3, 2, 20, 60, "start", GREEN, "the best integer point: f(%g, %g) = %g", best[0],
          best[1], s->best.value);
    end_svg();
}

/* The nodes are in the order of their visits, so each one's parent is the last node above it. */
static void draw_tree(const problem *p, const search *s)
{
    double across[RECORDED] = {0}; /* of the last node at each depth */
    incumbent best = {.value = INFINITY};
    begin_figure(720, 270);
    view = (panel){0, 0, 720, 270, -0.85, 0.85, -2.35, 0.25};
    for (int k = 0; k < s->nodes && k < RECORDED; k++) {
        const node *at = &s->visited[k];
        int depth = at->depth, i = at->variable;
        if (depth > 0) {
            int parent = k;
            while (s->visited[parent].depth >= depth)
                parent--;
            int is_right = at->range.lower[i] > s->visited[parent].range.lower[i];
            double reach = depth == 1 ? 0.42 : 0.21, from = across[depth - 1];
            double to = is_right ? from + reach : from - reach;
            segment(from, 0.67 - depth, to, 0.17 - depth, GREY);
            label((from + to) / 2, 0.45 - depth, is_right ? 14 : -14, -2,
                  is_right ? "start" : "end", INK, "%c %s %d", "xy"[i],
                  is_right ? "&#8805;" : "&#8804;",
                  is_right ? at->range.lower[i] : at->range.upper[i]);
            across[depth] = to;
        }
        try_point(p, at->x, &best);
        label(across[depth], -depth, 0, 0, "middle", BLUE, "node %d: bound %.1f", k + 1, at->bound);
        if (!at->is_split)
            label(across[depth], -depth, 0, at->has_improved ? 36 : 18, "middle", RED, "pruned");
        if (at->has_improved)
            label(across[depth], -depth, 0, 18, "middle", GREEN, "finds f(%g, %g) = %g", best.x[0],
                  best.x[1], best.value);
    }
    end_svg();
}

int main(int argc, char **argv)
{
    static problem p;
    static search s;
    const char *argument = argc == 2 ? argv[1] : "";
    if (argc == 1)
        return check();
    if (size_of(argument)) {
        random_problem(&p, size_of(argument), 2, 1);
        solve(&p, &s);
        printf("the optimum is %g, proven in %ld nodes\n", s.best.value, s.nodes);
    } else if (!strcmp(argument, "rounding") || !strcmp(argument, "tree")) {
        solve(&valley, &s);
        (strcmp(argument, "tree") ? draw_rounding : draw_tree)(&valley, &s);
    } else {
        fprintf(stderr, "usage: branch_and_bound [1 to %d | rounding | tree]\n", MOST_VARIABLES);
        return 2;
    }
    return 0;
}
