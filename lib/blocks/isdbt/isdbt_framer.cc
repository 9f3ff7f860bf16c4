// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/isdbt_framer.h>

#include <codedmod/isdbt_transmitter.h>

#include "common/chunked.h"

#include <atomic>

namespace gr::codedmod
{

class isdbt_framer_impl : public chunked<isdbt_framer>
{
public:
    isdbt_framer_impl(const isdbt_settings &settings, bool alarm)
        : block("isdbt_framer", stream_of<gr_complex>(), stream_of<gr_complex>()),
          kernel_(cm_isdbt_framer_create, cm_isdbt_framer_destroy, settings.get()), alarm_(alarm)
    {
        set_chunks(settings.shape().cells, settings.shape().layout.carriers);
    }

    void set_alarm(bool alarm) override { alarm_ = alarm; }

private:
    void convert(const void *in, void *out) override
    {
        cm_isdbt_framer_set_alarm(kernel_.get(), alarm_);
        cm_isdbt_framer_run(kernel_.get(), static_cast<const gr_complex *>(in),
                            static_cast<gr_complex *>(out));
    }

    /** As the encoder does. */
    void resume() override { reset(); }

    void reset() override { kernel_.renew(); }

    renewable<cm_isdbt_framer> kernel_;
    std::atomic<bool> alarm_;
};

isdbt_framer::sptr isdbt_framer::make(const isdbt_settings &settings, bool alarm)
{
    return gnuradio::make_block_sptr<isdbt_framer_impl>(settings, alarm);
}

} // namespace gr::codedmod
