// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/impairments.h"
#include "isdbt/chain.h"

#include <algorithm>

class isdbt_reception_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(isdbt_reception_test);
    CPPUNIT_TEST(every_kind_of_setting_gives_back_the_multiplex);
    CPPUNIT_TEST(both_orders_and_any_split_give_the_same_stream);
    CPPUNIT_TEST(dqpsk_meets_its_planning_value);
    CPPUNIT_TEST(follows_an_announced_change_and_the_alarm);
    CPPUNIT_TEST(short_faults_are_bridged_by_the_interleaver);
    CPPUNIT_TEST(recovers_from_long_faults);
    CPPUNIT_TEST(noise_before_between_and_after_is_no_failed_packet);
    CPPUNIT_TEST(a_tone_and_dc_are_weighted_down);
    CPPUNIT_TEST(noise_dc_and_tones_give_no_lock);
    CPPUNIT_TEST_SUITE_END();

    static constexpr double occupied = 1405.0 / 2048;
    static constexpr size_t symbol = 2048 + 256, frame = 204 * symbol; // in mode 1 with guard 1/8
    std::mt19937 random{8};
    qa::bytes slots;
    size_t packets = 0;

    qa::samples send(const char *layers, size_t frames, double cn_db)
    {
        const cm_isdbt_settings settings = qa::isdbt_settings(1, "1/8", false, layers);
        slots = qa::isdbt_slots(random, settings, frames);
        packets = frames * cm_isdbt_shape_of(&settings, false).layers[0].packets;
        qa::samples signal = qa::isdbt_send(settings, slots);
        qa::set_cn(random, signal, cn_db, occupied);
        return signal;
    }

    void every_kind_of_setting_gives_back_the_multiplex()
    {
        const cm_isdbt_settings kinds[] = {
            qa::isdbt_settings(1, "1/32", true, "1,dqpsk,1/2,0 5,16qam,7/8,16 7,64qam,5/6,8"),
            qa::isdbt_settings(1, "1/4", true, "1,64qam,2/3,4 4,dqpsk,3/4,0 8,qpsk,1/2,0"),
            qa::isdbt_settings(2, "1/16", false, "13,dqpsk,7/8,2"),
            qa::isdbt_settings(3, "1/8", false, "3,dqpsk,2/3,0 10,64qam,7/8,1"),
        };
        for (const cm_isdbt_settings &settings : kinds) {
            slots = qa::isdbt_slots(random, settings, 1);
            const qa::isdbt_reception got = qa::isdbt_receive(qa::isdbt_send(settings, slots));
            CPPUNIT_ASSERT(cm_isdbt_settings_equal(&settings, &got.synchronizer.settings));
            CPPUNIT_ASSERT_EQUAL(uint64_t{0}, got.failed);
            CPPUNIT_ASSERT(std::search(got.stream.begin(), got.stream.end(),
                                       std::boyer_moore_horspool_searcher(
                                           slots.begin(), slots.end())) != got.stream.end());
        }
    }

    void both_orders_and_any_split_give_the_same_stream()
    {
        const qa::samples signal = send("6,qpsk,7/8,0 7,16qam,1/2,0", 1, 7);
        const qa::isdbt_reception first =
            qa::isdbt_receive(signal, {{12, false, false}}, signal.size());
        CPPUNIT_ASSERT(first.failed > 100 && first.right_packets(slots) > 10);
        CPPUNIT_ASSERT(qa::isdbt_receive(signal, {{12, true, false}}, 77).stream == first.stream);
    }

    void dqpsk_meets_its_planning_value()
    {
        const qa::samples signal = send("13,dqpsk,1/2,0", 2, 6.2);
        CPPUNIT_ASSERT_EQUAL(packets, qa::isdbt_receive(signal).right_packets(slots));
    }

    void follows_an_announced_change_and_the_alarm()
    {
        const cm_isdbt_settings before = qa::isdbt_settings(1, "1/8", false, "13,qpsk,1/2,0");
        const cm_isdbt_settings after = qa::isdbt_settings(1, "1/8", false, "13,16qam,3/4,0");
        const qa::bytes earlier = qa::isdbt_slots(random, before, 1);
        qa::samples signal =
            qa::isdbt_send(before, earlier, [&](cm_isdbt_framer *framer, size_t number) {
                return number != 204 ||
                       cm_isdbt_framer_announce(framer, &after, 2, nullptr) == CM_OK;
            });
        slots = qa::isdbt_slots(random, after, 1);
        const qa::samples rest = qa::isdbt_send(after, slots, [](cm_isdbt_framer *framer, size_t) {
            cm_isdbt_framer_set_alarm(framer, true);
            return true;
        });
        CPPUNIT_ASSERT_EQUAL(3 * frame, signal.size());
        signal.insert(signal.end(), rest.begin(), rest.end());
        const qa::isdbt_reception got = qa::isdbt_receive(signal);
        // Each side of the change numbers its slots from 0, so each is checked on its own.
        auto first = slots.begin();
        while (first[1] == 0x1F)
            first += 188;
        const auto change = std::search(got.stream.begin(), got.stream.end(), first, first + 188);
        qa::isdbt_reception side = got;
        side.stream.assign(got.stream.begin(), change);
        CPPUNIT_ASSERT_EQUAL(size_t{156}, side.right_packets(earlier));
        side.stream.assign(change, got.stream.end());
        CPPUNIT_ASSERT_EQUAL(size_t{468}, side.right_packets(slots));
        CPPUNIT_ASSERT_EQUAL(uint64_t{1}, got.synchronizer.settings_changes);
        CPPUNIT_ASSERT(got.synchronizer.alarm);
    }

    void short_faults_are_bridged_by_the_interleaver()
    {
        const qa::samples sent = send("13,qpsk,1/2,4", 3, 15);
        for (int kind = 0; kind < 7; kind++) {
            qa::samples signal = sent;
            const auto at = signal.begin() + 3 * frame + random() % frame;
            if (kind < 3)
                signal.erase(at, at + std::array{1, 1000, 33333}[kind]);
            else if (kind == 3)
                std::transform(at, signal.end(), at, [](cm_complex z) { return 30.f * z; });
            else if (kind == 4)
                std::copy_n(qa::noise(random, 20000, 100).begin(), 20000, at);
            else
                std::fill_n(at, 81270, kind == 5 ? NAN : 0);
            CPPUNIT_ASSERT_EQUAL_MESSAGE(std::to_string(kind), packets,
                                         qa::isdbt_receive(signal).right_packets(slots));
        }
    }

    void recovers_from_long_faults()
    {
        const qa::samples sent = send("13,qpsk,1/2,0", 6, 15);
        for (const size_t dropped : {4 * symbol, 100 * symbol + 5, frame, frame + 77777}) {
            qa::samples signal = sent;
            const auto at = signal.begin() + 2 * frame + random() % frame;
            signal.erase(at, at + dropped);
            const qa::isdbt_reception got = qa::isdbt_receive(signal);
            CPPUNIT_ASSERT(got.failed > 0);
            CPPUNIT_ASSERT(got.right_packets(slots) >
                           packets - 156 * (dropped + 1.2 * frame) / frame);
        }
    }

    void noise_before_between_and_after_is_no_failed_packet()
    {
        const qa::samples burst = send("13,16qam,1/2,0", 1, 100);
        qa::samples signal(3 * burst.size() + 3 * frame);
        std::copy(burst.begin(), burst.end(), &signal[654321]);
        std::copy(burst.begin(), burst.end(), &signal[2 * burst.size() + 2 * frame]);
        qa::add_noise(random, signal, 1e-3);
        const qa::isdbt_reception got = qa::isdbt_receive(signal);
        CPPUNIT_ASSERT_EQUAL(uint64_t{0}, got.failed);
        CPPUNIT_ASSERT_EQUAL(uint64_t{1}, got.synchronizer.interruptions);
        size_t carried = 0;
        for (size_t at = 0; at < got.stream.size(); at += 188)
            carried += got.stream[at + 1] == 1;
        CPPUNIT_ASSERT_EQUAL(2 * packets, carried);
    }

    void a_tone_and_dc_are_weighted_down()
    {
        qa::samples signal = send("13,64qam,2/3,0", 1, 22), tone(signal.size(), 0.03f);
        qa::shift_frequency(signal, 0.01);
        qa::shift_frequency(tone, 0.1234);
        for (size_t i = 0; i < signal.size(); i++)
            signal[i] += tone[i] + cm_complex(0.3f, 0.2f);
        CPPUNIT_ASSERT_EQUAL(packets, qa::isdbt_receive(signal).right_packets(slots));
    }

    void noise_dc_and_tones_give_no_lock()
    {
        qa::samples signal(2 * frame, 1);
        CPPUNIT_ASSERT_EQUAL(0u, qa::isdbt_receive(signal).synchronizer.settings.mode);
        qa::shift_frequency(signal, 0.01);
        CPPUNIT_ASSERT_EQUAL(0u, qa::isdbt_receive(signal).synchronizer.settings.mode);
        CPPUNIT_ASSERT_EQUAL(
            0u, qa::isdbt_receive(qa::noise(random, 2 * frame)).synchronizer.settings.mode);
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(isdbt_reception_test);
