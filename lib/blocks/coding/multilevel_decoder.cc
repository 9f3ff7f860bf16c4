// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/multilevel_decoder.h>

#include <codedmod/kernel.hpp>

#include "coding/word_decoder.h"

namespace gr::codedmod
{

class multilevel_decoder_impl : public word_decoder<multilevel_decoder, gr_complex, float>
{
public:
    explicit multilevel_decoder_impl(cm::kernel<cm_multilevel> kernel)
        : block("multilevel_decoder", inputs(), stream_of<uint8_t>()),
          word_decoder(cm_multilevel_block_points(kernel.get()),
                       cm_multilevel_block_bytes(kernel.get()), "verdict"),
          kernel_(std::move(kernel))
    {
    }

    size_t block_points() const override { return cm_multilevel_block_points(kernel_.get()); }
    size_t block_bytes() const override { return cm_multilevel_block_bytes(kernel_.get()); }

private:
    long decode(const gr_complex *points, const float *weights, uint8_t *bytes) override
    {
        return cm_multilevel_decode(kernel_.get(), points, weights, bytes);
    }

    cm::kernel<cm_multilevel> kernel_;
};

multilevel_decoder::sptr multilevel_decoder::make(const std::string &constellation,
                                                  const std::string &levels,
                                                  cm_erasure_mode erasures, float erasure_threshold)
{
    const cm_multilevel_config config{constellation.c_str(), levels.c_str(), erasures,
                                      erasure_threshold};
    return gnuradio::make_block_sptr<multilevel_decoder_impl>(
        cm::create(cm_multilevel_create, cm_multilevel_destroy, &config));
}

} // namespace gr::codedmod
