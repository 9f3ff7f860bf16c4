// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/stepped_demodulator.h>

#include "burst/system_stages.h"
#include "stepped/settings.h"

namespace gr::codedmod
{

class stepped_demodulator_impl : public burst_demodulator<stepped_demodulator>
{
public:
    stepped_demodulator_impl()
        : block("stepped_demodulator", stream_of<gr_complex>(), stream_of<uint8_t>())
    {
        message_port_register_out(side_);
    }

private:
    static void hear(void *context, const uint8_t *message, size_t bytes)
    {
        auto *self = static_cast<stepped_demodulator_impl *>(context);
        self->message_port_pub(self->side_,
                               pmt::cons(pmt::make_dict(), pmt::init_u8vector(bytes, message)));
    }

    const cm_burst_quality *demodulate(const cm_burst &burst, const gr_complex *const *samples,
                                       uint8_t *payload, dictionary &) override
    {
        const cm_burst_quality *quality = nullptr;
        return cm_stepped_demodulate(kernel_.get(), &burst, samples[0], payload, &quality) == CM_OK
                   ? quality
                   : nullptr;
    }

    void describe(dictionary &figures) const override
    {
        burst_demodulator::describe(figures);
        const cm_stepped_demodulator_status &totals =
            *cm_stepped_demodulator_get_status(kernel_.get());
        describe_counts(figures, totals.counts);
        figures.set("points", totals.config.points)
            .set("square", totals.config.square)
            .set("side_messages_good", totals.side_messages_good)
            .set("side_messages_failed", totals.side_messages_failed);
    }

    void reset() override
    {
        burst_demodulator::reset();
        kernel_.renew();
    }

    const pmt::pmt_t side_ = pmt::mp("side");
    renewable<cm_stepped_demodulator> kernel_{cm_stepped_demodulator_create,
                                              cm_stepped_demodulator_destroy,
                                              cm_stepped_listener{hear, this}};
};

stepped_demodulator::sptr stepped_demodulator::make()
{
    return gnuradio::make_block_sptr<stepped_demodulator_impl>();
}

} // namespace gr::codedmod
