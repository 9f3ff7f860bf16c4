// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/kernel.hpp>
#include <gnuradio/codedmod/link_framer.h>

#include "common/stage.h"
#include "link/service_tag.h"

namespace gr::codedmod
{

class link_framer_impl : public stage<link_framer, gr_complex, gr_complex>
{
public:
    explicit link_framer_impl(int antennas)
        : block("link_framer", stream_of<gr_complex>(), stream_of<gr_complex>(antennas)),
          stage(head_items)
    {
    }

private:
    static constexpr size_t head_items = CM_LINK_HEAD_SYMBOLS * CM_LINK_CARRIERS;

    size_t needed() const override { return symbols_left_ ? symbol_points_ : 1; }

    void process(input &in, output &out, bool) override
    {
        while (in.left >= needed() && out.left >= head_items) {
            if (symbols_left_) {
                cm_link_framer_symbol(kernel_.get(), in.advance(symbol_points_),
                                      out.ports().data());
                out.advance(CM_LINK_CARRIERS);
                symbols_left_--;
            } else if (const auto tag = skip_to_tag(in, link_frame_key())) {
                write_head(service_from(*tag), out);
            }
        }
    }

    void write_head(const cm_link_service &service, output &out)
    {
        if (service.layout.antennas != out.starts.size())
            throw cm::parameter_error("antennas", "antennas must be the same as the packer's");
        add_item_tag(0, out.offset, link_frame_key(), to_tag(service));
        cm_link_framer_head(kernel_.get(), &service, out.ports().data());
        out.advance(head_items);
        symbol_points_ = cm_link_shape_of(&service.layout).symbol_points;
        symbols_left_ = CM_LINK_PAYLOAD_SYMBOLS;
    }

    void resume() override { symbols_left_ = 0; }

    void reset() override
    {
        kernel_.renew();
        resume();
    }

    renewable<cm_link_framer> kernel_{cm_link_framer_create, cm_link_framer_destroy};
    size_t symbol_points_ = 0;
    int symbols_left_ = 0;
};

link_framer::sptr link_framer::make(int antennas)
{
    if (antennas < 1 || antennas > CM_LINK_MAX_ANTENNAS)
        throw cm::parameter_error("antennas", "antennas must be 1 or 2");
    return gnuradio::make_block_sptr<link_framer_impl>(antennas);
}

} // namespace gr::codedmod
