// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/kernel.hpp>

#include <fuzzer/FuzzedDataProvider.h>

#include <vector>

/*
 * A target feeds one reader of lengths or settings from the air or from a file. It stands behind
 * the format's CRC, which random bytes would never pass.
 */

namespace fuzz
{

using input = FuzzedDataProvider;
using bytes = std::vector<uint8_t>;
using samples = std::vector<cm_complex>;

/** A static one adds a target. `run` returns whether the reader accepted the input. */
struct target {
    target(const char *name, bool (*run)(input &));
};

constexpr int most_reads = 16; // a gap may claim a gigabyte

/** Exactly `count` bytes: those of the input, and then zeros. */
inline bytes take(input &in, size_t count)
{
    bytes result(count);
    if (count) // an empty vector has no memory to name
        in.ConsumeData(result.data(), count);
    return result;
}

/** Exactly `count` bytes: the rest of the input, over and over. */
inline bytes repeat_rest(input &in, size_t count)
{
    const bytes rest = in.ConsumeRemainingBytes<uint8_t>();
    bytes result(count);
    for (size_t i = 0; !rest.empty() && i < count; i++)
        result[i] = rest[i % rest.size()];
    return result;
}

inline void require(bool condition)
{
    if (!condition)
        abort();
}

} // namespace fuzz
