// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/fold.h"

void cm_folder_init(cm_folder *self, const uint64_t taps[2], cm_simd simd)
{
    uint64_t low = 1, high = 0;
    for (int word = CM_FOLD_WORDS - 1; word >= 0; word--) {
        for (int step = 0; step < 64; step++) {
            const uint64_t out = low & 1 ? UINT64_MAX : 0;
            low = (low >> 1 | high << 63) ^ (taps[0] & out);
            high = high >> 1 ^ (taps[1] & out);
        }
        self->states[word][0] = low;
        self->states[word][1] = high;
    }
    self->fold = NULL;
#ifdef CM_HAVE_AVX2
    if (cm_simd_has_avx2(simd))
        cm_folder_init_avx2(self);
#else
    (void)simd;
#endif
}
