// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/diversity_mapper.h>

#include "common/chunked.h"

namespace gr::codedmod
{

class diversity_mapper_impl : public chunked<diversity_mapper>
{
public:
    explicit diversity_mapper_impl(const diversity_code &code)
        : block("diversity_mapper", stream_of<uint8_t>(), stream_of<gr_complex>()), code_(code)
    {
        set_chunks(1, code.antennas());
    }

private:
    void convert(const void *in, void *out) override
    {
        cm_diversity_map(&code_.get(), static_cast<const uint8_t *>(in), 1,
                         static_cast<gr_complex *>(out));
    }

    const diversity_code code_;
};

diversity_mapper::sptr diversity_mapper::make(const diversity_code &code)
{
    return gnuradio::make_block_sptr<diversity_mapper_impl>(code);
}

} // namespace gr::codedmod
