// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/diversity.h>
#include <gnuradio/codedmod/api.h>

#include <string>
#include <vector>

namespace gr::codedmod
{

/** A checked code book for transmit diversity; see cm_diversity_code. */
class CODEDMOD_API diversity_code
{
public:
    using book = std::vector<std::vector<cm_complex>>;

    explicit diversity_code(const std::string &code = "qpsk", int antennas = 2);

    /** The user's own: a word for each label, with a symbol for each antenna. */
    explicit diversity_code(const book &code);

    int antennas() const { return static_cast<int>(code_.antennas); }
    int bits() const { return static_cast<int>(code_.bits); }
    int hamming_distance() const { return static_cast<int>(code_.hamming_distance); }
    double product_distance() const { return code_.product_distance; }
    book words() const;
    const cm_diversity_code &get() const { return code_; }

private:
    cm_diversity_code code_{};
};

} // namespace gr::codedmod
