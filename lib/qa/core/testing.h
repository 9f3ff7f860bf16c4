// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/kernel.hpp>

#include <cppunit/extensions/HelperMacros.h>

#include <cstdlib>
#include <random>
#include <string>
#include <vector>

extern "C" {
#include "core/simd.h"
}

namespace qa
{

using bytes = std::vector<uint8_t>;
using samples = std::vector<cm_complex>;

/** Each instruction set that can run here, from plain C to the best. */
inline std::vector<cm_simd> instruction_sets()
{
    if (cm_simd_detect() == CM_SIMD_AVX512)
        return {CM_SIMD_C, CM_SIMD_AVX2, CM_SIMD_AVX512};
    return {CM_SIMD_C, cm_simd_detect()};
}

/** What is created during its life uses no more than that instruction set. */
class simd_limit
{
public:
    explicit simd_limit(cm_simd simd)
    {
        if (const char *wish = std::getenv("CODEDMOD_SIMD"))
            before_ = wish;
        setenv("CODEDMOD_SIMD", simd == CM_SIMD_C ? "c" : simd == CM_SIMD_AVX2 ? "avx2" : "", 1);
        CPPUNIT_ASSERT_EQUAL(simd, cm_simd_detect());
    }
    simd_limit(const simd_limit &) = delete;
    simd_limit &operator=(const simd_limit &) = delete;

    ~simd_limit() { setenv("CODEDMOD_SIMD", before_.c_str(), 1); }

private:
    std::string before_;
};

inline bytes random_bytes(std::mt19937 &random, size_t count)
{
    bytes result(count);
    for (auto &byte : result)
        byte = static_cast<uint8_t>(random());
    return result;
}

/** Complex white noise of the given mean power. */
inline samples noise(std::mt19937 &random, size_t count, double power = 1)
{
    std::normal_distribution<float> normal(0, std::sqrt(power / 2));
    samples result(count);
    for (auto &sample : result)
        sample = {normal(random), normal(random)};
    return result;
}

inline void add_noise(std::mt19937 &random, samples &signal, double power)
{
    const samples added = noise(random, signal.size(), power);
    for (size_t i = 0; i < signal.size(); i++)
        signal[i] += added[i];
}

/** Asserts that `action` is refused with a message that contains `words`. */
template <typename Action>
void assert_refused(const std::string &words, Action action)
{
    std::string message = "nothing was refused";
    try {
        action();
    } catch (const std::invalid_argument &error) {
        message = error.what();
    }
    CPPUNIT_ASSERT_MESSAGE(message, message.find(words) != std::string::npos);
}

} // namespace qa
