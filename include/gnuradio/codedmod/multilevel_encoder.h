// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/** Bytes to points of mean power 1, in whole blocks of a multilevel code. */
class CODEDMOD_API multilevel_encoder : virtual public block
{
public:
    using sptr = std::shared_ptr<multilevel_encoder>;

    /** The arguments are those of cm_multilevel_config. */
    static sptr make(const std::string &constellation, const std::string &levels);

    virtual size_t block_points() const = 0;
    virtual size_t block_bytes() const = 0;
};

} // namespace gr::codedmod
