// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/testing.h"

#include <codedmod/level_meter.h>

#include <algorithm>

class level_meter_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(level_meter_test);
    CPPUNIT_TEST(the_level_leaves_out_dc_and_bad_samples);
    CPPUNIT_TEST(clipped_noise_has_the_share_that_theory_gives);
    CPPUNIT_TEST(floats_beyond_full_scale_are_not_clipped);
    CPPUNIT_TEST(the_level_follows_and_the_loudest_stays);
    CPPUNIT_TEST_SUITE_END();

    std::mt19937 random{3};

    cm_input_level measure(const qa::samples &samples)
    {
        const auto meter = cm::create(cm_level_meter_create, cm_level_meter_destroy);
        for (size_t done = 0, run; done < samples.size(); done += run) {
            run = std::min<size_t>(samples.size() - done, random() % 5000);
            cm_level_meter_write(meter.get(), &samples[done], run);
        }
        return cm_level_meter_read(meter.get());
    }

    void the_level_leaves_out_dc_and_bad_samples()
    {
        qa::samples samples = qa::noise(random, 30'000, 1e-3);
        for (auto &sample : samples)
            sample += cm_complex(0.1f, -0.05f);
        samples[7] = {NAN, 0};
        samples[9] = {0, INFINITY};
        CPPUNIT_ASSERT_DOUBLES_EQUAL(-30, measure(samples).level_dbfs, 0.1);
        CPPUNIT_ASSERT_EQUAL(double{CM_LEVEL_FLOOR_DBFS}, measure({}).level_dbfs);
    }

    void clipped_noise_has_the_share_that_theory_gives()
    {
        qa::samples samples = qa::noise(random, 300'000, 0.5);
        for (auto &sample : samples)
            sample = {std::clamp(sample.real(), -1.f, 1.f), std::clamp(sample.imag(), -1.f, 1.f)};
        const double share = 1 - std::pow(std::erf(0.98 / std::sqrt(0.5)), 2);
        const cm_input_level level = measure(samples);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(share, level.clipped_share, 0.002);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(share, double(level.samples_clipped) / 300'000, 0.002);
    }

    void floats_beyond_full_scale_are_not_clipped()
    {
        CPPUNIT_ASSERT_EQUAL(uint64_t{0}, measure(qa::noise(random, 10'000, 4)).samples_clipped);
    }

    void the_level_follows_and_the_loudest_stays()
    {
        qa::samples samples = qa::noise(random, 1 << 17, 1e-2);
        samples.resize(1 << 22);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(-20, measure(samples).loudest_dbfs, 0.1);
        CPPUNIT_ASSERT(measure(samples).level_dbfs < -50);
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(level_meter_test);
