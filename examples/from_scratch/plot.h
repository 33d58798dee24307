/* The pen of the two solvers: shapes in a panel's own coordinates, printed as SVG. */
#ifndef PLOT_H
#define PLOT_H

#include <stdarg.h>
#include <stdio.h>

#include "problem.h"

#define INK "#333"
#define GREY "#888"
#define BLUE "#0072b2"
#define GREEN "#007f5c"
#define RED "#c44e00"

enum { CURVE_STEPS = 48 };

/* The panel that is being drawn: its place in pixels, and the ranges that it shows. */
typedef struct {
    int left, top, width, height;
    double x_from, x_to, y_from, y_to;
} panel;

static panel view;

static inline double pixel_x(double x)
{
    return view.left + view.width * (x - view.x_from) / (view.x_to - view.x_from);
}

static inline double pixel_y(double y)
{
    return view.top + view.height * (view.y_to - y) / (view.y_to - view.y_from);
}

static inline void begin_figure(int width, int height)
{
    printf("<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %d %d'"
           " font-family='sans-serif' font-size='13'>\n"
           "<rect width='100%%' height='100%%' fill='white'/>\n",
           width, height, width, height);
}

/* Shapes are clipped to the panel from here until the next end_svg. */
static inline void begin_panel(panel next)
{
    view = next;
    printf("<svg x='%d' y='%d' width='%d' height='%d' viewBox='%d %d %d %d'>\n", view.left,
           view.top, view.width, view.height, view.left, view.top, view.width, view.height);
}

/* Ends a panel, or else the figure. */
static inline void end_svg(void)
{
    printf("</svg>\n");
}

/* Text, so many pixels right of and below a point. The anchor is "start", "middle" or "end". */
static inline void label(double x, double y, int right, int down, const char *anchor,
                         const char *colour, const char *format, ...)
{
    va_list arguments;
    printf("<text x='%.1f' y='%.1f' text-anchor='%s' fill='%s'>", pixel_x(x) + right,
           pixel_y(y) + down, anchor, colour);
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    printf("</text>\n");
}

static inline void mark(double x, double y, int radius, const char *colour)
{
    printf("<circle cx='%.1f' cy='%.1f' r='%d' fill='%s'/>\n", pixel_x(x), pixel_y(y), radius,
           colour);
}

/* A line through the vertices that follow. What it encloses is tinted if the opacity is above 0. */
static inline void begin_path(const char *colour, double opacity)
{
    printf("<polyline stroke='%s' stroke-width='%.1f' fill='%s' fill-opacity='%.2f' points='",
           colour, opacity > 0 ? 0.7 : 1.5, colour, opacity);
}

static inline void vertex(double x, double y)
{
    printf("%.1f,%.1f ", pixel_x(x), pixel_y(y));
}

static inline void end_path(void)
{
    printf("'/>\n");
}

static inline void segment(double x, double y, double to_x, double to_y, const char *colour)
{
    begin_path(colour, 0);
    vertex(x, y);
    vertex(to_x, to_y);
    end_path();
}

/* The ellipse on which a convex f in the plane has this value, around its minimum. With Q = LL', it
 * is the image of a circle under the inverse of L'. */
static inline void draw_level(const problem *p, const double *centre, double value,
                              const char *colour)
{
    double a = sqrt(p->Q[0][0]), b = p->Q[0][1] / a, c = sqrt(p->Q[1][1] - b * b);
    double radius = sqrt(fmax(value - objective(p, centre), 0));
    begin_path(colour, 0);
    for (int k = 0; k <= CURVE_STEPS; k++) {
        double angle = 2 * acos(-1) * k / CURVE_STEPS, y = radius * sin(angle) / c;
        vertex(centre[0] + (radius * cos(angle) - b * y) / a, centre[1] + y);
    }
    end_path();
}

/* Numbers along the panel's lower and left edges, at the multiples of each step. */
static inline void axes(int x_step, int y_step)
{
    segment(view.x_from, view.y_from, view.x_to, view.y_from, GREY);
    segment(view.x_from, view.y_from, view.x_from, view.y_to, GREY);
    for (int x = x_step * (int)ceil(view.x_from / x_step); x <= view.x_to; x += x_step)
        label(x, view.y_from, 0, 17, "middle", GREY, "%d", x);
    for (int y = y_step * (int)ceil(view.y_from / y_step); y <= view.y_to; y += y_step)
        label(view.x_from, y, -7, 4, "end", GREY, "%d", y);
}

/* The integer points of a box in the plane. */
static inline void lattice(const box *b)
{
    for (int x = b->lower[0]; x <= b->upper[0]; x++)
        for (int y = b->lower[1]; y <= b->upper[1]; y++)
            mark(x, y, 3, INK);
}

#endif
