// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/kernel.hpp>
#include <codedmod/stepped.h>

#include "common/dictionary.h"

namespace gr::codedmod
{

inline cm_stepped_config stepped_config(int points, int strength, int length, int modulus,
                                        const std::string &side, bool square)
{
    cm_stepped_config config{points, square, {modulus, strength, length}, CM_STEPPED_SIDE_OFF};
    cm_error error{};
    cm::check(cm_stepped_side_named(side.c_str(), &config.side, &error), error);
    return config;
}

inline cm::kernel<cm_stepped_constellation> constellation_kernel(int points, bool square)
{
    return cm::create(cm_stepped_constellation_create, cm_stepped_constellation_destroy, points,
                      square);
}

inline void describe_counts(dictionary &into, const cm_stepped_counts &counts)
{
    into.set("words", counts.words)
        .set("words_failed", counts.words_failed)
        .set("corrections", counts.corrections);
}

/** The codec, and the sizes of a group of words. */
struct stepped_groups {
    explicit stepped_groups(const cm_stepped_config &config)
        : codec(cm::create(cm_stepped_codec_create, cm_stepped_codec_destroy, &config)),
          bytes(cm_stepped_group_bytes(codec.get())), points(cm_stepped_points(codec.get(), bytes)),
          side_bytes(cm_stepped_side_bits(codec.get(), bytes) / 8)
    {
    }

    cm::kernel<cm_stepped_codec> codec;
    size_t bytes, points, side_bytes;
};

} // namespace gr::codedmod
