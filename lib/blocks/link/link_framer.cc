// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/link_framer.h>

#include <codedmod/kernel.hpp>

#include "common/stage.h"
#include "link/service_tag.h"

namespace gr::codedmod
{

class link_framer_impl : public stage<link_framer, gr_complex, gr_complex>
{
public:
    link_framer_impl()
        : block("link_framer", stream_of<gr_complex>(), stream_of<gr_complex>()), stage(head_items),
          kernel_(cm::create(cm_link_framer_create, cm_link_framer_destroy))
    {
    }

private:
    static constexpr size_t head_items = CM_LINK_HEAD_SYMBOLS * CM_LINK_CARRIERS;

    size_t needed() const override { return CM_LINK_CARRIERS; }

    void process(input &in, output &out, bool) override
    {
        while (in.left >= CM_LINK_CARRIERS && out.left >= head_items) {
            if (symbols_left_) {
                cm_link_framer_symbol(kernel_.get(), in.advance(CM_LINK_CARRIERS),
                                      out.advance(CM_LINK_CARRIERS));
                symbols_left_--;
            } else if (const auto tag = skip_to_tag(in, link_frame_key())) {
                const cm_link_service service = service_from(*tag);
                add_item_tag(0, out.offset, link_frame_key(), *tag);
                cm_link_framer_head(kernel_.get(), &service, out.advance(head_items));
                symbols_left_ = CM_LINK_PAYLOAD_SYMBOLS;
            }
        }
    }

    cm::kernel<cm_link_framer> kernel_;
    int symbols_left_ = 0;
};

link_framer::sptr link_framer::make()
{
    return gnuradio::make_block_sptr<link_framer_impl>();
}

} // namespace gr::codedmod
