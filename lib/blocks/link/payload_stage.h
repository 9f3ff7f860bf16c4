// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "common/stage.h"
#include "link/service_tag.h"

namespace gr::codedmod
{

/** A stage that takes whole payloads, with their "link_frame" and "verdict" tags. */
template <typename Stage>
class payload_stage : public Stage
{
protected:
    using Stage::Stage;

    /** Takes input, and returns the frame once it is complete. */
    const cm_link_frame *gather(typename Stage::input &in)
    {
        if (!length_) {
            const auto tag = this->skip_to_tag(in, link_frame_key());
            if (!tag)
                return nullptr;
            frame_->service = service_from(*tag);
            length_ = link_payload_bytes(frame_->service);
            std::fill(std::begin(frame_->verdicts), std::end(frame_->verdicts), CM_CLEAN);
        }
        const size_t count = std::min(length_ - filled_, in.left);
        std::vector<tag_t> tags;
        this->get_tags_in_range(tags, 0, in.offset, in.offset + count, pmt::mp("verdict"));
        for (const tag_t &tag : tags)
            frame_->verdicts[block_at(filled_ + tag.offset - in.offset)] =
                cm_verdict(std::clamp<long>(pmt::to_long(tag.value), CM_CLEAN, CM_FAILED));
        std::copy_n(in.advance(count), count, frame_->payload + filled_);
        if ((filled_ += count) < length_)
            return nullptr;
        filled_ = length_ = 0;
        return frame_.get();
    }

    void resume() override { filled_ = length_ = 0; }
    void reset() override { filled_ = length_ = 0; }

private:
    size_t block_at(size_t byte) const
    {
        const cm_link_shape shape = cm_link_shape_of(&frame_->service.layout);
        if (byte < shape.bytes[0])
            return byte * shape.blocks[0] / shape.bytes[0];
        return shape.blocks[0] + (byte - shape.bytes[0]) * shape.blocks[1] / shape.bytes[1];
    }

    std::unique_ptr<cm_link_frame> frame_ = std::make_unique<cm_link_frame>();
    size_t length_ = 0;
    size_t filled_ = 0;
};

} // namespace gr::codedmod
