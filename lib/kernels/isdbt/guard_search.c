// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * The first step of acquisition: mode, guard interval, symbol timing and the fraction of the
 * carrier offset, from the cyclic prefix alone.
 *
 * An OFDM symbol begins with a copy of its last G samples, N samples earlier (N is the FFT's size).
 * With a carrier offset of e carriers, the product
 *
 *     p[n] = r[n + N] conj(r[n])
 *
 * has the mean S exp(2 pi j e) while n is in a guard interval, for the signal power S, and 0
 * elsewhere. For each of the 3 values of N and the 4 of G, p is added up over all K symbols (folded
 * with the period N + G), and then summed over a sliding run of G samples. The largest sum P marks
 * the guard interval, and e = arg(P) / 2 pi. Under noise alone P scatters by rms^2 sqrt(K G), so
 *
 *     score = |P| / (rms^2 sqrt(K G))
 *
 * compares the twelve guesses fairly, and the best one wins if it stands out. This is the
 * correlation term of the estimator of van de Beek, Sandell and Borjesson, "ML estimation of time
 * and frequency offset in OFDM systems" (1997).
 */
#include "isdbt/guard_search.h"

#include "core/maths.h"
#include "isdbt/shape.h"

/* Times count in blocks, of which the shortest guard has two at either sample rate. */
enum { BLOCKS = ISDBT_SEARCH_SAMPLES / 32, MAX_SYMBOL_BLOCKS = 10240 / 32 };

/** In standard deviations of noise. One-seg with the shortest guard gives 12 at C/N 3 dB. */
static const float LEAST_SCORE = 5;

/** Below this the input is silence: powers would come near the least that a float can hold. */
static const double LEAST_RMS = 1e-15;

static cm_ofdm_tuning measure_level(const cm_complex *samples, size_t count)
{
    double complex sum = 0;
    double energy = 0;
    for (size_t i = 0; i < count; i++)
        sum += samples[i];
    const cm_complex dc = (cm_complex)(sum / (double)count);
    for (size_t i = 0; i < count; i++)
        energy += cm_power(samples[i] - dc);
    return (cm_ofdm_tuning){.dc = dc, .rms = sqrt(energy / (double)count)};
}

/** The sum of later * conj(earlier) over each block. */
static void correlate(cm_complex *sums, size_t count, const cm_complex *earlier, size_t lag,
                      size_t block, cm_complex dc)
{
    for (size_t b = 0; b < count; b++) {
        cm_complex lanes[4] = {0};
        for (size_t i = 0; i < block; i += 4, earlier += 4)
            for (size_t lane = 0; lane < 4; lane++)
                lanes[lane] += (earlier[lag + lane] - dc) * conjf(earlier[lane] - dc);
        sums[b] = lanes[0] + lanes[1] + lanes[2] + lanes[3];
    }
}

/** Folds the sums by the symbol, and returns the largest over any `guard` blocks in a row. */
static cm_complex find_peak(const cm_complex *sums, size_t symbols, size_t symbol, size_t guard,
                            size_t *start)
{
    cm_complex folded[MAX_SYMBOL_BLOCKS] = {0}, total = 0, peak = 0;
    for (size_t s = 0; s < symbols; s++)
        for (size_t b = 0; b < symbol; b++)
            folded[b] += sums[s * symbol + b];
    for (size_t b = 0; b < symbol; b++)
        total += folded[b];
    double complex run = -total * ((float)guard / (float)symbol); // a tone correlates everywhere
    for (size_t b = 0; b < guard; b++)
        run += folded[b];
    for (size_t b = 0; b < symbol; b++) {
        if (cabs(run) > cabsf(peak)) {
            peak = (cm_complex)run;
            *start = b;
        }
        run += folded[(b + guard) % symbol] - folded[b];
    }
    return peak;
}

bool cm_isdbt_guard_search(const cm_complex *samples, bool oneseg, cm_isdbt_guard *guard)
{
    const size_t block = oneseg ? 4 : 32;
    guard->tuning = measure_level(samples, BLOCKS * block);
    if (!(guard->tuning.rms > LEAST_RMS))
        return false;
    double best = LEAST_SCORE;
    cm_complex sums[BLOCKS];
    for (unsigned mode = 1; mode <= 3; mode++) {
        const size_t size = 64 * cm_isdbt_scale(mode); // N, in blocks
        correlate(sums, BLOCKS - size, samples, size * block, block, guard->tuning.dc);
        for (unsigned divisor = 4; divisor <= 32; divisor *= 2) {
            const size_t prefix = size / divisor, symbols = (BLOCKS - size) / (size + prefix);
            size_t start = 0;
            const cm_complex peak = find_peak(sums, symbols, size + prefix, prefix, &start);
            const double score = cabsf(peak) / (guard->tuning.rms * guard->tuning.rms *
                                                sqrt((double)(symbols * prefix * block)));
            if (score > best) {
                best = score;
                guard->mode = mode;
                guard->guard_divisor = divisor;
                guard->start = start * block;
                guard->tuning.offset_carriers = cargf(peak) / (2 * M_PI);
            }
        }
    }
    return best > LEAST_SCORE;
}
