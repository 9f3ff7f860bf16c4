// SPDX-License-Identifier: GPL-3.0-or-later
#include "ofdm/layout.h"

#include "core/error.h"
#include "core/products.h"

cm_status cm_ofdm_layout_check(const cm_ofdm_layout *layout, cm_error *error)
{
    if (layout->fft_size < 8 || layout->fft_size > CM_OFDM_MAX_FFT_SIZE)
        return CM_REFUSE(error, "fft_size", "fft_size must be 8 to %d", CM_OFDM_MAX_FFT_SIZE);
    const size_t room = layout->fft_size - layout->empty_dc;
    if (layout->carriers < 1 || layout->carriers > room)
        return CM_REFUSE(error, "carriers", "carriers must be 1 to %zu", room);
    if (layout->prefix_samples > layout->fft_size)
        return CM_REFUSE(error, "prefix_samples", "prefix_samples must be 0 to %zu",
                         layout->fft_size);
    return CM_OK;
}

void cm_ofdm_to_bins(const cm_ofdm_layout *layout, cm_complex *bins, const cm_complex *carriers,
                     cm_complex factor)
{
    const size_t lower = layout->carriers / 2;
    cm_scale(bins + layout->fft_size - lower, carriers, factor, lower);
    cm_scale(bins + layout->empty_dc, carriers + lower, factor, layout->carriers - lower);
}

void cm_ofdm_from_bins(const cm_ofdm_layout *layout, cm_complex *carriers, const cm_complex *bins,
                       cm_complex factor)
{
    const size_t lower = layout->carriers / 2;
    cm_scale(carriers, bins + layout->fft_size - lower, factor, lower);
    cm_scale(carriers + lower, bins + layout->empty_dc, factor, layout->carriers - lower);
}
