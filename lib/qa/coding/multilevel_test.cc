// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/codec.h"

extern "C" {
#include <fec.h>
}

class multilevel_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(multilevel_test);
    CPPUNIT_TEST(classic_equals_an_encoder_built_on_libfec);
    CPPUNIT_TEST(every_constellation_and_kind_corrects_noise);
    CPPUNIT_TEST(block_codes_find_the_nearest_codeword);
    CPPUNIT_TEST(erasures_mend_a_fade_that_errors_only_cannot);
    CPPUNIT_TEST(psk_ignores_the_scale);
    CPPUNIT_TEST(weights_mute_ruined_points);
    CPPUNIT_TEST(bad_levels_are_refused);
    CPPUNIT_TEST_SUITE_END();

    static void append_word(qa::bytes &bits, const uint8_t *data, int n, int k)
    {
        const cm::kernel<void> peer(init_rs_char(8, 0x11D, 0, 1, n - k, 255 - n), free_rs_char);
        qa::bytes word(data, data + k);
        word.resize(n);
        encode_rs_char(peer.get(), word.data(), &word[k]);
        for (const uint8_t symbol : word) {
            for (int bit = 0; bit < 8; bit++)
                bits.push_back(symbol >> bit & 1);
            bits.push_back(!__builtin_parity(symbol));
        }
    }

    /** Pins the format on the air. */
    void classic_equals_an_encoder_built_on_libfec()
    {
        std::mt19937 random(1);
        const qa::codec codec;
        CPPUNIT_ASSERT(codec.points == 1080 && codec.size == 200);
        const qa::bytes data = qa::random_bytes(random, 200);
        qa::bytes first, second;
        for (int word = 0; word < 3; word++)
            append_word(first, &data[30 * word], 40, 30);
        append_word(second, &data[90], 120, 110);
        const qa::samples points = codec.encode(data);
        for (size_t i = 0; i < points.size(); i++) {
            const cm_complex expected(second[i] ? -1 : 1, first[i] != second[i] ? -1 : 1);
            CPPUNIT_ASSERT(std::abs(points[i] * float(M_SQRT2) - expected) < 1e-6);
        }
        CPPUNIT_ASSERT_EQUAL(CM_CLEAN, codec.decode(points).verdict);
    }

    /** At each C/N, most blocks hold points that are nearer to a neighbour. */
    void every_constellation_and_kind_corrects_noise()
    {
        const struct {
            const char *constellation, *levels;
            size_t points, size;
            double cn_db;
        } cases[] = {
            {"bpsk", "rs(80,48)", 720, 48, 4},
            {"bpsk", "rs(255,55)", 2295, 55, 2},
            {"bpsk", "9*cyclic(23,12,0xC75)", 207, 13, 5},
            {"qpsk", " 5 * rs( 31, 21, 5 )  310*parity(3) ", 930, 143, 11},
            {"qpsk", "25*rs(3,1,2) 3*rs(15,9,4)", 225, 19, 10},
            {"8psk", "rs(127,87,7) 127*parity(8) uncoded", 1016, 314, 14.5},
            {"8psk", "40*repetition(8) 40*parity(8) uncoded(320)", 320, 80, 14.5},
            {"16qam", "3*rs(40,24) rs(120,108) 120*parity(9) uncoded", 1080, 435, 16},
            {"64qam", "2*rs(63,41,6) rs(98,88) 98*parity(9) uncoded uncoded uncoded", 882, 578, 23},
            {"256qam", "rs(99,69) rs(99,89) rs(99,95) uncoded uncoded uncoded uncoded uncoded", 891,
             809, 28},
        };
        std::mt19937 random(2);
        qa::noise_pool noise;
        for (const auto &c : cases) {
            for (const auto mode : {CM_ERASURES_NONE, CM_ERASURES_THRESHOLD, CM_ERASURES_RETRIES}) {
                const qa::codec codec(c.constellation, c.levels, mode, 0.1f);
                CPPUNIT_ASSERT_EQUAL(c.points, codec.points);
                CPPUNIT_ASSERT_EQUAL(c.size, codec.size);
                for (int block = 0; block < 20; block++) {
                    const qa::bytes data = qa::random_bytes(random, codec.size);
                    qa::samples points = codec.encode(data);
                    noise.add_to(points, c.cn_db);
                    const auto result = codec.decode(points);
                    CPPUNIT_ASSERT_MESSAGE(c.levels,
                                           result.data == data && result.verdict != CM_FAILED);
                }
                CPPUNIT_ASSERT_EQUAL(CM_FAILED, codec.decode(qa::samples(codec.points)).verdict);
            }
        }
    }

    void block_codes_find_the_nearest_codeword()
    {
        std::mt19937 random(3);
        for (const char *levels :
             {"parity(9)", "8*repetition(3)", "cyclic(17,8,0x34B)", "2*cyclic(7,4,11)"}) {
            const qa::codec codec("bpsk", levels);
            for (int trial = 0; trial < 50; trial++) {
                const qa::samples received = qa::noise(random, codec.points);
                std::pair<double, int> best(INFINITY, 0);
                for (int byte = 0; byte < 256; byte++) {
                    const qa::samples points = codec.encode({uint8_t(byte)});
                    double distance = 0;
                    for (size_t i = 0; i < points.size(); i++)
                        distance += std::norm(points[i] - received[i]);
                    best = std::min(best, {distance, byte});
                }
                const auto result = codec.decode(received);
                CPPUNIT_ASSERT_EQUAL(best.second, int(result.data[0]));
                CPPUNIT_ASSERT_EQUAL(CM_DOUBTFUL, result.verdict);
            }
        }
    }

    void erasures_mend_a_fade_that_errors_only_cannot()
    {
        std::mt19937 random(6);
        const qa::bytes data = qa::random_bytes(random, 200);
        qa::samples points = qa::codec().encode(data);
        const qa::samples fade = qa::noise(random, 8 * 9, 1e-4);
        std::copy(fade.begin(), fade.end(), &points[450]);
        const auto mends = [&](cm_erasure_mode mode, float threshold) {
            return qa::codec("qpsk", qa::classic_levels, mode, threshold).decode(points).data ==
                   data;
        };
        CPPUNIT_ASSERT(!mends(CM_ERASURES_NONE, 0.1f) && !mends(CM_ERASURES_THRESHOLD, 0));
        CPPUNIT_ASSERT(mends(CM_ERASURES_THRESHOLD, 0.1f) && mends(CM_ERASURES_RETRIES, 0));
    }

    void psk_ignores_the_scale()
    {
        std::mt19937 random(4);
        for (const auto mode : {CM_ERASURES_THRESHOLD, CM_ERASURES_RETRIES}) {
            const qa::codec codec("qpsk", qa::classic_levels, mode, 0.2f);
            for (int block = 0; block < 100; block++) {
                qa::samples points = codec.encode(qa::random_bytes(random, codec.size));
                qa::add_noise(random, points, 0.22);
                const auto expected = codec.decode(points);
                for (cm_complex &point : points)
                    point *= block % 2 ? 0x1p-70f : 0x1p70f;
                const auto result = codec.decode(points);
                CPPUNIT_ASSERT(result.data == expected.data && result.verdict == expected.verdict);
            }
        }
    }

    void weights_mute_ruined_points()
    {
        std::mt19937 random(5);
        const qa::codec codec("16qam", "rs(60,50) rs(60,50) rs(60,50) rs(60,50)");
        const qa::bytes data = qa::random_bytes(random, codec.size);
        qa::samples points = codec.encode(data);
        std::vector<float> weights(points.size(), 500);
        for (size_t i = 0; i < points.size(); i += 11) {
            points[i] = qa::noise(random, 1, 4)[0];
            weights[i] = 0.25;
        }
        CPPUNIT_ASSERT_EQUAL(CM_FAILED, codec.decode(points).verdict);
        const auto result = codec.decode(points, weights.data());
        CPPUNIT_ASSERT(result.data == data && result.verdict == CM_CLEAN);
    }

    void bad_levels_are_refused()
    {
        const char *const cases[][2] = {
            {"", "fewer"},
            {nullptr, "fewer"},
            {"rs(40,30)", "fewer"},
            {"uncoded(8) uncoded uncoded", "more"},
            {"rs(40,30) rs(41,30)", "369 points"},
            {"turbo uncoded", "rs(n,k[,q])"},
            {"rs(40 uncoded", "expected rs("},
            {"rs(40,30,8,1) uncoded", "expected rs("},
            {"rs(40,-3) uncoded", "expected rs("},
            {"rs(99999999999999999999,3) uncoded", "expected rs("},
            {"rs(300,30) uncoded", "< 256"},
            {"rs(3,1,0) uncoded", "2 to 8"},
            {"0*rs(40,30) uncoded", "count"},
            {"3 rs(40,30)", "count"},
            {"9999*rs(40,30) uncoded", "longer"},
            {"uncoded uncoded", "8 bits"},
            {"parity(1) uncoded", "2 or more"},
            {"repetition(0) uncoded", "1 or more"},
            {"cyclic(7,4,0x13) uncoded", "degree 3"},
            {"cyclic(63,39,1) uncoded", "<= 12"},
        };
        for (const auto &c : cases)
            qa::assert_refused(c[1], [&] { return qa::codec("qpsk", c[0]); });
        qa::assert_refused("256qam", [] { return qa::codec("32qam"); });
        qa::assert_refused("0 to 10", [] {
            return qa::codec("qpsk", qa::classic_levels, CM_ERASURES_THRESHOLD, NAN);
        });
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(multilevel_test);
