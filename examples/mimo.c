/* MIMO detection.
 *
 * Eight antennas each send a 16-QAM symbol, and eight others hear a noisy mixture y = Hs + noise.
 * In real numbers, each of the 16 entries of s is -3, -1, 1 or 3. With s = 2x - 3, the likeliest
 * message is a bounded integer least-squares problem:
 *
 *     minimise   |2H x - (y + 3 H 1)|^2    over integers x from 0 to 3
 *
 * That picks one of 4^16 messages. The cheap alternative, zero forcing, solves Hs = y and rounds,
 * which amplifies the noise wherever H is nearly singular. */
#define MIQP_IMPLEMENTATION
#include "miqp.h"

#include "random.h"

#include <stdio.h>

enum { ANTENNAS = 8, N = 2 * ANTENNAS, TOP_LEVEL = 3, MESSAGES = 100 };

static double A[N * N], b[N]; /* 2H, and y + 3 H 1 */

/* A complex gain p + qi acts on real and imaginary parts as the matrix (p, -q; q, p). */
static void transmit(double noise, double *sent)
{
    for (int i = 0; i < N; i += 2)
        for (int j = 0; j < N; j += 2) {
            A[i * N + j] = A[(i + 1) * N + j + 1] = 2 * gaussian();
            A[(i + 1) * N + j] = 2 * gaussian();
            A[i * N + j + 1] = -A[(i + 1) * N + j];
        }
    for (int j = 0; j < N; j++)
        sent[j] = floor(uniform(0, TOP_LEVEL + 1));
    for (int i = 0; i < N; i++) {
        b[i] = noise * gaussian();
        for (int j = 0; j < N; j++)
            b[i] += A[i * N + j] * sent[j];
    }
}

static double squared_residual(const double *x)
{
    double sum = 0;
    for (int i = 0; i < N; i++) {
        double residual = -b[i];
        for (int j = 0; j < N; j++)
            residual += A[i * N + j] * x[j];
        sum += residual * residual;
    }
    return sum;
}

/* Ax = b is a problem with rows and no objective. */
static int zero_forcing(double *x)
{
    miqp_problem equations = {.n = N, .m = N, .A = A, .row_lower = b, .row_upper = b};
    if (miqp_convex_qp(&equations, NULL, x, NULL, NULL).status != MIQP_OPTIMAL)
        return 0;
    for (int j = 0; j < N; j++)
        x[j] = fmin(fmax(round(x[j]), 0), TOP_LEVEL);
    return 1;
}

int main(void)
{
    double lower[N] = {0}, upper[N], sent[N], likeliest[N], forced[N];
    for (int j = 0; j < N; j++)
        upper[j] = TOP_LEVEL;

    printf("Wrong entries of %d:\n\nSNR, dB  zero forcing  exact search  mean nodes\n",
           MESSAGES * N);
    for (int decibels = 15; decibels <= 24; decibels += 3) {
        const double signal_power = 5 * N; /* the four levels have a mean square of 5 */
        int forced_errors = 0, errors = 0;
        long long nodes = 0;
        for (int message = 0; message < MESSAGES; message++) {
            transmit(sqrt(signal_power / pow(10, decibels / 10.0)), sent);
            miqp_result result = miqp_least_squares(N, N, A, b, lower, upper, NULL, likeliest);
            if (result.status != MIQP_OPTIMAL || !zero_forcing(forced))
                return 1;
            /* The optimum fits at least as well as the true message does, up to rounding. */
            if (squared_residual(likeliest) > (1 + 1e-12) * squared_residual(sent))
                return 1;
            for (int j = 0; j < N; j++) {
                errors += likeliest[j] != sent[j];
                forced_errors += forced[j] != sent[j];
            }
            nodes += result.nodes;
        }
        printf("%7d %13d %13d %11lld\n", decibels, forced_errors, errors, nodes / MESSAGES);
        if (errors >= forced_errors)
            return 1;
    }
    return 0;
}
