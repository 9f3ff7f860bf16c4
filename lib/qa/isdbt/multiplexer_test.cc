// SPDX-License-Identifier: GPL-3.0-or-later
#include "isdbt/chain.h"

extern "C" {
#include "isdbt/tmcc.h"
#include "transport/section.h"
}

class isdbt_multiplexer_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(isdbt_multiplexer_test);
    CPPUNIT_TEST(pcrs_tell_the_time_of_their_slots_across_the_wrap);
    CPPUNIT_TEST(a_stream_that_does_not_fit_is_an_error);
    CPPUNIT_TEST(a_multiplex_without_pcrs_keeps_its_slots);
    CPPUNIT_TEST(broken_packets_at_the_ends_are_skipped);
    CPPUNIT_TEST(other_data_is_an_error);
    CPPUNIT_TEST(a_broadcast_stream_keeps_its_slots);
    CPPUNIT_TEST(the_information_packet_gives_the_settings);
    CPPUNIT_TEST(information_packets_change_the_transmitters_layers);
    CPPUNIT_TEST_SUITE_END();

    const cm_isdbt_settings usual =
        qa::isdbt_settings(3, "1/8", true, "1,qpsk,2/3,4 12,64qam,3/4,2");
    std::mt19937 random{9};

    qa::bytes multiplex(const qa::bytes &stream)
    {
        const cm_isdbt_route route{0x100, 0};
        const cm_isdbt_multiplexer_config config{usual, &route, 1, CM_ISDBT_SAMPLE_RATE,
                                                 false, true};
        auto multiplexer =
            cm::create(cm_isdbt_multiplexer_create, cm_isdbt_multiplexer_destroy, &config);
        const cm_error &error = cm_isdbt_multiplexer_get_status(multiplexer.get())->error;
        qa::bytes slots;
        for (size_t done = 0; done < stream.size();) {
            done +=
                cm_isdbt_multiplexer_write(multiplexer.get(), &stream[done],
                                           std::min<size_t>(random() % 3000, stream.size() - done));
            if (done == stream.size())
                cm_isdbt_multiplexer_finish(multiplexer.get());
            for (uint8_t slot[188]; cm_isdbt_multiplexer_read(multiplexer.get(), slot, 1);)
                slots.insert(slots.end(), slot, slot + 188);
            cm::check(*error.message ? CM_EINVAL : CM_OK, error);
        }
        return slots;
    }

    /** Every 20th packet has a PCR. */
    static qa::bytes paced(size_t count, double bit_rate, uint8_t pid_top)
    {
        qa::bytes stream(188 * count);
        for (size_t i = 0; i < count; i++) {
            std::copy_n(qa::bytes{0x47, pid_top, 0, 0x30, 7, uint8_t(i % 20 ? 0 : 0x10)}.data(), 6,
                        &stream[188 * i]);
            cm_ts_delay_pcr(&stream[188 * i],
                            std::llround((double(i) * 1504 / bit_rate - 0.1) * TS_CLOCK_HZ));
        }
        return stream;
    }

    static bool starts_with(const qa::bytes &whole, const qa::bytes &start)
    {
        return start.size() + 30 * 188 > whole.size() &&
               std::equal(start.begin(), start.end(), whole.begin());
    }

    void pcrs_tell_the_time_of_their_slots_across_the_wrap()
    {
        const qa::bytes slots = multiplex(paced(1000, 5e6, 2));
        size_t carried = 0;
        for (size_t slot = 0; slot < slots.size() / 188; slot++) {
            const uint8_t *packet = &slots[188 * slot];
            carried += cm_ts_pid(packet) == 0x200;
            const double expected = (double(slot) * 408 / CM_ISDBT_SAMPLE_RATE - 0.1) * TS_CLOCK_HZ;
            if (cm_ts_has_pcr(packet))
                CPPUNIT_ASSERT_DOUBLES_EQUAL(
                    0, std::remainder(double(cm_ts_pcr(packet)) - expected, double(TS_PCR_PERIOD)),
                    2);
        }
        CPPUNIT_ASSERT_EQUAL(size_t{1000}, carried);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(29.958 / 5, double(slots.size()) / (188 * 1000), 0.03);
    }

    void a_stream_that_does_not_fit_is_an_error()
    {
        CPPUNIT_ASSERT(multiplex(paced(1000, 4.1e5, 1)).size() > 188 * 70000);
        qa::assert_refused("at 0.500 Mbit/s, layer A (0.416 Mbit/s)",
                           [&] { multiplex(paced(1000, 5e5, 1)); });
        qa::assert_refused("layer B", [&] { multiplex(paced(40000, 3e7, 2)); });
    }

    void a_multiplex_without_pcrs_keeps_its_slots()
    {
        const qa::bytes slots = qa::isdbt_slots(random, usual, 8);
        CPPUNIT_ASSERT(starts_with(slots, multiplex(slots)));
    }

    void broken_packets_at_the_ends_are_skipped()
    {
        qa::bytes stream = paced(50, 5e6, 2);
        const qa::bytes whole = multiplex(stream);
        stream.insert(stream.begin(), 100, 7);
        stream.insert(stream.end(), 100, 0x47);
        CPPUNIT_ASSERT(multiplex(stream) == whole);
    }

    void other_data_is_an_error()
    {
        qa::assert_refused("byte 0 ", [&] { multiplex(qa::random_bytes(random, 5000)); });
        qa::assert_refused("byte 0 ", [&] { multiplex({0x47}); });
    }

    void a_broadcast_stream_keeps_its_slots()
    {
        const qa::bytes slots = qa::isdbt_slots(random, usual, 2);
        qa::bytes stream;
        for (size_t slot = 4000; slot < slots.size() / 188; slot++) {
            const uint8_t *packet = &slots[188 * slot], layer = packet[1] == 0x1F ? 0 : packet[1];
            stream.insert(stream.end(), packet, packet + 188);
            stream.insert(stream.end(), {0xA0, uint8_t(layer << 4 | 15),
                                         uint8_t(0xE0 | slot % 4608 >> 8), uint8_t(slot % 4608)});
            stream.insert(stream.end(), 12, 0xFF);
        }
        const qa::bytes placed = multiplex(stream);
        CPPUNIT_ASSERT(starts_with({slots.begin() + 188 * 4000, slots.end()},
                                   {placed.begin() + 188 * 4000, placed.end()}));
        stream[204 * 100 + 189] = 0x3F;
        CPPUNIT_ASSERT_EQUAL(placed.size(),
                             multiplex(stream).size()); // damage, which costs a packet
        for (size_t packet = 101; packet < 116; packet++)
            stream[204 * packet + 189] = 0x3F;
        qa::assert_refused("slot 4115", [&] { multiplex(stream); });
    }

    void the_information_packet_gives_the_settings()
    {
        // The CRC was computed with zlib, on mirrored bits.
        qa::bytes packet = {0x47, 0x5F, 0xF0, 0x10, 0,    0,    0x7F, 0xEE, 0x3D,
                            0x25, 0x8B, 0x4B, 0x3F, 0xFF, 0x25, 0x8B, 0x4B, 0x3F,
                            0xFF, 0xFF, 0xFF, 0xFF, 0x37, 0x7E, 0x4B, 0x00};
        packet.resize(188, 0xFF);
        cm_isdbt_settings settings;
        bool alarm = true;
        CPPUNIT_ASSERT(cm_isdbt_find_iip(packet.data(), 188, &settings, &alarm));
        CPPUNIT_ASSERT(cm_isdbt_settings_equal(&usual, &settings) && !alarm);
        packet[7] ^= 0x10;
        CPPUNIT_ASSERT(!cm_isdbt_find_iip(packet.data(), 188, &settings, &alarm));
    }

    /** For mode 1 with guard 1/8. */
    static qa::bytes information_packet(const cm_isdbt_tmcc &tmcc)
    {
        qa::bytes packet = {0x47, 0x5F, 0xF0, 0x10, 0, 0, 0x7F, 0x66}, bits(CM_ISDBT_FRAME_SYMBOLS);
        packet.resize(188);
        cm_isdbt_tmcc_encode(&tmcc, false, bits.data());
        for (size_t i = 0; i < TMCC_DATA_BITS; i++)
            packet[8 + i / 8] |= bits[20 + i] << (7 - i % 8);
        uint8_t *crc = &packet[22];
        cm_put_field(&crc, cm_table_crc(&packet[6], 16), 4);
        return packet;
    }

    void information_packets_change_the_transmitters_layers()
    {
        const cm_isdbt_settings before = qa::isdbt_settings(1, "1/8", false, "13,qpsk,1/2,0"),
                                after = qa::isdbt_settings(1, "1/8", true,
                                                           "1,dqpsk,1/2,0 12,16qam,2/3,0");
        qa::bytes slots;
        for (unsigned frame = 0; frame < 6; frame++) {
            qa::bytes more = qa::isdbt_slots(random, frame < 3 ? before : after, 1);
            const cm_isdbt_tmcc next_frame =
                frame < 2 ? cm_isdbt_tmcc{false, false, 1 - frame, before, after}
                          : cm_isdbt_tmcc{false, true, TMCC_NO_COUNTDOWN, after, after};
            size_t at = 0;
            while (cm_ts_pid(&more[at]) != TS_NULL_PID)
                at += 188;
            std::copy_n(information_packet(next_frame).data(), 188, &more[at]);
            slots.insert(slots.end(), more.begin(), more.end());
        }
        auto sender =
            cm::create(cm_isdbt_transmitter_create, cm_isdbt_transmitter_destroy, &before);
        qa::samples signal, symbol(2304);
        for (size_t done = 0; done < slots.size();) {
            done += 188 * cm_isdbt_transmitter_write(sender.get(), &slots[done],
                                                     (slots.size() - done) / 188);
            if (done == slots.size())
                cm_isdbt_transmitter_finish(sender.get());
            while (cm_isdbt_transmitter_read(sender.get(), symbol.data()))
                signal.insert(signal.end(), symbol.begin(), symbol.end());
        }
        const qa::isdbt_reception reception = qa::isdbt_receive(signal);
        CPPUNIT_ASSERT(cm_isdbt_settings_equal(&after, &reception.synchronizer.settings));
        CPPUNIT_ASSERT(reception.synchronizer.alarm && !reception.synchronizer.interruptions);
        CPPUNIT_ASSERT_EQUAL(uint64_t{0}, reception.failed);
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(isdbt_multiplexer_test);
