// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/kernel.hpp>
#include <gnuradio/codedmod/burst_packer.h>

#include "burst/burst_tags.h"
#include "common/intake.h"
#include "common/pdu_queue.h"
#include "common/reporting_stage.h"

namespace gr::codedmod
{

/** Always has room for the longest payload. */
template <typename Base>
class packing : public Base
{
protected:
    explicit packing(bool live)
    {
        this->set_output_multiple(CM_BURST_MAX_PAYLOAD_BYTES);
        enlarge_outputs(*this, (live ? 2L : 4L) * CM_BURST_MAX_PAYLOAD_BYTES);
    }

    /** Returns the payload's length. */
    size_t pack(const cm_piece *piece, const uint8_t *data, size_t count, uint8_t *payload,
                uint64_t offset)
    {
        const cm_burst_header header = cm_burst_pack(packer_.get(), piece, data, count, payload);
        dictionary tag;
        describe_packing(tag, header);
        if (piece && piece->live)
            tag.set("live", true);
        this->add_item_tag(0, offset, burst_key(), tag.entries());
        this->add_item_tag(0, offset, pmt::mp("packet_len"), pmt::from_long(long(header.bytes)));
        return header.bytes;
    }

    void reset() override { packer_.renew(); }

private:
    renewable<cm_burst_packer> packer_{cm_burst_packer_create, cm_burst_packer_destroy};
};

/** Tags cost more the more of them a buffer holds, so a call writes only so many packets. */
constexpr int packets_per_call = 64;

/** The splitter's value for a rate that may be 0, for unknown. */
static double splitter_bit_rate(double bit_rate)
{
    if (!(bit_rate >= 0))
        throw cm::parameter_error("bit_rate", "bit_rate must be 0 or more");
    return bit_rate > 0 ? bit_rate : HUGE_VAL;
}

class burst_packer_impl : public packing<reporting_stage<burst_packer, uint8_t, uint8_t>>
{
public:
    explicit burst_packer_impl(const cm_splitter_config &config)
        : block("burst_packer", stream_of<uint8_t>(), stream_of<uint8_t>()), packing(config.live),
          live_(config.live), splitter_(cm_splitter_create_with, cm_splitter_destroy, config),
          bit_rate_(config.bit_rate)
    {
    }

    void set_bit_rate(double bit_rate) override { bit_rate_ = splitter_bit_rate(bit_rate); }

private:
    using clock = std::chrono::steady_clock;

    /** Bytes wait this long for more to fill their packet: too short for a person to notice. */
    static constexpr auto patience = std::chrono::milliseconds(10);

    /** Live data may leave because time has passed, so the block must be called without input. */
    bool is_waiting() const override
    {
        return live_ && (unseen_input_ || cm_splitter_holds_data(splitter_.get()));
    }

    size_t needed() const override { return !is_waiting(); }

    void process(input &in, output &out, bool ended) override
    {
        const clock::time_point now = clock::now();
        unseen_input_ = in.left;
        cm_splitter_set_bit_rate(splitter_.get(), bit_rate_);
        for (int packets = 0; packets < packets_per_call && out.left >= CM_BURST_MAX_PAYLOAD_BYTES;
             packets++) {
            if (!cm_splitter_filled_bytes(splitter_.get()))
                piece_begun_ = now;
            in.advance(cm_splitter_write(splitter_.get(), in.next, in.left));
            if (ended && !in.left)
                cm_splitter_finish(splitter_.get());
            if (live_)
                keep_time(now, !packets);
            cm_piece piece;
            const uint8_t *data = cm_splitter_read(splitter_.get(), &piece);
            if (!data)
                break;
            if (piece.last)
                require_packets(intake());
            out.advance(pack(&piece, data, piece.length, out.next, out.offset));
        }
        warnings_.check(*d_logger, intake());
    }

