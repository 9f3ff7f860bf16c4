// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/testing.h"

#include <codedmod/stepped.h>

namespace qa::stepped
{

/** The mean energy on the grid of odd numbers. */
inline float grid_energy(int points, bool square = false)
{
    if (square)
        return 2 * float(points - 1) / 3;
    return points == 64 ? 41 : points == 256 ? 162.75f : 651.78125f;
}

inline long peak_energy(int points)
{
    return points == 64 ? 82 : points == 256 ? 314 : 1306;
}

/** Each constellation with each ring that fits it. */
constexpr std::pair<int, int> shapes[] = {{64, 4},   {256, 4},  {256, 8},
                                          {1024, 4}, {1024, 8}, {1024, 16}};

struct message {
    bytes data, side;
    bool operator==(const message &other) const { return data == other.data && side == other.side; }
};

struct codec {
    explicit codec(const cm_stepped_config &config)
        : kernel(cm::create(cm_stepped_codec_create, cm_stepped_codec_destroy, &config)),
          unit(1 / std::sqrt(grid_energy(config.points, config.square)))
    {
    }

    message random_message(std::mt19937 &random, size_t count) const
    {
        const size_t bits = cm_stepped_side_bits(kernel.get(), count);
        message result{random_bytes(random, count), random_bytes(random, (bits + 7) / 8)};
        if (bits % 8)
            result.side.back() &= (1 << bits % 8) - 1;
        return result;
    }

    samples encode(const message &sent) const
    {
        samples points(cm_stepped_points(kernel.get(), sent.data.size()));
        cm_stepped_codec_encode(kernel.get(), sent.data.data(), sent.data.size(), sent.side.data(),
                                points.data());
        return points;
    }

    message decode(const samples &points, size_t count)
    {
        message result{bytes(count), bytes((cm_stepped_side_bits(kernel.get(), count) + 7) / 8)};
        cm_stepped_codec_decode(kernel.get(), points.data(), count, result.data.data(),
                                result.side.data(), &counts);
        return result;
    }

    cm::kernel<cm_stepped_codec> kernel;
    float unit; /**< half the distance between levels */
    cm_stepped_counts counts{};
};

} // namespace qa::stepped
