// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/*
 * The FFT of a power of two, after Cooley and Tukey. The N samples are laid in M rows of L lanes, a
 * row to a pair of registers. With W(n) = exp(-2 pi j / n), for row m and lane l,
 *
 *     X[k + M q] = sum over l of W(L)^(l q) W(N)^(l k) (sum over m of W(M)^(m k) x[L m + l]).
 *
 * 1. The bracket is a transform down each lane. All are done at once, with no shuffles, by
 *    decimation in frequency: a step of radix 4 turns a run of rows into four quarters, which are
 *    then transformed on their own. That leaves row k at a scrambled place.
 * 2. L rows at a time are fetched from their places and transposed, so that a register holds one
 *    lane for L values of k. They are turned by W(N)^(l k), and a transform of L points gives X.
 *
 * The inverse is the conjugate of the conjugate's transform.
 */
#include "core/fft_simd.h"

#include "core/floats.h"
#include "core/maths.h"
#include "core/memory.h"

/** Four floats from `offset` on, of every fourth row. The file that includes this defines it. */
CM_ALWAYS_INLINE floats load_fours(const float *const *rows, size_t offset);

typedef struct row {
    floats real, imaginary;
} row;

/** Which of a row's samples a lane holds. load_row() takes two from each half in turn. */
static inline size_t sample_of(size_t lane)
{
    return lane / 4 * 2 + lane % 2 + lane / 2 % 2 * (LANES / 2);
}

/** W(n)^m, and its square and cube, for row m of a run of n. */
typedef cm_complex step_turns[3];

typedef struct plan {
    cm_fft_simd base;
    size_t row_count;
    bool inverse;
    row *lane_turns;   // W(N)^(l k), for each LANES values of k, and then for l from 1 on
    step_turns *turns; // for each step, the longest first
    uint32_t *places;  // of the rows, in the order of the lanes that they will fill
    _Alignas(64) row rows[];
} plan;

/** Runs of 4 or 8 rows are transformed at one go. */
static bool is_leaf(size_t length)
{
    return length <= 8;
}

static size_t place_of(size_t k, size_t length)
{
    return is_leaf(length) ? k : k % 4 * (length / 4) + place_of(k / 4, length / 4);
}

static cm_complex root(size_t power, size_t order)
{
    return (cm_complex)cexp(-2 * M_PI * I * (double)power / (double)order);
}

static void fill_tables(plan *self)
{
    const size_t count = self->row_count;
    step_turns *turns = self->turns;
    for (size_t length = count; !is_leaf(length); length /= 4)
        for (size_t m = 0; m < length / 4; m++, turns++)
            for (size_t power = 1; power <= 3; power++)
                (*turns)[power - 1] = root(power * m, length);

    for (size_t i = 0; i < count; i++) {
        const size_t group = i / LANES, k = group * LANES + sample_of(i % LANES);
        self->places[i] = (uint32_t)place_of(k, count);
        for (size_t l = 1; l < LANES; l++) {
            row *turn = &self->lane_turns[group * (LANES - 1) + l - 1];
            const cm_complex value = root(l * k, count * LANES);
            turn->real[i % LANES] = crealf(value);
            turn->imaginary[i % LANES] = cimagf(value);
        }
    }
}

CM_ALWAYS_INLINE row plus(row a, row b)
{
    return (row){a.real + b.real, a.imaginary + b.imaginary};
}

CM_ALWAYS_INLINE row minus(row a, row b)
{
    return (row){a.real - b.real, a.imaginary - b.imaginary};
}

/** a + j b */
CM_ALWAYS_INLINE row plus_j(row a, row b)
{
    return (row){a.real - b.imaginary, a.imaginary + b.real};
}

CM_ALWAYS_INLINE row minus_j(row a, row b)
{
    return (row){a.real + b.imaginary, a.imaginary - b.real};
}

CM_ALWAYS_INLINE row times(row a, row b)
{
    return (row){multiply_add(a.real, b.real, -(a.imaginary * b.imaginary)),
                 multiply_add(a.real, b.imaginary, a.imaginary * b.real)};
}

CM_ALWAYS_INLINE row repeat(const cm_complex *value)
{
    const float *parts = (const float *)value;
    return (row){all(parts[0]), all(parts[1])};
}