    /** A short packet costs a whole head, so it goes only when no other waits for the encoder. */
    void keep_time(clock::time_point now, bool may_flush)
    {
        const clock::time_point before = last_call_.value_or(now);
        last_call_ = now;
        cm_splitter_advance(splitter_.get(), std::chrono::duration<double>(now - before).count());
        if (may_flush && cm_splitter_filled_bytes(splitter_.get()) &&
            now - piece_begun_ >= patience && output_is_empty(*this))
            cm_splitter_flush(splitter_.get());
    }

    const cm_splitter_status &intake() const { return *cm_splitter_get_status(splitter_.get()); }

    void describe(dictionary &figures) const override
    {
        cm_splitter_status status = intake();
        status.bit_rate = bit_rate_; // the splitter learns a new one only with the next data
        describe_intake(figures, status, 0);
    }

    void reset() override
    {
        packing::reset();
        splitter_.renew();
        warnings_ = {};
        resume();
    }

    void resume() override { last_call_.reset(); }

    const bool live_;
    renewable<cm_splitter> splitter_;
    std::atomic<double> bit_rate_;
    intake_warnings warnings_;
    bool unseen_input_ = false; // the last call took some, which the aligner may still hold
    std::optional<clock::time_point> last_call_;
    clock::time_point piece_begun_;
};

burst_packer::sptr burst_packer::make(int packet_bytes, bool transport_stream, bool live,
                                      double bit_rate, std::optional<uint32_t> stream_seed)
{
    if (packet_bytes < 1 || packet_bytes > CM_BURST_MAX_DATA_BYTES)
        throw cm::parameter_error("packet_bytes", "packet_bytes must be 1 to 65535");
    cm_splitter_config config{};
    config.piece_bytes = size_t(packet_bytes);
    config.transport_stream = transport_stream;
    config.live = live;
    config.stream_seed = stream_seed_or_random(stream_seed);
    config.bit_rate = splitter_bit_rate(bit_rate);
    return gnuradio::make_block_sptr<burst_packer_impl>(config);
}

/** A block without stream inputs is no `stage`. */
class burst_pdu_source : public restartable<burst_pdu_packer>
{
protected:
    explicit burst_pdu_source(int) {}

    virtual size_t next_payload(uint8_t *payload) = 0;

    int general_work(int, gr_vector_int &, gr_vector_const_void_star &,
                     gr_vector_void_star &outputs) override
    {
        return int(next_payload(static_cast<uint8_t *>(outputs[0])));
    }
};

class burst_pdu_packer_impl : public packing<reporting<burst_pdu_source>>
{
public:
    burst_pdu_packer_impl(bool live, size_t max_packet_bytes)
        : block("burst_pdu_packer", stream_of<uint8_t>(0), stream_of<uint8_t>()), packing(live),
          queue_(*this, d_logger, "pdus", live ? live_limit_bytes : pdu_queue::batch_limit_bytes,
                 max_packet_bytes)
    {
    }

private:
    /** About a second of `packet` at 1 Msample/s. */
    static constexpr size_t live_limit_bytes = 1 << 18;

    size_t next_payload(uint8_t *payload) override
    {
        queue_.collect();
        if (queue_.empty())
            return 0;
        size_t count = 0;
        const uint8_t *bytes = queue_.front(count);
        const size_t length = pack(nullptr, bytes, count, payload, nitems_written(0));
        queue_.pop();
        return length;
    }

    void describe(dictionary &figures) const override
    {
        describe_intake(figures, cm_splitter_status{}, queue_.dropped());
    }

    void reset() override
    {
        packing::reset();
        queue_.reset_count();
    }

    pdu_queue queue_;
};

burst_pdu_packer::sptr burst_pdu_packer::make(bool live, int max_packet_bytes)
{
    if (max_packet_bytes < 1 || max_packet_bytes > CM_BURST_MAX_DATA_BYTES)
        throw cm::parameter_error("max_packet_bytes", "max_packet_bytes must be 1 to 65535");
    return gnuradio::make_block_sptr<burst_pdu_packer_impl>(live, max_packet_bytes);
}

} // namespace gr::codedmod
