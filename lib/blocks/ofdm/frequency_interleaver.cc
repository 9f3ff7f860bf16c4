// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/frequency_interleaver.h>

#include <codedmod/frequency_interleaver.h>
#include <codedmod/kernel.hpp>

#include "common/chunked.h"

namespace gr::codedmod
{

class frequency_interleaver_impl : public chunked<frequency_interleaver>
{
public:
    frequency_interleaver_impl(const cm_frequency_interleaver_config &config,
                               cm::kernel<cm_frequency_interleaver> kernel)
        : block("frequency_interleaver", io_signature::make(1, 1, int(config.item_bytes)),
                io_signature::make(1, 1, int(config.item_bytes))),
          kernel_(std::move(kernel))
    {
        set_chunks(config.length, config.length);
    }

private:
    void convert(const void *in, void *out) override
    {
        cm_frequency_interleaver_run(kernel_.get(), in, out);
    }

    cm::kernel<cm_frequency_interleaver> kernel_;
};

frequency_interleaver::sptr frequency_interleaver::make(const std::vector<int32_t> &permutation,
                                                        bool deinterleave, int item_bytes)
{
    const cm_frequency_interleaver_config config{permutation.data(), permutation.size(),
                                                 size_t(item_bytes), deinterleave};
    return gnuradio::make_block_sptr<frequency_interleaver_impl>(
        config,
        cm::create(cm_frequency_interleaver_create, cm_frequency_interleaver_destroy, &config));
}

} // namespace gr::codedmod
