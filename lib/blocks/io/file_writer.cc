// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/file_writer.h>

#include "io/file.h"

#include <atomic>
#include <utility>

namespace gr::codedmod
{

class file_writer_impl : public file_writer
{
public:
    file_writer_impl(int descriptor, const item_type &type, bool truncate, bool dispensable)
        : block("file_writer", io_signature::make(1, 1, int(type.stream_bytes())),
                io_signature::make(0, 0, 0)),
          file_(descriptor), type_(type),
          staging_(type.verbatim() ? 0 : batch_items * type.file_bytes()), truncate_(truncate),
          dispensable_(dispensable)
    {
    }

    uint64_t items() const override { return bytes_ / type_.file_bytes(); }
    uint64_t clipped() const override { return clipped_; }
    int error() const override { return error_; }
    bool ended() const override { return ended_; }

    bool start() override
    {
        ended_ = false;
        return true;
    }

    bool stop() override
    {
        ended_ = true;
        return true;
    }

private:
    static constexpr size_t batch_items = 1 << 16;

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
                file_.ready(POLLOUT);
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
        const size_t count = std::min<size_t>(available[0], batch_items);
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
    std::atomic<uint64_t> bytes_ = 0;
    std::atomic<uint64_t> clipped_ = 0;
    std::atomic<int> error_ = 0;
    std::atomic<bool> ended_ = false;
};

file_writer::sptr file_writer::make(int descriptor, const std::string &datatype, bool truncate,
                                    bool dispensable)
{
    const item_type type(datatype);
    if (type.format && !cm_samples_can_encode(&*type.format))
        throw std::invalid_argument(
            "datatype must be bytes, cf32 (cf32_le), cs16 (ci16_le), cs8 (ci8) or sc16q11");
    return gnuradio::make_block_sptr<file_writer_impl>(descriptor, type, truncate, dispensable);
}

} // namespace gr::codedmod
