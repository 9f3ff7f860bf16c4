// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/impairments.h>

#include "channel/sample_stage.h"

namespace gr::codedmod
{

class impairments_impl
    : public sample_stage<impairments, cm_channel, cm_channel_write, cm_channel_finish,
                          cm_channel_read, cm_channel_has_output>
{
public:
    impairments_impl(const cm_channel_config &config, uint64_t seed)
        : block("impairments", stream_of<gr_complex>(), stream_of<gr_complex>()),
          sample_stage(cm::create(cm_channel_create, cm_channel_destroy, &config, seed)),
          seed_(seed)
    {
        keep(config);
    }

    void configure(const cm_channel_config &config) override
    {
        change(cm_channel_configure, &config);
        keep(config);
    }

private:
    /** Copies the settings with all that they point to, for a later run. */
    void keep(const cm_channel_config &config)
    {
        const std::lock_guard lock(config_mutex_);
        config_ = config;
        paths_.assign(config.paths, config.paths + config.path_count);
        config_.paths = paths_.data();
    }

    void reset() override
    {
        const std::lock_guard lock(config_mutex_);
        renew_kernel([this](auto &kernel) {
            kernel = cm::create(cm_channel_create, cm_channel_destroy, &config_, seed_);
        });
    }

    const uint64_t seed_;
    std::mutex config_mutex_;
    cm_channel_config config_{};
    std::vector<cm_channel_path> paths_;
};

impairments::sptr impairments::make(const cm_channel_config &config, uint64_t seed)
{
    return gnuradio::make_block_sptr<impairments_impl>(config, seed);
}

} // namespace gr::codedmod
