// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/stepped_converter.h>

#include "common/stream.h"
#include "stepped/settings.h"

namespace gr::codedmod
{

class stepped_converter_impl : public stepped_converter
{
public:
    stepped_converter_impl(int points, bool to_square)
        : sync_block("stepped_converter", stream_of<gr_complex>(), stream_of<gr_complex>()),
          from_(constellation_kernel(points, !to_square)),
          to_(constellation_kernel(points, to_square))
    {
    }

private:
    int work(int count, gr_vector_const_void_star &inputs, gr_vector_void_star &outputs) override
    {
        cm_stepped_convert(from_.get(), to_.get(), static_cast<const gr_complex *>(inputs[0]),
                           count, static_cast<gr_complex *>(outputs[0]));
        return count;
    }

    cm::kernel<cm_stepped_constellation> from_, to_;
};

stepped_converter::sptr stepped_converter::make(int points, bool to_square)
{
    return gnuradio::make_block_sptr<stepped_converter_impl>(points, to_square);
}

} // namespace gr::codedmod
