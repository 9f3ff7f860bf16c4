// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/burst.h>

#include "common/dictionary.h"

namespace gr::codedmod
{

/** The tag on a burst's first item: a dictionary to which each stage adds what it knows. */
inline const pmt::pmt_t &burst_key()
{
    static const pmt::pmt_t key = pmt::mp("burst");
    return key;
}

/** A header's fields are those of the packer and those of the encoder. */
void describe_packing(dictionary &into, const cm_burst_header &header);
void describe_encoding(dictionary &into, const cm_burst_header &header);
void describe_burst(dictionary &into, const cm_burst &burst, double symbol_rate);

/** These throw if a key is missing or a value is beyond the limits. */
cm_burst_header packing_from(const dictionary &tag);
cm_burst_header header_from(const dictionary &tag);
cm_burst burst_from(const dictionary &tag);

} // namespace gr::codedmod
