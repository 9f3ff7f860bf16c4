// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/fold.h"

#include <string.h>

void cm_folder_init(cm_folder *self, const uint64_t taps[2], cm_simd simd)
{
    uint64_t state[2] = {1, 0};
    for (int word = CM_FOLD_WORDS - 1; word >= 0; word--) {
        for (int step = 0; step < 64; step++)
            cm_divider_step(state, taps);
        memcpy(self->states[word], state, sizeof state);
    }
    self->fold = NULL;
#ifdef CM_HAVE_AVX2
    if (cm_simd_has_avx2(simd))
        cm_folder_init_avx2(self);
#else
    (void)simd;
#endif
}

size_t cm_fold(const cm_folder *self, uint32_t start, const uint8_t *bytes, size_t count,
               uint8_t rest[CM_FOLD_ROOM])
{
    const size_t chunks = count / CM_FOLD_BYTES, left = count % CM_FOLD_BYTES;
    if (!self->fold || chunks < 2)
        return 0;
    memcpy(rest, bytes, CM_FOLD_BYTES);
    for (size_t i = 0; i < sizeof start; i++)
        rest[i] ^= (uint8_t)(start >> 8 * i);
    self->fold(self, bytes + CM_FOLD_BYTES, chunks - 1, rest);
    memcpy(rest + CM_FOLD_BYTES, bytes + count - left, left);
    return CM_FOLD_BYTES + left;
}
