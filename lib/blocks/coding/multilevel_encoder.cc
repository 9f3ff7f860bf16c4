// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/multilevel_encoder.h>

#include <codedmod/kernel.hpp>
#include <codedmod/multilevel.h>

#include "common/chunked.h"

namespace gr::codedmod
{

class multilevel_encoder_impl : public chunked<multilevel_encoder>
{
public:
    explicit multilevel_encoder_impl(cm::kernel<cm_multilevel> kernel)
        : block("multilevel_encoder", stream_of<uint8_t>(), stream_of<gr_complex>()),
          kernel_(std::move(kernel))
    {
        set_chunks(cm_multilevel_block_bytes(kernel_.get()),
                   cm_multilevel_block_points(kernel_.get()));
    }

    size_t block_points() const override { return cm_multilevel_block_points(kernel_.get()); }
    size_t block_bytes() const override { return cm_multilevel_block_bytes(kernel_.get()); }

private:
    void convert(const void *in, void *out) override
    {
        cm_multilevel_encode(kernel_.get(), static_cast<const uint8_t *>(in),
                             static_cast<gr_complex *>(out));
    }

    cm::kernel<cm_multilevel> kernel_;
};

multilevel_encoder::sptr multilevel_encoder::make(const std::string &constellation,
                                                  const std::string &levels)
{
    const cm_multilevel_config config{constellation.c_str(), levels.c_str(), CM_ERASURES_NONE, 0};
    return gnuradio::make_block_sptr<multilevel_encoder_impl>(
        cm::create(cm_multilevel_create, cm_multilevel_destroy, &config));
}

} // namespace gr::codedmod
