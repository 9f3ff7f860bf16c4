// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/complex_avx2.h"
#include "predemap/words_dsp.h"

/** NaN gives `low`. */
static inline __m256 clamp(__m256 value, float low, float high)
{
    return _mm256_min_ps(_mm256_max_ps(value, _mm256_set1_ps(low)), _mm256_set1_ps(high));
}

static inline __m256i positions4(const cm_complex *cells, __m256 scales)
{
    const __m256 quarters = cm_load4(cells) * scales + _mm256_set1_ps(WORD_POSITIONS / 2.f);
    return _mm256_cvttps_epi32(clamp(quarters, 0, WORD_POSITIONS - 1));
}

static inline __m256i positions8(const cm_complex *cells, const float *scale)
{
    const __m256 scales = _mm256_loadu_ps(scale);
    return _mm256_packs_epi32(
        positions4(cells,
                   _mm256_permutevar8x32_ps(scales, _mm256_setr_epi32(0, 0, 1, 1, 2, 2, 3, 3))),
        positions4(cells + 4,
                   _mm256_permutevar8x32_ps(scales, _mm256_setr_epi32(4, 4, 5, 5, 6, 6, 7, 7))));
}

static inline __m256i weights8(const float *weights, const float *scale)
{
    const __m256 weight = clamp(_mm256_loadu_ps(weights) * _mm256_loadu_ps(scale),
                                WORD_LEAST_WEIGHT, WORD_MOST_WEIGHT);
    return _mm256_sub_epi32(_mm256_srli_epi32(_mm256_castps_si256(weight), 22),
                            _mm256_set1_epi32(WORD_WEIGHT_BIAS));
}

static inline __m256i look_up(const uint8_t *table, __m256i index)
{
    return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)table)),
                               index);
}

static inline __m256i eighths(__m256i bytes)
{
    return _mm256_srli_epi16(bytes & _mm256_set1_epi8(0x18), 3);
}

/** Sixteen cells, each with its I in the low byte of a lane and its Q in the high one. */
static inline __m256i code_cells(__m256i positions, const uint8_t *limits)
{
    const __m256i limit = _mm256_mullo_epi16(
        _mm256_cvtepu8_epi16(_mm_loadu_si128((const __m128i *)limits)), _mm256_set1_epi16(0x101));
    const __m256i centred = _mm256_sub_epi8(positions, _mm256_set1_epi8(WORD_POSITIONS / 2));
    const __m256i negative = _mm256_cmpgt_epi8(_mm256_setzero_si256(), centred);
    const __m256i quarter = _mm256_min_epu8(centred ^ negative, limit);
    const __m256i labels = look_up(WORD_LABELS, _mm256_add_epi8(eighths(limit), eighths(quarter))) |
                           (negative & _mm256_set1_epi8(WORD_LABEL_SIGN));
    const __m256i offsets = look_up(WORD_OFFSETS, quarter & _mm256_set1_epi8(7)) ^
                            (negative & _mm256_set1_epi8(WORD_OFFSET_SIGN));
    return _mm256_slli_epi16(_mm256_maddubs_epi16(labels, _mm256_set1_epi16(0x102)), 9) |
           _mm256_slli_epi16(_mm256_maddubs_epi16(offsets, _mm256_set1_epi16(0x108)), 4);
}

static void predemap_avx2(const cm_word_places *places, const cm_complex *cells,
                          const float *weights, size_t first, size_t end, unsigned unused,
                          uint16_t *words)
{
    const cm_word_places own = *places; // which the stores cannot change
    size_t i = first;
    for (; i + 16 <= end; i += 16) {
        const __m256i packed = _mm256_packs_epi16(positions8(cells + i, own.scale + i),
                                                  positions8(cells + i + 8, own.scale + i + 8));
        const __m256i positions =
            _mm256_permutevar8x32_epi32(packed, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
        __m256i weight = _mm256_set1_epi16(WORD_USUAL_WEIGHT);
        if (weights)
            weight = _mm256_permute4x64_epi64(
                _mm256_packs_epi32(weights8(weights + i, own.weight_scale + i),
                                   weights8(weights + i + 8, own.weight_scale + i + 8)),
                0xD8);
        _mm256_storeu_si256((__m256i *)(words + i),
                            _mm256_srl_epi16(code_cells(positions, own.limit + i) | weight,
                                             _mm_cvtsi32_si128((int)unused)));
    }
    cm_predemap_c(places, cells, weights, i, end, unused, words);
}

void cm_words_dsp_init_avx2(cm_words_dsp *dsp)
{
    dsp->predemap = predemap_avx2;
}
