// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/time_interleaver.h>

#include <codedmod/kernel.hpp>
#include <codedmod/time_interleaver.h>

#include "common/chunked.h"

namespace gr::codedmod
{

class time_interleaver_impl : public chunked<time_interleaver>
{
public:
    time_interleaver_impl(const std::vector<int32_t> &delays, unsigned word_bits,
                          const io_signature::sptr &items)
        : block("time_interleaver", items, items), kernel_([=] {
              const cm_time_interleaver_config config{delays.data(), delays.size(), word_bits};
              return cm::create(cm_time_interleaver_create, cm_time_interleaver_destroy, &config);
          }),
          memory_bytes_(cm_time_interleaver_memory_bytes(kernel_.get()))
    {
        set_chunks(delays.size(), delays.size());
    }

    size_t memory_bytes() const override { return memory_bytes_; }

private:
    void convert(const void *in, void *out) override
    {
        cm_time_interleaver_run(kernel_.get(), in, out);
    }

    void reset() override { kernel_.renew(); }

    renewable<cm_time_interleaver> kernel_;
    const size_t memory_bytes_;
};

time_interleaver::sptr time_interleaver::make(const std::vector<int32_t> &delays, int word_bits)
{
    return gnuradio::make_block_sptr<time_interleaver_impl>(
        delays, unsigned(word_bits), io_signature::make(1, 1, std::clamp(word_bits / 8, 2, 8)));
}

} // namespace gr::codedmod
