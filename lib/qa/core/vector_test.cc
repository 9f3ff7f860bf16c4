// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/testing.h"

extern "C" {
#include "core/cholesky.h"
#include "core/crc32.h"
#include "core/vector.h"

float cm_noise_floor(const float *powers, size_t count, int passes); // core/maths.h is C only
float cm_mean(const float *values, size_t count);
}

#include <cstring>

class vector_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(vector_test);
    CPPUNIT_TEST(simd_is_plain_c_but_for_rounding_at_odd_lengths_and_alignments);
    CPPUNIT_TEST(a_filter_rounds_alike_wherever_a_run_is_cut);
    CPPUNIT_TEST(absurd_samples_become_zero);
    CPPUNIT_TEST(cholesky_solves_systems_of_every_size);
    CPPUNIT_TEST(crc_gives_the_check_value_of_its_standard);
    CPPUNIT_TEST(means_leave_out_nan_and_a_floor_leaves_out_the_loud);
    CPPUNIT_TEST_SUITE_END();

    static qa::samples run_all(cm_simd simd, const cm_complex *a, const cm_complex *b, size_t count)
    {
        cm_vector_dsp dsp;
        cm_vector_dsp_init(&dsp, simd);
        const auto reals = [](cm_complex *values) { return reinterpret_cast<float *>(values); };
        const auto *trust = reinterpret_cast<const float *>(a);
        qa::samples out(11 * count + 2);
        dsp.mix(&out[0], a, b, false, b, count);
        dsp.mix(&out[count], a, b, true, b, count);
        out[11 * count] = dsp.copy_and_check(&out[2 * count], a, 2, count);
        out[11 * count + 1] = dsp.excess(&out[3 * count], a, 1.5, count);
        dsp.variances(reals(&out[4 * count]), a, count / CM_VARIANCE_BLOCK);
        dsp.equalize(&out[5 * count], reals(&out[6 * count]), a, b, trust, count);
        std::copy_n(b, count, &out[9 * count]);
        const cm_moving_response moving = {b, a, 0.25f, &out[9 * count], a, trust, 3};
        dsp.equalize_moving(&out[7 * count], reals(&out[8 * count]), a, &moving, count);
        dsp.combine(&out[10 * count], a, count / 3, b, 3, count / 3);
        qa::samples changes(count), references(b, b + count);
        dsp.differentiate(changes.data(), a, references.data(), b, a, count);
        out.insert(out.end(), changes.begin(), changes.end());
        out.insert(out.end(), references.begin(), references.end());
        for (size_t taps = 1; taps <= count; taps += 17) {
            qa::samples filtered(2 * (count - taps + 1));
            dsp.filter(&filtered[0], a, reinterpret_cast<const float *>(b), taps,
                       filtered.size() / 2);
            dsp.combine(&filtered[filtered.size() / 2], a, 1, b, taps, filtered.size() / 2);
            out.insert(out.end(), filtered.begin(), filtered.end());
        }
        return out;
    }

    void simd_is_plain_c_but_for_rounding_at_odd_lengths_and_alignments()
    {
        std::mt19937 random(1);
        for (size_t count = 0; count < 700; count += 1 + count / 200 * 63) {
            const qa::samples a = qa::noise(random, count + 3), b = qa::noise(random, count + 4);
            const qa::samples plain = run_all(CM_SIMD_C, &a[3], &b[1], count);
            for (const cm_simd simd : qa::instruction_sets()) {
                const qa::samples fast = run_all(simd, &a[3], &b[1], count);
                for (size_t i = 0; i < plain.size(); i++)
                    CPPUNIT_ASSERT(abs(plain[i] - fast[i]) < 1e-4 * (1 + abs(plain[i])));
            }
        }
    }

    void means_leave_out_nan_and_a_floor_leaves_out_the_loud()
    {
        std::vector<float> powers(103, 2); // some beyond the last whole vector
        powers[5] = powers[100] = NAN;
        powers[7] = 2 + 1010;
        CPPUNIT_ASSERT_EQUAL(12.f, cm_mean(powers.data(), powers.size()));
        CPPUNIT_ASSERT_EQUAL(2.f, cm_noise_floor(powers.data(), powers.size(), 4));
        CPPUNIT_ASSERT_EQUAL(0.f, cm_mean(&powers[5], 1));
    }

    void a_filter_rounds_alike_wherever_a_run_is_cut()
    {
        cm_vector_dsp dsp;
        std::mt19937 random(3);
        const size_t count = 150, taps = 21;
        const qa::samples in = qa::noise(random, count + taps), weights = qa::noise(random, taps);
        const auto *real_weights = reinterpret_cast<const float *>(weights.data());
        const auto cut_at = [&](size_t cut) {
            qa::samples out(2 * count + 1);
            for (const auto &[from, to] : {std::pair{size_t{0}, cut}, {cut, count}}) {
                dsp.filter(&out[from], &in[from], real_weights, taps, to - from);
                dsp.combine(&out[count + from], &in[from], 1, weights.data(), taps, to - from);
            }
            return out;
        };
        for (const cm_simd simd : qa::instruction_sets()) {
            cm_vector_dsp_init(&dsp, simd);
            for (size_t cut = 1; cut < count; cut++)
                CPPUNIT_ASSERT(cut_at(cut) == cut_at(0));
        }
    }

    void absurd_samples_become_zero()
    {
        cm_vector_dsp dsp;
        cm_vector_dsp_init(&dsp, cm_simd_detect());
        const qa::samples in = {1, {0, NAN}, 2e9, INFINITY, {3, -1e30}, 4};
        qa::samples out(in.size());
        CPPUNIT_ASSERT_EQUAL(size_t{3}, cm_copy_sane(&dsp, out.data(), in.data(), in.size()));
        CPPUNIT_ASSERT(out == qa::samples({1, 0, 2e9, 0, 0, 4}));
    }

    void cholesky_solves_systems_of_every_size()
    {
        cm_vector_dsp dsp;
        cm_vector_dsp_init(&dsp, cm_simd_detect());
        std::mt19937 random(2);
        for (size_t size = 1; size <= CM_CHOLESKY_MAX_SIZE; size += 1 + size / 4) {
            const qa::samples root = qa::noise(random, size), solution = qa::noise(random, size);
            qa::samples matrix(size * size), vector(size);
            for (size_t column = 0; column < size; column++) {
                for (size_t row = 0; row < size; row++) {
                    const cm_complex entry = root[row] * conj(root[column]) + float(row == column);
                    matrix[column * size + row] = row < column ? NAN : entry;
                    vector[row] += entry * solution[column];
                }
            }
            cm_cholesky_factor(&dsp, matrix.data(), size);
            cm_cholesky_solve(&dsp, matrix.data(), size, vector.data());
            for (size_t i = 0; i < size; i++)
                CPPUNIT_ASSERT(abs(vector[i] - solution[i]) < 1e-4);
        }
    }

    void crc_gives_the_check_value_of_its_standard()
    {
        cm_crc32_tables tables;
        cm_crc32_init(&tables);
        const auto *digits = reinterpret_cast<const uint8_t *>("123456789");
        CPPUNIT_ASSERT_EQUAL(0xCBF43926u, cm_crc32(&tables, digits, 9));

        cm_crc32_tables unfolded = tables;
        unfolded.folder.fold = nullptr;
        std::mt19937 random(4);
        for (size_t count = 0; count < 300; count++) {
            const qa::bytes bytes = qa::random_bytes(random, count);
            CPPUNIT_ASSERT_EQUAL(cm_crc32(&unfolded, bytes.data(), count),
                                 cm_crc32(&tables, bytes.data(), count));
        }
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(vector_test);
