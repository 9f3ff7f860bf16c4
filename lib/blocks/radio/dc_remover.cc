// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/dc_remover.h>

#include <codedmod/dc_remover.h>

#include "common/stream.h"

namespace gr::codedmod
{

class dc_remover_impl : public restartable<dc_remover>
{
public:
    dc_remover_impl() : sync_block("dc_remover", stream_of<gr_complex>(), stream_of<gr_complex>())
    {
        enlarge_outputs(*this);
    }

private:
    int work(int count, gr_vector_const_void_star &inputs, gr_vector_void_star &outputs) override
    {
        cm_dc_remover_run(kernel_.get(), static_cast<const gr_complex *>(inputs[0]),
                          static_cast<gr_complex *>(outputs[0]), count);
        return count;
    }

    void reset() override { kernel_.renew(); }

    renewable<cm_dc_remover> kernel_{cm_dc_remover_create, cm_dc_remover_destroy};
};

dc_remover::sptr dc_remover::make()
{
    return gnuradio::make_block_sptr<dc_remover_impl>();
}

} // namespace gr::codedmod
