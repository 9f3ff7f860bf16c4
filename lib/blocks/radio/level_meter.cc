// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/level_meter.h>

#include <codedmod/level_meter.h>

#include "common/sink_stage.h"
#include "radio/limits.h"

namespace gr::codedmod
{

class level_meter_impl : public reporting_sink<level_meter, gr_complex>
{
public:
    explicit level_meter_impl(int channels)
        : block("level_meter", stream_of<gr_complex>(channels), stream_of<gr_complex>(0))
    {
        for (int channel = 0; channel < channels; channel++)
            kernels_.emplace_back(cm_level_meter_create, cm_level_meter_destroy);
    }

private:
    void inspect(size_t port, const gr_complex *samples, size_t count) override
    {
        cm_level_meter_write(kernels_[port].get(), samples, count);
    }

    void reset() override
    {
        for (auto &kernel : kernels_)
            kernel.renew();
    }

    void describe(dictionary &figures) const override
    {
        cm_input_level most = cm_level_meter_read(kernels_[0].get());
        for (const auto &kernel : kernels_) {
            const cm_input_level level = cm_level_meter_read(kernel.get());
            most.level_dbfs = std::max(most.level_dbfs, level.level_dbfs);
            most.clipped_share = std::max(most.clipped_share, level.clipped_share);
            most.loudest_dbfs = std::max(most.loudest_dbfs, level.loudest_dbfs);
            most.samples_clipped = std::max(most.samples_clipped, level.samples_clipped);
        }
        figures.set("level_dbfs", most.level_dbfs)
            .set("clipped_share", most.clipped_share)
            .set("loudest_dbfs", most.loudest_dbfs)
            .set("samples_clipped", most.samples_clipped);
    }

    std::vector<renewable<cm_level_meter>> kernels_;
};

level_meter::sptr level_meter::make(int channels)
{
    return gnuradio::make_block_sptr<level_meter_impl>(checked_channels(channels));
}

} // namespace gr::codedmod
