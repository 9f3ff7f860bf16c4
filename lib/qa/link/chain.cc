// SPDX-License-Identifier: GPL-3.0-or-later
#include "link/chain.h"

namespace qa
{

cm_link_layout link_layout(const char *profile, unsigned interleave_frames, unsigned antennas)
{
    cm_link_layout layout{{}, 0, interleave_frames, antennas, {}};
    CPPUNIT_ASSERT_EQUAL(CM_OK, cm_link_profile_named(profile, layout.profiles, nullptr));
    return layout;
}

std::vector<samples> link_send(const cm_link_layout &layout, const std::vector<bytes> &streams,
                               const std::function<void(cm_link_packer *, size_t)> &before_frame)
{
    cm_link_config config{};
    config.layout = layout;
    auto transmitter = cm::create(cm_link_transmitter_create, cm_link_transmitter_destroy, &config);
    cm_link_packer *packer = cm_link_transmitter_input(transmitter.get());
    std::vector<samples> signals(layout.antennas), symbols(2, samples(CM_LINK_SYMBOL_SAMPLES));
    cm_complex *const outputs[] = {symbols[0].data(), symbols[1].data()};
    size_t done[CM_LINK_STREAMS] = {};
    for (size_t number = 0;; number++) {
        if (before_frame && number % CM_LINK_FRAME_SYMBOLS == 0)
            before_frame(packer, number / CM_LINK_FRAME_SYMBOLS);
        for (size_t s = 0; s < streams.size() && !cm_link_transmitter_has_output(transmitter.get());
             s++) {
            done[s] += cm_link_packer_write(packer, s, streams[s].data() + done[s],
                                            streams[s].size() - done[s]);
            if (done[s] == streams[s].size())
                cm_link_packer_finish(packer, s);
        }
        if (!cm_link_transmitter_read(transmitter.get(), outputs))
            return signals;
        for (size_t a = 0; a < signals.size(); a++)
            signals[a].insert(signals[a].end(), symbols[a].begin(), symbols[a].end());
    }
}

link_reception link_receive(const samples &signal, size_t chunk, const samples *other_antenna)
{
    auto receiver =
        cm::create(cm_link_receiver_create, cm_link_receiver_destroy, other_antenna ? 2 : 1);
    link_reception result{};
    for (size_t done = 0; done < signal.size();) {
        const cm_complex *const inputs[] = {&signal[done],
                                            other_antenna ? &(*other_antenna)[done] : nullptr};
        done +=
            cm_link_receiver_write(receiver.get(), inputs, std::min(chunk, signal.size() - done));
        if (done == signal.size())
            cm_link_receiver_finish(receiver.get());
        for (unsigned stream = 0; cm_link_receiver_has_output(receiver.get()); stream ^= 1) {
            uint8_t part[5000];
            bytes &data = stream ? result.second : result.data;
            data.insert(data.end(), part,
                        part + cm_link_receiver_read(receiver.get(), stream, part, sizeof part));
        }
    }
    const cm_link_receiver_status &status = *cm_link_receiver_get_status(receiver.get());
    result.synchronizer = *status.synchronizer;
    result.deframer = *status.deframer;
    result.totals = status.unpacker->streams[0];
    result.stream = *result.totals.bytes;
    return result;
}

} // namespace qa
