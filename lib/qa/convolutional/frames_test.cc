// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/testing.h"

#include <codedmod/convolutional_frames.h>

class frames_test : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(frames_test);
    CPPUNIT_TEST(frames_of_every_length_and_ending_come_back);
    CPPUNIT_TEST_SUITE_END();

    std::mt19937 random{1};

    /** Each buffer has its exact size, for the sanitizers. Longer frames lose every fourth bit. */
    void round_trip(cm_frame_ending ending, size_t count)
    {
        const cm_convolutional_frames_config config{{-109, 79}, ending};
        const auto codec =
            cm::create(cm_convolutional_frames_create, cm_convolutional_frames_destroy, &config);
        qa::bytes bits = qa::random_bytes(random, count), decoded(count);
        for (uint8_t &bit : bits)
            bit &= 1;
        qa::bytes soft(2 * count + (ending == CM_FRAMES_TERMINATED ? CM_FRAMES_TAIL_BITS : 0));
        cm_convolutional_frames_encode(codec.get(), bits.data(), count, soft.data());
        for (size_t i = 0; i < soft.size(); i++) {
            const uint8_t level = soft[i] ? 180 : 76;
            soft[i] = count > 200 && i % 4 == 2 ? 127 : level;
        }
        if (ending == CM_FRAMES_STREAMING)
            soft.resize(soft.size() + CM_FRAMES_LOOKAHEAD_BITS, 128);
        cm_convolutional_frames_decode(codec.get(), soft.data(), count, decoded.data());
        CPPUNIT_ASSERT(decoded == bits);
    }

    void frames_of_every_length_and_ending_come_back()
    {
        for (const cm_frame_ending ending : {CM_FRAMES_STREAMING, CM_FRAMES_TERMINATED,
                                             CM_FRAMES_TRUNCATED, CM_FRAMES_TAILBITING}) {
            for (size_t count = 0; count < 40; count++)
                round_trip(ending, count);
            for (const size_t count : {255, 256, 257, 16127, 16128, 16129, 33001})
                round_trip(ending, count);
        }
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(frames_test);
