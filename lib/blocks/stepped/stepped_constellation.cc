// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/stepped_constellation.h>

#include "stepped/settings.h"

#include <numeric>

namespace gr::codedmod
{

class stepped_constellation_impl : public digital::constellation
{
public:
    stepped_constellation_impl(const std::vector<gr_complex> &all,
                               cm::kernel<cm_stepped_constellation> kernel)
        : constellation(all, {}, 4, 1, NO_NORMALIZATION), kernel_(std::move(kernel))
    {
    }

    unsigned decision_maker(const gr_complex *sample) override
    {
        uint16_t label = 0;
        cm_stepped_decide(kernel_.get(), sample, 1, &label);
        return label;
    }

private:
    cm::kernel<cm_stepped_constellation> kernel_;
};

digital::constellation_sptr stepped_constellation(int points, bool square)
{
    auto kernel = constellation_kernel(points, square);
    std::vector<gr_complex> all(points);
    std::vector<uint16_t> labels(points);
    std::iota(labels.begin(), labels.end(), 0);
    cm_stepped_map(kernel.get(), labels.data(), labels.size(), all.data());
    return std::make_shared<stepped_constellation_impl>(all, std::move(kernel));
}

} // namespace gr::codedmod
