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
    CPPUNIT_TEST(replays_are_dropped);
    CPPUNIT_TEST(a_replay_mends_the_piece_at_the_seam);
    CPPUNIT_TEST(a_file_that_is_sent_twice_comes_twice);
    CPPUNIT_TEST(a_file_that_begins_alike_is_no_replay);
    CPPUNIT_TEST(seeds_keep_files_that_begin_alike_apart);
    CPPUNIT_TEST(datagrams_come_whole_or_not_at_all);
    CPPUNIT_TEST(a_live_stream_is_joined_without_filler);
    CPPUNIT_TEST(an_absurd_offset_makes_no_filler);
    CPPUNIT_TEST_SUITE_END();

    static constexpr size_t piece_bytes = 100;
    struct sent_piece {
        cm_piece piece;
        qa::bytes bytes, lost;
    };
    std::mt19937 random{2};
    cm::kernel<cm_joiner> joiner{nullptr, cm_joiner_destroy};
    std::vector<qa::bytes> datagrams; // that it gave

    std::vector<sent_piece> split(const qa::bytes &data, bool transport_stream = false,
                                  uint32_t seed = 0)
    {
        const cm_splitter_config config{piece_bytes, transport_stream, false, false, seed, 0};
        auto splitter = cm::create(cm_splitter_create_with, cm_splitter_destroy, &config);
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
        datagrams.clear();
        const auto drain = [&] {
            uint8_t part[37];
            while (cm_joiner_has_output(joiner.get())) {
                if (cm_joiner_datagram_bytes(joiner.get()))
                    datagrams.emplace_back();
                const size_t count = cm_joiner_read(joiner.get(), part, sizeof part);
                qa::bytes &into = datagrams.empty() ? out : datagrams.back();
                into.insert(into.end(), part, part + count);
            }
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

    static std::vector<sent_piece> spliced(std::vector<sent_piece> first, size_t end,
                                           const std::vector<sent_piece> &second, size_t start)
    {
        first.resize(end);
        first.insert(first.end(), second.begin() + long(start), second.end());
        return first;
    }

    void replays_are_dropped()
    {
        for (const bool transport_stream : {false, true}) {
            const qa::bytes data = packets(5);
            const auto pieces = split(data, transport_stream);
            for (size_t end = 1; end <= pieces.size(); end++) {
                for (size_t start = end == pieces.size() ? 5 : 0; start < end; start++) {
                    CPPUNIT_ASSERT(join(spliced(pieces, end, pieces, start)) == data);
                    CPPUNIT_ASSERT_EQUAL(uint64_t{1}, totals().streams_found);
                    CPPUNIT_ASSERT_EQUAL(uint64_t{std::min(100 * end, data.size()) - 100 * start},
                                         totals().bytes_replayed);
                }
            }
        }
    }

    void a_replay_mends_the_piece_at_the_seam()
    {
        const qa::bytes data = qa::random_bytes(random, 450);
        const auto pieces = split(data);
        auto seamed = spliced(pieces, 3, pieces, 1);
        std::fill_n(&seamed[2].lost[40], 60, 1);
        std::fill_n(&seamed[2].bytes[40], 60, 7);
        CPPUNIT_ASSERT(join(seamed) == data);
        CPPUNIT_ASSERT_EQUAL(uint64_t{0}, totals().bytes_lost);
    }

    void a_file_that_is_sent_twice_comes_twice()
    {
        const qa::bytes data = qa::random_bytes(random, 450);
        auto pieces = split(data);
        CPPUNIT_ASSERT_EQUAL(2 * data.size(), join(spliced(pieces, 5, pieces, 0)).size());
        // And whole, if the first try was damaged and cut off.
        auto tries = spliced(pieces, 4, pieces, 0);
        tries.erase(tries.begin() + 1);
        CPPUNIT_ASSERT(without_first(join(tries), 400) == data);
    }

    static qa::bytes without_first(const qa::bytes &bytes, long count)
    {
        return {bytes.begin() + count, bytes.end()};
    }

    /** With one seed, as all released transmitters have. */
    void a_file_that_begins_alike_is_no_replay()
    {
        const qa::bytes first = qa::random_bytes(random, 650);
        qa::bytes second = first;
        second[250] ^= 1;
        const qa::bytes out = join(spliced(split(first), 4, split(second), 0));
        CPPUNIT_ASSERT(std::equal(&first[0], &first[400], out.begin()) &&
                       without_first(out, 400) == second);
        CPPUNIT_ASSERT_EQUAL(uint64_t{1}, totals().ends_missing);
    }

    void seeds_keep_files_that_begin_alike_apart()
    {
        const qa::bytes data = qa::random_bytes(random, 450);
        join(spliced(split(data, false, 1), 2, split(data, false, 2), 2));
        CPPUNIT_ASSERT_EQUAL(uint64_t{2}, totals().streams_found);
        CPPUNIT_ASSERT_EQUAL(uint64_t{200}, totals().bytes_lost);
    }

    std::vector<sent_piece> split_datagrams(const std::vector<qa::bytes> &datagrams)
    {
        const cm_splitter_config config{piece_bytes, false, true, true, 0, 0};
        auto splitter = cm::create(cm_splitter_create_with, cm_splitter_destroy, &config);
        std::vector<sent_piece> pieces;
        for (size_t done = 0; pieces.empty() || !pieces.back().piece.last;) {
            if (done == datagrams.size())
                cm_splitter_finish(splitter.get());
            else if (cm_splitter_write(splitter.get(), datagrams[done].data(),
                                       datagrams[done].size()))
                done++;
            if (random() % 8 == 0)
                cm_splitter_flush(splitter.get());
            cm_piece piece;
            if (const uint8_t *bytes = cm_splitter_read(splitter.get(), &piece))
                pieces.push_back({piece, {bytes, bytes + piece_bytes}, qa::bytes(piece_bytes)});
        }
        return pieces;
    }

    void datagrams_come_whole_or_not_at_all()
    {
        std::vector<qa::bytes> sent{qa::bytes(65535, 1), qa::bytes(65535, 0)};
        for (size_t length = 1; length < 600; length++) {
            sent.push_back(qa::random_bytes(random, length));
            sent.emplace_back(length, uint8_t(length % 3));
        }
        auto pieces = split_datagrams(sent);
        join(pieces);
        CPPUNIT_ASSERT(datagrams == sent);

        for (size_t at = 1400; at + 100 < pieces.size(); at += 50) {
            pieces.erase(pieces.begin() + long(at));
            pieces[at + 20].lost[0] = 1;
        }
        join(pieces);
        auto next = sent.begin();
        for (const qa::bytes &datagram : datagrams)
            CPPUNIT_ASSERT((next = std::find(next, sent.end(), datagram))++ != sent.end());
        CPPUNIT_ASSERT(datagrams.size() > sent.size() * 3 / 4 && datagrams.size() < sent.size());
        CPPUNIT_ASSERT_EQUAL(uint64_t{sent.size() - datagrams.size()}, totals().datagrams_lost);
    }

    void a_live_stream_is_joined_without_filler()
    {
        auto pieces = split(qa::random_bytes(random, 450));
        pieces.erase(pieces.begin());
        for (auto &sent : pieces)
            sent.piece.live = true;
        CPPUNIT_ASSERT_EQUAL(size_t{350}, join(pieces).size());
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
