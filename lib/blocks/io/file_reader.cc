// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/kernel.hpp>
#include <gnuradio/codedmod/file_reader.h>

#include "io/file.h"

#include <atomic>
#include <deque>

namespace gr::codedmod
{

class file_reader_impl : public restartable<file_reader>
{
public:
    file_reader_impl(int descriptor, const item_type &type, int channels,
                     const std::vector<extent> &extents, std::string head, bool repeat)
        : block("file_reader", io_signature::make(0, 0, 0),
                io_signature::make(channels, channels, int(type.stream_bytes()))),
          file_(descriptor), type_(type), stride_(type.file_bytes() * channels),
          direct_(type.verbatim() && channels == 1), all_extents_(extents),
          extents_(extents.begin(), extents.end()), head_(std::move(head)), repeat_(repeat),
          staging_(direct_ ? 0 : batch_bytes)
    {
        for (int port = 0; port < channels; port++)
            set_min_output_buffer(port, sample_buffer_items);
    }

    void finish() override { finished_ = true; }
    uint64_t items() const override { return items_; }
    size_t stray_bytes() const override { return stray_bytes_; }
    int error() const override { return error_; }

private:
    static constexpr size_t batch_bytes = 1 << 19;

    void drop_spent_extents()
    {
        while (!extents_.empty() && !extents_.front().second)
            extents_.pop_front();
    }

    /** As read(2), with EAGAIN while a pipe is idle. */
    ssize_t fetch(uint8_t *bytes, size_t count)
    {
        if (head_used_ < head_.size()) {
            count = head_.copy(reinterpret_cast<char *>(bytes), count, head_used_);
            head_used_ += count;
            return ssize_t(count);
        }
        if (all_extents_.empty()) {
            if (wait_for(file_.descriptor(), POLLIN))
                return read(file_.descriptor(), bytes, count);
            errno = EAGAIN;
            return -1;
        }
        drop_spent_extents();
        if (extents_.empty() && repeat_) {
            extents_.assign(all_extents_.begin(), all_extents_.end());
            drop_spent_extents();
        }
        if (extents_.empty())
            return 0;
        auto &[offset, length] = extents_.front();
        const ssize_t got =
            pread(file_.descriptor(), bytes, std::min<uint64_t>(count, length), off_t(offset));
        offset += std::max<ssize_t>(got, 0);
        length -= std::max<ssize_t>(got, 0);
        return got;
    }

    int general_work(int room, gr_vector_int &, gr_vector_const_void_star &,
                     gr_vector_void_star &outputs) override
    {
        int count = 0;
        while (!count)
            count = read_items(room, outputs);
        return count;
    }

    int read_items(int room, gr_vector_void_star &outputs)
    {
        if (finished_ && head_used_ == head_.size())
            return WORK_DONE;
        uint8_t *bytes = direct_ ? static_cast<uint8_t *>(outputs[0]) : staging_.data();
        const size_t held = partial_.size();
        std::copy(partial_.begin(), partial_.end(), bytes);
        const ssize_t got = fetch(bytes + held, std::min(room * stride_, batch_bytes) - held);
        if (got < 0 && (errno == EAGAIN || errno == EINTR))
            return 0;
        if (got <= 0) {
            error_ = got ? errno : 0;
            stray_bytes_ = held;
            return WORK_DONE;
        }
        const size_t count = (held + got) / stride_;
        partial_.assign(bytes + count * stride_, bytes + held + got);
        for (size_t i = 0; !direct_ && i < outputs.size(); i++)
            cm_samples_decode(&*type_.format, bytes + i * type_.file_bytes(), stride_,
                              static_cast<gr_complex *>(outputs[i]), count);
        items_ += count;
        return int(count);
    }

    /** Extents are read again. A pipe goes on with what has come since. */
    void reset() override
    {
        if (!all_extents_.empty())
            head_used_ = 0;
        extents_.assign(all_extents_.begin(), all_extents_.end());
        partial_.clear();
        finished_ = false;
        items_ = 0;
        stray_bytes_ = 0;
        error_ = 0;
    }

    const open_file file_;
    const item_type type_;
    const size_t stride_;
    const bool direct_; // reads straight into the output buffer
    const std::vector<extent> all_extents_;
    std::deque<extent> extents_; // still to read
    const std::string head_;
    const bool repeat_;
    size_t head_used_ = 0;
    std::vector<uint8_t> staging_;
    std::vector<uint8_t> partial_; // of a sample that a read cut
    std::atomic<bool> finished_ = false;
    std::atomic<uint64_t> items_ = 0;
    std::atomic<size_t> stray_bytes_ = 0;
    std::atomic<int> error_ = 0;
};

file_reader::sptr file_reader::make(int descriptor, const std::string &datatype, int channels,
                                    const std::vector<extent> &extents, const std::string &head,
                                    bool repeat)
{
    const item_type type(datatype);
    if (channels < 1 || channels > (type.format ? 64 : 1))
        throw cm::parameter_error("channels",
                                  "channels must be 1 to 64 for samples, and 1 for bytes");
    return gnuradio::make_block_sptr<file_reader_impl>(descriptor, type, channels, extents, head,
                                                       repeat);
}

} // namespace gr::codedmod
