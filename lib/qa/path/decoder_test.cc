// SPDX-License-Identifier: GPL-3.0-or-later
#include "path/runs.h"

extern "C" {
#include "path/decoder.h"
}

#include <algorithm>
#include <cstdlib>

namespace qa::path
{

class path_decoder_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(path_decoder_test);
    CPPUNIT_TEST(every_length_comes_back);
    CPPUNIT_TEST(many_paths_equal_an_exhaustive_search);
    CPPUNIT_TEST(every_refinement_finds_the_nearest_point);
    CPPUNIT_TEST(error_rates_are_the_reference_ones);
    CPPUNIT_TEST(simd_in_pieces_equals_plain_c_at_once);
    CPPUNIT_TEST(taps_may_change_and_grow_within_a_run);
    CPPUNIT_TEST(depth_decides_by_the_best_path_at_that_time);
    CPPUNIT_TEST(pruning_follows_the_full_search_and_beats_one_path);
    CPPUNIT_TEST(wild_input_does_not_stick);
    CPPUNIT_TEST_SUITE_END();

    std::mt19937 random{2};
    const samples severe{0.815f / 0.407f, 1};

    samples noisy(samples points, double power)
    {
        add_noise(random, points, power);
        return points;
    }

    void every_length_comes_back()
    {
        for (cm_path_config code : codes)
            for (const int termination_points : {0, 3, 32}) {
                code.termination_points = termination_points;
                const samples taps = noise(random, 32, 0.1);
                const sender send(code);
                receiver receive({code, 0, 0, 0}, taps);
                for (const size_t count : {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 101, 4096}) {
                    const bytes data = random_bytes(random, count);
                    samples sent = noise(random, 32);
                    for (const cm_complex point : send(data))
                        sent.push_back(point);
                    const samples all = echoed(sent, taps);
                    CPPUNIT_ASSERT(receive({all.begin() + 32, all.end()}, count, sent.data()) ==
                                   data);
                    CPPUNIT_ASSERT(receive.error < 1e-6);
                    sent.insert(sent.begin(), 0);
                    CPPUNIT_ASSERT(receive.peek(sent.size()) == sent);
                }
            }
    }

    /** Two bytes fill these runs with no bit to spare. The noise makes many of them come wrong. */
    void many_paths_equal_an_exhaustive_search()
    {
        const samples taps{{0.9f, 0.5f}, {-0.3f, 0.4f}};
        for (const cm_path_config code : {cm_path_config{"16qam", false, 4},
                                          {"64qam", false, 2},
                                          {"32cross", true, 3},
                                          {"64qam", true, 2}}) {
            const sender send(code);
            std::vector<samples> runs(1 << 16);
            for (size_t word = 0; word < runs.size(); word++)
                runs[word] = echoed(send({uint8_t(word), uint8_t(word >> 8)}), taps);
            receiver receive({code, 64, size_of(code), 0}, taps);
            int wrong = 0;
            for (int trial = 0; trial < 40; trial++) {
                const size_t sent = random() % runs.size();
                const samples received = noisy(runs[sent], (code.coded ? 9. : 5.) / size_of(code));
                double least = 1e9;
                for (const samples &run : runs)
                    least = std::min(least, squared_distance(run, received));
                const bytes data = receive(received, 2);
                const size_t word = data[0] + 256 * data[1];
                CPPUNIT_ASSERT_EQUAL(least, squared_distance(runs[word], received));
                CPPUNIT_ASSERT_DOUBLES_EQUAL(least, receive.error * received.size(), 0.01 * least);
                wrong += word != sent;
            }
            CPPUNIT_ASSERT(wrong >= 4);
        }
    }

    /** A single path takes the nearest point that its state allows, however they are grouped. */
    void every_refinement_finds_the_nearest_point()
    {
        for (const cm_path_config &code : codes)
            for (int subsets = code.coded ? 8 : 1; subsets < size_of(code); subsets *= 2) {
                receiver coarse({code, 1, subsets, 0}), full({code, 1, size_of(code), 0});
                for (int run = 0; run < 100; run++) {
                    const samples received = noise(random, 20, 0.6);
                    coarse(received, 100);
                    full(received, 100);
                    const samples ours = coarse.peek(20), nearest = full.peek(20);
                    const size_t n =
                        std::mismatch(ours.begin(), ours.end(), nearest.begin()).first -
                        ours.begin();
                    if (n < 20) // they may part at a tie
                        CPPUNIT_ASSERT_DOUBLES_EQUAL(std::norm(received[n] - nearest[n]),
                                                     std::norm(received[n] - ours[n]),
                                                     0.02 / size_of(code));
                }
            }
    }

    void error_rates_are_the_reference_ones()
    {
        const struct {
            cm_path_decoder_config config;
            double snr_db, rate;
        } rows[] = {{{{"16qam", false, 0}, 1, 0, 0}, 28, 1.4e-3},
                    {{{"16qam", false, 0}, 0, 0, 0}, 23, 2.4e-2},
                    {{{"16qam", false, 3}, 0, 0, 0}, 22.5, 1.0e-3},
                    {{{"32cross", true, 0}, 0, 0, 0}, 21.5, 1.9e-3},
                    {{{"32cross", true, 3}, 0, 0, 0}, 21.5, 4.0e-4}};
        constexpr int runs = 4000;
        for (const auto &row : rows) {
            const sender send(row.config.code);
            receiver receive(row.config, severe);
            const double power = (2 + std::norm(severe[0])) * std::pow(10, -row.snr_db / 10);
            int wrong = 0;
            for (int run = 0; run < runs; run++) {
                const bytes data = random_bytes(random, 100);
                wrong += receive(noisy(echoed(send(data), severe), power), 100) != data;
            }
            CPPUNIT_ASSERT_DOUBLES_EQUAL(row.rate * runs, wrong, 3 * std::sqrt(row.rate * runs));
        }
    }

