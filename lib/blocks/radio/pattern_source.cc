// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/pattern_source.h>

#include <codedmod/pattern.h>
#include <codedmod/stream.h>

#include "common/stream.h"

#include <atomic>

namespace gr::codedmod
{

class pattern_source_impl : public restartable<pattern_source>
{
public:
    pattern_source_impl(int block_bytes, bool transport_stream)
        : block("pattern_source", stream_of<uint8_t>(0), stream_of<uint8_t>()),
          kernel_(cm_pattern_source_create, cm_pattern_source_destroy, size_t(block_bytes),
                  transport_stream)
    {
        set_output_multiple(transport_stream ? CM_TRANSPORT_PACKET_BYTES : 1);
    }

    void finish() override { finished_ = true; }
    uint64_t items() const override { return items_; }

private:
    int general_work(int room, gr_vector_int &, gr_vector_const_void_star &,
                     gr_vector_void_star &outputs) override
    {
        if (finished_)
            return WORK_DONE;
        cm_pattern_source_read(kernel_.get(), static_cast<uint8_t *>(outputs[0]), size_t(room));
        items_ += room;
        return room;
    }

    void reset() override
    {
        kernel_.renew();
        finished_ = false;
        items_ = 0;
    }

    renewable<cm_pattern_source> kernel_;
    std::atomic<bool> finished_ = false;
    std::atomic<uint64_t> items_ = 0;
};

pattern_source::sptr pattern_source::make(int block_bytes, bool transport_stream)
{
    return gnuradio::make_block_sptr<pattern_source_impl>(block_bytes, transport_stream);
}

} // namespace gr::codedmod
