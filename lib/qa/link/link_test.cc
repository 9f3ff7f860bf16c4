// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/impairments.h"
#include "link/chain.h"

#include <algorithm>

class link_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(link_test);
    CPPUNIT_TEST(any_split_of_the_input_gives_the_same_result);
    CPPUNIT_TEST(locks_at_any_offset_level_and_inversion);
    CPPUNIT_TEST(holds_echoes_before_and_after_the_main_path);
    CPPUNIT_TEST(starts_anywhere);
    CPPUNIT_TEST(a_fault_costs_only_the_frames_that_it_touches);
    CPPUNIT_TEST(service_data_outlasts_the_payload);
    CPPUNIT_TEST(no_wrong_byte_passes_below_the_threshold);
    CPPUNIT_TEST(noise_dc_and_tones_give_no_frames);
    CPPUNIT_TEST(a_tone_in_the_band_is_weighted_down);
    CPPUNIT_TEST(the_transmitter_may_start_late_and_start_again);
    CPPUNIT_TEST_SUITE_END();

    static constexpr double occupied = 900.0 / 1024;
    static constexpr size_t frame = CM_LINK_FRAME_SAMPLES, frame_bytes = 20000;
    std::mt19937 random{3};
    qa::bytes data;

    qa::samples send(size_t frames, double cn_db = 100)
    {
        data = qa::random_bytes(random, frames * frame_bytes);
        qa::samples signal = qa::link_send(qa::link_layout("classic"), {data})[0];
        qa::set_cn(random, signal, cn_db, occupied);
        return signal;
    }

    void any_split_of_the_input_gives_the_same_result()
    {
        const qa::samples signal = send(2, 9);
        const qa::link_reception whole = qa::link_receive(signal, signal.size());
        for (const size_t chunk : {1, 1279, 50000}) {
            const qa::link_reception cut = qa::link_receive(signal, chunk);
            CPPUNIT_ASSERT(cut.data == whole.data);
            CPPUNIT_ASSERT_EQUAL(whole.deframer.cn_db, cut.deframer.cn_db);
        }
    }

    void locks_at_any_offset_level_and_inversion()
    {
        const qa::samples sent = send(1, 13);
        for (int trial = 0; trial <= 16; trial++) {
            const double offset_hz = 25e3 * (trial - 8);
            const float level = std::pow(10.f, float(trial % 3 * 4 - 4));
            const bool inverted = trial % 2;
            qa::samples signal = sent;
            for (cm_complex &sample : signal)
                sample = inverted ? std::conj(sample) : sample;
            qa::shift_frequency(signal, offset_hz / 8e6);
            for (cm_complex &sample : signal)
                sample = (sample + cm_complex(0.3f, -0.4f)) * level;
            const qa::link_reception got = qa::link_receive(signal);
            CPPUNIT_ASSERT(got.data == data);
            CPPUNIT_ASSERT_EQUAL(inverted, got.synchronizer.inverted);
            CPPUNIT_ASSERT_DOUBLES_EQUAL(offset_hz, got.synchronizer.offset_carriers * 8e6 / 1024,
                                         50);
            CPPUNIT_ASSERT_DOUBLES_EQUAL(13, got.deframer.cn_db, 0.5);
        }
    }

    void holds_echoes_before_and_after_the_main_path()
    {
        const qa::samples sent = send(1);
        for (const size_t delay : {3, 160, 220}) {
            for (const float gain : {0.707f, 1.414f}) {
                qa::samples signal = sent;
                qa::add_echo(signal, delay, std::polar(gain, 1.f));
                qa::set_cn(random, signal, 20, occupied);
                CPPUNIT_ASSERT(qa::link_receive(signal).data == data);
            }
        }
    }

    void starts_anywhere()
    {
        const qa::samples sent = send(2, 12);
        for (const size_t start : {0, 700, 1500, 3000, 77777, 159999}) {
            const qa::link_reception got = qa::link_receive({sent.begin() + start, sent.end()});
            CPPUNIT_ASSERT_EQUAL(size_t{0}, qa::wrong_bytes(data, got.data));
            CPPUNIT_ASSERT(got.stream.bytes_good >= (start < 1000 ? 2 : 1) * frame_bytes);
        }
    }

    void a_fault_costs_only_the_frames_that_it_touches()
    {
        const qa::samples sent = send(4, 15);
        for (int trial = 0; trial < 20; trial++) {
            qa::samples signal = sent;
            const size_t start = frame + random() % frame, length = 1 + random() % 20000;
            const auto at = signal.begin() + start;
            if (trial % 5 == 0)
                signal.erase(at, at + length);
            else if (trial % 5 == 1)
                std::transform(at, signal.end(), at, [](cm_complex z) { return 30.f * z; });
            else if (trial % 5 == 2)
                std::copy_n(qa::noise(random, length, 100).begin(), length, at);
            else
                std::fill_n(at, length, trial % 5 == 3 ? NAN : 0);
            const qa::link_reception got = qa::link_receive(signal);
            const size_t touched = (start + length) / frame - start / frame + 1;
            CPPUNIT_ASSERT_EQUAL(data.size(), got.data.size());
            CPPUNIT_ASSERT_EQUAL(size_t{0}, qa::wrong_bytes(data, got.data));
            CPPUNIT_ASSERT(got.stream.bytes_lost <= touched * frame_bytes);
        }
    }

    void service_data_outlasts_the_payload()
    {
        const qa::link_reception got = qa::link_receive(send(8, 0));
        CPPUNIT_ASSERT_EQUAL(uint64_t{8}, got.deframer.frames_read);
        CPPUNIT_ASSERT(got.data == qa::bytes(data.size()));
    }

    void no_wrong_byte_passes_below_the_threshold()
    {
        const qa::link_reception got = qa::link_receive(send(10, 9));
        CPPUNIT_ASSERT_EQUAL(size_t{0}, qa::wrong_bytes(data, got.data));
        CPPUNIT_ASSERT(got.totals.blocks_failed > 100);
        CPPUNIT_ASSERT(got.totals.blocks_corrected > 100);
        CPPUNIT_ASSERT_EQUAL(200 * got.totals.blocks_failed, got.stream.bytes_lost);
    }

    void noise_dc_and_tones_give_no_frames()
    {
        qa::samples tone(2 * frame, 1);
        CPPUNIT_ASSERT_EQUAL(uint64_t{0}, qa::link_receive(tone).synchronizer.frames_found);
        qa::shift_frequency(tone, 0.01);
        CPPUNIT_ASSERT_EQUAL(uint64_t{0}, qa::link_receive(tone).synchronizer.frames_found);
        qa::samples bursts = qa::noise(random, 4 * frame);
        for (size_t start = 0; start < bursts.size(); start += 10000)
            std::fill_n(&bursts[start], 1280, 0);
        CPPUNIT_ASSERT_EQUAL(uint64_t{0}, qa::link_receive(bursts).synchronizer.frames_found);
    }

    void a_tone_in_the_band_is_weighted_down()
    {
        qa::samples signal = send(2, 16), tone(signal.size(), 0.05f);
        qa::shift_frequency(tone, 0.1234);
        std::transform(tone.begin(), tone.end(), signal.begin(), signal.begin(), std::plus());
        CPPUNIT_ASSERT(qa::link_receive(signal).data == data);
    }

    void the_transmitter_may_start_late_and_start_again()
    {
        const qa::samples burst = send(1);
        qa::samples signal;
        for (const size_t pause : {500001, 33333}) {
            signal.resize(signal.size() + pause);
            signal.insert(signal.end(), burst.begin(), burst.end());
        }
        qa::add_noise(random, signal, 0.002);
        const qa::link_reception got = qa::link_receive(signal);
        CPPUNIT_ASSERT_EQUAL(uint64_t{2}, got.stream.streams_found);
        CPPUNIT_ASSERT_EQUAL(uint64_t{2 * frame_bytes}, got.stream.bytes_good);
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(link_test);
