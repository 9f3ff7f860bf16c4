// SPDX-License-Identifier: GPL-3.0-or-later
#include "stepped/messages.h"

extern "C" {
#include "stepped/loops.h"
}

#include <bitset>
#include <numeric>

namespace qa::stepped
{

class stepped_constellation_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(stepped_constellation_test);
    CPPUNIT_TEST(the_peak_is_the_lowest_possible);
    CPPUNIT_TEST(conversion_moves_the_corners_alone);
    CPPUNIT_TEST(decisions_are_the_nearest_points);
    CPPUNIT_TEST(simd_equals_plain_c);
    CPPUNIT_TEST_SUITE_END();

    std::mt19937 random{1};

    static cm::kernel<cm_stepped_constellation> make(int size, bool square)
    {
        return cm::create(cm_stepped_constellation_create, cm_stepped_constellation_destroy, size,
                          square);
    }

    static samples points_of(int size, bool square)
    {
        std::vector<uint16_t> labels(size);
        std::iota(labels.begin(), labels.end(), 0);
        samples points(size);
        cm_stepped_map(make(size, square).get(), labels.data(), size, points.data());
        return points;
    }

    void the_peak_is_the_lowest_possible()
    {
        for (const int size : {64, 256, 1024}) {
            const samples points = points_of(size, false);
            double sum = 0, peak = 0, neighbours = 0, bit_errors = 0;
            for (int a = 0; a < size; a++) {
                sum += std::norm(points[a]);
                peak = std::max<double>(peak, std::norm(points[a]));
                for (int b = 0; b < a; b++) {
                    const float distance = std::norm(points[a] - points[b]) * grid_energy(size);
                    CPPUNIT_ASSERT(distance > 3.99);
                    neighbours += distance < 5;
                    bit_errors += distance < 5 ? double(std::bitset<10>(a ^ b).count()) : 0;
                }
            }
            CPPUNIT_ASSERT_DOUBLES_EQUAL(1, sum / size, 1e-6);
            CPPUNIT_ASSERT_EQUAL(peak_energy(size), std::lround(peak * grid_energy(size)));
            CPPUNIT_ASSERT(bit_errors / neighbours < 1.04);
        }
    }

    void conversion_moves_the_corners_alone()
    {
        for (const auto &[size, corners] : {std::pair{64, 4}, {256, 24}, {1024, 92}}) {
            const samples square = points_of(size, true);
            samples there(size), back(size);
            cm_stepped_convert(make(size, true).get(), make(size, false).get(), square.data(), size,
                               there.data());
            cm_stepped_convert(make(size, false).get(), make(size, true).get(), there.data(), size,
                               back.data());
            CPPUNIT_ASSERT(back == square);
            int moved = 0;
            for (int i = 0; i < size; i++)
                moved += std::abs(square[i] * std::sqrt(grid_energy(size, true)) -
                                  there[i] * std::sqrt(grid_energy(size))) > 0.01;
            CPPUNIT_ASSERT_EQUAL(corners, moved);
        }
    }

    void decisions_are_the_nearest_points()
    {
        for (const int size : {64, 256, 1024})
            for (const bool square : {false, true}) {
                const samples points = points_of(size, square), received = noise(random, 3001, 2);
                std::vector<uint16_t> labels(received.size());
                cm_stepped_decide(make(size, square).get(), received.data(), received.size(),
                                  labels.data());
                for (size_t n = 0; n < received.size(); n++) {
                    float least = INFINITY;
                    for (const cm_complex point : points)
                        least = std::min(least, std::norm(received[n] - point));
                    CPPUNIT_ASSERT_DOUBLES_EQUAL(
                        least, std::norm(received[n] - points.at(labels[n])), 1e-5);
                }
            }
    }

    void simd_equals_plain_c()
    {
        cm_stepped_dsp dsp;
        cm_stepped_dsp_init(&dsp, cm_simd_detect());
        cm_stepped_dsp plain_dsp;
        cm_stepped_dsp_init(&plain_dsp, CM_SIMD_C);
        for (int trial = 0; trial < 20; trial++) {
            cm_lee_matrix matrix;
            for (auto &row : matrix.rows)
                for (uint8_t &entry : row)
                    entry = random() % 8;
            const bytes symbols = random_bytes(random, LEE_COLUMNS + 1);
            CPPUNIT_ASSERT_EQUAL(plain_dsp.multiply(&matrix, &symbols[1]),
                                 dsp.multiply(&matrix, &symbols[1]));
        }
        const cm_stepped_grid grid{6.4f, 36, 27, 44};
        samples points = noise(random, 80, 2);
        points[5] = {NAN, INFINITY};
        points[18] = {-INFINITY, 1e30f};
        for (size_t count = 0; count < 70; count++) {
            bytes plain(160), fast(160);
            cm_stepped_slice_c(&grid, &points[count % 3], count, &plain[1], &plain[80]);
            dsp.slice(&grid, &points[count % 3], count, &fast[1], &fast[80]);
            CPPUNIT_ASSERT(plain == fast);
        }
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(stepped_constellation_test);

} // namespace qa::stepped
