// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/multilevel.h>
#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/**
 * Points to bytes, in whole blocks of a multilevel code. An optional second input holds a float
 * weight for each point. The first byte of a block that is not clean gets the tag "verdict", with
 * its cm_verdict as a long.
 */
class CODEDMOD_API multilevel_decoder : virtual public block
{
public:
    using sptr = std::shared_ptr<multilevel_decoder>;

    static constexpr float default_erasure_threshold = 0.03f;

    /** The arguments are those of cm_multilevel_config. */
    static sptr make(const std::string &constellation, const std::string &levels,
                     cm_erasure_mode erasures = CM_ERASURES_RETRIES,
                     float erasure_threshold = default_erasure_threshold);

    virtual size_t block_points() const = 0;
    virtual size_t block_bytes() const = 0;
};

} // namespace gr::codedmod
