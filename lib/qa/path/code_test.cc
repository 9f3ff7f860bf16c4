// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/impairments.h"
#include "path/runs.h"

#include <map>

namespace qa::path
{

class path_code_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(path_code_test);
    CPPUNIT_TEST(the_format_is_pinned);
    CPPUNIT_TEST(runs_are_as_short_as_they_can_be);
    CPPUNIT_TEST(mean_power_is_one);
    CPPUNIT_TEST(the_terminated_code_has_a_free_distance_of_five);
    CPPUNIT_TEST(bad_settings_are_refused);
    CPPUNIT_TEST_SUITE_END();

    std::mt19937 random{1};

    /** The mean power on the grid of odd numbers. */
    static float grid_power(const cm_path_config &code)
    {
        return std::map<int, float>{{16, 10}, {32, 20}, {64, 42}, {128, 82}}.at(size_of(code));
    }

    void the_format_is_pinned()
    {
        const char *expected[] = {
            "1,3 -1,-3 -3,-1 3,1 3,-3 1,-1 -1,1 -1,3 3,1 3,1 3,1 ",
            "-3,-3 -7,-1 1,5 7,-3 5,-3 3,-5 5,3 5,3 ",
            "5,1 -3,-5 -1,-1 -1,3 -1,-3 -3,-1 3,-1 3,3 3,3 3,3 -3,-3 ",
            "-5,7 -7,-5 -1,5 3,-7 3,-1 1,1 -5,-3 5,3 -3,5 ",
            "3,-1 9,-5 -7,7 -7,9 11,3 -5,-5 5,5 -5,5 ",
        };
        for (size_t i = 0; i < std::size(codes); i++) {
            std::string text;
            for (cm_complex point : sender(codes[i])({0x1B, 0xE4, 0x72, 0x9D})) {
                point *= std::sqrt(grid_power(codes[i]));
                text += std::to_string(std::lround(point.real())) + "," +
                        std::to_string(std::lround(point.imag())) + " ";
            }
            CPPUNIT_ASSERT_EQUAL(std::string(expected[i]), text);
        }
    }

    void runs_are_as_short_as_they_can_be()
    {
        const size_t for_1[] = {5, 4, 5, 5, 5}, for_100[] = {203, 136, 203, 163, 136};
        for (size_t i = 0; i < std::size(codes); i++) {
            CPPUNIT_ASSERT_EQUAL(for_1[i], cm_path_run_points(&codes[i], 1));
            CPPUNIT_ASSERT_EQUAL(for_100[i], cm_path_run_points(&codes[i], 100));
            CPPUNIT_ASSERT(!cm_path_run_points(&codes[i], 0) &&
                           !cm_path_run_points(&codes[i], 4097));
        }
    }

    void mean_power_is_one()
    {
        for (const cm_path_config &code : codes)
            CPPUNIT_ASSERT_DOUBLES_EQUAL(1, mean_power(sender(code)(random_bytes(random, 4096))),
                                         0.03);
    }

    /** In 32-cross the nearest points of one subset are 8 apart, so the trellis sets the limit. */
    void the_terminated_code_has_a_free_distance_of_five()
    {
        const sender send({"32cross", true, 3});
        const samples references[] = {send({0, 0}), send({0x5A, 0xC3}), send({0xF1, 0x27})};
        double least = 100;
        for (int word = 0; word < 1 << 16; word++) {
            const samples points = send({uint8_t(word), uint8_t(word >> 8)});
            for (const samples &reference : references)
                if (points != reference)
                    least = std::min(least, squared_distance(points, reference));
        }
        CPPUNIT_ASSERT_DOUBLES_EQUAL(5, least * 20 / 4, 1e-4);
    }

    void bad_settings_are_refused()
    {
        assert_refused("16qam or 64qam", [] { sender({nullptr, false, 3}); });
        assert_refused("0 to 32", [] { sender({"64qam", true, 33}); });
        assert_refused("1 to 64", [] { receiver({codes[2], 65, 0, 0}); });
        assert_refused("1 to 8192", [] { receiver({codes[2], 0, 0, -1}); });
        for (const int refinement : {-8, 4, 12, 64})
            assert_refused("from 8 to 32", [=] { receiver({codes[2], 0, refinement, 0}); });
        const receiver receive({codes[2], 0, 0, 0});
        const samples many(33);
        CPPUNIT_ASSERT_EQUAL(CM_EINVAL, cm_path_decoder_set_taps(receive.get(), many.data(), 33));
        CPPUNIT_ASSERT_EQUAL(CM_EINVAL, cm_path_decoder_start(receive.get(), 4097, nullptr));
        CPPUNIT_ASSERT_EQUAL(size_t{0}, cm_path_decoder_push(receive.get(), many.data(), 33));
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(path_code_test);

} // namespace qa::path
