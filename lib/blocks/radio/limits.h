// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <chrono>
#include <codedmod/kernel.hpp>

namespace gr::codedmod
{

inline int checked_channels(int channels)
{
    if (channels < 1 || channels > 4)
        throw cm::parameter_error("channels", "channels must be 1 to 4");
    return channels;
}

inline double steady_seconds()
{
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch())
        .count();
}

/** Tells when a radio that ought to move samples has not done so for too long. */
class watchdog
{
public:
    /** Slow radios need half a second for one transfer, and a user should not wait five. */
    static constexpr double patience_s = 3;

    void reset()
    {
        waited_s_ = 0;
        last_look_ = steady_seconds();
    }

    /** Call it often while waiting. Time in which this thread did not run counts for little. */
    bool has_expired()
    {
        const double now = steady_seconds();
        waited_s_ += std::min(now - last_look_, longest_step_s);
        last_look_ = now;
        return waited_s_ > patience_s;
    }

private:
    static constexpr double longest_step_s = 0.5; // the scheduler looks at idle blocks every 0.25 s

    double waited_s_ = 0;
    double last_look_ = 0;
};

} // namespace gr::codedmod
