// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/testing.h"

#include <codedmod/pattern.h>

#include <algorithm>

class pattern_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(pattern_test);
    CPPUNIT_TEST(the_first_version_stays_as_it_is);
    CPPUNIT_TEST(it_is_joined_at_any_byte);
    CPPUNIT_TEST(flipped_bits_are_counted_exactly);
    CPPUNIT_TEST(a_lost_block_counts_once_as_zeros_or_as_a_gap);
    CPPUNIT_TEST(a_restart_is_no_error);
    CPPUNIT_TEST(a_wrong_end_counts_only_when_it_is_long);
    CPPUNIT_TEST(flagged_and_foreign_packets);
    CPPUNIT_TEST(random_bytes_are_no_pattern);
    CPPUNIT_TEST_SUITE_END();

    std::mt19937 random{5};

    static qa::bytes pattern(size_t block_bytes, size_t count, bool transport_stream = false)
    {
        const auto source = cm::create(cm_pattern_source_create, cm_pattern_source_destroy,
                                       block_bytes, transport_stream);
        qa::bytes bytes(count);
        cm_pattern_source_read(source.get(), bytes.data(), count);
        return bytes;
    }

    cm_pattern_totals check(const qa::bytes &bytes, bool transport_stream = false)
    {
        const auto checker =
            cm::create(cm_pattern_checker_create, cm_pattern_checker_destroy, transport_stream);
        for (size_t done = 0, run; done < bytes.size(); done += run) {
            run = std::min<size_t>(bytes.size() - done, random() % 300);
            cm_pattern_checker_write(checker.get(), &bytes[done], run);
        }
        return cm_pattern_checker_read(checker.get());
    }

    static void assert_blocks(uint64_t errors, uint64_t blocks, const cm_pattern_totals &totals)
    {
        CPPUNIT_ASSERT_EQUAL(errors, totals.block_errors);
        CPPUNIT_ASSERT_EQUAL(blocks, totals.blocks);
    }

    void the_first_version_stays_as_it_is()
    {
        const qa::bytes start{0xC4, 0xE4, 0x6F, 0x61, 0xCB, 0xFE, 0xE2, 0x06,
                              0xBE, 0xFE, 0x1C, 0x2C, 0xB0, 0x83, 0x58, 0x5E};
        CPPUNIT_ASSERT(pattern(1000, 16) == start);
    }

    void it_is_joined_at_any_byte()
    {
        const qa::bytes sent = pattern(100, 1000);
        for (size_t start = 100; start < 130; start++) {
            const cm_pattern_totals totals = check({sent.begin() + long(start), sent.end()});
            assert_blocks(0, 9, totals);
            CPPUNIT_ASSERT(totals.lock);
            CPPUNIT_ASSERT_EQUAL(uint64_t{8} * (1000 - start), totals.bits);
        }
    }

    void flipped_bits_are_counted_exactly()
    {
        qa::bytes bytes = pattern(100, 100'000);
        for (size_t block = 1; block < 999; block += 2) {
            bytes[100 * block + random() % 50] ^= 0x11;
            bytes[100 * block + 50 + random() % 50] ^= 0x80;
        }
        const cm_pattern_totals totals = check(bytes);
        assert_blocks(499, 1000, totals);
        CPPUNIT_ASSERT_EQUAL(uint64_t{3} * 499, totals.bit_errors);
        CPPUNIT_ASSERT_EQUAL(uint64_t{800'000}, totals.bits);
    }

    void a_lost_block_counts_once_as_zeros_or_as_a_gap()
    {
        for (const long size : {25, 61, 184, 1001, 65535}) {
            qa::bytes zeroed = pattern(size, 30 * size), cut = zeroed;
            for (const long block : {20, 19, 11, 9, 3}) {
                std::fill_n(zeroed.begin() + block * size, size, 0);
                cut.erase(cut.begin() + block * size, cut.begin() + (block + 1) * size);
            }
            for (const cm_pattern_totals &totals : {check(zeroed), check(cut)}) {
                assert_blocks(5, 30, totals);
                CPPUNIT_ASSERT_DOUBLES_EQUAL(0.5, double(totals.bit_errors) / double(40 * size),
                                             0.05);
            }
        }
    }

    void a_restart_is_no_error()
    {
        qa::bytes bytes = pattern(100, 1000);
        for (const qa::bytes &more : {qa::bytes(333), pattern(100, 500), pattern(50, 2000)})
            bytes.insert(bytes.end(), more.begin(), more.end());
        assert_blocks(0, 10 + 5 + 40, check(bytes));
        CPPUNIT_ASSERT_EQUAL(uint64_t{2}, check(bytes).restarts);
    }

    void a_wrong_end_counts_only_when_it_is_long()
    {
        qa::bytes bytes = pattern(1000, 10'000);
        bytes.resize(20'000);
        assert_blocks(0, 10, check(bytes));
        CPPUNIT_ASSERT(!check(bytes).lock);
        bytes.resize(3'010'000);
        assert_blocks(3000, 3010, check(bytes));
    }

    void flagged_and_foreign_packets()
    {
        qa::bytes bytes = pattern(1000, 188 * 50, true), foreign(188, 0xFF);
        bytes[188 * 40 + 1] |= 0x80;
        bytes.erase(bytes.begin() + 188 * 30, bytes.begin() + 188 * 32);
        bytes.insert(bytes.begin() + 188 * 20, foreign.begin(), foreign.end()); // flagged
        foreign[1] = 0x1F;
        bytes.insert(bytes.begin() + 188 * 10, foreign.begin(), foreign.end());
        assert_blocks(3, 50, check(bytes, true));
    }

    void random_bytes_are_no_pattern()
    {
        CPPUNIT_ASSERT_EQUAL(uint64_t{0}, check(qa::random_bytes(random, 1'000'000)).bits);
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(pattern_test);
