// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/testing.h"

/* Channels for the tests, written apart from the product's own. */

namespace qa
{

inline double mean_power(const samples &signal)
{
    double sum = 0;
    for (const cm_complex sample : signal)
        sum += std::norm(sample);
    return sum / double(signal.size());
}

/** Adds noise at a ratio that holds inside the share `occupied` of the band. */
inline void set_cn(std::mt19937 &random, samples &signal, double cn_db, double occupied)
{
    add_noise(random, signal, mean_power(signal) / occupied * std::pow(10, -cn_db / 10));
}

inline void shift_frequency(samples &signal, double turns_per_sample)
{
    const std::complex<double> step = std::polar(1.0, 2 * M_PI * turns_per_sample);
    std::complex<double> phasor = 1;
    for (cm_complex &sample : signal)
        sample *= cm_complex(phasor *= step);
}

inline void add_echo(samples &signal, size_t delay_samples, cm_complex gain)
{
    signal.resize(signal.size() + delay_samples);
    for (size_t i = signal.size(); i-- > delay_samples;)
        signal[i] += gain * signal[i - delay_samples];
}

/** Counts the bytes that are neither right nor zero. */
inline size_t wrong_bytes(const bytes &sent, const bytes &received)
{
    size_t wrong = 0;
    for (size_t i = 0; i < received.size(); i++)
        wrong += received[i] && (i >= sent.size() || received[i] != sent[i]);
    return wrong;
}

} // namespace qa
