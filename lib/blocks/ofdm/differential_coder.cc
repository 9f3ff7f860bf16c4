// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/differential_coder.h>

#include <codedmod/differential.h>

#include "common/chunked.h"

namespace gr::codedmod
{

class differential_coder_impl : public chunked<differential_coder>
{
public:
    differential_coder_impl(int carriers, bool decode)
        : block("differential_coder", stream_of<gr_complex>(), stream_of<gr_complex>()),
          kernel_(cm_differential_create, cm_differential_destroy, size_t(carriers)),
          run_(decode ? cm_differential_decode : cm_differential_encode)
    {
        set_chunks(carriers, carriers);
    }

private:
    void convert(const void *in, void *out) override
    {
        run_(kernel_.get(), static_cast<const gr_complex *>(in), static_cast<gr_complex *>(out));
    }

    void reset() override { kernel_.renew(); }

    renewable<cm_differential> kernel_;
    decltype(&cm_differential_encode) run_;
};

differential_coder::sptr differential_coder::make(int carriers, bool decode)
{
    return gnuradio::make_block_sptr<differential_coder_impl>(carriers, decode);
}

} // namespace gr::codedmod
