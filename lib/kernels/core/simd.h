// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <stdbool.h>

/**
 * Each family of inner loops is a struct of function pointers. Its `_dsp_init(dsp, simd)` fills in
 * plain C, and then lets the instruction set overwrite what it has. Loops on whole numbers give
 * the same bits in all variants; those on floats may differ in the last bits.
 */
typedef enum cm_simd {
    CM_SIMD_C,
    CM_SIMD_AVX2,
    CM_SIMD_AVX512, /**< with VBMI and GFNI, as since Ice Lake and Zen 4. It adds to AVX2. */
    CM_SIMD_NEON,
} cm_simd;

static inline bool cm_simd_has_avx2(cm_simd simd)
{
    return simd == CM_SIMD_AVX2 || simd == CM_SIMD_AVX512;
}

/** The best instruction set that the processor has and CODEDMOD_SIMD allows. */
cm_simd cm_simd_detect(void);

/** For a loop that is written once, and compiled for each value of some constant argument. */
#define CM_ALWAYS_INLINE static inline __attribute__((always_inline))
