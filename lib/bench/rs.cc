// SPDX-License-Identifier: GPL-3.0-or-later
#include "bench.h"

#include <codedmod/rs.h>

extern "C" {
#include <fec.h>
}

#include <algorithm>
#include <array>
#include <numeric>

namespace bench::rs
{

constexpr int length = 204, data_length = 188;
constexpr int word_count = 1024; // too many for the processor to learn their branches
using word = std::array<uint8_t, length>;

struct codecs {
    cm_rs_config config{length, data_length, 8, 0x11D, 0};
    std::shared_ptr<cm_rs> ours = cm::create(cm_rs_create, cm_rs_destroy, &config);
    std::shared_ptr<void> theirs{init_rs_char(8, 0x11D, 0, 1, length - data_length, 255 - length),
                                 free_rs_char};
};

static std::vector<word> damaged_words(const codecs &c, int errors)
{
    std::mt19937 random(1);
    std::vector<word> words(word_count);
    word places;
    std::iota(places.begin(), places.end(), 0);
    for (word &w : words) {
        cm_rs_encode(c.ours.get(), random_bytes(random, data_length).data(), w.data());
        std::shuffle(places.begin(), places.end(), random);
        for (int i = 0; i < errors; i++)
            w[places[i]] ^= 1 + random() % 255;
    }
    return words;
}

static workload encoding()
{
    const codecs c;
    const std::vector<word> words = damaged_words(c, 0);
    return {word_count,
            [=] {
                for (word w : words)
                    cm_rs_encode(c.ours.get(), w.data(), w.data());
            },
            "libfec",
            [=] {
                for (word w : words)
                    encode_rs_char(c.theirs.get(), w.data(), &w[data_length]);
            }};
}

static workload decoding(int errors)
{
    const codecs c;
    const std::vector<word> words = damaged_words(c, errors);
    return {word_count,
            [=] {
                for (word w : words)
                    require(cm_rs_decode(c.ours.get(), w.data(), nullptr, 0) == errors,
                            "Reed-Solomon missed an error");
            },
            "libfec",
            [=] {
                for (word w : words)
                    require(decode_rs_char(c.theirs.get(), w.data(), nullptr, 0) == errors,
                            "libfec missed an error");
            }};
}

static const entry entries[] = {
    {"rs(204,188) encode", "ns/word", encoding},
    {"rs(204,188) decode, clean", "ns/word", [] { return decoding(0); }},
    {"rs(204,188) decode, 8 errors", "ns/word", [] { return decoding(8); }},
};

} // namespace bench::rs
