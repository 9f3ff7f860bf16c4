// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/testing.h"

#include <codedmod/stream.h>

#include <algorithm>

class stream_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(stream_test);
    CPPUNIT_TEST(every_length_comes_back);
    CPPUNIT_TEST(lost_bytes_are_zeros_in_their_place);
    CPPUNIT_TEST(lost_packets_are_flagged);
    CPPUNIT_TEST(a_transport_stream_joined_late_starts_at_a_packet);
    CPPUNIT_TEST(a_missing_end_is_counted);
    CPPUNIT_TEST(a_restarted_stream_follows_the_first);
    CPPUNIT_TEST(an_absurd_offset_makes_no_filler);
    CPPUNIT_TEST_SUITE_END();

    static constexpr size_t piece_bytes = 100;
    struct sent_piece {
        cm_piece piece;
        qa::bytes bytes, lost;
    };
    std::mt19937 random{2};
    cm::kernel<cm_joiner> joiner{nullptr, cm_joiner_destroy};

    std::vector<sent_piece> split(const qa::bytes &data, bool transport_stream = false)
    {
        auto splitter =
            cm::create(cm_splitter_create, cm_splitter_destroy, piece_bytes, transport_stream);
        std::vector<sent_piece> pieces;
        for (size_t done = 0; pieces.empty() || !pieces.back().piece.last;) {
            done += cm_splitter_write(splitter.get(), data.data() + done,
                                      std::min<size_t>(data.size() - done, random() % 150));
            if (done == data.size())
                cm_splitter_finish(splitter.get());
            cm_piece piece;
            if (const uint8_t *bytes = cm_splitter_read(splitter.get(), &piece))
                pieces.push_back({piece, {bytes, bytes + piece_bytes}, qa::bytes(piece_bytes)});
        }
        return pieces;
    }

    qa::bytes join(const std::vector<sent_piece> &pieces)
    {
        joiner = cm::create(cm_joiner_create, cm_joiner_destroy, piece_bytes);
        qa::bytes out;
        const auto drain = [&] {
            uint8_t part[37];
            while (const size_t count = cm_joiner_read(joiner.get(), part, sizeof part))
                out.insert(out.end(), part, part + count);
        };
        for (const auto &[piece, bytes, lost] : pieces) {
            CPPUNIT_ASSERT_EQUAL(CM_OK,
                                 cm_joiner_write(joiner.get(), &piece, bytes.data(), lost.data()));
            drain();
        }
        cm_joiner_finish(joiner.get());
        drain();
        return out;
    }

    const cm_joiner_totals &totals() const { return *cm_joiner_get_totals(joiner.get()); }

    qa::bytes packets(size_t count)
    {
        qa::bytes data = qa::random_bytes(random, 188 * count);
        for (size_t start = 0; start < data.size(); start += 188) {
            data[start] = 0x47;
            data[start + 1] = 0x01;
        }
        return data;
    }

    void every_length_comes_back()
    {
        for (size_t length = 0; length < 400; length++) {
            const qa::bytes data = qa::random_bytes(random, length);
            CPPUNIT_ASSERT(join(split(data, length % 2)) == data);
            CPPUNIT_ASSERT_EQUAL(uint64_t{length}, totals().bytes_good);
            CPPUNIT_ASSERT_EQUAL(uint64_t{0}, totals().ends_missing);
        }
    }

    void lost_bytes_are_zeros_in_their_place()
    {
        qa::bytes data = qa::random_bytes(random, 450);
        auto pieces = split(data);
        std::fill_n(&pieces[3].lost[10], 20, 1);
        pieces.erase(pieces.begin());
        std::fill_n(&data[0], 100, 0);
        std::fill_n(&data[310], 20, 0);
        CPPUNIT_ASSERT(join(pieces) == data);
        CPPUNIT_ASSERT_EQUAL(size_t{2}, totals().lost_range_count);
        CPPUNIT_ASSERT_EQUAL(uint64_t{310}, totals().lost_ranges[1].start);
        CPPUNIT_ASSERT_EQUAL(uint64_t{330}, totals().lost_ranges[1].end);
    }

    void lost_packets_are_flagged()
    {
        const qa::bytes data = packets(5);
        auto pieces = split(data, true);
        pieces.erase(pieces.begin() + 3); // the end of packet 1 and the head of packet 2
        const qa::bytes out = join(pieces);
        CPPUNIT_ASSERT_EQUAL(data.size(), out.size());
        CPPUNIT_ASSERT(std::equal(&out[0], &out[188], &data[0]));
        CPPUNIT_ASSERT(qa::bytes(&out[188], &out[190]) == qa::bytes({0x47, 0x81}));
        CPPUNIT_ASSERT(qa::bytes(&out[376], &out[379]) == qa::bytes({0x47, 0x9F, 0xFF}));
        CPPUNIT_ASSERT(std::equal(out.begin() + 564, out.end(), &data[564]));
    }

    void a_transport_stream_joined_late_starts_at_a_packet()
    {
        const qa::bytes data = packets(5);
        auto pieces = split(data, true);
        pieces.erase(pieces.begin(), pieces.begin() + 2);
        CPPUNIT_ASSERT(join(pieces) == qa::bytes(data.begin() + 376, data.end()));
        CPPUNIT_ASSERT_EQUAL(uint64_t{376}, totals().bytes_skipped);
    }

    void a_missing_end_is_counted()
    {
        auto pieces = split(qa::random_bytes(random, 250));
        pieces.pop_back();
        CPPUNIT_ASSERT_EQUAL(size_t{200}, join(pieces).size());
        CPPUNIT_ASSERT_EQUAL(uint64_t{1}, totals().ends_missing);
    }

    void a_restarted_stream_follows_the_first()
    {
        qa::bytes data = qa::random_bytes(random, 250);
        auto pieces = split(data);
        pieces.insert(pieces.begin(), sent_piece(pieces[0]));
        data.insert(data.begin(), pieces[0].bytes.begin(), pieces[0].bytes.end());
        CPPUNIT_ASSERT(join(pieces) == data);
        CPPUNIT_ASSERT_EQUAL(uint64_t{2}, totals().streams_found);
    }

    void an_absurd_offset_makes_no_filler()
    {
        const qa::bytes data = qa::random_bytes(random, 50);
        auto pieces = split(data);
        pieces[0].piece.offset = uint64_t{1} << 47;
        CPPUNIT_ASSERT(join(pieces) == data);
        CPPUNIT_ASSERT_EQUAL(uint64_t{1} << 47, totals().bytes_skipped);
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(stream_test);
