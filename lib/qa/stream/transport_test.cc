// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/testing.h"

#include <codedmod/link_stages.h>
extern "C" {
#include "transport/packet.h"
}

#include <algorithm>
#include <functional>

/** A transport stream on its way in: aligned, measured, and when it is live, paced. */
class transport_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(transport_test);
    CPPUNIT_TEST(damage_costs_only_the_packets_that_it_touches);
    CPPUNIT_TEST(rubbish_between_packets_costs_none);
    CPPUNIT_TEST(a_false_sync_byte_is_not_taken_for_the_start);
    CPPUNIT_TEST(headers_and_trailers_come_off);
    CPPUNIT_TEST(noise_holds_no_packets);
    CPPUNIT_TEST(a_stream_that_is_too_fast_is_measured);
    CPPUNIT_TEST(a_live_file_keeps_its_pace_across_splices);
    CPPUNIT_TEST(a_live_source_is_not_delayed_even_after_a_stall);
    CPPUNIT_TEST_SUITE_END();

    std::mt19937 random{4};
    cm_splitter_status status{};

    /** With a `bit_rate`, every tenth has a PCR. The payload begins with the packet's number. */
    qa::bytes packets(size_t count, unsigned pid, double bit_rate = 0, double start_s = 0)
    {
        qa::bytes stream = qa::random_bytes(random, 188 * count);
        for (size_t i = 0; i < count; i++) {
            const bool has_pcr = bit_rate > 0 && i % 10 == 0;
            const qa::bytes head{0x47,
                                 uint8_t(pid >> 8),
                                 uint8_t(pid),
                                 uint8_t(0x30 | i % 16),
                                 7,
                                 uint8_t(has_pcr ? 0x10 : 0),
                                 0,
                                 0,
                                 0,
                                 0,
                                 0,
                                 0,
                                 uint8_t(i >> 8),
                                 uint8_t(i)};
            std::copy(head.begin(), head.end(), &stream[188 * i]);
            if (has_pcr)
                cm_ts_delay_pcr(
                    &stream[188 * i],
                    std::llround((start_s + double(i) * 1504 / bit_rate) * TS_CLOCK_HZ));
        }
        return stream;
    }

    static qa::bytes joined(qa::bytes first, const qa::bytes &second)
    {
        first.insert(first.end(), second.begin(), second.end());
        return first;
    }

    static qa::bytes without(qa::bytes stream, size_t start, size_t end)
    {
        stream.erase(stream.begin() + long(start), stream.begin() + long(end));
        return stream;
    }

    qa::bytes aligned(const qa::bytes &stream, double bit_rate = HUGE_VAL)
    {
        const cm_splitter_config config{500, true, false, false, 0, bit_rate};
        auto splitter = cm::create(cm_splitter_create_with, cm_splitter_destroy, &config);
        qa::bytes out;
        cm_piece piece{};
        for (size_t done = 0; !piece.last;) {
            done += cm_splitter_write(splitter.get(), stream.data() + done,
                                      std::min<size_t>(stream.size() - done, random() % 3000));
            if (done == stream.size())
                cm_splitter_finish(splitter.get());
            if (const uint8_t *bytes = cm_splitter_read(splitter.get(), &piece))
                out.insert(out.end(), bytes, bytes + piece.length);
        }
        status = *cm_splitter_get_status(splitter.get());
        return out;
    }

    void damage_costs_only_the_packets_that_it_touches()
    {
        for (const unsigned pid : {0x100u, 0x147u}) {
            qa::bytes sent = packets(40, pid);
            for (size_t i = 0; i < sent.size(); i++) // or one cut in 256 would find its sync byte
                if (i % 188 > 2 && sent[i] == 0x47)
                    sent[i] = 0;
            qa::bytes bad_sync = sent;
            bad_sync[188 * 20] ^= 2;
            CPPUNIT_ASSERT(aligned(bad_sync) == without(sent, 188 * 20, 188 * 21));
            CPPUNIT_ASSERT_EQUAL(uint64_t{188}, status.bytes_skipped);
            // A cut of whole packets' length leaves no trace but a jump of the counter.
            for (size_t length = 1; length < 1600; length += length % 188 == 187 ? 2 : 1) {
                const size_t start = 188 * 15 + 4 + random() % 180, end = start + length;
                const qa::bytes rest = without(sent, start / 188 * 188, (end + 187) / 188 * 188);
                CPPUNIT_ASSERT_MESSAGE(std::to_string(length),
                                       aligned(without(sent, start, end)) == rest);
                CPPUNIT_ASSERT_EQUAL(uint64_t{sent.size() - length - rest.size()},
                                     status.bytes_skipped);
            }
        }
    }

    void rubbish_between_packets_costs_none()
    {
        const qa::bytes sent = packets(30, 0x100);
        for (const size_t length : {1, 2, 100, 188, 5000, 70000}) {
            qa::bytes stream = sent;
            const qa::bytes rubbish = qa::random_bytes(random, length);
            stream.insert(stream.begin() + 188 * 10, rubbish.begin(), rubbish.end());
            CPPUNIT_ASSERT(aligned(stream) == sent);
            CPPUNIT_ASSERT_EQUAL(uint64_t{length}, status.bytes_skipped);
        }
    }

    void a_false_sync_byte_is_not_taken_for_the_start()
    {
        const auto repeated = [](qa::bytes packet, uint8_t filler) {
            packet.resize(188, filler);
            qa::bytes stream;
            for (int i = 0; i < 8; i++)
                stream = joined(stream, packet);
            return stream;
        };
        for (const qa::bytes &sent :
             {packets(8, 0x147), packets(8, 0x4747), repeated({0x47, 1, 0x47, 0x10}, 0xFF),
              repeated({0x47, 1, 0, 0x10}, 0x47)})
            for (size_t cut = 1; cut < 188; cut++)
                CPPUNIT_ASSERT_MESSAGE(std::to_string(cut),
                                       aligned(without(sent, 0, cut)) == without(sent, 0, 188));
    }

    void headers_and_trailers_come_off()
    {
        struct wrapping {
            size_t group;
            qa::bytes head, tail;
            size_t spacing;
        };
        qa::bytes extended{0x91, 96, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3, 4, 0xBE, 0xDE, 0, 2};
        extended.resize(28, 0x47);
        const qa::bytes rtp{0x80, 33, 0, 0, 0x47, 0, 0, 0, 0, 0, 0, 0};
        for (const auto &[group, head, tail, spacing] :
             {wrapping{7, rtp, {}, 188}, wrapping{1, rtp, {}, 188}, wrapping{3, extended, {}, 188},
              wrapping{1, {0x47, 0x47, 0, 0}, {}, 192}, wrapping{1, {}, qa::bytes(16, 0), 204}}) {
            const qa::bytes sent = packets(42, 0x147);
            qa::bytes stream;
            for (auto at = sent.begin(); at < sent.end(); at += long(188 * group))
                stream = joined(joined(joined(stream, head), {at, at + long(188 * group)}), tail);
            CPPUNIT_ASSERT_EQUAL(spacing, cm_transport_spacing(stream.data(), stream.size()));
            CPPUNIT_ASSERT(aligned(stream) == sent);
            CPPUNIT_ASSERT_EQUAL(uint64_t{0}, status.bytes_skipped);
            const size_t middle = stream.size() / 2;
            CPPUNIT_ASSERT_MESSAGE(std::to_string(group),
                                   aligned(without(stream, middle + 50, middle + 60)) ==
                                       without(sent, 188 * 21, 188 * 22));
        }
    }

    void noise_holds_no_packets()
    {
        CPPUNIT_ASSERT(aligned(qa::random_bytes(random, 1 << 20)).empty());
        CPPUNIT_ASSERT_EQUAL(uint64_t{1 << 20}, status.bytes_skipped);
    }

    void a_stream_that_is_too_fast_is_measured()
    {
        const qa::bytes stream = packets(500, 0x100, 1e6);
        aligned(stream, 1e6);
        CPPUNIT_ASSERT_EQUAL(0.0, status.excess_bit_rate);
        aligned(stream, 0.98e6);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(1e6, status.excess_bit_rate, 100);
    }

    /** In which of a live link's frames, of 20 ms, each packet leaves. `come` bytes are at hand. */
    static std::vector<size_t> departures(const qa::bytes &stream,
                                          const std::function<size_t(size_t frame)> &come)
    {
        cm_link_config config{};
        config.layout.antennas = 1;
        config.transport_stream[0] = config.live = true;
        config.sample_rate = 8e6;
        auto packer = cm::create(cm_link_packer_create, cm_link_packer_destroy, &config);
        std::vector<size_t> frames;
        qa::bytes sent;
        for (size_t frame = 0, done = 0, seen = 0; !cm_link_packer_has_ended(packer.get());
             frame++) {
            done += cm_link_packer_write(packer.get(), 0, stream.data() + done,
                                         std::min(come(frame), stream.size()) - done);
            if (done == stream.size())
                cm_link_packer_finish(packer.get(), 0);
            cm_link_service service;
            const uint8_t *payload = cm_link_packer_read(packer.get(), &service);
            CPPUNIT_ASSERT(payload);
            sent.insert(sent.end(), payload, payload + service.parts[0].piece.length);
            for (; seen + 188 <= sent.size(); seen += 188)
                if (cm_ts_pid(&sent[seen]) != TS_NULL_PID)
                    frames.push_back(frame);
        }
        CPPUNIT_ASSERT_EQUAL(stream.size() / 188, frames.size());
        return frames;
    }

    void a_live_file_keeps_its_pace_across_splices()
    {
        const double bit_rate = 1504 * 500; // ten packets in a frame
        qa::bytes flagged = packets(1000, 0x100, bit_rate, 3.5);
        flagged[5] |= 0x80;
        const qa::bytes stream =
            joined(joined(packets(1000, 0x100, bit_rate), flagged), packets(1000, 0x100, bit_rate));
        const auto frames = departures(stream, [](size_t) { return SIZE_MAX; });
        for (size_t i = 0; i < frames.size(); i++)
            CPPUNIT_ASSERT_DOUBLES_EQUAL(double(i) / 10, double(frames[i]), 1.01);
    }

    /** It begins with a second's worth at once, as when it was started first. */
    void a_live_source_is_not_delayed_even_after_a_stall()
    {
        const auto come = [](size_t frame) {
            return 1880 * (50 + (frame >= 150 && frame < 250 ? 150 : frame));
        };
        const auto frames = departures(packets(5000, 0x100, 1504 * 500), come);
        for (const size_t first : {1200, 4000})
            for (size_t i = first; i < first + 700; i++)
                CPPUNIT_ASSERT_EQUAL(i / 10 - 49, frames[i]);
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(transport_test);
