// SPDX-License-Identifier: GPL-3.0-or-later
#include "ofdm/wiener.h"

#include "core/maths.h"

enum { TAPS = CM_WIENER_TAPS, SPACING = CM_WIENER_SPACING, SPAN = CM_WIENER_SPAN };

/** The taps for each carrier w solve R w = r. All carriers are solved at once, along the rows. */
void cm_wiener_design(cm_wiener *self, const double complex *correlation, double noise)
{
    enum { WIDTH = TAPS + SPAN };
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
    for (int t = 0; t < TAPS; t++)
        for (int c = 0; c < SPAN; c++)
            self->taps[c][t] =
                CMPLXF(real[t][TAPS + c], imaginary[t][TAPS + c]) / (float)real[t][t];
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
