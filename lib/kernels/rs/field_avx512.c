// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * GFNI multiplies 64 pairs of bytes at once, but only in the field of the polynomial 0x11B. All
 * fields of 256 elements are the same but for their names: if r is a root there of our polynomial,
 * then alpha^i -> r^i keeps sums and products. That map is linear in the bits, and GFNI has an
 * instruction for such maps too. So we go there, multiply four rows at a time, and come back.
 */
#include "rs/field.h"

#include "core/maths.h"

#include <immintrin.h>
#include <string.h>

enum { BITS = 8, ELEMENTS = 1 << BITS, ROWS_AT_ONCE = 4, WIDTH = 64 };

static void combine_rows_avx512(const cm_gf *field, const cm_gf_matrix *matrix,
                                const uint8_t *factors, int count, uint8_t *out)
{
    const __m512i there = _mm512_set1_epi64((long long)field->to_gfni);
    const __m128i back = _mm_set1_epi64x((long long)field->from_gfni);
    _Alignas(WIDTH) uint8_t mapped[ELEMENTS]; // 0 beyond `count`
    for (int row = 0; row < count; row += WIDTH) {
        const __mmask64 used = UINT64_MAX >> (WIDTH - CM_MIN(count - row, WIDTH));
        _mm512_store_si512(
            mapped + row,
            _mm512_gf2p8affine_epi64_epi8(_mm512_maskz_loadu_epi8(used, factors + row), there, 0));
    }
    const long long ones = 0x0101010101010101;
    const __m512i row_of_byte =
        _mm512_setr_epi64(0, 0, ones, ones, 2 * ones, 2 * ones, 3 * ones, 3 * ones);
    uint8_t(*cells)[CM_GF_GROUP] = matrix->unsplit;
    for (int first = 0; first < matrix->columns; first += CM_GF_GROUP, cells += matrix->rows) {
        __m512i sums = _mm512_setzero_si512();
#pragma GCC unroll 2
        for (int row = 0; row < count; row += ROWS_AT_ONCE) {
            int32_t four; // not by _mm_loadu_si32(), which GCC 11.2 gets wrong
            memcpy(&four, mapped + row, sizeof four);
            sums ^= _mm512_gf2p8mul_epi8(
                _mm512_shuffle_epi8(_mm512_set1_epi32(four), row_of_byte),
                _mm512_gf2p8affine_epi64_epi8(_mm512_loadu_si512(cells[row]), there, 0));
        }
        const __m256i two = _mm512_castsi512_si256(sums) ^ _mm512_extracti64x4_epi64(sums, 1);
        const __m128i sum = _mm256_castsi256_si128(two) ^ _mm256_extracti128_si256(two, 1);
        _mm_storeu_si128((__m128i *)(out + first), _mm_gf2p8affine_epi64_epi8(sum, back, 0));
    }
}

static uint8_t gfni_product(uint8_t a, uint8_t b)
{
    return (uint8_t)_mm_cvtsi128_si32(
        _mm_gf2p8mul_epi8(_mm_cvtsi32_si128(a), _mm_cvtsi32_si128(b)));
}

/** Fills in the powers of `root` up to the eighth, and says whether they add up as alpha's do. */
static bool is_root(const cm_gf *field, uint8_t root, uint8_t powers[BITS + 1])
{
    uint8_t sum = 0;
    powers[0] = 1;
    for (int i = 0; i < BITS; i++) {
        powers[i + 1] = gfni_product(powers[i], root);
        sum ^= field->power[BITS] >> i & 1 ? powers[i] : 0;
    }
    return sum == powers[BITS];
}

/** GFNI's form of the map that takes bit i to images[i]: byte 7 - j lists what adds up to bit j. */
static uint64_t linear_map(const uint8_t images[BITS])
{
    uint64_t map = 0;
    for (int i = 0; i < BITS; i++)
        for (int j = 0; j < BITS; j++)
            map |= (uint64_t)(images[i] >> j & 1) << (BITS * (BITS - 1 - j) + i);
    return map;
}

void cm_gf_dsp_init_avx512(cm_gf_dsp *dsp, cm_gf *field)
{
    if (field->order != ELEMENTS - 1)
        return;
    uint8_t powers[BITS + 1], root = 2; // our polynomial is irreducible, so it has eight roots
    while (!is_root(field, root, powers))
        root++;
    uint8_t origins[BITS] = {0}, image = 1;
    for (int i = 0; i < field->order; i++, image = gfni_product(image, root))
        if (__builtin_popcount(image) == 1)
            origins[__builtin_ctz(image)] = field->power[i];
    field->to_gfni = linear_map(powers);
    field->from_gfni = linear_map(origins);
    dsp->combine_rows = combine_rows_avx512;
}
