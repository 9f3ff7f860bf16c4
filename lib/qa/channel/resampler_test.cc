// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/streaming.h"

#include <codedmod/resampler.h>

extern "C" {
#include "filter/filter.h"
}

class resampler_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(resampler_test);
    CPPUNIT_TEST(tones_in_the_passband_come_out_at_the_exact_times);
    CPPUNIT_TEST(what_would_fold_into_the_passband_is_rejected);
    CPPUNIT_TEST(cuts_do_not_matter_and_the_length_is_exact);
    CPPUNIT_TEST(simd_is_plain_c_but_for_rounding);
    CPPUNIT_TEST(bad_settings_are_refused);
    CPPUNIT_TEST_SUITE_END();

    static qa::samples resample(const cm_resampler_config &config, const qa::samples &in,
                                size_t longest_cut = 5000)
    {
        const auto kernel = cm::create(cm_resampler_create, cm_resampler_destroy, &config);
        return qa::stream_through(kernel.get(), cm_resampler_write, cm_resampler_finish,
                                  cm_resampler_read, in, longest_cut);
    }

    static qa::samples tone(size_t count, double cycles)
    {
        qa::samples result(count);
        for (size_t i = 0; i < count; i++)
            result[i] = std::polar(1.0, 2 * M_PI * cycles * double(i));
        return result;
    }

    void tones_in_the_passband_come_out_at_the_exact_times()
    {
        for (const double ratio : {1 / 64.0, 0.406, 0.99995, 1.0, 1.0159, 8.127}) {
            for (const double passband : {0.1, 0.75, 0.9, 0.98}) {
                for (const double place : {-0.5, 0.13, 0.45}) {
                    const double band = std::min(ratio, 1.0), cycles = place * passband * band;
                    const auto out =
                        resample({1, ratio, passband}, tone(size_t(800 / band), cycles));
                    const auto ideal = tone(out.size(), cycles / ratio);
                    for (size_t i = out.size() / 4; i < out.size() * 3 / 4; i++)
                        CPPUNIT_ASSERT_LESS(1e-3f, std::abs(out[i] - ideal[i]));
                }
            }
        }
    }

    void what_would_fold_into_the_passband_is_rejected()
    {
        for (const double hz : {4.4e6, 4.45e6, -6e6, 9.9e6}) {
            const auto out = resample({20e6, 8e6, 0.9}, tone(2000, hz / 20e6));
            for (size_t i = 200; i < 600; i++)
                CPPUNIT_ASSERT_LESS(1e-3f, std::abs(out[i]));
        }
    }

    void cuts_do_not_matter_and_the_length_is_exact()
    {
        std::mt19937 random(1);
        for (const size_t count : {0, 1, 2, 47, 2100, 9000}) {
            const qa::samples in = qa::noise(random, count);
            for (const auto &[from, to] : {std::pair{1, 3}, {10, 3}, {7, 7}, {4, 5}, {64, 1}}) {
                const cm_resampler_config config{double(from), double(to), 0.8};
                const auto out = resample(config, in);
                CPPUNIT_ASSERT_EQUAL((count * to + from - 1) / from, out.size());
                CPPUNIT_ASSERT(out == resample(config, in, 3));
            }
        }
    }

    static qa::samples run_loops(cm_simd simd, size_t count)
    {
        std::mt19937 random(count);
        qa::samples in = qa::noise(random, 400), out(count);
        auto *numbers = reinterpret_cast<float *>(in.data());
        const cm_filter_bank bank{8 * (1 + count % 5), 2, numbers + 1};
        cm_instant time{count % 3, 0};
        cm_filter_dsp dsp;
        cm_filter_dsp_init(&dsp, simd);
        dsp.interpolate(out.data(), count, numbers + 3, numbers + 405, 100, &bank, &time,
                        {1, 0x3456789ABCDEF012});
        return out;
    }

    void simd_is_plain_c_but_for_rounding()
    {
        for (size_t count = 1; count < 100; count++) {
            const qa::samples plain = run_loops(CM_SIMD_C, count);
            const qa::samples fast = run_loops(cm_simd_detect(), count);
            for (size_t i = 0; i < count; i++)
                CPPUNIT_ASSERT(abs(plain[i] - fast[i]) < 1e-5);
        }
    }

    void bad_settings_are_refused()
    {
        qa::assert_refused("factor of 64", [] { resample({1, 65, 0.9}, {}); });
        qa::assert_refused("positive", [] { resample({-1, -1, 0.9}, {}); });
        qa::assert_refused("positive", [] { resample({NAN, 1, 0.9}, {}); });
        qa::assert_refused("0.98", [] { resample({1, 2, 1}, {}); });
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(resampler_test);
