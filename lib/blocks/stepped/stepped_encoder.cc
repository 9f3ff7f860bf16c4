// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/stepped_encoder.h>

#include "burst/system_stages.h"
#include "stepped/settings.h"

namespace gr::codedmod
{

class stepped_encoder_impl : public burst_encoder<stepped_encoder>
{
public:
    explicit stepped_encoder_impl(const cm_stepped_config &config)
        : block("stepped_encoder", stream_of<uint8_t>(), stream_of<gr_complex>()), config_(config),
          kernel_([this] {
              return cm::create(cm_stepped_encoder_create, cm_stepped_encoder_destroy, &config_);
          })
    {
        message_port_register_in(side_); // without a handler: messages wait until there is room
    }

    void set_code(int points, int strength, int length, int modulus, const std::string &side,
                  bool square) override
    {
        const cm_stepped_config config =
            stepped_config(points, strength, length, modulus, side, square);
        const std::lock_guard lock(kernel_mutex);
        cm_error error{};
        cm::check(cm_stepped_encoder_set_config(kernel_.get(), &config, &error), error);
        config_ = config;
    }

private:
    void describe(cm_burst_header &header) override { cm_stepped_describe(kernel_.get(), &header); }

    void encode(const cm_burst_header &header, const uint8_t *payload,
                gr_complex *const *symbols) override
    {
        while (cm_stepped_encoder_has_room(kernel_.get()))
            if (const pmt::pmt_t message = delete_head_nowait(side_))
                queue(pmt::is_pair(message) ? pmt::cdr(message) : message);
            else
                break;
        cm_stepped_encode(kernel_.get(), &header, payload, symbols[0]);
    }

    void queue(const pmt::pmt_t &data)
    {
        size_t count = 0;
        const uint8_t *bytes =
            pmt::is_u8vector(data) ? pmt::u8vector_elements(data, count) : nullptr;
        cm_error error{};
        if (cm_stepped_encoder_queue(kernel_.get(), bytes, count, &error) != CM_OK &&
            complaints_.due())
            d_logger->error("dropped a message: {:s}", error.message);
    }

    void reset() override
    {
        burst_encoder::reset();
        const std::lock_guard lock(kernel_mutex);
        kernel_.renew();
    }

    const pmt::pmt_t side_ = pmt::mp("side");
    cm_stepped_config config_;
    renewable<cm_stepped_encoder> kernel_;
    pacer complaints_;
};

stepped_encoder::sptr stepped_encoder::make(int points, int strength, int length, int modulus,
                                            const std::string &side, bool square)
{
    return gnuradio::make_block_sptr<stepped_encoder_impl>(
        stepped_config(points, strength, length, modulus, side, square));
}

} // namespace gr::codedmod
