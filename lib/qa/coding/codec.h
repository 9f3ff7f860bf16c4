// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/testing.h"

#include <codedmod/multilevel.h>

namespace qa
{

constexpr const char *classic_levels = "3*rs(40,30) rs(120,110)";

/** A multilevel codec that works on vectors. */
struct codec {
    struct result {
        bytes data;
        cm_verdict verdict;
    };

    explicit codec(const char *constellation = "qpsk", const char *levels = classic_levels,
                   cm_erasure_mode erasures = CM_ERASURES_RETRIES, float threshold = 0)
        : config{constellation, levels, erasures, threshold}
    {
    }

    samples encode(const bytes &data) const
    {
        samples out(points);
        cm_multilevel_encode(kernel.get(), data.data(), out.data());
        return out;
    }

    result decode(const samples &in, const float *weights = nullptr) const
    {
        bytes data(size);
        const cm_verdict verdict =
            cm_multilevel_decode(kernel.get(), in.data(), weights, data.data());
        return {data, verdict};
    }

    cm_multilevel_config config;
    cm::kernel<cm_multilevel> kernel =
        cm::create(cm_multilevel_create, cm_multilevel_destroy, &config);
    size_t points = cm_multilevel_block_points(kernel.get());
    size_t size = cm_multilevel_block_bytes(kernel.get());
};

/** Unit noise, drawn from a pool because drawing it afresh would take longer than decoding. */
class noise_pool
{
public:
    cm_complex operator()()
    {
        state_ = state_ * 6364136223846793005u + 1442695040888963407u;
        return pool_[state_ >> 46];
    }

    void add_to(samples &signal, double cn_db)
    {
        const auto sigma = float(std::pow(10, -cn_db / 20));
        for (cm_complex &point : signal)
            point += sigma * (*this)();
    }

private:
    std::mt19937 random_{1};
    samples pool_ = noise(random_, 1 << 18);
    uint64_t state_ = 0;
};

} // namespace qa
