// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/fold.h"

#include <immintrin.h>

static inline __m128i load(const void *from)
{
    return _mm_loadu_si128(from);
}

static void fold_avx2(const cm_folder *self, const uint8_t *later, size_t chunks, uint8_t *rest)
{
    __m128i halves[2] = {load(rest), load(rest + 16)};
    for (size_t chunk = 0; chunk < chunks; chunk++, later += CM_FOLD_BYTES) {
        __m128i by_low = _mm_setzero_si128(), by_high = by_low; // by those halves of the states
        for (int half = 0; half < 2; half++) {
            const __m128i even = load(self->states[2 * half]),
                          odd = load(self->states[2 * half + 1]);
            by_low ^= _mm_clmulepi64_si128(halves[half], even, 0x00) ^
                      _mm_clmulepi64_si128(halves[half], odd, 0x01);
            by_high ^= _mm_clmulepi64_si128(halves[half], even, 0x10) ^
                       _mm_clmulepi64_si128(halves[half], odd, 0x11);
        }
        halves[0] = load(later) ^ by_low ^ _mm_slli_si128(by_high, 8);
        halves[1] = load(later + 16) ^ _mm_srli_si128(by_high, 8);
    }
    _mm_storeu_si128((__m128i *)rest, halves[0]);
    _mm_storeu_si128((__m128i *)rest + 1, halves[1]);
}

void cm_folder_init_avx2(cm_folder *self)
{
    self->fold = fold_avx2;
}
