// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/testing.h"

extern "C" {
#include "interleaver/delay_lines.h"
#include "ofdm/wiener_dsp.h"
}

class isdbt_loops_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(isdbt_loops_test);
    CPPUNIT_TEST(every_variant_of_the_wiener_filter_equals_plain_c);
    CPPUNIT_TEST(every_variant_of_the_delay_lines_delays_each_branch);
    CPPUNIT_TEST_SUITE_END();

    std::mt19937 random{8};

    void every_variant_of_the_wiener_filter_equals_plain_c()
    {
        const qa::samples taps = qa::noise(random, CM_WIENER_SPACING * CM_WIENER_TAPS);
        const auto *rows = reinterpret_cast<const cm_wiener_taps *>(taps.data());
        for (size_t count = 1; count < 40; count++) {
            const qa::samples in = qa::noise(random, count + CM_WIENER_TAPS);
            qa::samples plain(CM_WIENER_SPACING * count);
            cm_wiener_interpolate_c(plain.data(), &in[1], rows, count);
            for (const cm_simd simd : qa::instruction_sets()) {
                cm_wiener_dsp dsp;
                cm_wiener_dsp_init(&dsp, simd);
                qa::samples fast(plain.size());
                dsp.interpolate(fast.data(), &in[1], rows, count);
                for (size_t i = 0; i < plain.size(); i++)
                    CPPUNIT_ASSERT(abs(plain[i] - fast[i]) < 1e-5);
            }
        }
    }

    void check_delays(cm_simd simd, size_t branches)
    {
        const qa::bytes in = qa::random_bytes(random, 5000);
        qa::bytes out(in.size());
        cm_delay_lines lines{};
        CPPUNIT_ASSERT(cm_delay_lines_init(&lines, 7 + 13 * branches, 300));
        cm_delay_lines_dsp_init(&lines.dsp, simd);
        cm_delay_lines_reset(&lines, branches, 7, 13);
        for (size_t done = 0, count; done < in.size(); done += count) {
            count = std::min<size_t>(1 + random() % 300, in.size() - done);
            cm_delay_lines_run(&lines, &in[done], &out[done], count);
        }
        free(lines.memory);
        for (size_t i = 0; i < in.size(); i++) {
            const size_t delay = 7 + 13 * (i % branches);
            CPPUNIT_ASSERT_EQUAL(i < delay ? uint8_t{0} : in[i - delay], out[i]);
        }
    }

    void every_variant_of_the_delay_lines_delays_each_branch()
    {
        for (const cm_simd simd : {CM_SIMD_C, cm_simd_detect()})
            for (const size_t branches : {2, 4, 6, 12})
                check_delays(simd, branches);
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(isdbt_loops_test);
