// SPDX-License-Identifier: GPL-3.0-or-later
#include "diversity/search_loop.h"

void cm_diversity_dsp_init_avx2(cm_diversity_dsp *dsp)
{
    dsp->search = search_words;
}
