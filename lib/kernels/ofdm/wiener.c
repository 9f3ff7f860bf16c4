// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * The Wiener filter: the linear estimate of a channel's response with the least mean square error.
 *
 * Pilots on every third carrier show y[t] = H[3 t] + noise. From the TAPS nearest ones, the
 * estimate at carrier c is the sum of w[t] y[t]. Its error is least when it is uncorrelated with
 * every pilot. With R(lag) = mean of H[c + lag] conj(H[c]), and the noise power n, that gives for
 * each pilot s
 *
 *     sum over t of (R(3 t - 3 s) + n if t = s) w[t] = R(c - 3 s).
 *
 * The matrix is the same for all carriers among the pilots, so one elimination solves for them all.
 * Inside the band only the three middle solutions are used, sliding along it. The others serve the
 * carriers near its ends, which have most of their pilots on one side. Seen from the other end,
 * the problem is its own conjugate, so half of the solutions give the rest.
 */
#include "ofdm/wiener.h"

#include "core/maths.h"

enum { TAPS = CM_WIENER_TAPS, SPACING = CM_WIENER_SPACING, SPAN = CM_WIENER_SPAN };

/** Each row holds the matrix, and then the right side for each carrier of the first half. */
void cm_wiener_design(cm_wiener *self, const double complex *correlation, double noise)
{
    enum { HALF = (SPAN + 1) / 2, WIDTH = TAPS + HALF };
    double real[TAPS][WIDTH], imaginary[TAPS][WIDTH];
    for (int row = 0; row < TAPS; row++) {
        for (int column = 0; column < WIDTH; column++) {
            const int lag = (column < TAPS ? SPACING * column : column - TAPS) - SPACING * row;
            const double complex value = lag < 0 ? conj(correlation[-lag]) : correlation[lag];
            real[row][column] = creal(value) + (column == row ? noise : 0);
            imaginary[row][column] = cimag(value);
        }
    }
    // R is Hermitian and positive definite, so Gauss-Jordan needs no pivoting.
    for (int pivot = 0; pivot < TAPS; pivot++) {
        for (int row = 0; row < TAPS; row++) {
            if (row == pivot)
                continue;
            const double a = real[row][pivot] / real[pivot][pivot];
            const double b = imaginary[row][pivot] / real[pivot][pivot];
            for (int column = pivot + 1; column < WIDTH; column++) {
                const double x = real[pivot][column], y = imaginary[pivot][column];
                real[row][column] -= a * x - b * y;
                imaginary[row][column] -= a * y + b * x;
            }
        }
    }
    for (int t = 0; t < TAPS; t++) {
        const double scale = 1 / real[t][t];
        for (int c = 0; c < HALF; c++) {
            const cm_complex tap =
                CMPLXF(real[t][TAPS + c] * scale, imaginary[t][TAPS + c] * scale);
            self->taps[c][t] = tap;
            self->taps[SPAN - 1 - c][TAPS - 1 - t] = conjf(tap);
        }
    }
}

void cm_wiener_run(const cm_wiener *self, const cm_wiener_dsp *dsp, const cm_complex *pilots,
                   size_t count, cm_complex *response)
{
    enum { MIDDLE = SPACING * (TAPS / 2 - 1) };
    const size_t last = count - TAPS;
    for (int c = 0; c < MIDDLE; c++)
        response[c] = cm_dot(pilots, self->taps[c], CM_WIENER_TAPS);
    dsp->interpolate(response + MIDDLE, pilots, self->taps + MIDDLE, last + 1);
    for (int c = MIDDLE + SPACING; c < SPAN; c++)
        response[SPACING * last + c] = cm_dot(pilots + last, self->taps[c], CM_WIENER_TAPS);
}
