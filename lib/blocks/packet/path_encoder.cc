// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/path_encoder.h>

#include <codedmod/kernel.hpp>

#include "common/chunked.h"
#include "packet/path_run.h"

namespace gr::codedmod
{

class path_encoder_impl : public chunked<path_encoder>
{
public:
    path_encoder_impl(int run_bytes, const cm_path_config &config)
        : block("path_encoder", stream_of<uint8_t>(), stream_of<gr_complex>()),
          kernel_(cm::create(cm_path_encoder_create, cm_path_encoder_destroy, &config)),
          run_bytes_(run_bytes), run_points_(checked_run_points(config, run_bytes))
    {
        set_chunks(run_bytes_, run_points_);
    }

    int run_points() const override { return run_points_; }

private:
    void convert(const void *in, void *out) override
    {
        cm_path_encode(kernel_.get(), static_cast<const uint8_t *>(in), run_bytes_,
                       static_cast<gr_complex *>(out));
    }

    cm::kernel<cm_path_encoder> kernel_;
    const int run_bytes_;
    const int run_points_;
};

path_encoder::sptr path_encoder::make(int run_bytes,
                                      const std::optional<std::string> &constellation, bool coded,
                                      int termination_points)
{
    return gnuradio::make_block_sptr<path_encoder_impl>(
        run_bytes,
        cm_path_config{constellation_or_usual(constellation, coded), coded, termination_points});
}

} // namespace gr::codedmod
