/* A dense problem, restated as entries that are split and shuffled. Their sums are exact in any
 * order, so the answer stays the same. */
#ifndef ENTRIES_H
#define ENTRIES_H

#include "problems.h"

enum { MOST_ENTRIES = 1 << 15 };

/* `problem` points into the struct, and borrows the dense problem's other arrays. */
typedef struct {
    miqp_problem problem;
    miqp_entry entries[MOST_ENTRIES];
    int is_faithful;
} listing;

/* Puts the entry in a random place, with its factors in either order. */
static inline void shuffle_in(listing *l, int row, int i, int j, miqp_real value)
{
    int is_swapped = j >= 0 && pick(0, 1), last = l->problem.entry_count, place = pick(0, last);
    miqp_entry entry = {row, is_swapped ? j : i, is_swapped ? i : j, value};
    l->is_faithful &= last < MOST_ENTRIES;
    if (!l->is_faithful)
        return;
    l->entries[last] = l->entries[place];
    l->entries[place] = entry;
    l->problem.entry_count++;
}

/* Whole or in halves. In a row, a few zeros become two entries that cancel. */
static inline void list_value(listing *l, int row, int i, int j, miqp_real value)
{
    if (value == 0 && row >= 0 && pick(0, 63) == 0) {
        shuffle_in(l, row, i, j, 1);
        shuffle_in(l, row, i, j, -1);
    }
    int pieces = value == 0 ? 0 : pick(1, 2);
    for (int k = 0; k < pieces; k++)
        shuffle_in(l, row, i, j, value / (miqp_real)pieces);
}

/* Lists 1/2 x'Qx + c'x. Either may be NULL. */
static inline void list_form(listing *l, int row, const miqp_real *Q, const miqp_real *c)
{
    int n = l->problem.n;
    for (int i = 0; i < n; i++) {
        list_value(l, row, i, -1, c ? c[i] : 0);
        for (int j = 0; Q && j <= i; j++) {
            miqp_real a = Q[i * n + j] / 2, b = i == j ? 0 : Q[j * n + i] / 2;
            volatile miqp_real sum = a + b;
            l->is_faithful &= sum - a == b && sum - b == a;
            list_value(l, row, i, j, sum);
        }
    }
}

/* The problem with its objective, its rows or both as entries, good until the next call. If making
 * a matrix symmetric would round it, the problem comes back as it is. */
static inline const miqp_problem *as_entries(const miqp_problem *dense)
{
    enum { OBJECTIVE = 1, ALL_ROWS = 2 };
    static listing l;
    int parts = pick(OBJECTIVE, OBJECTIVE | ALL_ROWS);
    l.problem = *dense;
    l.problem.entries = l.entries;
    l.is_faithful = 1;
    if (parts & OBJECTIVE) {
        int lists_slopes = pick(0, 1);
        list_form(&l, -1, dense->Q, lists_slopes ? dense->c : NULL);
        l.problem.Q = NULL;
        l.problem.c = lists_slopes ? NULL : dense->c;
    }
    if (parts & ALL_ROWS) {
        for (int k = 0; k < dense->m; k++)
            list_form(&l, k, dense->row_Q[k], dense->A + k * dense->n);
        l.problem.A = NULL;
        l.problem.row_Q = NULL;
    }
    return l.is_faithful ? &l.problem : dense;
}

#endif
