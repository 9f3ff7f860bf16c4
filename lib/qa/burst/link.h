// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/impairments.h"

#include <codedmod/burst.h>

/* Bursts from payload symbols to samples, and from samples to what the synchroniser finds. */

namespace qa
{

/** At two samples a symbol. */
inline samples modulate_burst(const cm_burst_header &header, const samples &payload,
                              unsigned antenna = 0)
{
    const auto modulator = cm::create(cm_burst_modulator_create, cm_burst_modulator_destroy, 2);
    samples signal(2 * cm_burst_length(&header));
    cm_burst_modulate(modulator.get(), &header, antenna, payload.data(), 0, signal.size() / 2,
                      signal.data());
    return signal;
}

/** Noise for a signal at the modulator's level, whose RMS value is 0.25. */
inline void add_burst_noise(std::mt19937 &random, samples &signal, double es_n0_db)
{
    add_noise(random, signal, 2 * 0.25 * 0.25 * std::pow(10, -es_n0_db / 10));
}

inline samples between_silences(samples signal, size_t count = 3000)
{
    signal.insert(signal.begin(), count, 0);
    signal.resize(signal.size() + count);
    return signal;
}

struct found_burst {
    cm_burst burst;
    samples signal;
};

/** Writes and reads at most `cut` samples at a time. */
inline std::vector<found_burst> find_bursts(const samples &signal, size_t cut = 4096)
{
    const auto kernel = cm::create(cm_burst_synchronizer_create, cm_burst_synchronizer_destroy, 1);
    std::vector<found_burst> found;
    samples piece(cut);
    const auto drain = [&] {
        while (cm_burst_synchronizer_has_output(kernel.get())) {
            if (const cm_burst *burst = cm_burst_synchronizer_start(kernel.get()))
                found.push_back({*burst, {}});
            cm_complex *const out = piece.data();
            const size_t count = cm_burst_synchronizer_read(kernel.get(), &out, cut);
            found.back().signal.insert(found.back().signal.end(), out, out + count);
        }
    };
    for (size_t done = 0; done < signal.size(); drain()) {
        const cm_complex *const in = signal.data() + done;
        done += cm_burst_synchronizer_write(kernel.get(), &in, std::min(cut, signal.size() - done));
    }
    cm_burst_synchronizer_finish(kernel.get());
    drain();
    return found;
}

inline found_burst the_only_burst(const samples &signal)
{
    const auto found = find_bursts(signal);
    CPPUNIT_ASSERT_EQUAL(size_t(1), found.size());
    CPPUNIT_ASSERT_EQUAL(found[0].burst.samples, found[0].signal.size());
    return found[0];
}

} // namespace qa
