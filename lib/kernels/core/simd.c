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
    if (__builtin_cpu_supports("avx2"))
        return CM_SIMD_AVX2;
#endif
    return CM_SIMD_C;
}

const char *cm_simd_name(void)
{
    return cm_simd_detect() == CM_SIMD_AVX2 ? "avx2" : "c";
}
