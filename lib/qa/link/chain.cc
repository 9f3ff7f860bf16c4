// SPDX-License-Identifier: GPL-3.0-or-later
#include "link/chain.h"

#include <codedmod/frequency_interleaver.h>
#include <codedmod/multilevel.h>
#include <codedmod/scrambler.h>

namespace qa
{
namespace
{

constexpr size_t carriers = CM_LINK_CARRIERS;
const cm_link_profile &classic = *cm_link_profile_at(0);

/** The stages between a frame's bytes and its interleaved points. */
class payload_codec
{
public:
    samples encode(bytes payload)
    {
        cm_scrambler_run(scrambler_.get(), payload.data(), payload.data(), payload.size());
        samples points(CM_LINK_PAYLOAD_SYMBOLS * carriers);
        for (size_t b = 0; b * classic.block_bytes < payload.size(); b++)
            cm_multilevel_encode(code_.get(), &payload[b * classic.block_bytes],
                                 &points[b * block_points_]);
        return reorder(points, false);
    }

    bytes decode(const samples &interleaved, std::vector<cm_verdict> &verdicts)
    {
        const samples points = reorder(interleaved, true);
        bytes payload(classic.frame_bytes);
        for (size_t b = 0; b * classic.block_bytes < payload.size(); b++)
            verdicts.push_back(cm_multilevel_decode(code_.get(), &points[b * block_points_],
                                                    nullptr, &payload[b * classic.block_bytes]));
        cm_scrambler_run(scrambler_.get(), payload.data(), payload.data(), payload.size());
        return payload;
    }

private:
    static samples reorder(const samples &in, bool back)
    {
        int32_t permutation[carriers];
        cm_link_permutation(permutation);
        const cm_frequency_interleaver_config config{permutation, carriers, sizeof in[0], back};
        auto interleaver =
            cm::create(cm_frequency_interleaver_create, cm_frequency_interleaver_destroy, &config);
        samples out(in.size());
        for (size_t i = 0; i < in.size(); i += carriers)
            cm_frequency_interleaver_run(interleaver.get(), &in[i], &out[i]);
        return out;
    }

    static cm::kernel<cm_multilevel> make_code()
    {
        cm_multilevel_config config{};
        config.constellation = classic.constellation;
        config.levels = classic.levels;
        config.erasures = CM_ERASURE_RETRIES;
        return cm::create(cm_multilevel_create, cm_multilevel_destroy, &config);
    }

    cm::kernel<cm_scrambler> scrambler_ =
        cm::create(cm_scrambler_create, cm_scrambler_destroy, classic.frame_bytes);
    cm::kernel<cm_multilevel> code_ = make_code();
    size_t block_points_ = cm_multilevel_block_points(code_.get());
};

std::vector<samples> find_frames(const samples &signal, size_t chunk, link_reception &result)
{
    auto synchronizer = cm::create(cm_link_synchronizer_create, cm_link_synchronizer_destroy);
    std::vector<samples> frames;
    samples symbol(carriers);
    for (size_t done = 0; done < signal.size();) {
        done += cm_link_synchronizer_write(synchronizer.get(), &signal[done],
                                           std::min(chunk, signal.size() - done));
        if (done == signal.size())
            cm_link_synchronizer_finish(synchronizer.get());
        for (int place;
             (place = cm_link_synchronizer_read(synchronizer.get(), symbol.data())) >= 0;) {
            if (place == 0)
                frames.emplace_back();
            frames.back().insert(frames.back().end(), symbol.begin(), symbol.end());
        }
    }
    result.synchronizer = *cm_link_synchronizer_get_status(synchronizer.get());
    return frames;
}

} // namespace

samples link_send(const bytes &data)
{
    const cm_ofdm_modulator_config config{
        {CM_LINK_FFT_SIZE, carriers, CM_LINK_PREFIX_SAMPLES, true}, CM_LINK_TAPER_SAMPLES, 0.25f};
    auto modulator = cm::create(cm_ofdm_modulator_create, cm_ofdm_modulator_destroy, &config);
    auto splitter = cm::create(cm_splitter_create, cm_splitter_destroy, classic.frame_bytes, false);
    auto packer = cm::create(cm_link_packer_create, cm_link_packer_destroy);
    auto framer = cm::create(cm_link_framer_create, cm_link_framer_destroy);
    payload_codec codec;
    samples signal, frame(CM_LINK_FRAME_SYMBOLS * carriers);
    cm_link_service service{};
    for (size_t done = 0; !service.piece.last;) {
        done += cm_splitter_write(splitter.get(), data.data() + done, data.size() - done);
        if (done == data.size())
            cm_splitter_finish(splitter.get());
        const uint8_t *payload = cm_splitter_read(splitter.get(), &service.piece);
        cm_link_pack(packer.get(), &service, payload);
        const samples points = codec.encode({payload, payload + classic.frame_bytes});
        cm_link_framer_head(framer.get(), &service, frame.data());
        for (size_t i = 0; i < points.size(); i += carriers)
            cm_link_framer_symbol(framer.get(), &points[i],
                                  &frame[CM_LINK_HEAD_SYMBOLS * carriers + i]);
        for (size_t i = 0; i < frame.size(); i += carriers) {
            signal.resize(signal.size() + CM_LINK_SYMBOL_SAMPLES);
            cm_ofdm_modulator_run(modulator.get(), &frame[i],
                                  &signal[signal.size() - CM_LINK_SYMBOL_SAMPLES]);
        }
    }
    return signal;
}

link_reception link_receive(const samples &signal, size_t chunk)
{
    auto deframer = cm::create(cm_link_deframer_create, cm_link_deframer_destroy);
    auto packer = cm::create(cm_link_packer_create, cm_link_packer_destroy);
    auto joiner = cm::create(cm_joiner_create, cm_joiner_destroy, classic.frame_bytes);
    payload_codec codec;
    link_reception result{};
    samples points(CM_LINK_PAYLOAD_SYMBOLS * carriers);
    for (const samples &frame : find_frames(signal, chunk, result)) {
        CPPUNIT_ASSERT_EQUAL(CM_LINK_FRAME_SYMBOLS * carriers, frame.size());
        cm_link_service service;
        if (cm_link_deframer_head(deframer.get(), frame.data(), &service) != CM_OK)
            continue;
        for (size_t i = 0; i < points.size(); i += carriers)
            cm_link_deframer_symbol(deframer.get(), &frame[CM_LINK_HEAD_SYMBOLS * carriers + i],
                                    &points[i]);
        std::vector<cm_verdict> verdicts;
        bytes payload = codec.decode(points, verdicts);
        CPPUNIT_ASSERT_EQUAL(CM_OK, cm_link_unpack(packer.get(), &service, payload.data(),
                                                   verdicts.data(), joiner.get(), &result.totals));
        while (const size_t count = cm_joiner_read(joiner.get(), payload.data(), payload.size()))
            result.data.insert(result.data.end(), payload.data(), payload.data() + count);
    }
    cm_joiner_finish(joiner.get());
    result.deframer = *cm_link_deframer_get_status(deframer.get());
    result.stream = *cm_joiner_get_totals(joiner.get());
    return result;
}

} // namespace qa
