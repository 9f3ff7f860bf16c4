// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/testing.h"

#include <codedmod/path_code.h>

namespace qa::path
{

constexpr cm_path_config codes[] = {{"16qam", false, 3},
                                    {"64qam", false, 3},
                                    {"32cross", true, 3},
                                    {"64qam", true, 3},
                                    {"128cross", true, 3}};

inline int size_of(const cm_path_config &code)
{
    return std::stoi(code.constellation);
}

struct sender {
    explicit sender(const cm_path_config &config)
        : code(config), kernel(cm::create(cm_path_encoder_create, cm_path_encoder_destroy, &code))
    {
    }

    samples operator()(const bytes &data) const
    {
        samples points(cm_path_run_points(&code, data.size()));
        cm_path_encode(kernel.get(), data.data(), data.size(), points.data());
        return points;
    }

    cm_path_config code;
    cm::kernel<cm_path_encoder> kernel;
};

struct receiver {
    explicit receiver(const cm_path_decoder_config &config, const samples &taps = {})
        : kernel(cm::create(cm_path_decoder_create, cm_path_decoder_destroy, &config))
    {
        cm_path_decoder_set_taps(get(), taps.data(), taps.size());
    }

    cm_path_decoder *get() const { return kernel.get(); }

    bytes finish(size_t count)
    {
        bytes data(count);
        error = cm_path_decoder_finish(get(), data.data());
        return data;
    }

    bytes operator()(const samples &points, size_t count, const cm_complex *before = nullptr)
    {
        cm_path_decoder_start(get(), count, before);
        cm_path_decoder_push(get(), points.data(), points.size());
        return finish(count);
    }

    samples peek(size_t count) const
    {
        samples points(count);
        cm_path_decoder_peek(get(), points.data(), count);
        return points;
    }

    cm::kernel<cm_path_decoder> kernel;
    float error = 0;
};

inline samples echoed(samples points, const samples &taps)
{
    for (size_t n = points.size(); n--;)
        for (size_t k = 1; k <= std::min(n, taps.size()); k++)
            points[n] += taps[k - 1] * points[n - k];
    return points;
}

inline double squared_distance(const samples &a, const samples &b)
{
    double sum = 0;
    for (size_t i = 0; i < a.size(); i++)
        sum += std::norm(a[i] - b[i]);
    return sum;
}

} // namespace qa::path
