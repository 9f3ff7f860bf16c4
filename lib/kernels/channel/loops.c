// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/loops.h"

#include "channel/loops_c.h"

void cm_channel_dsp_init(cm_channel_dsp *dsp, cm_simd simd)
{
    *dsp = (cm_channel_dsp){.add_noise = add_noise_loop, .add_ramped = add_ramped_loop};
#ifdef CM_HAVE_AVX2
    if (cm_simd_has_avx2(simd))
        cm_channel_dsp_init_avx2(dsp);
#else
    (void)simd;
#endif
}
