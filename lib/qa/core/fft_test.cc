// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/testing.h"

#include <fftw3.h>

extern "C" {
#include "core/fft.h"
}

class fft_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(fft_test);
    CPPUNIT_TEST(the_wisdom_of_others_changes_no_bit);
    CPPUNIT_TEST_SUITE_END();

    static qa::samples transform(const qa::samples &in)
    {
        cm_fft fft;
        CPPUNIT_ASSERT(cm_fft_init(&fft, in.size(), CM_FFT_FORWARD));
        std::copy(in.begin(), in.end(), fft.in);
        cm_fft_run(&fft);
        qa::samples out(fft.out, fft.out + in.size());
        cm_fft_release(&fft);
        return out;
    }

    /** Plans as GNU Radio's FFT does. */
    static void gain_wisdom(size_t size)
    {
        fftwf_complex *in = fftwf_alloc_complex(size), *out = fftwf_alloc_complex(size);
        fftwf_destroy_plan(fftwf_plan_dft_1d(int(size), in, out, FFTW_FORWARD, FFTW_MEASURE));
        fftwf_free(in);
        fftwf_free(out);
    }

    void the_wisdom_of_others_changes_no_bit()
    {
        std::mt19937 random(1);
        for (const size_t size : {256, 1024, 2048}) {
            const qa::samples in = qa::noise(random, size), before = transform(in);
            gain_wisdom(size);
            const qa::samples after = transform(in);
            fftwf_forget_wisdom();
            CPPUNIT_ASSERT(after == before);
        }
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(fft_test);
