// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/diversity_encoder.h>

#include <codedmod/kernel.hpp>

#include "burst/system_stages.h"

namespace gr::codedmod
{

class diversity_encoder_impl : public burst_encoder<diversity_encoder>
{
public:
    diversity_encoder_impl(const diversity_code &code, int buffer_symbols, int guard_symbols)
        : block("diversity_encoder", stream_of<uint8_t>(),
                stream_of<gr_complex>(guard_symbols ? 1 : code.antennas())),
          antennas_(code.antennas()), buffer_symbols_(buffer_symbols),
          guard_symbols_(guard_symbols), kernel_(create(code))
    {
    }

    void set_code(const diversity_code &code) override
    {
        if (code.antennas() != antennas_)
            throw cm::parameter_error("code", "code must be for " + std::to_string(antennas_) +
                                                  " antennas");
        auto kernel = create(code);
        const std::lock_guard lock(kernel_mutex);
        kernel_ = std::move(kernel);
    }

private:
    cm::kernel<cm_diversity_encoder> create(const diversity_code &code) const
    {
        return cm::create(cm_diversity_encoder_create_guarded, cm_diversity_encoder_destroy,
                          &code.get(), buffer_symbols_, guard_symbols_);
    }

    void describe(cm_burst_header &header) override
    {
        cm_diversity_describe(kernel_.get(), &header);
    }

    void encode(const cm_burst_header &header, const uint8_t *payload,
                gr_complex *const *symbols) override
    {
        cm_diversity_encode(kernel_.get(), &header, payload, symbols);
    }

    const int antennas_, buffer_symbols_, guard_symbols_;
    cm::kernel<cm_diversity_encoder> kernel_;
};

diversity_encoder::sptr diversity_encoder::make(const diversity_code &code, int buffer_symbols,
                                                int guard_symbols)
{
    return gnuradio::make_block_sptr<diversity_encoder_impl>(code, buffer_symbols, guard_symbols);
}

} // namespace gr::codedmod
