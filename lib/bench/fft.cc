// SPDX-License-Identifier: GPL-3.0-or-later
#include "bench.h"

#include <fftw3.h>

extern "C" {
#include "core/fft.h"
}

namespace bench::fft
{

/** The transform that the OFDM receivers use, on data that stays in the cache. */
static workload transforming(size_t size)
{
    constexpr size_t transforms = 100;
    const std::shared_ptr<cm_fft> fft(new cm_fft{}, [](cm_fft *old) {
        cm_fft_release(old);
        delete old;
    });
    require(cm_fft_init(fft.get(), size, CM_FFT_FORWARD), "out of memory");
    const std::shared_ptr<fftwf_plan_s> plan(
        fftwf_plan_dft_1d(int(size), reinterpret_cast<fftwf_complex *>(fft->in),
                          reinterpret_cast<fftwf_complex *>(fft->out), FFTW_FORWARD, FFTW_MEASURE),
        fftwf_destroy_plan);
    std::fill_n(fft->in, size, 1);
    return {transforms,
            [fft] {
                for (size_t i = 0; i < transforms; i++)
                    cm_fft_run(fft.get());
            },
            "FFTW, measured plan",
            [fft, plan] {
                for (size_t i = 0; i < transforms; i++)
                    fftwf_execute(plan.get());
            }};
}

static const entry link("bare FFT of 1024 points", "ns/transform",
                        [] { return transforming(1024); });
static const entry isdbt("bare FFT of 8192 points", "ns/transform",
                         [] { return transforming(8192); });

} // namespace bench::fft
