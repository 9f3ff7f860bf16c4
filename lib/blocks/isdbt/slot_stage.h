// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/isdbt_transmitter.h>
#include <codedmod/stream.h>

#include "common/stage.h"

namespace gr::codedmod
{

/** A block that feeds slots to an encoder, and writes so many items for each symbol. */
template <typename Interface>
class slot_stage : public stage<Interface, uint8_t, gr_complex>
{
protected:
    using base = stage<Interface, uint8_t, gr_complex>;

    slot_stage(size_t symbol_items, size_t frame_slots)
        : base(int(symbol_items)), symbol_items_(symbol_items), frame_slots_(frame_slots)
    {
    }

    virtual cm_isdbt_encoder *encoder() const = 0;
    virtual bool read_symbol(gr_complex *items) = 0;

    /** The multiplexer goes on with a frame's first slot, so the frame in hand is filled up. */
    void resume() override
    {
        uint8_t nothing[slot];
        cm_null_packet(nothing);
        for (; place_; place_ = (place_ + 1) % frame_slots_)
            cm_isdbt_encoder_write(encoder(), nothing, 1);
    }

    void reset() override { place_ = 0; }

private:
    static constexpr size_t slot = CM_ISDBT_PACKET_BYTES;

    size_t needed() const override { return cm_isdbt_encoder_has_output(encoder()) ? 0 : slot; }

    void process(typename base::input &in, typename base::output &out, bool ended) override
    {
        while (out.left >= symbol_items_) {
            const size_t slots = cm_isdbt_encoder_write(encoder(), in.next, in.left / slot);
            in.advance(slot * slots);
            place_ = (place_ + slots) % frame_slots_;
            if (ended && in.left < slot)
                cm_isdbt_encoder_finish(encoder());
            if (!read_symbol(out.next))
                return;
            out.advance(symbol_items_);
        }
    }

    const size_t symbol_items_;
    const size_t frame_slots_;
    size_t place_ = 0; // of the next slot in its frame
};

} // namespace gr::codedmod
