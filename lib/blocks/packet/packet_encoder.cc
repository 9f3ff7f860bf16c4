// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/packet_encoder.h>

#include <codedmod/kernel.hpp>
#include <codedmod/packet.h>

#include "burst/system_stages.h"
#include "packet/path_run.h"

namespace gr::codedmod
{

class packet_encoder_impl : public burst_encoder<packet_encoder>
{
public:
    explicit packet_encoder_impl(const cm_packet_config &config)
        : block("packet_encoder", stream_of<uint8_t>(), stream_of<gr_complex>()),
          kernel_(cm::create(cm_packet_encoder_create, cm_packet_encoder_destroy, &config))
    {
    }

    void set_code(const std::optional<std::string> &constellation, bool coded,
                  int termination_points, bool reed_solomon) override
    {
        const cm_packet_config config{
            {constellation_or_usual(constellation, coded), coded, termination_points},
            reed_solomon};
        auto kernel = cm::create(cm_packet_encoder_create, cm_packet_encoder_destroy, &config);
        const std::lock_guard lock(kernel_mutex);
        kernel_ = std::move(kernel);
    }

private:
    void describe(cm_burst_header &header) override { cm_packet_describe(kernel_.get(), &header); }

    void encode(const cm_burst_header &header, const uint8_t *payload,
                gr_complex *const *symbols) override
    {
        cm_packet_encode(kernel_.get(), &header, payload, symbols[0]);
    }

    cm::kernel<cm_packet_encoder> kernel_;
};

packet_encoder::sptr packet_encoder::make(const std::optional<std::string> &constellation,
                                          bool coded, int termination_points, bool reed_solomon)
{
    return gnuradio::make_block_sptr<packet_encoder_impl>(cm_packet_config{
        {constellation_or_usual(constellation, coded), coded, termination_points}, reed_solomon});
}

} // namespace gr::codedmod
