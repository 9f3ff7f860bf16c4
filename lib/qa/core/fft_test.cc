// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/testing.h"

#include <fftw3.h>

extern "C" {
#include "core/fft.h"
}

class fft_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(fft_test);
    CPPUNIT_TEST(every_size_follows_the_definition);
    CPPUNIT_TEST(mixing_equals_a_pass_of_its_own);
    CPPUNIT_TEST(the_wisdom_of_others_changes_no_bit);
    CPPUNIT_TEST_SUITE_END();

    static qa::samples transform(const qa::samples &in, cm_fft_direction direction = CM_FFT_FORWARD,
                                 const cm_fft_mixing *mixing = nullptr)
    {
        cm_fft fft;
        CPPUNIT_ASSERT(cm_fft_init(&fft, in.size(), direction));
        if (mixing) {
            cm_fft_run_mixed(&fft, in.data(), mixing);
        } else {
            std::copy(in.begin(), in.end(), fft.in);
            cm_fft_run(&fft);
        }
        qa::samples out(fft.out, fft.out + in.size());
        cm_fft_release(&fft);
        return out;
    }

    /** Unit noise gives bins of power `size`, and rounding stays 110 dB below that. */
    static double tolerance(size_t size) { return 3e-6 * std::sqrt(size); }

    static void check_the_definition()
    {
        std::mt19937 random(1);
        for (const size_t size : {8, 64, 96, 128, 256, 512, 1024, 2048, 4096, 8192, 16384}) {
            const qa::samples in = qa::noise(random, size);
            std::vector<std::complex<double>> roots(size);
            for (size_t n = 0; n < size; n++)
                roots[n] = std::polar(1., -2 * M_PI * double(n) / double(size));
            const qa::samples forward = transform(in), inverse = transform(in, CM_FFT_INVERSE);
            // Every bin of the small sizes. An odd stride meets every lane of the large ones.
            for (size_t k = 0; k < size; k += size <= 1024 ? 1 : size / 64 + 1) {
                std::complex<double> sum;
                for (size_t n = 0; n < size; n++)
                    sum += std::complex<double>(in[n]) * roots[n * k % size];
                CPPUNIT_ASSERT(std::abs(forward[k] - cm_complex(sum)) < tolerance(size));
                CPPUNIT_ASSERT(std::abs(inverse[(size - k) % size] - cm_complex(sum)) <
                               tolerance(size));
            }
        }
    }

    static void check_mixing()
    {
        std::mt19937 random(1);
        for (const size_t size : {64, 128, 256, 1024, 8192}) {
            for (const bool invert : {false, true}) {
                const qa::samples in = qa::noise(random, size), phasors = qa::noise(random, size);
                const cm_fft_mixing mixing{{0.3f, -0.2f}, invert, phasors.data()};
                qa::samples mixed(size);
                for (size_t n = 0; n < size; n++)
                    mixed[n] =
                        (invert ? std::conj(in[n] - mixing.dc) : in[n] - mixing.dc) * phasors[n];
                const qa::samples apart = transform(mixed),
                                  together = transform(in, CM_FFT_FORWARD, &mixing);
                for (size_t k = 0; k < size; k++)
                    CPPUNIT_ASSERT(std::abs(together[k] - apart[k]) < tolerance(size));
            }
        }
    }

    void every_size_follows_the_definition()
    {
        for (const cm_simd simd : qa::instruction_sets()) {
            const qa::simd_limit limit(simd);
            check_the_definition();
        }
    }

    void mixing_equals_a_pass_of_its_own()
    {
        for (const cm_simd simd : qa::instruction_sets()) {
            const qa::simd_limit limit(simd);
            check_mixing();
        }
    }

    /** Plans as GNU Radio's FFT does. */
    static void gain_wisdom(size_t size)
    {
        fftwf_complex *in = fftwf_alloc_complex(size), *out = fftwf_alloc_complex(size);
        fftwf_destroy_plan(fftwf_plan_dft_1d(int(size), in, out, FFTW_FORWARD, FFTW_MEASURE));
        fftwf_free(in);
        fftwf_free(out);
    }

    static void check_wisdom()
    {
        std::mt19937 random(1);
        for (const size_t size : {64, 96, 256, 1024, 2048}) {
            const qa::samples in = qa::noise(random, size), before = transform(in);
            gain_wisdom(size);
            const qa::samples after = transform(in);
            fftwf_forget_wisdom();
            CPPUNIT_ASSERT(after == before);
        }
    }

    void the_wisdom_of_others_changes_no_bit()
    {
        for (const cm_simd simd : qa::instruction_sets()) {
            const qa::simd_limit limit(simd);
            check_wisdom();
        }
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(fft_test);
