// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/payload_encoder.h>

namespace gr::codedmod
{

/**
 * The burst packer's payloads to points of stepped QAM. PDUs of 1 to 1024 bytes at the message
 * input "side" wait for the check slots of the next bursts.
 */
class CODEDMOD_API stepped_encoder : public payload_encoder
{
public:
    using sptr = std::shared_ptr<stepped_encoder>;

    /** See cm_stepped_config and cm_stepped_side_named(). */
    static sptr make(int points = 256, int strength = 2, int length = 255, int modulus = 0,
                     const std::string &side = "alternating", bool square = false);

    /** Applies from the next burst on. Any thread may call it; a refused code changes nothing. */
    virtual void set_code(int points = 256, int strength = 2, int length = 255, int modulus = 0,
                          const std::string &side = "alternating", bool square = false) = 0;
};

} // namespace gr::codedmod
