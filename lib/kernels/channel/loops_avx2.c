// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/loops.h"
#include "channel/loops_c.h"

void cm_channel_dsp_init_avx2(cm_channel_dsp *dsp)
{
    dsp->add_noise = add_noise_loop;
    dsp->add_ramped = add_ramped_loop;
}
