// SPDX-License-Identifier: GPL-3.0-or-later
#include "burst/link.h"

#include <codedmod/diversity.h>
#include <codedmod/packet.h>
#include <codedmod/stepped.h>

/* The packer, and the equaliser and its loops as each system's demodulator uses them. */
class burst_payload_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(burst_payload_test);
    CPPUNIT_TEST(any_wrong_bit_fails_the_crc);
    CPPUNIT_TEST(decision_feedback_crosses_a_deep_notch);
    CPPUNIT_TEST(a_burst_that_contradicts_itself_is_refused);
    CPPUNIT_TEST(the_linear_equaliser_undoes_an_echo_and_an_image);
    CPPUNIT_TEST(diversity_outlives_either_antenna);
    CPPUNIT_TEST_SUITE_END();

    std::mt19937 random{1};
    cm::kernel<cm_burst_packer> packer{nullptr, cm_burst_packer_destroy};
    qa::bytes data, payload;
    cm_burst_header header{};
    const cm_burst_quality *quality = nullptr;

    void pack(size_t count)
    {
        packer = cm::create(cm_burst_packer_create, cm_burst_packer_destroy);
        data = qa::random_bytes(random, count);
        payload.resize(CM_BURST_MAX_PAYLOAD_BYTES);
        header = cm_burst_pack(packer.get(), nullptr, data.data(), count, payload.data());
        payload.resize(header.bytes);
    }

    /** Nothing, if the CRC fails. */
    qa::bytes unpack(qa::bytes heard) const
    {
        cm_piece piece{};
        const uint8_t *first = cm_burst_unpack(packer.get(), &header, heard.data(), &piece);
        return first ? qa::bytes(first, first + piece.length) : qa::bytes();
    }

    qa::found_burst receive(const qa::samples &sent, double es_n0_db)
    {
        qa::samples signal = qa::between_silences(sent);
        qa::shift_frequency(signal, 0.002);
        qa::add_burst_noise(random, signal, es_n0_db);
        return qa::the_only_burst(signal);
    }

    qa::samples send_packet()
    {
        const cm_packet_config config{{"32cross", true, 3}, true};
        const auto encoder =
            cm::create(cm_packet_encoder_create, cm_packet_encoder_destroy, &config);
        cm_packet_describe(encoder.get(), &header);
        qa::samples symbols(header.symbols);
        cm_packet_encode(encoder.get(), &header, payload.data(), symbols.data());
        return qa::modulate_burst(header, symbols);
    }

    static auto packet_demodulator()
    {
        const cm_packet_demodulator_config config{};
        return cm::create(cm_packet_demodulator_create, cm_packet_demodulator_destroy, &config);
    }

    void any_wrong_bit_fails_the_crc()
    {
        pack(20);
        CPPUNIT_ASSERT(unpack(payload) == data);
        for (size_t bit = 0; bit < 8 * payload.size(); bit++) {
            qa::bytes damaged = payload;
            damaged[bit / 8] ^= 1 << bit % 8;
            CPPUNIT_ASSERT(unpack(damaged).empty());
        }
    }

    void decision_feedback_crosses_a_deep_notch()
    {
        const auto demodulator = packet_demodulator();
        for (const size_t count : {1, 1000}) {
            pack(count);
            qa::samples signal = send_packet();
            qa::add_echo(signal, 6, {0, 0.95f});
            const auto found = receive(signal, 25);
            qa::bytes heard(header.bytes);
            CPPUNIT_ASSERT_EQUAL(CM_OK,
                                 cm_packet_demodulate(demodulator.get(), &found.burst,
                                                      found.signal.data(), heard.data(), &quality));
            CPPUNIT_ASSERT(unpack(heard) == data);
        }
    }

    void a_burst_that_contradicts_itself_is_refused()
    {
        pack(100);
        const auto found = receive(send_packet(), 25);
        cm_burst bursts[] = {found.burst, found.burst, found.burst, found.burst};
        bursts[0].header.system = CM_BURST_STEPPED;
        bursts[1].header.bytes += 10;
        bursts[2].header.symbols--;
        bursts[3].samples--;
        const auto demodulator = packet_demodulator();
        for (const cm_burst &burst : bursts)
            CPPUNIT_ASSERT_EQUAL(CM_EFORMAT, cm_packet_demodulate(demodulator.get(), &burst,
                                                                  found.signal.data(),
                                                                  payload.data(), &quality));
    }

    /** Without the refiner, the image alone would hold the MER to 28 dB. */
    void the_linear_equaliser_undoes_an_echo_and_an_image()
    {
        pack(4000);
        const cm_stepped_config config{256, false, {8, 2, 255}, CM_STEPPED_SIDE_ALTERNATING};
        const auto encoder =
            cm::create(cm_stepped_encoder_create, cm_stepped_encoder_destroy, &config);
        cm_stepped_describe(encoder.get(), &header);
        qa::samples symbols(header.symbols);
        cm_stepped_encode(encoder.get(), &header, payload.data(), symbols.data());
        qa::samples signal = qa::modulate_burst(header, symbols);
        for (cm_complex &sample : signal)
            sample += 0.04f * std::conj(sample);
        qa::add_echo(signal, 5, 0.2f);
        const auto found = receive(signal, 38);
        const auto demodulator =
            cm::create(cm_stepped_demodulator_create, cm_stepped_demodulator_destroy, nullptr);
        qa::bytes heard(header.bytes);
        CPPUNIT_ASSERT_EQUAL(CM_OK,
                             cm_stepped_demodulate(demodulator.get(), &found.burst,
                                                   found.signal.data(), heard.data(), &quality));
        CPPUNIT_ASSERT(unpack(heard) == data);
        CPPUNIT_ASSERT_GREATER(32.f, quality->mer_db);
    }

    void diversity_outlives_either_antenna()
    {
        pack(500);
        cm_diversity_code code;
        CPPUNIT_ASSERT_EQUAL(CM_OK, cm_diversity_code_named("qpsk", 2, &code, nullptr));
        const auto encoder =
            cm::create(cm_diversity_encoder_create, cm_diversity_encoder_destroy, &code, 1);
        const auto demodulator = cm::create(cm_diversity_demodulator_create,
                                            cm_diversity_demodulator_destroy, 1, nullptr);
        cm_diversity_describe(encoder.get(), &header);
        std::vector<qa::samples> symbols(2, qa::samples(header.symbols));
        cm_complex *const outputs[] = {symbols[0].data(), symbols[1].data()};
        cm_diversity_encode(encoder.get(), &header, payload.data(), outputs);
        for (const unsigned alive : {0, 1}) {
            const auto found = receive(qa::modulate_burst(header, symbols[alive], alive), 20);
            const cm_complex *const input = found.signal.data();
            qa::bytes heard(header.bytes);
            CPPUNIT_ASSERT_EQUAL(CM_OK, cm_diversity_demodulate(demodulator.get(), &found.burst,
                                                                &input, heard.data(), &quality));
            CPPUNIT_ASSERT(unpack(heard) == data);
        }
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(burst_payload_test);
