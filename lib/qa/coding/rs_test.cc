// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/testing.h"

#include <codedmod/rs.h>

extern "C" {
#include "rs/code.h"

#include <fec.h>
}

#include <algorithm>
#include <numeric>

class rs_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(rs_test);
    CPPUNIT_TEST(agrees_with_libfec_in_every_field);
    CPPUNIT_TEST(has_the_published_word_error_rates);
    CPPUNIT_TEST(bad_parameters_and_erasures_are_refused);
    CPPUNIT_TEST_SUITE_END();

    static cm::kernel<cm_rs> make(const cm_rs_config &config)
    {
        return cm::create(cm_rs_create, cm_rs_destroy, &config);
    }

    /** Damages one word, within the code's reach or a little beyond it. */
    static void compare_word(std::mt19937 &random, const cm_rs_config &config, const cm_rs *rs,
                             void *peer)
    {
        const int n = config.length, k = config.data_length, top = (1 << config.symbol_bits) - 1;
        qa::bytes sent = qa::random_bytes(random, n), word(n), places(n);
        for (auto &symbol : sent)
            symbol &= top;
        encode_rs_char(peer, sent.data(), &sent[k]);
        cm_rs_encode(rs, sent.data(), word.data());
        CPPUNIT_ASSERT(word == sent);

        std::iota(places.begin(), places.end(), 0);
        std::shuffle(places.begin(), places.end(), random);
        const int erased = random() % 2 ? int(random() % (n - k + 1)) : 0,
                  reach = (n - k - erased) / 2;
        const int errors = std::clamp(reach + 2 - int(random() % 5), 0, n - erased);
        for (int i = 0; i < erased + errors; i++)
            word[places[i]] ^= i < erased ? random() & top : 1 + random() % top;
        qa::bytes received = word;
        const int result = cm_rs_decode(rs, word.data(), places.data(), erased);
        if (result < 0) {
            CPPUNIT_ASSERT(errors > reach && result == CM_EDECODE && word == received);
            return;
        }
        CPPUNIT_ASSERT_EQUAL(errors <= reach, word == sent);
        CPPUNIT_ASSERT_EQUAL(std::inner_product(word.begin(), word.end(), received.begin(), 0,
                                                std::plus(), std::not_equal_to()),
                             result);
        std::vector<int> padded(256); // libfec counts from the start of the unshortened word
        for (int i = 0; i < erased; i++)
            padded[i] = places[i] + top - n;
        if (n == top || !erased) {
            CPPUNIT_ASSERT(decode_rs_char(peer, received.data(), padded.data(), erased) >= 0);
            CPPUNIT_ASSERT(word == received);
        }
        encode_rs_char(peer, word.data(), &received[k]);
        CPPUNIT_ASSERT(std::equal(&word[k], word.data() + n, &received[k]));
    }

    void agrees_with_libfec_in_every_field()
    {
        std::mt19937 random(1);
        const int fields[][2] = {{2, 0x7},  {3, 0xB},  {4, 0x13},  {4, 0x19}, {5, 0x25},
                                 {6, 0x43}, {7, 0x89}, {8, 0x11D}, {8, 0x187}};
        for (const auto &[q, polynomial] : fields) {
            for (int code = 0; code < 24; code++) {
                const int top = (1 << q) - 1, n = code < 8 ? top : 2 + int(random() % (top - 1));
                const int k = code == 0 ? 1 : code == 1 ? n - 1 : 1 + int(random() % (n - 1));
                const cm_rs_config config{n, k, q, polynomial, int(random() % top)};
                const auto rs = make(config);
                const cm::kernel<void> peer(
                    init_rs_char(q, polynomial, config.first_root, 1, n - k, top - n),
                    free_rs_char);
                for (const cm_simd simd : qa::instruction_sets()) {
                    cm_gf_dsp_init(&rs->dsp, &rs->field, simd);
                    for (int i = 0; i < 25; i++)
                        compare_word(random, config, rs.get(), peer.get());
                }
            }
        }
    }

    /** RS(255,239) on hard BPSK, from AFF3CT's reference curves. */
    void has_the_published_word_error_rates()
    {
        std::mt19937 random(2);
        const auto rs = make({255, 239, 8, 0, 1});
        const double curve[][3] = {
            {6.0, 0.194, 4000}, {6.4, 2.85e-2, 20000}, {7.0, 4.76e-4, 150000}};
        for (const auto &[ebn0_db, rate, words] : curve) {
            std::geometric_distribution<int> gap(
                std::erfc(std::sqrt(std::pow(10, ebn0_db / 10) * 239 / 255)) / 2);
            qa::bytes sent = qa::random_bytes(random, 255);
            cm_rs_encode(rs.get(), sent.data(), sent.data());
            int wrong = 0;
            for (int i = 0; i < words; i++) {
                qa::bytes word = sent;
                for (int bit = gap(random); bit < 255 * 8; bit += 1 + gap(random))
                    word[bit / 8] ^= 1 << bit % 8;
                cm_rs_decode(rs.get(), word.data(), nullptr, 0);
                wrong += word != sent;
            }
            // The published points rest on about 100 errors each, so they are good to some 10%.
            const double expected = rate * words;
            CPPUNIT_ASSERT_DOUBLES_EQUAL(expected, wrong,
                                         0.15 * expected + 2 * std::sqrt(expected));
        }
    }

    void bad_parameters_and_erasures_are_refused()
    {
        qa::assert_refused("< 256", [] { make({256, 200, 0, 0, 0}); });
        qa::assert_refused("< 16", [] { make({10, 10, 4, 0, 0}); });
        qa::assert_refused("2 to 8", [] { make({10, 5, 9, 0, 0}); });
        qa::assert_refused("0 to 254", [] { make({10, 5, 8, 0, -1}); });
        for (const int polynomial : {0x11B, 0x100, 0x1D, -1})
            qa::assert_refused("primitive", [&] { make({10, 5, 8, polynomial, 0}); });

        const auto rs = make({10, 8, 0, 0, 0});
        uint8_t word[10] = {1};
        const uint8_t twice[] = {3, 3}, outside[] = {10}, many[] = {0, 1, 2};
        CPPUNIT_ASSERT_EQUAL(int(CM_EINVAL), cm_rs_decode(rs.get(), word, twice, 2));
        CPPUNIT_ASSERT_EQUAL(int(CM_EINVAL), cm_rs_decode(rs.get(), word, outside, 1));
        CPPUNIT_ASSERT_EQUAL(int(CM_EDECODE), cm_rs_decode(rs.get(), word, many, 3));
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(rs_test);
