// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/path_decoder.h>

#include <codedmod/kernel.hpp>

#include "common/chunked.h"
#include "packet/path_run.h"

#include <algorithm>
#include <array>
#include <mutex>

namespace gr::codedmod
{

class path_decoder_impl : public chunked<path_decoder>
{
public:
    path_decoder_impl(int run_bytes, const cm_path_decoder_config &config, bool isolated)
        : block("path_decoder", stream_of<gr_complex>(), stream_of<uint8_t>()),
          kernel_(cm::create(cm_path_decoder_create, cm_path_decoder_destroy, &config)),
          run_bytes_(run_bytes), run_points_(checked_run_points(config.code, run_bytes)),
          isolated_(isolated)
    {
        set_chunks(run_points_, run_bytes_);
    }

    void set_taps(const std::vector<gr_complex> &taps) override
    {
        const auto finite = [](gr_complex tap) { return std::isfinite(std::abs(tap)); };
        if (taps.size() > CM_PATH_MAX_TAPS || !std::all_of(taps.begin(), taps.end(), finite))
            throw cm::parameter_error("taps", "taps must be at most " +
                                                  std::to_string(CM_PATH_MAX_TAPS) +
                                                  " finite numbers");
        const std::lock_guard lock(mutex_);
        taps_ = taps;
    }

    std::vector<gr_complex> taps() const override
    {
        const std::lock_guard lock(mutex_);
        return taps_;
    }

    int run_points() const override { return run_points_; }

private:
    void convert(const void *in, void *out) override
    {
        {
            const std::lock_guard lock(mutex_);
            cm_path_decoder_set_taps(kernel_.get(), taps_.data(), taps_.size());
        }
        cm_path_decoder_start(kernel_.get(), run_bytes_, before_.data());
        cm_path_decoder_push(kernel_.get(), static_cast<const gr_complex *>(in), run_points_);
        cm_path_decoder_finish(kernel_.get(), static_cast<uint8_t *>(out));
        if (!isolated_)
            cm_path_decoder_peek(kernel_.get(), before_.data(), before_.size());
    }

    void reset() override { before_ = {}; }

    cm::kernel<cm_path_decoder> kernel_;
    const int run_bytes_;
    const int run_points_;
    const bool isolated_;
    std::array<gr_complex, CM_PATH_MAX_TAPS> before_{};
    mutable std::mutex mutex_;
    std::vector<gr_complex> taps_;
};

path_decoder::sptr path_decoder::make(int run_bytes,
                                      const std::optional<std::string> &constellation, bool coded,
                                      int termination_points, const std::vector<gr_complex> &taps,
                                      int paths, int refinement, int depth, bool isolated)
{
    const cm_path_decoder_config config{
        {constellation_or_usual(constellation, coded), coded, termination_points},
        paths,
        refinement,
        depth};
    const auto decoder = gnuradio::make_block_sptr<path_decoder_impl>(run_bytes, config, isolated);
    decoder->set_taps(taps);
    return decoder;
}

} // namespace gr::codedmod
