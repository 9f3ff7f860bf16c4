// SPDX-License-Identifier: GPL-3.0-or-later
#include "isdbt/chain.h"

extern "C" {
#include "isdbt/carrier_map.h"
#include "isdbt/outer_code.h"
#include "isdbt/tmcc.h"
#include "transport/packet.h"
}

#include <algorithm>

/** Figures of the standard, and words from the air. */
class isdbt_standard_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(isdbt_standard_test);
    CPPUNIT_TEST(bit_rates);
    CPPUNIT_TEST(the_multiplex_frame_starts_as_published);
    CPPUNIT_TEST(every_multiplex_frame_holds_all_its_packets);
    CPPUNIT_TEST(frequency_interleaving);
    CPPUNIT_TEST(pilot_sequence);
    CPPUNIT_TEST(a_null_packet_has_the_published_parity);
    CPPUNIT_TEST(tmcc_from_japanese_stations);
    CPPUNIT_TEST(tmcc_corrects_eight_errors);
    CPPUNIT_TEST(forbidden_settings_are_refused);
    CPPUNIT_TEST_SUITE_END();

    const cm_isdbt_settings usual =
        qa::isdbt_settings(3, "1/8", true, "1,qpsk,2/3,4 12,64qam,3/4,2");

    static qa::bytes tmcc_word(const std::string &hexadecimal)
    {
        qa::bytes bits(20);
        for (const char digit : hexadecimal)
            for (int bit = 3; bit >= 0; bit--)
                bits.push_back(std::stoi(std::string(1, digit), nullptr, 16) >> bit & 1);
        return bits;
    }

    void bit_rates()
    {
        const cm_isdbt_shape shape = cm_isdbt_shape_of(&usual, false);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(416087, shape.layers[0].bit_rate, 1);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(16851541, shape.layers[1].bit_rate, 1);
        const cm_isdbt_settings fastest = qa::isdbt_settings(1, "1/32", false, "13,64QAM,7/8,0");
        CPPUNIT_ASSERT_DOUBLES_EQUAL(23234700,
                                     cm_isdbt_shape_of(&fastest, false).layers[0].bit_rate, 1);
    }

    void the_multiplex_frame_starts_as_published()
    {
        std::string expected, order(CM_ISDBT_MAX_SLOTS, 0);
        for (const auto &[count, layer] : {std::pair{12, 1},
                                           {9, -1},
                                           {13, 1},
                                           {10, -1},
                                           {13, 1},
                                           {8, -1},
                                           {1, 0},
                                           {1, -1},
                                           {1, 1}})
            expected.append(count, char(layer));
        cm_isdbt_multiplex_order(&usual, reinterpret_cast<int8_t *>(order.data()));
        CPPUNIT_ASSERT(order.substr(0, expected.size()) == expected);
    }

    void every_multiplex_frame_holds_all_its_packets()
    {
        std::mt19937 random(6);
        for (int trial = 0; trial < 500; trial++) {
            const cm_isdbt_settings settings = qa::random_isdbt_settings(random);
            const cm_isdbt_shape shape = cm_isdbt_shape_of(&settings, false);
            std::vector<int8_t> order(shape.slots);
            cm_isdbt_multiplex_order(&settings, order.data());
            for (unsigned i = 0; i < shape.layer_count; i++)
                CPPUNIT_ASSERT_EQUAL(shape.layers[i].packets,
                                     size_t(std::count(order.begin(), order.end(), i)));
        }
    }

    void frequency_interleaving()
    {
        std::vector<int32_t> places(CM_ISDBT_MAX_CELLS);
        cm_isdbt_permutation(&usual, places.data());
        CPPUNIT_ASSERT_EQUAL(62, places[0]);
        CPPUNIT_ASSERT_EQUAL(384 + 51, places[384]);
        CPPUNIT_ASSERT_EQUAL(2 * 384 + 27, places[384 + 1]);
        CPPUNIT_ASSERT_EQUAL(384 + 62, places[384 + 12]);
    }

    void pilot_sequence()
    {
        const auto map = std::make_unique<cm_isdbt_carrier_map>();
        for (const std::string expected :
             {"1111111111100000000011000000011110000011", "1101000010010010"}) {
            cm_isdbt_carrier_map_init(map.get(), &usual, expected.size() == 16);
            for (size_t k = 0; k < expected.size(); k++)
                CPPUNIT_ASSERT_EQUAL(expected[k] == '1' ? -4.f / 3 : 4.f / 3, map->reference[k]);
        }
    }

    void a_null_packet_has_the_published_parity()
    {
        const cm::kernel<cm_isdbt_outer_code> code(cm_isdbt_outer_code_create(),
                                                   cm_isdbt_outer_code_destroy);
        qa::bytes packet(188), unit(204), zeros(188), sequence(204);
        cm_null_packet(packet.data());
        cm_isdbt_outer_encode(code.get(), 1, packet.data(), unit.data());
        cm_isdbt_outer_encode(code.get(), 1, zeros.data(), sequence.data());
        CPPUNIT_ASSERT(qa::bytes(&sequence[0], &sequence[4]) ==
                       qa::bytes({0x0E, 0xEC, 0x26, 0x68}));
        std::transform(unit.begin(), unit.end(), sequence.begin(), unit.begin(), std::bit_xor());
        CPPUNIT_ASSERT(qa::bytes(&unit[187], &unit[191]) == qa::bytes({0x43, 0xBF, 0x42, 0xC1}));
    }

    void tmcc_from_japanese_stations()
    {
        const qa::bytes next_is_ones = tmcc_word("3D258B4B3FFFFFFFFFFFFFFFFE5E183084EEC4D84AC6F5");
        const qa::bytes next_is_current =
            tmcc_word("3D258B4B3FFF258B4B3FFFFFFCAFA0673EB9CB6EA3E296");
        for (const qa::bytes &bits : {next_is_ones, next_is_current}) {
            cm_isdbt_tmcc tmcc;
            CPPUNIT_ASSERT_EQUAL(CM_OK, cm_isdbt_tmcc_decode(bits.data(), 3, 8, &tmcc));
            CPPUNIT_ASSERT(cm_isdbt_settings_equal(&usual, &tmcc.current) && !tmcc.alarm);
            qa::bytes ours(204);
            cm_isdbt_tmcc_encode(&tmcc, false, ours.data());
            CPPUNIT_ASSERT(std::equal(ours.begin() + 20, ours.end(), next_is_current.begin() + 20));
        }
    }

    void tmcc_corrects_eight_errors()
    {
        std::mt19937 random(7);
        for (int trial = 0; trial < 200; trial++) {
            const cm_isdbt_settings settings = qa::random_isdbt_settings(random);
            cm_isdbt_tmcc tmcc{false, true, 15, settings, settings};
            qa::bytes bits(204);
            cm_isdbt_tmcc_encode(&tmcc, false, bits.data());
            for (int error = 0; error < (trial % 2 ? 8 : 60); error++)
                bits[20 + random() % 184] ^= 1;
            tmcc = {};
            CPPUNIT_ASSERT_EQUAL(
                trial % 2 ? CM_OK : CM_EDECODE,
                cm_isdbt_tmcc_decode(bits.data(), settings.mode, settings.guard_divisor, &tmcc));
            CPPUNIT_ASSERT(trial % 2 == 0 ||
                           (tmcc.alarm && cm_isdbt_settings_equal(&settings, &tmcc.current)));
        }
    }

    void forbidden_settings_are_refused()
    {
        const std::pair<const char *, const char *> cases[] = {
            {"1 to 3 layers", ""},
            {"1 to 3 layers", "1,qpsk,1/2,0 1,qpsk,1/2,0 1,qpsk,1/2,0 10,qpsk,1/2,0"},
            {"SEGMENTS,MODULATION", "13,qpsk,1/2"},
            {"SEGMENTS,MODULATION", "13,qpsk,1/2,4x"},
            {"not 12", "12,qpsk,1/2,0"},
            {"dqpsk, qpsk", "13,8psk,1/2,0"},
            {"1/2, 2/3", "13,qpsk,4/5,0"},
            {"0, 1, 2 or 4 in mode 3", "13,qpsk,1/2,8"},
            {"come before", "6,qpsk,1/2,0 7,dqpsk,1/2,0"},
        };
        for (const auto &refusal : cases)
            qa::assert_refused(refusal.first,
                               [&] { qa::isdbt_settings(3, "1/8", false, refusal.second); });
        qa::assert_refused("1, 2 or 3",
                           [] { qa::isdbt_settings(0, "1/8", false, "13,qpsk,1/2,0"); });
        qa::assert_refused("1/4, 1/8",
                           [] { qa::isdbt_settings(1, "1/2", false, "13,qpsk,1/2,0"); });
        qa::assert_refused("1 segment",
                           [] { qa::isdbt_settings(1, "1/8", true, "13,qpsk,1/2,0"); });
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(isdbt_standard_test);
