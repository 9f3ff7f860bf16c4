// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/simd.h"

#include <codedmod/core.h>

#include <stdlib.h>
#include <string.h>

static bool is_wished(const char *name)
{
    const char *wish = getenv("CODEDMOD_SIMD");
    return wish && strcmp(wish, name) == 0;
}

static cm_simd best_of_processor(void)
{
#ifdef CM_HAVE_AVX2
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") ||
        !__builtin_cpu_supports("pclmul"))
        return CM_SIMD_C;
    // VBMI also leaves out the first processors with AVX-512, which lower their clock for it.
    const bool wide = __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
                      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512vbmi") &&
                      __builtin_cpu_supports("gfni");
    return wide ? CM_SIMD_AVX512 : CM_SIMD_AVX2;
#elif defined CM_HAVE_NEON
    return CM_SIMD_NEON; // every aarch64 processor has it
#else
    return CM_SIMD_C;
#endif
}

cm_simd cm_simd_detect(void)
{
    if (is_wished("c"))
        return CM_SIMD_C;
    const cm_simd best = best_of_processor();
    return best == CM_SIMD_AVX512 && is_wished("avx2") ? CM_SIMD_AVX2 : best;
}

const char *cm_simd_name(void)
{
    const cm_simd simd = cm_simd_detect();
    return cm_simd_has_avx2(simd) ? "avx2" : simd == CM_SIMD_NEON ? "neon" : "c";
}

bool cm_simd_uses_avx512(void)
{
    return cm_simd_detect() == CM_SIMD_AVX512;
}
