// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/streaming.h"

#include <codedmod/channel.h>
#include <codedmod/samples.h>

extern "C" {
#include "channel/loops.h"
}

class channel_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(channel_test);
    CPPUNIT_TEST(the_longest_delay_survives_any_cut);
    CPPUNIT_TEST(nan_does_not_stick);
    CPPUNIT_TEST(simd_equals_plain_c);
    CPPUNIT_TEST(the_survey_takes_silence_and_nan);
    CPPUNIT_TEST(samples_are_rounded_and_clipped);
    CPPUNIT_TEST_SUITE_END();

    static qa::samples pass(cm_channel_path path, double cn_db, const qa::samples &in, size_t cut)
    {
        cm_channel_config config{};
        config.paths = &path;
        config.path_count = 1;
        config.cn_db = cn_db;
        config.occupied = 1;
        const auto kernel = cm::create(cm_channel_create, cm_channel_destroy, &config, 1);
        return qa::stream_through(kernel.get(), cm_channel_write, cm_channel_finish,
                                  cm_channel_read, in, cut);
    }

    void the_longest_delay_survives_any_cut()
    {
        std::mt19937 random(1);
        const qa::samples in = qa::noise(random, 200000);
        qa::samples delayed(CM_CHANNEL_MAX_DELAY_SAMPLES);
        delayed.insert(delayed.end(), in.begin(), in.end());
        CPPUNIT_ASSERT(delayed == pass({CM_CHANNEL_MAX_DELAY_SAMPLES, 3}, INFINITY, in, 3000));
        const cm_channel_path fractional{CM_CHANNEL_MAX_DELAY_SAMPLES - 0.5, 1};
        CPPUNIT_ASSERT(pass(fractional, 10, in, 9) == pass(fractional, 10, in, 9000));
    }

    void nan_does_not_stick()
    {
        qa::samples in(5000, 1);
        in[10] = NAN;
        in[300] = INFINITY;
        const qa::samples out = pass({0.5, 1}, 40, in, 100);
        for (size_t i = 400; i < 4900; i++)
            CPPUNIT_ASSERT(std::abs(out[i] - 1.f) < 0.05f);
    }

    static qa::samples run_loops(cm_simd simd, int count)
    {
        std::mt19937 random(count);
        qa::samples in = qa::noise(random, count + 3), out(count + 1);
        cm_channel_dsp dsp;
        cm_channel_dsp_init(&dsp, simd);
        dsp.add_noise(&out[1], 7, count, random() * 0x123456789, 2);
        dsp.add_ramped(&out[1], &in[3], count, in.data());
        return out;
    }

    void simd_equals_plain_c()
    {
        for (int count = 1; count < 100; count++)
            CPPUNIT_ASSERT(run_loops(CM_SIMD_C, count) == run_loops(cm_simd_detect(), count));
    }

    void the_survey_takes_silence_and_nan()
    {
        for (const qa::samples &in : {qa::samples(), qa::samples(3000), qa::samples(3000, NAN)}) {
            cm_signal_survey survey{1, 0};
            CPPUNIT_ASSERT_EQUAL(CM_OK, cm_survey_signal(in.data(), in.size(), &survey, nullptr));
            CPPUNIT_ASSERT(survey.power == 0 && survey.occupied == 1);
        }
    }

    void samples_are_rounded_and_clipped()
    {
        cm_sample_format format{};
        CPPUNIT_ASSERT_EQUAL(CM_OK, cm_sample_format_parse("ci8", &format, nullptr));
        const qa::samples in = {{0.5, -0.5}, {1, -1}, {7, -INFINITY}, {NAN, -0.006}};
        std::vector<int8_t> out(8);
        CPPUNIT_ASSERT_EQUAL(size_t{2}, cm_samples_encode(&format, in.data(), out.data(), 4));
        CPPUNIT_ASSERT(out == std::vector<int8_t>({64, -64, 127, -128, 127, -128, 0, -1}));
        for (const char *datatype : {"", "c", "cf32", "ci8_", "xi8", "cf16_le"})
            CPPUNIT_ASSERT_EQUAL(CM_EINVAL, cm_sample_format_parse(datatype, &format, nullptr));
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(channel_test);