    static receiver plain_receiver(const cm_path_decoder_config &config, const samples &taps)
    {
        const qa::simd_limit limit(CM_SIMD_C);
        return receiver(config, taps);
    }

    void simd_in_pieces_equals_plain_c_at_once()
    {
        for (const cm_path_config &code : codes)
            for (int subsets = code.coded ? 8 : 1; subsets <= size_of(code); subsets *= 2)
                for (const int paths : {1, 3, 8, 12, 16, 17, 32, 47, 64}) {
                    const cm_path_decoder_config config{code, paths, subsets, paths % 3 * 7};
                    const samples taps = noise(random, random() % 33, 0.05);
                    samples received =
                        noisy(echoed(sender(code)(random_bytes(random, 60)), taps), 0.1);
                    received[40] = {NAN, 1e30f};
                    receiver plain = plain_receiver(config, taps), fast(config, taps);
                    const bytes expected = plain(received, 60);
                    cm_path_decoder_start(fast.get(), 60, nullptr);
                    for (size_t done = 0; done < received.size(); fast.peek(5))
                        done += cm_path_decoder_push(fast.get(), &received[done], random() % 20);
                    CPPUNIT_ASSERT(fast.finish(60) == expected);
                    CPPUNIT_ASSERT_EQUAL(plain.error, fast.error);
                }
    }

    void taps_may_change_and_grow_within_a_run()
    {
        const bytes data = random_bytes(random, 200);
        const samples sent = sender(codes[2])(data);
        receiver receive({codes[2], 0, 0, 0});
        cm_path_decoder_start(receive.get(), data.size(), nullptr);
        for (size_t done = 0; done < sent.size();) {
            const samples taps = noise(random, random() % 33, 0.2);
            cm_path_decoder_set_taps(receive.get(), taps.data(), taps.size());
            done += cm_path_decoder_push(receive.get(), &echoed(sent, taps)[done], 11);
            CPPUNIT_ASSERT(receive.peek(1)[0] == sent[done - 1]);
        }
        CPPUNIT_ASSERT(receive.finish(data.size()) == data && receive.error < 1e-6);
    }

    void depth_decides_by_the_best_path_at_that_time()
    {
        constexpr size_t depth = 2;
        const samples received =
            noisy(echoed(sender(codes[2])(random_bytes(random, 300)), severe), 0.06);
        receiver patient({codes[2], 0, 0, 0}, severe), hasty({codes[2], 0, 0, depth}, severe);
        hasty(received, 300);
        const samples decided = hasty.peek(received.size());
        cm_path_decoder_start(patient.get(), 300, nullptr);
        for (size_t n = 0; n < received.size(); n++) {
            cm_path_decoder_push(patient.get(), &received[n], 1);
            CPPUNIT_ASSERT(n < depth || patient.peek(depth + 1)[0] == decided[n - depth]);
        }
        CPPUNIT_ASSERT(patient.peek(received.size()) != decided);
    }

    /** At this noise one path alone spoils most runs. */
    void pruning_follows_the_full_search_and_beats_one_path()
    {
        const samples taps{{0.7f, 0.3f}, {-0.2f, 0.3f}};
        const cm_path_config code{"128cross", true, 3};
        const float noise_power = 0.0055f;
        const sender send(code);
        receiver full({code, 16, 0, 0}, taps), pruned({code, 16, 0, 0}, taps);
        receiver single({code, 1, 0, 0}, taps);
        CPPUNIT_ASSERT(cm_path_decoder_prune(pruned.get(), 7 * noise_power));
        int differences = 0, single_losses = 0;
        for (int trial = 0; trial < 200; trial++) {
            const bytes data = random_bytes(random, 128);
            const samples received = noisy(echoed(send(data), taps), noise_power);
            differences += pruned(received, data.size()) != full(received, data.size());
            single_losses += single(received, data.size()) != data;
        }
        CPPUNIT_ASSERT_LESS(10, differences);
        CPPUNIT_ASSERT_GREATER(100, single_losses);
    }

    void wild_input_does_not_stick()
    {
        const bytes data = random_bytes(random, 100);
        const samples clean = echoed(sender(codes[2])(data), severe);
        receiver receive({codes[2], 0, 0, 0});
        for (const float wild : {NAN, INFINITY, -3e38f, 1e18f, 0.f}) {
            const samples junk(clean.size(), {wild, -wild});
            cm_path_decoder_set_taps(receive.get(), junk.data(), 32);
            receive(junk, 100, junk.data());
            CPPUNIT_ASSERT(std::isfinite(receive.error) && receive.error > 0.05);
            cm_path_decoder_set_taps(receive.get(), severe.data(), severe.size());
            CPPUNIT_ASSERT(receive(clean, 100) == data);
        }
        bytes first_half = data;
        std::fill(first_half.begin() + 50, first_half.end(), 0);
        CPPUNIT_ASSERT(receive({clean.begin(), clean.begin() + 100}, 100) == first_half);
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(path_decoder_test);

} // namespace qa::path
