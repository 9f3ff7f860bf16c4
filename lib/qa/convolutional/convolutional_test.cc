// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/testing.h"

#include <codedmod/convolutional.h>

extern "C" {
#include "convolutional/viterbi_dsp.h"
}

#include <algorithm>
#include <array>
#include <cstring>

class convolutional_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(convolutional_test);
    CPPUNIT_TEST(one_bit_gives_the_generators);
    CPPUNIT_TEST(every_rate_and_length_comes_back_to_the_last_byte);
    CPPUNIT_TEST(error_rates_are_those_of_maximum_likelihood);
    CPPUNIT_TEST(errors_do_not_gather_at_the_edges_of_stretches);
    CPPUNIT_TEST(any_split_gives_the_same_bytes);
    CPPUNIT_TEST(simd_equals_plain_c);
    CPPUNIT_TEST(other_rates_are_refused);
    CPPUNIT_TEST_SUITE_END();

    using soft_bits = std::vector<int8_t>;
    static constexpr const char *rates[] = {"1/2", "2/3", "3/4", "5/6", "7/8"};
    std::mt19937 random{4};

    static qa::bytes encode(const char *rate, const qa::bytes &data)
    {
        auto encoder =
            cm::create(cm_convolutional_encoder_create, cm_convolutional_encoder_destroy, rate);
        qa::bytes bits(16 * data.size());
        bits.resize(cm_convolutional_encode(encoder.get(), data.data(), data.size(), bits.data()));
        return bits;
    }

    soft_bits send(const char *rate, const qa::bytes &data, double eb_n0_db)
    {
        const qa::bytes bits = encode(rate, data);
        const double es_n0 = std::pow(10, eb_n0_db / 10) * (rate[0] - '0') / (rate[2] - '0');
        std::normal_distribution<float> noise(0, std::sqrt(0.5 / es_n0));
        soft_bits soft(bits.size());
        for (size_t i = 0; i < bits.size(); i++)
            soft[i] = int8_t(std::clamp(std::lround(48 * (float(2 * bits[i] - 1) + noise(random))),
                                        -128L, 127L));
        return soft;
    }

    static qa::bytes decode(const char *rate, const soft_bits &soft, size_t chunk = 5000)
    {
        auto decoder = cm::create(cm_viterbi_create, cm_viterbi_destroy, rate);
        qa::bytes data, part(chunk);
        for (size_t done = 0; done < soft.size();) {
            done +=
                cm_viterbi_write(decoder.get(), &soft[done], std::min(chunk, soft.size() - done));
            if (done == soft.size())
                cm_viterbi_finish(decoder.get());
            while (const size_t count = cm_viterbi_read(decoder.get(), part.data(), chunk))
                data.insert(data.end(), part.data(), part.data() + count);
        }
        return data;
    }

    /** The wrong bits in each byte. */
    std::vector<int> errors(const char *rate, size_t bytes, double eb_n0_db)
    {
        const qa::bytes data = qa::random_bytes(random, bytes),
                        decoded = decode(rate, send(rate, data, eb_n0_db));
        std::vector<int> wrong(bytes);
        for (size_t i = 0; i < bytes; i++)
            wrong[i] = __builtin_popcount(data[i] ^ decoded.at(i));
        return wrong;
    }

    void one_bit_gives_the_generators()
    {
        // X = 1111001 and Y = 1011011, in turn.
        CPPUNIT_ASSERT(encode("1/2", {0x80}) ==
                       qa::bytes({1, 1, 1, 0, 1, 1, 1, 1, 0, 0, 0, 1, 1, 1, 0, 0}));
        CPPUNIT_ASSERT(encode("3/4", {0x80}) == qa::bytes({1, 1, 0, 1, 1, 1, 0, 0, 1, 1, 0}));
    }

    void every_rate_and_length_comes_back_to_the_last_byte()
    {
        for (const char *rate : rates) {
            for (const size_t length : {7, 8, 100, 4031, 4032, 4064, 4070, 9001}) {
                qa::bytes data = qa::random_bytes(random, length);
                const qa::bytes decoded = decode(rate, send(rate, data, 30));
                CPPUNIT_ASSERT_MESSAGE(rate + std::to_string(length), decoded == data);
            }
        }
    }

    void error_rates_are_those_of_maximum_likelihood()
    {
        // DVB-S (EN 300 421) allows 0.8 dB for the modem; these are its Eb/N0 for 2e-4, less that
        // and less the 0.36 dB of Reed-Solomon.
        const double eb_n0_db[] = {3.34, 3.84, 4.34, 4.84, 5.24};
        for (int i = 0; i < 5; i++) {
            const std::vector<int> wrong = errors(rates[i], 150000, eb_n0_db[i]);
            const double rate = std::accumulate(wrong.begin(), wrong.end(), 0.0) / (8 * 150000);
            CPPUNIT_ASSERT_MESSAGE(std::to_string(rate), rate > 5e-5 && rate < 3e-4);
        }
    }

    void errors_do_not_gather_at_the_edges_of_stretches()
    {
        const size_t stretch = 126, count = 2000 * stretch; // bytes, at rate 7/8
        const std::vector<int> wrong = errors("7/8", count, 4);
        std::array<int, 18> by_place{};
        for (size_t i = 0; i < count; i++)
            by_place[i % stretch / 7] += wrong[i];
        const double mean =
            std::accumulate(by_place.begin(), by_place.end(), 0.0) / by_place.size();
        CPPUNIT_ASSERT(mean > 500);
        CPPUNIT_ASSERT(by_place.front() + by_place.back() < 2.6 * mean);
    }

    void any_split_gives_the_same_bytes()
    {
        const soft_bits soft = send("5/6", qa::random_bytes(random, 9000), 2);
        CPPUNIT_ASSERT(decode("5/6", soft, 1) == decode("5/6", soft, 100000));
    }

    static qa::bytes run_loops(cm_simd simd, const cm_puncturing *puncturing, const qa::bytes &soft)
    {
        enum { steps = 210, bytes = 20 };
        cm_viterbi_dsp dsp;
        cm_viterbi_dsp_init(&dsp, simd);
        std::vector<viterbi_lanes> rows(2 * steps + 16);
        std::vector<viterbi_decisions> decisions(steps);
        viterbi_lanes out[bytes + 1];
        dsp.transpose(rows.data(), reinterpret_cast<const int8_t *>(&soft[1]), 101, 2 * steps);
        dsp.forward(rows.data(), puncturing, steps, decisions.data(), out[bytes]);
        dsp.trace(decisions.data(), steps, out[bytes], out, bytes);
        qa::bytes all(sizeof out + steps * sizeof(viterbi_decisions));
        memcpy(all.data(), out, sizeof out);
        memcpy(&all[sizeof out], decisions.data(), all.size() - sizeof out);
        return all;
    }

    void simd_equals_plain_c()
    {
        for (const char *rate : rates) {
            const cm_puncturing *puncturing;
            cm_puncturing_find(rate, &puncturing, nullptr);
            const qa::bytes soft = qa::random_bytes(random, 4000);
            const qa::bytes plain = run_loops(CM_SIMD_C, puncturing, soft);
            for (const cm_simd simd : qa::instruction_sets())
                CPPUNIT_ASSERT(plain == run_loops(simd, puncturing, soft));
        }
    }

    void other_rates_are_refused()
    {
        qa::assert_refused("1/2, 2/3", [] { decode("4/5", {}); });
        qa::assert_refused("1/2, 2/3", [] { encode("", {}); });
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(convolutional_test);