/** `sign` is -0 in all lanes to conjugate, and else 0. */
CM_ALWAYS_INLINE row conjugate_by(row a, floats sign)
{
    return (row){a.real, flip_signs(a.imaginary, sign)};
}

CM_ALWAYS_INLINE row load_row(const cm_complex *from)
{
    const floats low = load_floats(from), high = load_floats(from + LANES / 2);
    return (row){evens(low, high), odds(low, high)};
}

CM_ALWAYS_INLINE void store_row(cm_complex *to, row a)
{
    store_floats(to, zip_low(a.real, a.imaginary));
    store_floats(to + LANES / 2, zip_high(a.real, a.imaginary));
}

CM_ALWAYS_INLINE void transform4(row a, row b, row c, row d, row out[4])
{
    const row even_sum = plus(a, c), even_difference = minus(a, c);
    const row odd_sum = plus(b, d), odd_difference = minus(b, d);
    out[0] = plus(even_sum, odd_sum);
    out[1] = minus_j(even_difference, odd_difference);
    out[2] = minus(even_sum, odd_sum);
    out[3] = plus_j(even_difference, odd_difference);
}

/** out[q] = even[q] + W(8)^q odd[q], from the transforms of the even and the odd inputs. */
CM_ALWAYS_INLINE void join_halves(const row even[4], const row odd[4], row out[8])
{
    const float size = (float)M_SQRT1_2;
    const row first = minus_j(odd[1], odd[1]), third = plus_j(odd[3], odd[3]);
    const row turned1 = {first.real * size, first.imaginary * size};  // W(8) = (1 - j) / sqrt(2)
    const row negated3 = {third.real * size, third.imaginary * size}; // -W(8)^3 = (1 + j) / sqrt(2)
    out[0] = plus(even[0], odd[0]);
    out[4] = minus(even[0], odd[0]);
    out[1] = plus(even[1], turned1);
    out[5] = minus(even[1], turned1);
    out[2] = minus_j(even[2], odd[2]);
    out[6] = plus_j(even[2], odd[2]);
    out[3] = minus(even[3], negated3);
    out[7] = plus(even[3], negated3);
}

/** In place. */
CM_ALWAYS_INLINE void transform8(row values[8])
{
    row even[4], odd[4];
    transform4(values[0], values[2], values[4], values[6], even);
    transform4(values[1], values[3], values[5], values[7], odd);
    join_halves(even, odd, values);
}

/** In place, as four transforms of every fourth input, and four across those. */
CM_ALWAYS_INLINE void transform16(row values[16])
{
    const float c = 0.92387953f, s = 0.38268343f, h = (float)M_SQRT1_2; // of pi / 8, and of pi / 4
    const cm_complex turns[3][3] = {{CMPLXF(c, -s), CMPLXF(h, -h), CMPLXF(s, -c)}, // W(16)^(i k)
                                    {CMPLXF(h, -h), CMPLXF(0, -1), CMPLXF(-h, -h)},
                                    {CMPLXF(s, -c), CMPLXF(-h, -h), CMPLXF(-c, s)}};
    row parts[4][4];
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        transform4(values[i], values[i + 4], values[i + 8], values[i + 12], parts[i]);
        for (size_t k = 1; i && k < 4; k++)
            parts[i][k] = times(parts[i][k], repeat(&turns[i - 1][k - 1]));
    }
#pragma GCC unroll 4
    for (size_t k = 0; k < 4; k++) {
        row bins[4];
        transform4(parts[0][k], parts[1][k], parts[2][k], parts[3][k], bins);
        for (size_t q = 0; q < 4; q++)
            values[k + 4 * q] = bins[q];
    }
}

/** A step of radix 4, for one row of each quarter. */
CM_ALWAYS_INLINE void step(const row in[4], const step_turns turns, row *out, size_t quarter)
{
    row bins[4];
    transform4(in[0], in[1], in[2], in[3], bins);
    out[0] = bins[0];
    for (size_t i = 1; i < 4; i++)
        out[i * quarter] = times(bins[i], repeat(&turns[i - 1]));
}

