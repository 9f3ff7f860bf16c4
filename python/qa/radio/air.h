// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/*
 * What the stand-ins for the vendors' libraries share. Channel 0 of the air is the file air.0.cf32
 * in the working folder, and air.log gets a line for each thing that the radio is told.
 *
 * A receiver that is tuned to N MHz, rounded down, gets air.NMHz.cf32 instead if that exists.
 *
 * AIR_DIES_AT=SAMPLE stops the transfers there for good. AIR_BURST_AT=SAMPLE delivers 40 transfers
 * at once, as if the program had not run for so long: more than a module's queue holds.
 */

#include <algorithm>
#include <chrono>
#include <complex>
#include <cstdlib>
#include <fstream>
#include <mutex>
#include <string>
#include <thread>
#include <utility>
#include <vector>

namespace air
{

using sample = std::complex<float>;
inline const char *const file = "air.0.cf32";

inline int note(const char *what, double value)
{
    static std::mutex mutex;
    static std::ofstream log("air.log");
    const std::lock_guard lock(mutex);
    log.precision(12);
    log << what << " 0 " << value << std::endl;
    return 0;
}

/** Paces a thread of transfers in real time. */
class pacer
{
public:
    /** Waits for as long as the samples take. False once the radio has died. */
    bool pass(size_t samples, double rate)
    {
        position_ += double(samples);
        if (position_ >= burst_at_ && hurried_++ < 40)
            return true;
        // It never catches up, so that a loaded machine does not make overflows of its own.
        next_ = std::max(next_, clock::now() - std::chrono::milliseconds(1)) +
                std::chrono::nanoseconds(long(1e9 * double(samples) / rate));
        std::this_thread::sleep_until(next_);
        if (position_ >= dies_at_ && !std::exchange(dead_, true))
            note("died", position_);
        return !dead_;
    }

private:
    using clock = std::chrono::steady_clock;

    static double setting(const char *name)
    {
        const char *text = std::getenv(name);
        return text ? std::atof(text) : 1e30;
    }

    const double dies_at_ = setting("AIR_DIES_AT"), burst_at_ = setting("AIR_BURST_AT");
    double position_ = 0;
    int hurried_ = 0;
    bool dead_ = false;
    clock::time_point next_;
};

/** A converter of 8 bits, with a DC offset. After the file, it goes on with that alone. */
class receiver
{
public:
    explicit receiver(double frequency_hz = 0)
        : file_("air." + std::to_string(long(frequency_hz / 1e6)) + "MHz.cf32", std::ios::binary)
    {
        if (!file_)
            file_.open(file, std::ios::binary);
    }

    void read(uint8_t *bytes, size_t count, int zero)
    {
        std::vector<float> parts(count);
        if (!file_.read(reinterpret_cast<char *>(parts.data()), long(count * sizeof(float))) &&
            !std::exchange(exhausted_, true))
            note("exhausted", 1);
        for (size_t i = 0; i < count; i++)
            bytes[i] =
                uint8_t(int(std::clamp(128 * parts[i] + 128.5f + dc, 0.f, 255.f)) - 128 + zero);
    }

private:
    static constexpr float dc = 3;

    std::ifstream file_;
    bool exhausted_ = false;
};

} // namespace air
