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

    virtual size_t write_slots(const uint8_t *slots, size_t count) = 0;
    virtual void finish() = 0;
    virtual bool has_symbol() const = 0;
    virtual bool read_symbol(gr_complex *items) = 0;

    /** The multiplexer goes on with a frame's first slot, so the frame in hand is filled up. */
    void resume() override
    {
        uint8_t nothing[slot];
        cm_null_packet(nothing);
        for (; place_; place_ = (place_ + 1) % frame_slots_)
            write_slots(nothing, 1);
    }

    void reset() override { place_ = 0; }

private:
    static constexpr size_t slot = CM_ISDBT_PACKET_BYTES;

    size_t needed() const override { return has_symbol() ? 0 : slot; }

    void process(typename base::input &in, typename base::output &out, bool ended) override
    {
        while (out.left >= symbol_items_) {
            const size_t slots = write_slots(in.next, in.left / slot);
            in.advance(slot * slots);
            place_ = (place_ + slots) % frame_slots_;
            if (ended && in.left < slot)
                finish();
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
