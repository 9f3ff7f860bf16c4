// SPDX-License-Identifier: GPL-3.0-or-later
#include "target.h"

extern "C" {
#include "link/service_word.h"
}

namespace fuzz
{

/** Its words are short, and leave filler in a frame. */
static const cm_link_own_profile &own_profile()
{
    static cm_link_layout layout{};
    cm_link_layout_set_profile(&layout, 0, "qpsk: rs(31,15) uncoded", nullptr);
    return layout.own;
}

static const target link_service_words("link_service_words", [](input &in) {
    cm_link_service service;
    return cm_link_service_parse(take(in, LINK_SERVICE_BYTES).data(), &own_profile(), &service) ==
           CM_OK;
});

/** A few frames in a row. The decoder lives on, because making one takes long. */
static const target link_frames("link_frames", [](input &in) {
    static const auto decoder = cm::create(cm_link_decoder_create, cm_link_decoder_destroy);
    static const samples points(CM_LINK_CARRIERS);
    static const std::vector<float> weights(CM_LINK_CARRIERS);
    static bytes output(CM_LINK_MAX_FRAME_BYTES);
    const auto unpacker = cm::create(cm_link_unpacker_create, cm_link_unpacker_destroy);
    const auto pass_on = [&] {
        while (const cm_link_frame *frame = cm_link_decoder_read(decoder.get())) {
            if (!cm_link_unpacker_has_output(unpacker.get()))
                cm_link_unpacker_write(unpacker.get(), frame);
            for (int i = 0; i < most_reads; i++)
                cm_link_unpacker_read(unpacker.get(), i % 2, output.data(), output.size());
        }
    };
    int frames = 0;
    for (cm_link_service service;
         frames < 3 && cm_link_service_parse(take(in, LINK_SERVICE_BYTES).data(), &own_profile(),
                                             &service) == CM_OK;
         frames++) {
        while (!cm_link_decoder_start(decoder.get(), &service))
            pass_on();
        for (int symbol = 0; symbol < CM_LINK_PAYLOAD_SYMBOLS; symbol++)
            cm_link_decoder_symbol(decoder.get(), points.data(), weights.data());
        pass_on();
    }
    while (!cm_link_decoder_start(decoder.get(), nullptr))
        pass_on();
    return frames > 0;
});

} // namespace fuzz
