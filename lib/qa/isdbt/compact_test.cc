// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/testing.h"

#include <codedmod/isdbt.h>
#include <codedmod/predemapper.h>
#include <codedmod/time_interleaver.h>

#include <algorithm>

extern "C" {
#include "predemap/word.h"
}

class compact_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(compact_test);
    CPPUNIT_TEST(the_worked_example_of_the_three_bit_conversion);
    CPPUNIT_TEST(short_words_keep_the_top_bits_of_each_offset);
    CPPUNIT_TEST(labels_fill_the_top_of_the_word);
    CPPUNIT_TEST(every_variant_codes_the_nearest_point_and_the_offset_from_it);
    CPPUNIT_TEST(soft_bits_follow_those_of_floats);
    CPPUNIT_TEST(nan_and_no_weight_give_erasures);
    CPPUNIT_TEST(words_of_every_width_come_out_after_their_delays);
    CPPUNIT_TEST(the_longest_deinterleaver_has_the_published_size);
    CPPUNIT_TEST(impossible_parameters_are_refused);
    CPPUNIT_TEST_SUITE_END();

    std::mt19937 random{5};

    static uint16_t word_of(uint8_t cell_bits, unsigned word_bits, cm_complex cell,
                            float weight = 1)
    {
        const cm_predemapper_config config{&cell_bits, 1, word_bits};
        uint16_t word;
        cm_predemapper_run(cm::create(cm_predemapper_create, cm_predemapper_destroy, &config).get(),
                           &cell, &weight, &word);
        return word;
    }

    static std::vector<int8_t> soft_of(const cm_bit_converter_config &config, uint16_t word)
    {
        std::vector<int8_t> soft(config.cell_bits);
        cm_bit_converter_run(
            cm::create(cm_bit_converter_create, cm_bit_converter_destroy, &config).get(), &word, 1,
            soft.data());
        return soft;
    }

    static auto interleaver(const std::vector<int32_t> &delays, unsigned word_bits)
    {
        const cm_time_interleaver_config config{delays.data(), delays.size(), word_bits};
        return cm::create(cm_time_interleaver_create, cm_time_interleaver_destroy, &config);
    }

    void the_worked_example_of_the_three_bit_conversion()
    {
        const uint16_t word = word_of(6, 12, cm_complex(5.6f, 5.4f) / std::sqrt(42.f));
        CPPUNIT_ASSERT_EQUAL(uint16_t{0b000011'110'101}, word);
        std::vector<int8_t> values = soft_of({6, 12, true}, word);
        for (int8_t &value : values)
            value = int8_t((value / 16 + 7) / 2);
        CPPUNIT_ASSERT(values == std::vector<int8_t>({0, 0, 0, 0, 0b101, 0b110}));
    }

    /** Their soft bits are those of the middle of the cells that share the word. */
    void short_words_keep_the_top_bits_of_each_offset()
    {
        const float unit = 1 / std::sqrt(42.f);
        const cm_complex cell = cm_complex(5.6f, 4.9f) * unit;
        CPPUNIT_ASSERT_EQUAL(uint16_t{0b000011'1'0}, word_of(6, 8, cell));
        CPPUNIT_ASSERT_EQUAL(uint16_t{0b000011'11'00}, word_of(6, 10, cell));
        const float weight = 42 * 2 * 1.22f; // what words without one are taken to have
        for (const auto &[bits, middle] :
             {std::pair{8u, cm_complex(5.5f, 4.5f)}, {10u, {5.75f, 4.75f}}}) {
            const cm_complex scaled = middle * unit;
            std::vector<int8_t> expected(6);
            cm_soft_demap(6, &scaled, &weight, 1, expected.data());
            CPPUNIT_ASSERT(soft_of({6, bits, false}, word_of(6, bits, cell)) == expected);
        }
    }

    void labels_fill_the_top_of_the_word()
    {
        CPPUNIT_ASSERT_EQUAL(uint16_t{0b010000}, word_of(2, 6, {9, -0.1f}));
        CPPUNIT_ASSERT_EQUAL(uint16_t{0b101000},
                             word_of(4, 6, cm_complex(-1, 3) / std::sqrt(10.f)));
        CPPUNIT_ASSERT_EQUAL(uint16_t{0b011110},
                             word_of(6, 6, cm_complex(3, -1) / std::sqrt(42.f)));
    }

    /** An axis's label and offset, at the places of Q in a 12-bit word. */
    static unsigned axis_code(unsigned cell_bits, float value)
    {
        const int top = cm_outermost_point(cell_bits);
        value *= std::sqrt(cm_grid_power(cell_bits));
        const int point = std::clamp(2 * int(std::floor(value / 2)) + 1, -top, top);
        const float offset = value - float(point);
        return cm_spread_label(cm_axis_label(cell_bits, point)) << 5 | (offset > 0) << 2 |
               std::min(int(4 * std::abs(offset)), 3);
    }

    /** A symbol of one cell is too short for SIMD, so word_of() gives the words of plain C. */
    void every_variant_codes_the_nearest_point_and_the_offset_from_it()
    {
        qa::samples cells = qa::noise(random, 1003, 2);
        qa::bytes cell_bits(cells.size());
        std::vector<float> weights(cells.size());
        for (size_t i = 0; i < cells.size(); i++) {
            cell_bits[i] = uint8_t(2 + random() % 3 * 2);
            weights[i] = std::exp2(float(random() % 200) / 10 - 8);
            const unsigned in_i = axis_code(cell_bits[i], cells[i].real());
            CPPUNIT_ASSERT_EQUAL((in_i >> 6 << 7 | (in_i & 7) << 3) |
                                     axis_code(cell_bits[i], cells[i].imag()),
                                 unsigned(word_of(cell_bits[i], 12, cells[i])));
        }
        cells[1] = {NAN, INFINITY}, cells[2] = {-3e38f, 0}, weights[3] = NAN, weights[4] = -1;
        for (const unsigned bits : {6, 8, 10, 12, 16}) {
            const cm_predemapper_config config{cell_bits.data(), cells.size(), bits};
            std::vector<uint16_t> words(cells.size());
            cm_predemapper_run(
                cm::create(cm_predemapper_create, cm_predemapper_destroy, &config).get(),
                cells.data(), weights.data(), words.data());
            for (size_t i = 0; i < cells.size(); i++)
                CPPUNIT_ASSERT_EQUAL(word_of(cell_bits[i], bits, cells[i], weights[i]), words[i]);
        }
    }

    void soft_bits_follow_those_of_floats()
    {
        for (const unsigned bits : {2, 4, 6}) {
            double product = 0, compact_power = 0, exact_power = 0;
            for (const cm_complex cell : qa::noise(random, 100)) {
                const float weight = float(1 << bits) * float(1 + random() % 20) / 20;
                const std::vector<int8_t> compact =
                    soft_of({bits, 16, false}, word_of(bits, 16, cell, weight));
                int8_t exact[6];
                cm_soft_demap(bits, &cell, &weight, 1, exact);
                for (unsigned i = 0; i < bits; i++) {
                    CPPUNIT_ASSERT(compact[i] * exact[i] >= 0);
                    product += compact[i] * exact[i];
                    compact_power += compact[i] * compact[i];
                    exact_power += exact[i] * exact[i];
                }
            }
            CPPUNIT_ASSERT(product > 0.98 * std::sqrt(compact_power * exact_power));
            CPPUNIT_ASSERT_DOUBLES_EQUAL(1, compact_power / exact_power, 0.2);
        }
    }

    void nan_and_no_weight_give_erasures()
    {
        for (const float weight : {0.f, -1.f, NAN})
            CPPUNIT_ASSERT(soft_of({4, 16, false}, word_of(4, 16, {NAN, INFINITY}, weight)) ==
                           std::vector<int8_t>(4));
    }

    void words_of_every_width_come_out_after_their_delays()
    {
        for (unsigned bits = 1; bits <= 16; bits++) {
            std::vector<int32_t> delays(1 + random() % 60);
            for (int32_t &delay : delays)
                delay = int32_t(random() % 7);
            const auto lines = interleaver(delays, bits);
            std::vector<std::vector<uint16_t>> sent;
            for (int symbol = 0; symbol < 20; symbol++) {
                std::vector<uint16_t> words(delays.size()), out(delays.size());
                for (uint16_t &word : words)
                    word = uint16_t(random() % (1 << bits));
                sent.push_back(words);
                cm_time_interleaver_run(lines.get(), words.data(), out.data());
                for (size_t i = 0; i < out.size(); i++)
                    CPPUNIT_ASSERT_EQUAL(
                        symbol < delays[i] ? uint16_t{0} : sent[symbol - delays[i]][i], out[i]);
            }
        }
    }

    void the_longest_deinterleaver_has_the_published_size()
    {
        const cm_isdbt_settings settings{
            3, 4, false, 1, {{13, CM_ISDBT_64QAM, CM_ISDBT_RATE_1_2, 4}}};
        std::vector<int32_t> delays(CM_ISDBT_MAX_CELLS);
        cm_isdbt_time_delays(&settings, true, delays.data());
        for (const unsigned bits : {6, 12, 16})
            CPPUNIT_ASSERT_EQUAL(size_t{948480} * bits / 8,
                                 cm_time_interleaver_memory_bytes(interleaver(delays, bits).get()));
    }

    void impossible_parameters_are_refused()
    {
        qa::assert_refused("6, 8, 10, 12 or 16", [] { word_of(2, 7, 0); });
        qa::assert_refused("2, 4 or 6", [] { word_of(3, 6, 0); });
        qa::assert_refused("2, 4 or 6", [] { soft_of({8, 6, false}, 0); });
        qa::assert_refused("1 to 16, 32 or 64", [] { interleaver({1}, 24); });
        qa::assert_refused("0 or more", [] { interleaver({1, -1}, 6); });
        qa::assert_refused("at most", [] { interleaver({INT32_MAX, INT32_MAX}, 6); });
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(compact_test);
