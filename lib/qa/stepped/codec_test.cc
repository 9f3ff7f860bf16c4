// SPDX-License-Identifier: GPL-3.0-or-later
#include "stepped/messages.h"

#include <set>

namespace qa::stepped
{

class stepped_codec_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(stepped_codec_test);
    CPPUNIT_TEST(every_pattern_up_to_the_strength_is_corrected);
    CPPUNIT_TEST(every_point_is_corrected_from_every_direction);
    CPPUNIT_TEST(no_check_slot_exceeds_the_peak);
    CPPUNIT_TEST(alternating_keeps_the_axes_equal);
    CPPUNIT_TEST(runs_of_every_length_come_back);
    CPPUNIT_TEST(an_empty_corner_gives_the_nearest_point);
    CPPUNIT_TEST(rubbish_fails);
    CPPUNIT_TEST(words_fail_only_with_three_errors);
    CPPUNIT_TEST(bad_settings_are_refused);
    CPPUNIT_TEST_SUITE_END();

    static constexpr cm_stepped_side alternating = CM_STEPPED_SIDE_ALTERNATING;
    std::mt19937 random{1};

    /** Noise that carries a point over two thresholds seldom reaches the second level's centre. */
    static float distance_of(int levels)
    {
        return levels % 2 ? 2.f * float(levels) : 1.8f * float(levels);
    }

    /** On both axes at once, since each has a code of its own. */
    void correct_all_patterns(const cm_stepped_config &config)
    {
        codec code(config);
        const size_t length = config.code.length,
                     count = cm_stepped_bytes(code.kernel.get(), length) + 1;
        for (size_t first = 0; first < length; first++) {
            const message sent = code.random_message(random, count);
            samples points = code.encode(sent);
            CPPUNIT_ASSERT(points.size() >= length);
            const auto with_error = [&](size_t n, int levels, auto action) {
                const cm_complex kept = points[n];
                points[n] += cm_complex(1, -1) * code.unit * distance_of(levels);
                action();
                points[n] = kept;
            };
            const auto check = [&] {
                if (!(code.decode(points, count) == sent))
                    CPPUNIT_FAIL("an error was not corrected");
            };
            for (const int sign : {-1, 1}) {
                with_error(first, sign, check);
                if (config.code.strength == 1)
                    continue;
                with_error(first, 2 * sign, check);
                for (size_t second = 0; second < first; second++)
                    for (const int other : {-1, 1})
                        with_error(first, sign, [&] { with_error(second, other, check); });
            }
        }
        CPPUNIT_ASSERT(2 * code.counts.corrections > code.counts.words &&
                       !code.counts.words_failed);
    }

    void every_pattern_up_to_the_strength_is_corrected()
    {
        for (const auto &[size, modulus] : shapes)
            for (const int strength : {1, 2})
                for (const int length : {20, 63, 127, 255})
                    correct_all_patterns({size, false, {modulus, strength, length}, alternating});
    }

    /** So every crossing of the square's edge occurs, and every step into an empty corner. */
    void every_point_is_corrected_from_every_direction()
    {
        for (const auto &[size, modulus] : shapes) {
            codec code({size, false, {modulus, 2, 63}, alternating});
            for (int label = 0; label < size; label++) {
                message sent = code.random_message(random, 5);
                sent.data[0] = uint8_t(label);
                sent.data[1] = uint8_t(label >> 8);
                const samples clean = code.encode(sent);
                for (const size_t n : {size_t{0}, clean.size() - 2, clean.size() - 1})
                    for (int i = -2; i <= 2; i++)
                        for (int q = -2; q <= 2; q++) {
                            samples points = clean;
                            points[n] += code.unit * cm_complex(distance_of(i), distance_of(q));
                            CPPUNIT_ASSERT(code.decode(points, 5) == sent);
                        }
            }
        }
    }

    /** Counting the different points proves that every check has met all side data. */
    void no_check_slot_exceeds_the_peak()
    {
        for (const auto &[size, modulus] : shapes)
            for (const cm_stepped_side side :
                 {CM_STEPPED_SIDE_OFF, alternating, CM_STEPPED_SIDE_I, CM_STEPPED_SIDE_Q}) {
                const codec code({size, false, {modulus, 2, 20}, side});
                const samples points = code.encode(code.random_message(random, 12000));
                std::set<std::pair<long, long>> seen;
                for (size_t n = 0; n < points.size(); n++) {
                    const long x = std::lround(points[n].real() / code.unit),
                               y = std::lround(points[n].imag() / code.unit);
                    CPPUNIT_ASSERT(x * x + y * y <= peak_energy(size));
                    if (n % 20 < 8)
                        continue;
                    const bool on_i =
                        side == CM_STEPPED_SIDE_I || (side == alternating && n % 2 == 0);
                    const bool on_q = side != CM_STEPPED_SIDE_OFF && !on_i;
                    CPPUNIT_ASSERT((on_i || std::abs(x) < modulus) &&
                                   (on_q || std::abs(y) < modulus));
                    seen.emplace(x, y);
                }
                const int centre = modulus * modulus,
                          arms = modulus * int(std::sqrt(size)) - centre;
                const int axes = side == alternating ? 2 : side != CM_STEPPED_SIDE_OFF;
                CPPUNIT_ASSERT_EQUAL(centre + axes * arms, int(seen.size()));
            }
    }

