// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/simd.h"

#include <codedmod/core.h>

#include <stdlib.h>
#include <string.h>

cm_simd cm_simd_detect(void)
{
    const char *wish = getenv("CODEDMOD_SIMD");
    if (wish && strcmp(wish, "c") == 0)
        return CM_SIMD_C;
#ifdef CM_HAVE_AVX2
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
        __builtin_cpu_supports("pclmul"))
        return CM_SIMD_AVX2;
#endif
#ifdef CM_HAVE_NEON
    return CM_SIMD_NEON; // every aarch64 processor has it
#else
    return CM_SIMD_C;
#endif
}

const char *cm_simd_name(void)
{
    static const char *const names[] = {
        [CM_SIMD_C] = "c", [CM_SIMD_AVX2] = "avx2", [CM_SIMD_NEON] = "neon"};
    return names[cm_simd_detect()];
}
