// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/scrambler.h>

#include <codedmod/scrambler.h>

#include "common/stream.h"

namespace gr::codedmod
{

class scrambler_impl : public restartable<scrambler>
{
public:
    explicit scrambler_impl(int period_bytes)
        : block("scrambler", stream_of<uint8_t>(), stream_of<uint8_t>()),
          kernel_(cm_scrambler_create, cm_scrambler_destroy, size_t(period_bytes))
    {
    }

private:
    int general_work(int count, gr_vector_int &, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &outputs) override
    {
        cm_scrambler_run(kernel_.get(), static_cast<const uint8_t *>(inputs[0]),
                         static_cast<uint8_t *>(outputs[0]), count);
        consume_each(count);
        return count;
    }

    /** So that scrambler and descrambler are in step again. */
    void resume() override { reset(); }

    void reset() override { kernel_.renew(); }

    renewable<cm_scrambler> kernel_;
};

scrambler::sptr scrambler::make(int period_bytes)
{
    return gnuradio::make_block_sptr<scrambler_impl>(period_bytes);
}

} // namespace gr::codedmod
