// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/kernel.hpp>
#include <gnuradio/codedmod/file_writer.h>

#include "io/file.h"

#include <atomic>
#include <thread>
#include <utility>

namespace gr::codedmod
{

class file_writer_impl : public file_writer
{
public:
    file_writer_impl(int descriptor, const item_type &type, bool truncate, bool dispensable,
                     double live_rate)
        : block("file_writer", io_signature::make(1, 1, int(type.stream_bytes())),
                io_signature::make(0, 0, 0)),
          file_(descriptor, live_rate == 0), type_(type),
          staging_(type.verbatim() ? 0 : batch_items * type.file_bytes()), truncate_(truncate),
          dispensable_(dispensable), live_rate_(live_rate)
    {
    }

    uint64_t items() const override { return bytes_ / type_.file_bytes(); }
    uint64_t clipped() const override { return clipped_; }
    int error() const override { return error_; }
    bool ended() const override { return ended_; }

    bool start() override
    {
        ended_ = false;
        due_ = clock::now() - head_start;
        return true;
    }

    bool stop() override
    {
        ended_ = true;
        return true;
    }

private:
    using clock = std::chrono::steady_clock;

    static constexpr size_t batch_items = 1 << 16;

    /** A radio's own program must be able to fill its buffers, and its clock may be fast. */
    static constexpr auto head_start = std::chrono::milliseconds(100);
    static constexpr double fastest_clock = 1.001;

    /** A live batch is at most so long, to keep the stream smooth. */
    static constexpr double live_batch_s = 0.002;

    /** Waits until some of the items are due, and returns how many. */
    size_t keep_pace(size_t count)
    {
        count = size_t(std::clamp(live_rate_ * live_batch_s, 1.0, double(count)));
        std::this_thread::sleep_until(due_);
        due_ += std::chrono::duration_cast<clock::duration>(
            std::chrono::duration<double>(double(count) / (live_rate_ * fastest_clock)));
        return count;
    }

    bool write_all(const uint8_t *bytes, size_t count)
    {
        if (count && std::exchange(truncate_, false) && ftruncate(file_.descriptor(), 0) != 0) {
            error_ = errno;
            return false;
        }
        while (count) {
            const ssize_t written = write(file_.descriptor(), bytes, count);
            if (written >= 0) {
                bytes += written;
                count -= written;
                bytes_ += written;
            } else if (errno == EAGAIN || errno == EINTR) {
                wait_for(file_.descriptor(), POLLOUT);
            } else {
                error_ = errno;
                return false;
            }
        }
        return true;
    }

    int general_work(int, gr_vector_int &available, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &) override
    {
        size_t count = std::min<size_t>(available[0], batch_items);
        if (live_rate_ > 0)
            count = keep_pace(count);
        const auto *bytes = static_cast<const uint8_t *>(inputs[0]);
        if (error_ && dispensable_) {
            consume_each(available[0]);
            return available[0];
        }
        if (!type_.verbatim()) {
            clipped_ += cm_samples_encode(
                &*type_.format, static_cast<const gr_complex *>(inputs[0]), staging_.data(), count);
            bytes = staging_.data();
        }
        if (!write_all(bytes, count * type_.file_bytes()) && !dispensable_)
            return WORK_DONE;
        consume_each(int(count));
        return int(count);
    }

    const open_file file_;
    const item_type type_;
    std::vector<uint8_t> staging_;
    bool truncate_;
    const bool dispensable_;
    const double live_rate_;
    clock::time_point due_;
    std::atomic<uint64_t> bytes_ = 0;
    std::atomic<uint64_t> clipped_ = 0;
    std::atomic<int> error_ = 0;
    std::atomic<bool> ended_ = false;
};

file_writer::sptr file_writer::make(int descriptor, const std::string &datatype, bool truncate,
                                    bool dispensable, double live_rate)
{
    if (!(live_rate == 0 || (live_rate >= 1 && live_rate <= 1e12)))
        throw cm::parameter_error("live_rate", "live_rate must be 0, or 1 to 1e12");
    const item_type type(datatype);
    if (type.format && !cm_samples_can_encode(&*type.format))
        throw cm::parameter_error(
            "datatype",
            "datatype must be bytes, cf32 (cf32_le), cs16 (ci16_le), cs8 (ci8) or sc16q11");
    return gnuradio::make_block_sptr<file_writer_impl>(descriptor, type, truncate, dispensable,
                                                       live_rate);
}

} // namespace gr::codedmod
