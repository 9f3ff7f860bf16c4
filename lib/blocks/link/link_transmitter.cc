// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/link_transmitter.h>

#include "link/link_source.h"

namespace gr::codedmod
{

class link_transmitter_impl : public link_source<link_transmitter, gr_complex>
{
public:
    explicit link_transmitter_impl(const link_settings &settings)
        : block("link_transmitter", stream_of<uint8_t>(settings.byte_streams()),
                stream_of<gr_complex>(settings.antennas())),
          link_source(settings, CM_LINK_SYMBOL_SAMPLES),
          kernel_(cm_link_transmitter_create, cm_link_transmitter_destroy, settings.get())
    {
    }

private:
    cm_link_packer *packer() const override { return cm_link_transmitter_input(kernel_.get()); }
    bool has_output() override { return cm_link_transmitter_has_output(kernel_.get()); }

    void write(window<gr_complex> &out) override
    {
        cm_link_transmitter_read(kernel_.get(), out.ports().data());
        out.advance(CM_LINK_SYMBOL_SAMPLES);
    }

    void renew_kernel() override { kernel_.renew(); }

    renewable<cm_link_transmitter> kernel_;
};

link_transmitter::sptr link_transmitter::make(const link_settings &settings)
{
    return gnuradio::make_block_sptr<link_transmitter_impl>(settings);
}

} // namespace gr::codedmod
