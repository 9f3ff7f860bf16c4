// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/codec.h"

extern "C" {
#include "multilevel/level.h"
extern const cm_level_kind cm_level_rs;
}

#include <cstdio>

/** The classic code's error rates, and the truth of its verdicts. */
class sensitivity_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(sensitivity_test);
    CPPUNIT_TEST(is_within_a_fifth_of_a_decibel_of_the_model);
    CPPUNIT_TEST(wrong_blocks_are_never_trusted_at_any_noise_level);
    CPPUNIT_TEST(gaps_and_bursts_never_make_a_trusted_wrong_block);
    CPPUNIT_TEST(a_promise_weak_enough_to_count_is_kept);
    CPPUNIT_TEST(constant_points_fail);
    CPPUNIT_TEST_SUITE_END();

    struct channel {
        bool fading, differential;
        double cn_db;
    };

    struct tally {
        int blocks = 0, wrong = 0, trusted = 0, wrong_but_not_failed = 0;

        void add(const qa::codec::result &result, const qa::bytes &sent)
        {
            const bool right = result.data == sent;
            CPPUNIT_ASSERT(right || result.verdict >= CM_DOUBTFUL);
            blocks++;
            wrong += !right;
            trusted += result.verdict <= CM_CORRECTED;
            wrong_but_not_failed += !right && result.verdict != CM_FAILED;
        }

        double error_rate() const { return double(wrong) / blocks; }
        double trusted_share() const { return double(trusted) / (blocks - wrong); }
    };

    struct tallies {
        tally errors_only, threshold, retries;
    };

    static tallies simulate(const channel &c, int blocks, qa::noise_pool &noise)
    {
        const qa::codec errors_only("qpsk", qa::classic_levels, CM_ERASURES_NONE);
        const qa::codec threshold("qpsk", qa::classic_levels, CM_ERASURES_THRESHOLD, 0.03f),
            retries;
        const auto sigma = float(std::pow(10, -c.cn_db / 20));
        std::mt19937 random(1);
        tallies result;
        for (int block = 0; block < blocks; block++) {
            const qa::bytes data = qa::random_bytes(random, retries.size);
            qa::samples points = retries.encode(data);
            for (cm_complex &point : points) {
                const cm_complex gain = c.fading ? noise() : 1;
                const cm_complex reference = c.differential ? gain + sigma * noise() : gain;
                point = (gain * point + sigma * noise()) * std::conj(reference);
            }
            result.errors_only.add(errors_only.decode(points), data);
            result.threshold.add(threshold.decode(points), data);
            result.retries.add(retries.decode(points), data);
        }
        return result;
    }

    /** With CODEDMOD_QA_BLOCKS set, also prints the rates at the model's own C/N. */
    static void print_row(const channel &c, qa::noise_pool &noise)
    {
        const char *blocks = std::getenv("CODEDMOD_QA_BLOCKS");
        if (!blocks)
            return;
        const tallies t = simulate(c, std::atoi(blocks), noise);
        std::printf("\n| %s, %s | %.1f | %.2g | %.2g | %.2g | %.2f%% |",
                    c.fading ? "Rayleigh" : "white noise",
                    c.differential ? "differential" : "coherent", c.cn_db,
                    t.errors_only.error_rate(), t.threshold.error_rate(), t.retries.error_rate(),
                    100 * t.retries.trusted_share());
    }

    void is_within_a_fifth_of_a_decibel_of_the_model()
    {
        const struct {
            channel c;
            double errors_only, retries;
        } model[] = {
            {{false, false, 7.0}, 0.13, 0.034}, {{false, false, 7.5}, 0.009, 0.0008},
            {{false, true, 9.5}, 0.16, 0.057},  {{false, true, 10.0}, 0.013, 0.0015},
            {{true, false, 14}, 0.13, 0.035},   {{true, false, 15}, 0.027, 0.003},
            {{true, true, 17}, 0.14, 0.035},    {{true, true, 18}, 0.032, 0.005},
        };
        qa::noise_pool noise;
        for (const auto &[c, errors_only, retries] : model) {
            const tallies t = simulate({c.fading, c.differential, c.cn_db + 0.2},
                                       retries > 0.01 ? 2000 : 8000, noise);
            CPPUNIT_ASSERT_LESSEQUAL(errors_only, t.errors_only.error_rate());
            CPPUNIT_ASSERT_GREATER(errors_only / 8, t.errors_only.error_rate());
            CPPUNIT_ASSERT_LESSEQUAL(retries, t.retries.error_rate());
            CPPUNIT_ASSERT_GREATER(0.9, t.retries.trusted_share());
        }
        for (const auto &row : model)
            print_row(row.c, noise);
    }

    void wrong_blocks_are_never_trusted_at_any_noise_level()
    {
        qa::noise_pool noise;
        for (const double cn_db : {4.0, 5.5, 6.0, 6.5})
            CPPUNIT_ASSERT_GREATER(100, simulate({false, false, cn_db}, 1000, noise).retries.wrong);
        const tally on_noise = simulate({false, false, -60}, 2000, noise).retries;
        CPPUNIT_ASSERT_EQUAL(2000, on_noise.wrong);
        CPPUNIT_ASSERT_EQUAL(0, on_noise.wrong_but_not_failed);
    }

    void gaps_and_bursts_never_make_a_trusted_wrong_block()
    {
        std::mt19937 random(2);
        qa::noise_pool noise;
        const qa::codec codec, one_word("bpsk", "rs(40,30)");
        tally t;
        for (int trial = 0; trial < 12000; trial++) {
            const qa::codec &c = trial % 2 ? codec : one_word;
            qa::bytes data = qa::random_bytes(random, c.size);
            if (random() % 2) { // next to the zero word, to which a gap might be taken to belong
                data.assign(c.size, 0);
                data[random() % c.size] = 1;
            }
            qa::samples points = c.encode(data);
            noise.add_to(points, 8 + double(random() % 40));
            const size_t length = 1 + random() % (random() % 2 ? c.points : 120);
            const size_t start = random() % (c.points - length + 1), kind = random() % 5;
            for (size_t i = start; i < start + length; i++) {
                const cm_complex fills[] = {0, NAN, noise(), 1e6f * noise(), 1e-6f * noise()};
                points[i] = fills[kind];
            }
            t.add(c.decode(points), data);
        }
        CPPUNIT_ASSERT(t.wrong > 3000 && t.trusted > 1000);
    }

    /** No run can count to 2^32, so this asks the same rule for one wrong word in 2^7. */
    void a_promise_weak_enough_to_count_is_kept()
    {
        const cm_level_config config{&cm_level_rs, 1, {15, 11, 4}, 3, CM_ERASURES_RETRIES, 0, 8};
        cm_level level{};
        CPPUNIT_ASSERT_EQUAL(CM_OK, cm_level_rs.init(&level, &config, nullptr));
        const cm::kernel<void> owner(level.state, cm_level_rs.release);
        std::mt19937 random(3);
        qa::noise_pool noise;
        constexpr int words = 10000;
        for (const float sigma : {0.9f, 1.1f, 1.4f, 100.f}) {
            int wrong = 0, wrong_and_trusted = 0;
            for (int trial = 0; trial < words; trial++) {
                qa::bytes data = qa::random_bytes(random, 32), decoded(32), sent(32), signs(32);
                float soft[75];
                cm_level_word word{data.data(), 0, sent.data(), 0, soft, false, true, nullptr};
                cm_level_rs.encode(&level, &word);
                for (size_t i = 0; i < std::size(soft); i++) {
                    soft[i] = (cm_bit(sent.data(), i) ? -1.f : 1.f) + sigma * noise().real();
                    cm_bit_flip(signs.data(), i, soft[i] < 0);
                }
                word = {decoded.data(), 0, signs.data(), 0, soft, false, true, nullptr};
                const cm_verdict verdict = cm_level_rs.decode(&level, &word);
                wrong += signs != sent;
                wrong_and_trusted += signs != sent && verdict <= CM_CORRECTED;
            }
            CPPUNIT_ASSERT_GREATER(words >> 5, wrong);
            CPPUNIT_ASSERT_LESS(words >> 7, wrong_and_trusted);
        }
    }

    /** After differential detection, a strong tone gives every point the same phase. */
    void constant_points_fail()
    {
        qa::noise_pool noise;
        const qa::codec codec;
        for (int step = 0; step < 64; step++) {
            qa::samples points(codec.points, std::polar(1.f, float(step * M_PI / 16)));
            if (step >= 32)
                noise.add_to(points, 15);
            CPPUNIT_ASSERT_EQUAL(CM_FAILED, codec.decode(points).verdict);
        }
        for (const float value : {0.f, -0.f, NAN, INFINITY, 1e-44f, 3e38f})
            CPPUNIT_ASSERT_EQUAL(CM_FAILED,
                                 codec.decode(qa::samples(codec.points, {value, value})).verdict);
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(sensitivity_test);
