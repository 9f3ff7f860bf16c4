// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/diversity_code.h>

#include <codedmod/kernel.hpp>

namespace gr::codedmod
{

diversity_code::diversity_code(const std::string &code, int antennas)
{
    cm_error error{};
    cm::check(cm_diversity_code_named(code.c_str(), antennas, &code_, &error), error);
}

diversity_code::diversity_code(const book &code)
{
    std::vector<cm_complex> symbols;
    for (const auto &word : code) {
        if (word.size() != code[0].size())
            throw cm::parameter_error("words",
                                      "all words of a code book must have the same length");
        symbols.insert(symbols.end(), word.begin(), word.end());
    }
    cm_error error{};
    cm::check(cm_diversity_code_own(symbols.data(), code.size(),
                                    code.empty() ? 0 : int(code[0].size()), &code_, &error),
              error);
}

diversity_code::book diversity_code::words() const
{
    book all;
    for (int label = 0; label < 1 << bits(); label++)
        all.emplace_back(code_.words[label], code_.words[label] + antennas());
    return all;
}

} // namespace gr::codedmod
