// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/kernel.hpp>

#include <functional>
#include <optional>
#include <random>
#include <string>
#include <vector>

namespace bench
{

/** Does one batch of work. It owns, by capture, everything that it uses. */
using batch = std::function<void()>;

/** The same work for us and, if there is one, for a peer. */
struct workload {
    double items; /**< in one batch */
    batch ours;
    std::string peer = {};
    batch theirs = {};
};

/**
 * A static object of this type adds a case, whose figure is CPU time in `unit`: "ns/" and an item.
 * `prepare` runs only if the case is chosen. It throws if the work gives a wrong result.
 */
struct entry {
    entry(std::string name, std::string unit, std::function<workload()> prepare);
};

inline void require(bool condition, const char *what)
{
    if (!condition)
        throw std::runtime_error(what);
}

inline std::vector<uint8_t> random_bytes(std::mt19937 &random, size_t count)
{
    std::vector<uint8_t> result(count);
    for (auto &byte : result)
        byte = static_cast<uint8_t>(random());
    return result;
}

} // namespace bench
