// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/impairments.h"
#include "link/chain.h"

#include <algorithm>

class link_profiles_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(link_profiles_test);
    CPPUNIT_TEST(the_profile_changes_without_loss);
    CPPUNIT_TEST(a_lost_head_is_bridged_by_the_interleaver_wherever_it_is);
    CPPUNIT_TEST(faults_never_misplace_data);
    CPPUNIT_TEST(the_robust_stream_outlasts_the_dense_one);
    CPPUNIT_TEST(either_transmit_antenna_is_enough_and_they_never_cancel);
    CPPUNIT_TEST(two_receive_antennas_gain_nearly_3_db_and_one_may_be_dead);
    CPPUNIT_TEST_SUITE_END();

    static constexpr double occupied = 900.0 / 1024;
    static constexpr size_t frame = CM_LINK_FRAME_SAMPLES;
    std::mt19937 random{10};

    void the_profile_changes_without_loss()
    {
        const qa::bytes data = qa::random_bytes(random, 400000);
        for (const unsigned interleave_frames : {0, 2}) {
            size_t changes = 0;
            const auto signals = qa::link_send(
                qa::link_layout("classic", interleave_frames), {data},
                [&](cm_link_packer *packer, size_t number) {
                    changes += cm_link_packer_set_profile(packer, 0,
                                                          cm_link_profile_at(4 * number % 9)->name,
                                                          nullptr) == CM_OK;
                });
            CPPUNIT_ASSERT(changes >= 9);
            CPPUNIT_ASSERT(qa::link_receive(signals[0]).data == data);
        }
    }

    void a_lost_head_is_bridged_by_the_interleaver_wherever_it_is()
    {
        const qa::bytes data = qa::random_bytes(random, 25000); // two full frames and a part
        const qa::samples sent = qa::link_send(qa::link_layout("ldpc-4", 5), {data})[0];
        CPPUNIT_ASSERT_EQUAL(8 * frame, sent.size());
        for (const size_t lost : {0, 1, 2, 3, 7}) {
            qa::samples signal = sent;
            std::fill_n(&signal[lost * frame], 10000, 0);
            const qa::link_reception got = qa::link_receive(signal);
            CPPUNIT_ASSERT_EQUAL(uint64_t{7}, got.deframer.frames_read);
            CPPUNIT_ASSERT(got.data == data);
            CPPUNIT_ASSERT_EQUAL(uint64_t{0}, got.stream.ends_missing);
        }
    }

    void faults_never_misplace_data()
    {
        const qa::bytes data = qa::random_bytes(random, 95000);
        const qa::samples sent = qa::link_send(qa::link_layout("ldpc-4", 4), {data})[0];
        size_t good = 0;
        for (int trial = 0; trial < 8; trial++) {
            qa::samples signal = sent;
            for (int fault = 0; fault < 2; fault++) {
                const auto at = signal.begin() + random() % (signal.size() - 3 * frame);
                signal.erase(
                    at, at + (trial % 2 ? frame * (1 + random() % 2) : random() % (3 * frame)));
            }
            const qa::link_reception got = qa::link_receive(signal);
            CPPUNIT_ASSERT_EQUAL(size_t{0}, qa::wrong_bytes(data, got.data));
            good += got.stream.bytes_good;
        }
        CPPUNIT_ASSERT(good > 4 * data.size() && good < 8 * data.size());
    }

    void the_robust_stream_outlasts_the_dense_one()
    {
        const qa::bytes video = qa::random_bytes(random, 100000),
                        sound = qa::random_bytes(random, 5000);
        cm_link_layout layout = qa::link_layout("ldpc-32", 1);
        layout.profiles[1] = qa::link_layout("ldpc-4").profiles[0];
        layout.second_sixths = 1;
        qa::samples signal = qa::link_send(layout, {video, sound})[0];
        const qa::link_reception clean = qa::link_receive(signal);
        CPPUNIT_ASSERT(clean.data == video && clean.second == sound);
        qa::set_cn(random, signal, 2, occupied);
        const qa::link_reception noisy = qa::link_receive(signal);
        CPPUNIT_ASSERT(noisy.data == qa::bytes(video.size()) && noisy.second == sound);
    }

    void either_transmit_antenna_is_enough_and_they_never_cancel()
    {
        const qa::bytes data = qa::random_bytes(random, 30000);
        const std::vector<qa::samples> sent =
            qa::link_send(qa::link_layout("ldpc-4", 0, 2), {data});
        for (const auto &[first, second] : {std::pair{1.f, 0.f}, {0, 1}, {1, -1}}) {
            qa::samples signal(sent[0].size());
            for (size_t i = 0; i < signal.size(); i++)
                signal[i] = first * sent[0][i] + second * sent[1][i];
            qa::add_echo(signal, 160, 0.3f);
            qa::set_cn(random, signal, 15, occupied);
            CPPUNIT_ASSERT(qa::link_receive(signal).data == data);
        }
    }

    void two_receive_antennas_gain_nearly_3_db_and_one_may_be_dead()
    {
        for (const auto &[profile, cn_db] : {std::pair{"classic", 8.8}, {"ldpc-16", 8.8}}) {
            const qa::bytes data = qa::random_bytes(random, 40000);
            const qa::samples sent = qa::link_send(qa::link_layout(profile), {data})[0],
                              dead(sent.size());
            qa::samples first = sent, second = sent;
            qa::set_cn(random, first, cn_db, occupied);
            qa::set_cn(random, second, cn_db, occupied);
            for (cm_complex &sample : second)
                sample *= cm_complex(0, 30);
            CPPUNIT_ASSERT(qa::link_receive(first).data != data);
            CPPUNIT_ASSERT(qa::link_receive(first, 4096, &second).data == data);
            CPPUNIT_ASSERT(qa::link_receive(dead, 4096, &sent).data == data);
            CPPUNIT_ASSERT(qa::link_receive(qa::noise(random, sent.size()), 4096, &sent).data ==
                           data);
        }
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(link_profiles_test);