/** Inlined with and without `mixing`. */
CM_ALWAYS_INLINE void first_step(plan *self, const cm_complex *in, const cm_fft_mixing *mixing)
{
    const size_t quarter = self->row_count / 4;
    const floats sign = all((mixing ? mixing->invert : self->inverse) ? -0.f : 0.f);
    const row dc = mixing ? repeat(&mixing->dc) : (row){0};
    const cm_complex *phasors = mixing ? mixing->phasors : NULL;
    step_turns *turns = self->turns;
    for (size_t m = 0; m < quarter; m++) {
        row rows[4];
        for (size_t i = 0; i < 4; i++) {
            const size_t at = (m + i * quarter) * LANES;
            const row samples = load_row(in + at);
            rows[i] = mixing ? times(conjugate_by(minus(samples, dc), sign), load_row(phasors + at))
                             : conjugate_by(samples, sign);
        }
        step(rows, turns[m], self->rows + m, quarter);
    }
}

/** Transforms four runs of `length` rows, each to its end, so that it stays in the nearest cache.
 */
static void transform_quarters(row *rows, size_t length, step_turns *turns)
{
    const size_t quarter = length / 4;
    for (row *run = rows; run < rows + 4 * length; run += length) {
        if (length == 4) {
            transform4(run[0], run[1], run[2], run[3], run);
        } else if (length == 8) {
            transform8(run);
        } else {
            for (size_t m = 0; m < quarter; m++) {
                const row in[4] = {run[m], run[m + quarter], run[m + 2 * quarter],
                                   run[m + 3 * quarter]};
                step(in, turns[m], run + m, quarter);
            }
            transform_quarters(run, quarter, turns + quarter);
        }
    }
}

/** lanes[i] gets the float at `offset` + i of each of the rows. */
CM_ALWAYS_INLINE void transpose(const float *const rows[LANES], size_t offset, floats lanes[4])
{
    floats fours[4];
    for (size_t i = 0; i < 4; i++)
        fours[i] = load_fours(rows + i, offset);
    const floats even01 = evens(fours[0], fours[1]), even23 = evens(fours[2], fours[3]);
    const floats odd01 = odds(fours[0], fours[1]), odd23 = odds(fours[2], fours[3]);
    lanes[0] = evens(even01, even23);
    lanes[1] = evens(odd01, odd23);
    lanes[2] = odds(even01, even23);
    lanes[3] = odds(odd01, odd23);
}

static void transform_across_lanes(const plan *self, cm_complex *out)
{
    const size_t count = self->row_count;
    const floats sign = all(self->inverse ? -0.f : 0.f);
    const row *turns = self->lane_turns;
    const uint32_t *places = self->places;
    for (size_t k = 0; k < count; k += LANES, turns += LANES - 1) {
        const float *rows[LANES];
        for (size_t i = 0; i < LANES; i++)
            rows[i] = (const float *)(self->rows + places[k + i]);
        row lanes[16]; // of which LANES are used
#pragma GCC unroll 4
        for (size_t first = 0; first < LANES; first += 4) {
            floats real[4], imaginary[4];
            transpose(rows, first, real);
            transpose(rows, LANES + first, imaginary);
#pragma GCC unroll 4
            for (size_t i = 0; i < 4; i++) {
                const size_t l = sample_of(first + i);
                const row lane = {real[i], imaginary[i]};
                lanes[l] = l ? times(lane, turns[l - 1]) : lane;
            }
        }
        if (LANES == 8)
            transform8(lanes);
        else
            transform16(lanes);
#pragma GCC unroll 16
        for (size_t q = 0; q < LANES; q++)
            store_row(out + k + q * count, conjugate_by(lanes[q], sign));
    }
}

static void run_plan(cm_fft_simd *base, const cm_complex *in, const cm_fft_mixing *mixing,
                     cm_complex *out)
{
    plan *self = (plan *)base;
    const size_t quarter = self->row_count / 4;
    if (mixing)
        first_step(self, in, mixing);
    else
        first_step(self, in, NULL);
    transform_quarters(self->rows, quarter, self->turns + quarter);
    transform_across_lanes(self, out);
}

static cm_fft_simd *create_plan(size_t size, cm_fft_direction direction)
{
    const size_t count = size / LANES;
    plan *self = cm_alloc(1, sizeof *self +
                                 count * (2 * sizeof(row) + sizeof(step_turns) + sizeof(uint32_t)));
    if (!self)
        return NULL;
    self->base.run = run_plan;
    self->row_count = count;
    self->inverse = direction == CM_FFT_INVERSE;
    self->lane_turns = self->rows + count;
    self->turns = (step_turns *)(self->lane_turns + count);
    self->places = (uint32_t *)(self->turns + count);
    fill_tables(self);
    return &self->base;
}
