// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/testing.h"

#include <algorithm>

extern "C" {
#include "constellation/constellation.h"
}

class constellation_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(constellation_test);
    CPPUNIT_TEST(each_split_widens_the_distance_as_ungerboeck_has_it);
    CPPUNIT_TEST(soft_values_equal_a_search_of_all_points_in_every_variant);
    CPPUNIT_TEST_SUITE_END();

    static cm_constellation make(const char *name)
    {
        cm_constellation constellation;
        CPPUNIT_ASSERT_EQUAL(CM_OK, cm_constellation_init(&constellation, name, nullptr));
        return constellation;
    }

    /** The least squared distance to the points whose label ends in the `bits` low bits of `low`.
     */
    static float nearest(const cm_constellation &c, cm_complex point, int low, int bits)
    {
        float least = INFINITY;
        for (int label = low & ((1 << bits) - 1); label < 1 << c.levels; label += 1 << bits)
            least = std::min(least, std::norm(point - c.points[label]));
        return least;
    }

    void each_split_widens_the_distance_as_ungerboeck_has_it()
    {
        const std::pair<const char *, double> firsts[] = {
            {"bpsk", 4},    {"qpsk", 2},        {"8psk", 2 - M_SQRT2},
            {"16qam", 0.4}, {"64qam", 4. / 42}, {"256qam", 4. / 170}};
        for (const auto &[name, first] : firsts) {
            const cm_constellation c = make(name);
            double power = 0;
            for (int label = 0; label < 1 << c.levels; label++) {
                power += std::norm(c.points[label]);
                for (int level = 0; level < c.levels; level++)
                    CPPUNIT_ASSERT_DOUBLES_EQUAL(
                        (c.shape == CM_8PSK && level ? 1 : first) * (1 << level),
                        nearest(c, c.points[label], label ^ 1 << level, level + 1), 1e-5);
            }
            CPPUNIT_ASSERT_DOUBLES_EQUAL(1, power / (1 << c.levels), 1e-6);
        }
        CPPUNIT_ASSERT_DOUBLES_EQUAL(M_PI_4, std::arg(make("qpsk").points[0]), 1e-6);
        CPPUNIT_ASSERT_EQUAL(cm_complex(-1), make("bpsk").points[1]);
    }

    static std::pair<std::vector<float>, qa::bytes> detect(cm_simd simd, const cm_detection &job)
    {
        cm_constellation_dsp dsp;
        cm_constellation_dsp_init(&dsp, simd);
        std::vector<float> soft(job.count);
        qa::bytes bits((job.count + 7) / 8);
        dsp.detect(&job, soft.data(), bits.data());
        return {soft, bits};
    }

    /** The distance to the nearest 1 less that to the nearest 0, by a search of all points. */
    static float search(const cm_detection &job, size_t i)
    {
        const cm_constellation &c = *job.constellation;
        float least[2] = {INFINITY, INFINITY};
        for (int label = 0; label < 1 << c.levels; label++) {
            bool allowed = true;
            for (int level = 0; c.shape != CM_GRAY_QAM && level < job.level; level++)
                allowed &= (job.planes[level][i / 8] >> i % 8 & 1) == (label >> level & 1);
            float &own = least[label >> job.level & 1];
            own = allowed ? std::min(own, std::norm(job.points[i] - c.points[label])) : own;
        }
        return least[1] - least[0];
    }

    static void check_detection(const cm_detection &job)
    {
        const auto plain = detect(CM_SIMD_C, job);
        CPPUNIT_ASSERT(plain == detect(cm_simd_detect(), job));
        const cm_constellation &c = *job.constellation;
        for (size_t i = 0; i < job.count; i++) {
            const float weight = job.weights ? job.weights[i] : 1,
                        expected = weight * search(job, i);
            const bool known = std::isfinite(expected) && weight > 0 && job.points[i] != 0.f;
            // Gray values are exact up to a whole spacing from the boundary.
            const float sure =
                !known || c.shape != CM_GRAY_QAM ? INFINITY : 2 * weight * c.spacing * c.spacing;
            CPPUNIT_ASSERT_DOUBLES_EQUAL(known ? std::clamp(expected, -sure, sure) : 0,
                                         std::clamp(plain.first[i], -sure, sure), 1e-4);
            CPPUNIT_ASSERT_EQUAL(int(plain.first[i] < 0), plain.second[i / 8] >> i % 8 & 1);
        }
    }

    void soft_values_equal_a_search_of_all_points_in_every_variant()
    {
        std::mt19937 random(3);
        qa::samples points = qa::noise(random, 504, 1.5);
        std::vector<float> weights(points.size());
        for (float &weight : weights)
            weight = float(random() % 30) / 10 - 0.2f;
        std::vector<float> good_weights = weights;
        for (float &weight : good_weights)
            weight += 0.3f;
        points[3] = {NAN, 1}, points[4] = {1, NAN}, points[5] = {1, -INFINITY}, points[6] = 0;
        points[7] = 3e38f, weights[8] = NAN, weights[9] = INFINITY;
        qa::bytes bits = qa::random_bytes(random, 64 * CM_MAX_LEVELS);
        uint8_t *planes[CM_MAX_LEVELS];
        for (int level = 0; level < CM_MAX_LEVELS; level++)
            planes[level] = &bits[64 * level];
        for (const char *name : {"bpsk", "qpsk", "8psk", "16qam", "64qam", "256qam", "qpsk-gray",
                                 "16qam-gray", "64qam-gray", "256qam-gray"}) {
            const cm_constellation c = make(name);
            bool tame[2] = {};
            for (int level = 0; level < c.levels; level++) {
                check_detection({&c, level, planes, &points[1], nullptr, 503, nullptr});
                check_detection({&c, level, planes, &points[1], &weights[1], 497, &tame[0]});
                check_detection({&c, level, planes, &points[10], &good_weights[1], 491, &tame[1]});
            }
        }
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(constellation_test);