    /** With an odd number of checks, too. */
    void alternating_keeps_the_axes_equal()
    {
        const codec code({256, false, {4, 1, 64}, alternating});
        double i = 0, q = 0;
        for (const cm_complex point : code.encode(code.random_message(random, 400'000))) {
            i += point.real() * point.real();
            q += point.imag() * point.imag();
        }
        CPPUNIT_ASSERT_DOUBLES_EQUAL(1, i / q, 0.006);
    }

    void runs_of_every_length_come_back()
    {
        for (const auto &[size, modulus] : shapes)
            for (const int strength : {0, 1, 2, 3})
                for (const int side : {0, 1, 2, 3}) {
                    codec code({size,
                                side == 2,
                                {modulus, strength, (strength == 3 ? 19 : 13) + 18 * side},
                                cm_stepped_side(side)});
                    for (size_t count = 0; count < cm_stepped_group_bytes(code.kernel.get()) + 30;
                         count++) {
                        const message sent = code.random_message(random, count);
                        const samples points = code.encode(sent);
                        CPPUNIT_ASSERT(code.decode(points, count) == sent);
                        CPPUNIT_ASSERT_EQUAL(count + (size == 1024 && count % 5 == 4),
                                             cm_stepped_bytes(code.kernel.get(), points.size()));
                    }
                    CPPUNIT_ASSERT(!code.counts.corrections && !code.counts.words_failed);
                }
    }

    void an_empty_corner_gives_the_nearest_point()
    {
        codec code({256, false, {8, 0, 255}, alternating});
        const message heard = code.decode({code.unit * cm_complex(13.2f, 12.6f)}, 1);
        CPPUNIT_ASSERT(std::abs(code.encode(heard)[0] / code.unit - cm_complex(13, 11)) < 0.01);
    }

    void rubbish_fails()
    {
        codec code({1024, false, {8, 2, 255}, alternating});
        samples points = noise(random, 100 * 255, 3);
        points[7] = {NAN, INFINITY};
        points[300] = {-INFINITY, 3e38f};
        code.decode(points, cm_stepped_bytes(code.kernel.get(), points.size()));
        CPPUNIT_ASSERT_EQUAL(uint64_t{100}, code.counts.words_failed);
    }

    /** At Es/N0 29 dB, against the binomial chance of three or more wrong levels in 255. */
    void words_fail_only_with_three_errors()
    {
        const auto failures = [](double es_n0_db, bool count_errors) {
            const double p = 17. / 18 * std::erfc(std::sqrt(std::pow(10, es_n0_db / 10) / 162.75));
            double sum = 0, chance = std::pow(1 - p, 255);
            for (int errors = 1; errors < 20; errors++) {
                chance *= p / (1 - p) * (256 - errors) / errors;
                sum += errors < 3 ? 0 : chance * (count_errors ? errors / 255. : 1);
            }
            return sum;
        };
        codec code({256, false, {8, 2, 255}, alternating});
        const message sent = code.random_message(random, 239 * 8000);
        samples points = code.encode(sent);
        add_noise(random, points, std::pow(10, -2.9));
        const message heard = code.decode(points, sent.data.size());
        double wrong = 0;
        for (size_t i = 0; i < sent.data.size(); i++)
            wrong += sent.data[i] != heard.data[i];
        CPPUNIT_ASSERT_DOUBLES_EQUAL(1, wrong / (2 * 239 * 8000) / failures(29, true), 0.2);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(
            1, double(code.counts.words_failed) / 16000 / failures(29, false), 0.2);
    }

    void bad_settings_are_refused()
    {
        assert_refused("64, 256 or 1024", [] { codec({16, false, {0, 2, 255}, alternating}); });
        assert_refused("4 for 64", [] { codec({64, false, {8, 2, 255}, alternating}); });
        assert_refused("13 to 255", [] { codec({256, false, {0, 2, 0}, alternating}); });
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(stepped_codec_test);

} // namespace qa::stepped
