// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/isdbt_transmitter.h>

#include "common/stage.h"

namespace gr::codedmod
{

/** A block that feeds slots to an encoder, and writes so many items for each symbol. */
template <typename Interface>
class slot_stage : public stage<Interface, uint8_t, gr_complex>
{
protected:
    using base = stage<Interface, uint8_t, gr_complex>;

    explicit slot_stage(size_t symbol_items) : base(int(symbol_items)), symbol_items_(symbol_items)
    {
    }

    virtual cm_isdbt_encoder *encoder() const = 0;
    virtual bool read_symbol(gr_complex *items) = 0;

private:
    static constexpr size_t slot = CM_ISDBT_PACKET_BYTES;

    size_t needed() const override { return cm_isdbt_encoder_has_output(encoder()) ? 0 : slot; }

    void process(typename base::input &in, typename base::output &out, bool ended) override
    {
        while (out.left >= symbol_items_) {
            in.advance(slot * cm_isdbt_encoder_write(encoder(), in.next, in.left / slot));
            if (ended && in.left < slot)
                cm_isdbt_encoder_finish(encoder());
            if (!read_symbol(out.next))
                return;
            out.advance(symbol_items_);
        }
    }

    const size_t symbol_items_;
};

} // namespace gr::codedmod
