// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/rs_encoder.h>

#include <codedmod/kernel.hpp>
#include <codedmod/rs.h>

#include "common/chunked.h"

namespace gr::codedmod
{

class rs_encoder_impl : public chunked<rs_encoder>
{
public:
    rs_encoder_impl(const cm_rs_config &config, cm::kernel<cm_rs> kernel)
        : block("rs_encoder", stream_of<uint8_t>(), stream_of<uint8_t>()),
          kernel_(std::move(kernel))
    {
        set_chunks(config.data_length, config.length);
    }

private:
    void convert(const void *in, void *out) override
    {
        cm_rs_encode(kernel_.get(), static_cast<const uint8_t *>(in), static_cast<uint8_t *>(out));
    }

    cm::kernel<cm_rs> kernel_;
};

rs_encoder::sptr rs_encoder::make(int length, int data_length, int symbol_bits,
                                  int field_polynomial, int first_root)
{
    const cm_rs_config config{length, data_length, symbol_bits, field_polynomial, first_root};
    return gnuradio::make_block_sptr<rs_encoder_impl>(
        config, cm::create(cm_rs_create, cm_rs_destroy, &config));
}

} // namespace gr::codedmod
