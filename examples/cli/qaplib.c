/* QAPLIB: n, then two n-by-n matrices A and B, in lines of any length.
 *
 *     minimise the sum of A_ij B_p(i)p(j)   over the permutations p
 *
 * The binary variable i n + a is 1 if p(i) = a. */
#include "formats.h"

static const double *read_square(Text *t, int n, const char *what)
{
    double *matrix = NEW(t, n * n, double);
    for (int k = 0; k < n * n; k++)
        matrix[k] = need_number(t, what);
    return matrix;
}

/* The n variables first, first + stride, ... sum to 1. */
static void add_assignment_row(Model *m, int n, int first, int stride)
{
    int row = add_row(m, NULL, 0);
    m->rows[row].lower = m->rows[row].upper = 1;
    for (int k = 0; k < n; k++)
        add_term(m, row, first + k * stride, NONE, 1);
}

/* Products that the rows make 0, with i = j or a = b but not both, are left out. */
static void add_costs(Model *m, int n, const double *A, const double *B)
{
    for (int i = 0; i < n; i++)
        for (int a = 0; a < n; a++) {
            add_term(m, OBJECTIVE, i * n + a, NONE, A[i * n + i] * B[a * n + a]);
            for (int j = i + 1; j < n; j++)
                for (int b = 0; b < n; b++)
                    if (b != a)
                        add_term(m, OBJECTIVE, i * n + a, j * n + b,
                                 A[i * n + j] * B[a * n + b] + A[j * n + i] * B[b * n + a]);
        }
}

void read_qaplib(Model *m)
{
    Text *t = &m->text;
    t->comments = "#%";
    t->separators = ";";
    skip_title(t);
    int n = read_variable_count(m, next_word(t));
    add_variables(m, n * n, 0, 1, true);
    const double *A = read_square(t, n, "an entry of the first matrix");
    const double *B = read_square(t, n, "an entry of the second matrix");
    end_file(t);

    add_costs(m, n, A, B);
    for (int i = 0; i < n; i++)
        add_assignment_row(m, n, i * n, 1);
    for (int a = 0; a < n; a++)
        add_assignment_row(m, n, a, n);
}
