// SPDX-License-Identifier: GPL-3.0-or-later
#include "burst/link.h"

class burst_synchronizer_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(burst_synchronizer_test);
    CPPUNIT_TEST(the_header_comes_back_at_any_level);
    CPPUNIT_TEST(offset_inversion_and_noise_are_measured);
    CPPUNIT_TEST(an_echo_shows_in_the_response);
    CPPUNIT_TEST(any_cut_gives_the_same_samples);
    CPPUNIT_TEST(noise_dc_and_a_tone_are_no_bursts);
    CPPUNIT_TEST(nan_and_infinity_do_not_stick);
    CPPUNIT_TEST(a_burst_that_is_cut_short_does_not_hide_the_next);
    CPPUNIT_TEST_SUITE_END();

    std::mt19937 random{1};

    /** With a payload of random QPSK. */
    qa::samples burst(uint16_t sequence = 7)
    {
        const cm_burst_header header{sequence, true, 100, CM_BURST_PACKET, 0x1234, 1, 600};
        qa::samples payload(header.symbols);
        for (cm_complex &symbol : payload)
            symbol = std::polar(1.f, float(M_PI / 4 * double(2 * (random() % 4) + 1)));
        return qa::modulate_burst(header, payload);
    }

    void the_header_comes_back_at_any_level()
    {
        for (const float gain : {1e-6f, 1.f, 1e6f}) {
            qa::samples signal = qa::between_silences(burst());
            qa::add_burst_noise(random, signal, 10);
            for (cm_complex &sample : signal)
                sample *= gain;
            const cm_burst_header header = qa::the_only_burst(signal).burst.header;
            CPPUNIT_ASSERT(header.sequence == 7 && header.piece && header.bytes == 100);
            CPPUNIT_ASSERT(header.mode == 0x1234 && header.antennas == 1 && header.symbols == 600);
        }
    }

    void offset_inversion_and_noise_are_measured()
    {
        for (const double cycles_per_symbol : {-0.049, -0.008, 0., 0.02, 0.049}) {
            for (const bool inverted : {false, true}) {
                qa::samples signal = qa::between_silences(burst());
                for (cm_complex &sample : signal)
                    sample = inverted ? std::conj(sample) : sample;
                qa::shift_frequency(signal, cycles_per_symbol / 2);
                qa::add_burst_noise(random, signal, 15);
                const cm_burst found = qa::the_only_burst(signal).burst;
                CPPUNIT_ASSERT_EQUAL(inverted, found.inverted);
                CPPUNIT_ASSERT_DOUBLES_EQUAL(cycles_per_symbol, found.offset_cycles_per_symbol,
                                             1e-4);
                CPPUNIT_ASSERT_DOUBLES_EQUAL(15, found.cn_db, 1);
            }
        }
    }

    /** An echo of half the amplitude makes the gain swing between 0.5 and 1.5. */
    void an_echo_shows_in_the_response()
    {
        qa::samples signal = qa::between_silences(burst()), response(128);
        qa::add_echo(signal, 10, 0.5f);
        qa::add_burst_noise(random, signal, 35);
        const cm_burst found = qa::the_only_burst(signal).burst;
        cm_burst_channel_response(&found.channel, response.data(), response.size());
        const auto [least, most] =
            std::minmax_element(response.begin(), response.end(), [](cm_complex a, cm_complex b) {
                return std::abs(a) < std::abs(b);
            });
        CPPUNIT_ASSERT_DOUBLES_EQUAL(3, std::abs(*most) / std::abs(*least), 0.2);
    }

    void any_cut_gives_the_same_samples()
    {
        qa::samples signal = burst(1);
        const qa::samples second = burst(2);
        signal.insert(signal.end(), second.begin(), second.end());
        qa::shift_frequency(signal, 0.003);
        qa::add_burst_noise(random, signal, 20);
        const auto whole = qa::find_bursts(signal);
        CPPUNIT_ASSERT_EQUAL(size_t(2), whole.size());
        for (const size_t cut : {1, 7, 257}) {
            const auto found = qa::find_bursts(signal, cut);
            CPPUNIT_ASSERT_EQUAL(size_t(2), found.size());
            CPPUNIT_ASSERT(found[0].signal == whole[0].signal &&
                           found[1].signal == whole[1].signal);
        }
    }

    void noise_dc_and_a_tone_are_no_bursts()
    {
        qa::samples signal(200000, 1);
        qa::shift_frequency(signal, 0.01);
        qa::add_noise(random, signal, 0.5);
        for (cm_complex &sample : signal)
            sample += 3;
        CPPUNIT_ASSERT(qa::find_bursts(signal).empty());
    }

    void nan_and_infinity_do_not_stick()
    {
        qa::samples signal = qa::between_silences(burst());
        qa::add_burst_noise(random, signal, 20);
        signal[100] = NAN;
        signal[900] = INFINITY;
        signal[2000] = 1e30f;
        CPPUNIT_ASSERT_DOUBLES_EQUAL(20, qa::the_only_burst(signal).burst.cn_db, 1);
    }

    void a_burst_that_is_cut_short_does_not_hide_the_next()
    {
        qa::samples signal = burst(1);
        const qa::samples second = burst(2);
        signal.resize(2 * (CM_BURST_HEAD_SYMBOLS + 100));
        signal.insert(signal.end(), second.begin(), second.end());
        qa::add_burst_noise(random, signal, 20);
        const auto found = qa::find_bursts(signal);
        CPPUNIT_ASSERT_EQUAL(size_t(2), found.size());
        CPPUNIT_ASSERT_EQUAL(uint16_t(2), found[1].burst.header.sequence);
        CPPUNIT_ASSERT_EQUAL(found[1].burst.samples, found[1].signal.size());
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(burst_synchronizer_test);
