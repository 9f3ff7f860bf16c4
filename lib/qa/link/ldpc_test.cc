// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/testing.h"

#include <codedmod/multilevel.h>

extern "C" {
#include "core/bits.h"
#include "ldpc/bch.h"
#include "ldpc/layer_dsp.h"
}

#include <cstring>
#include <map>
#include <set>

class ldpc_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(ldpc_test);
    CPPUNIT_TEST(words_satisfy_a_matrix_without_cycles_of_four);
    CPPUNIT_TEST(simd_equals_plain_c);
    CPPUNIT_TEST(the_outer_code_corrects_eight_bits_and_no_more);
    CPPUNIT_TEST(codes_come_within_1_2_db_of_capacity_at_any_scale);
    CPPUNIT_TEST(silence_and_constants_fail);
    CPPUNIT_TEST(gray_neighbours_differ_in_one_bit);
    CPPUNIT_TEST(impossible_sizes_are_refused);
    CPPUNIT_TEST_SUITE_END();

    std::mt19937 random{11};

    static cm::kernel<cm_multilevel> codec(const char *constellation, const char *levels)
    {
        const cm_multilevel_config config{constellation, levels, CM_ERASURES_RETRIES, 0};
        return cm::create(cm_multilevel_create, cm_multilevel_destroy, &config);
    }

    void words_satisfy_a_matrix_without_cycles_of_four()
    {
        for (const size_t rows : {14, 39, 109}) {
            cm_ldpc_matrix matrix;
            CPPUNIT_ASSERT_EQUAL(CM_OK, cm_ldpc_construct(&matrix, 180, rows));
            qa::bytes bits = qa::random_bytes(random, cm_bits_room(180 * LDPC_LIFT));
            cm_ldpc_encode(&matrix, bits.data());
            std::set<std::tuple<int, int, int>> pairs;
            for (size_t row = 0; row < rows; row++) {
                const cm_ldpc_edge *first = matrix.edges + matrix.row_start[row],
                                   *end = matrix.edges + matrix.row_start[row + 1];
                for (int z = 0; z < LDPC_LIFT; z++) {
                    int sum = 0;
                    for (const cm_ldpc_edge *edge = first; edge < end; edge++)
                        sum ^= int(cm_bit(bits.data(), edge->column * LDPC_LIFT +
                                                           (z + edge->shift) % LDPC_LIFT));
                    CPPUNIT_ASSERT_EQUAL(0, sum);
                }
                for (const cm_ldpc_edge *a = first; a < end; a++)
                    for (const cm_ldpc_edge *b = first; b < a; b++)
                        CPPUNIT_ASSERT(pairs
                                           .emplace(a->column, b->column,
                                                    (a->shift + LDPC_LIFT - b->shift) % LDPC_LIFT)
                                           .second);
            }
        }
    }

    /** All that three rows of `count` edges leave behind. The last starts from beliefs of any
     * value. */
    static qa::bytes run_loops(cm_simd simd, size_t count)
    {
        std::mt19937 random(count);
        cm_ldpc_dsp dsp;
        cm_ldpc_dsp_init(&dsp, simd);
        const qa::samples soft = qa::noise(random, count * LDPC_LIFT / 2);
        std::vector<ldpc_beliefs> columns(count);
        dsp.quantize(reinterpret_cast<const float *>(soft.data()), float(count * count),
                     columns.data(), count);
        qa::bytes all;
        std::vector<cm_ldpc_edge> edges(count);
        std::vector<uint16_t> shifts(count);
        for (int row = 0; row < 3; row++) {
            if (row == 2)
                for (ldpc_beliefs &column : columns)
                    for (int z = 0; z < LDPC_LIFT; z++)
                        column[z] = column[z + LDPC_LIFT] = int8_t(random());
            for (size_t e = 0; e < count; e++) {
                edges[e] = {uint16_t(e), uint16_t(random() % LDPC_LIFT)};
                shifts[e] = random() % LDPC_LIFT;
            }
            qa::bytes messages = qa::random_bytes(random, count * LDPC_LIFT);
            all.push_back(dsp.layer(edges.data(), count, columns.data(),
                                    reinterpret_cast<ldpc_messages *>(messages.data())));
            qa::bytes signs(count * LDPC_COLUMN_BYTES);
            dsp.signs(columns.data(), shifts.data(), count, signs.data());
            all.insert(all.end(), signs.begin(), signs.end());
            all.insert(all.end(), messages.begin(), messages.end());
            for (const ldpc_beliefs &column : columns) {
                all.insert(all.end(), column, column + LDPC_LIFT);
                if (simd != CM_SIMD_AVX512) // which keeps no copy
                    CPPUNIT_ASSERT(std::equal(column, column + LDPC_LIFT, column + LDPC_LIFT));
            }
        }
        return all;
    }

    void simd_equals_plain_c()
    {
        for (size_t count = 2; count < 40; count++)
            for (const cm_simd simd : qa::instruction_sets())
                CPPUNIT_ASSERT(run_loops(CM_SIMD_C, count) == run_loops(simd, count));
    }

    void the_outer_code_corrects_eight_bits_and_no_more()
    {
        cm_bch bch;
        cm_bch_init(&bch);
        for (size_t trial = 0; trial < 48; trial++) {
            qa::bytes word = qa::random_bytes(random, 16 + random() % 2000);
            cm_bch_encode(&bch, word.data(), word.size());
            std::set<size_t> errors;
            while (errors.size() < trial % 12)
                errors.insert(random() % (8 * word.size()));
            qa::bytes damaged = word;
            for (const size_t bit : errors)
                damaged[bit / 8] ^= 1 << bit % 8;
            CPPUNIT_ASSERT_EQUAL(errors.size() <= 8 ? int(errors.size()) : int{CM_EDECODE},
                                 cm_bch_decode(&bch, damaged.data(), word.size()));
            CPPUNIT_ASSERT_EQUAL(errors.size() <= 8, damaged == word);
        }
    }

    void codes_come_within_1_2_db_of_capacity_at_any_scale()
    {
        // The limits are those of the constellation, at 0.775, 1.55 and 3.09 bits a point.
        const std::tuple<const char *, const char *, double, float> cases[] = {
            {"qpsk-gray", "ldpc(17280,6816) ldpc(17280,6816)", -1.4, 1e-9f},
            {"qpsk-gray", "ldpc(17280,13536) ldpc(17280,13536)", 3.7, 1e9f},
            {"16qam-gray",
             "ldpc(17280,12384) ldpc(17280,12384) ldpc(17280,14592) ldpc(17280,14592)", 9.7, 1},
        };
        for (const auto &[constellation, levels, limit_db, scale] : cases) {
            const auto code = codec(constellation, levels);
            const std::vector<float> weights(17280, scale);
            for (const double margin_db : {1.2, 0.0}) {
                const qa::bytes data =
                    qa::random_bytes(random, cm_multilevel_block_bytes(code.get()));
                qa::bytes decoded(data.size());
                qa::samples points(17280);
                cm_multilevel_encode(code.get(), data.data(), points.data());
                qa::add_noise(random, points, std::pow(10, -(limit_db + margin_db) / 10));
                const cm_verdict verdict =
                    cm_multilevel_decode(code.get(), points.data(), weights.data(), decoded.data());
                CPPUNIT_ASSERT(margin_db ? verdict <= CM_CORRECTED && decoded == data
                                         : verdict == CM_FAILED);
            }
        }
    }

    void silence_and_constants_fail()
    {
        const auto code = codec("qpsk", "2*ldpc(960,192) ldpc(1920,1152)");
        qa::bytes data = qa::random_bytes(random, cm_multilevel_block_bytes(code.get())),
                  decoded(data.size());
        qa::samples points(1920);
        cm_multilevel_encode(code.get(), data.data(), points.data());
        qa::add_noise(random, points, 0.3);
        CPPUNIT_ASSERT(cm_multilevel_decode(code.get(), points.data(), nullptr, decoded.data()) <=
                           CM_CORRECTED &&
                       decoded == data);
        for (const cm_complex value : {cm_complex(0), {NAN, 0}, {1, 1}, {-1, 1}})
            CPPUNIT_ASSERT_EQUAL(CM_FAILED,
                                 cm_multilevel_decode(code.get(), qa::samples(1920, value).data(),
                                                      nullptr, decoded.data()));
    }

    void gray_neighbours_differ_in_one_bit()
    {
        const auto code = codec(
            "256qam-gray", "uncoded(8) uncoded uncoded uncoded uncoded uncoded uncoded uncoded");
        size_t count = 0, neighbours = 0;
        const cm_complex *points = cm_multilevel_constellation(code.get(), &count);
        for (unsigned a = 0; a < count; a++)
            for (unsigned b = 0; b < a; b++)
                neighbours +=
                    std::norm(points[a] - points[b]) < 4.1 / 170 && __builtin_popcount(a ^ b) == 1;
        CPPUNIT_ASSERT_EQUAL(size_t{2 * 16 * 15}, neighbours);
    }

    void impossible_sizes_are_refused()
    {
        for (const char *levels :
             {"ldpc(1000,500)", "ldpc(960,960)", "ldpc(96000,960)", "ldpc(960,0)"})
            qa::assert_refused("multiples of 96", [&] { codec("bpsk", levels); });
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(ldpc_test);
