// SPDX-License-Identifier: GPL-3.0-or-later
#include "filter/filter.h"

#include "core/maths.h"

static float sum_lanes(const float lanes[8])
{
    return ((lanes[0] + lanes[4]) + (lanes[1] + lanes[5])) +
           ((lanes[2] + lanes[6]) + (lanes[3] + lanes[7]));
}

static size_t interpolate_c(cm_complex *out, size_t capacity, const float *real,
                            const float *imaginary, uint64_t end, const cm_filter_bank *bank,
                            cm_instant *time, cm_instant step)
{
    size_t count = 0;
    for (; count < capacity && time->whole < end; cm_instant_advance(time, step)) {
        const float *row = cm_bank_row(bank, time->fraction);
        const float blend = cm_bank_blend(bank, time->fraction);
        float real_sums[8] = {0}, imaginary_sums[8] = {0};
        for (size_t k = 0; k < bank->taps; k += 8) {
            for (size_t lane = 0; lane < 8; lane++) {
                const float tap = row[k + lane] + blend * row[bank->taps + k + lane];
                real_sums[lane] += tap * real[time->whole + k + lane];
                imaginary_sums[lane] += tap * imaginary[time->whole + k + lane];
            }
        }
        out[count++] = CMPLXF(sum_lanes(real_sums), sum_lanes(imaginary_sums));
    }
    return count;
}

void cm_filter_dsp_init(cm_filter_dsp *dsp, cm_simd simd)
{
    *dsp = (cm_filter_dsp){.interpolate = interpolate_c};
#ifdef CM_HAVE_AVX2
    if (cm_simd_has_avx2(simd))
        cm_filter_dsp_init_avx2(dsp);
#else
    (void)simd;
#endif
}

/* Kaiser's formulas for the window's length and shape. */
static const double rejection_db = 72;

size_t cm_sinc_length(double transition)
{
    return 8 * (size_t)ceil((rejection_db - 7.95) / (14.36 * transition) / 8);
}

static double bessel_i0(double x)
{
    double sum = 1, term = 1;
    for (int k = 1; term > 1e-10; k++) {
        term *= x * x / (4.0 * k * k);
        sum += term;
    }
    return sum;
}

void cm_sinc_taps(float *taps, size_t count, double band, double fraction)
{
    const double beta = 0.1102 * (rejection_db - 8.7), half = (double)count / 2;
    // Less its value at the ends, so that the taps move on smoothly from fraction 1 to 0.
    const double peak = bessel_i0(beta) - 1;
    for (size_t k = 0; k < count; k++) {
        const double time = (double)k - (half - 1 + fraction), place = time / half;
        const double window = (bessel_i0(beta * sqrt(fmax(0, 1 - place * place))) - 1) / peak;
        taps[k] = (float)(band * cm_sinc(band * time) * window);
    }
}
