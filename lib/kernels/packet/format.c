// SPDX-License-Identifier: GPL-3.0-or-later
#include "packet/format.h"

#include "core/error.h"
#include "core/maths.h"

#include <string.h>

enum { WORD = PACKET_WORD_DATA + PACKET_WORD_CHECKS, MODE_REED_SOLOMON = 8 };

/** A code's place here is its number on the air. */
static const cm_path_config CODES[PACKET_CODES] = {
    {"32cross", true, 0}, {"64qam", true, 0},  {"128cross", true, 0},
    {"16qam", false, 0},  {"64qam", false, 0},
};

cm_status cm_packet_mode_of(const cm_packet_config *config, uint16_t *mode, cm_error *error)
{
    const cm_path_config *code = &config->code;
    if (code->termination_points < 0 || code->termination_points > CM_PACKET_MAX_TERMINATION_POINTS)
        return CM_REFUSE(error, "termination_points", "termination_points must be 0 to %d",
                         CM_PACKET_MAX_TERMINATION_POINTS);
    for (int i = 0; i < PACKET_CODES; i++) {
        if (code->coded == CODES[i].coded &&
            strcmp(code->constellation, CODES[i].constellation) == 0) {
            *mode = (uint16_t)(i |
                               (config->reed_solomon ? MODE_REED_SOLOMON | PACKET_MODE_INTERLEAVED
                                                     : 0) |
                               code->termination_points << 4);
            return CM_OK;
        }
    }
    return CM_REFUSE(
        error, "constellation",
        "constellation must be 32cross, 64qam or 128cross if coded, and 16qam or 64qam if not");
}

bool cm_packet_config_of(uint16_t mode, cm_packet_config *config)
{
    if (mode & MODE_REED_SOLOMON)
        mode &= ~PACKET_MODE_INTERLEAVED;
    if (cm_packet_code_of(mode) >= PACKET_CODES || mode >> 8)
        return false;
    *config = (cm_packet_config){.code = CODES[cm_packet_code_of(mode)],
                                 .reed_solomon = mode & MODE_REED_SOLOMON};
    config->code.termination_points = mode >> 4;
    return true;
}

cm_parts cm_packet_runs(const cm_packet_config *config, size_t payload_bytes)
{
    const size_t words =
        config->reed_solomon ? cm_cut_evenly(payload_bytes, PACKET_WORD_DATA).count : 0;
    return cm_cut_evenly(payload_bytes + words * PACKET_WORD_CHECKS, CM_PACKET_RUN_BYTES);
}

size_t cm_packet_symbols(const cm_packet_config *config, size_t payload_bytes)
{
    const cm_parts runs = cm_packet_runs(config, payload_bytes);
    size_t symbols = 0;
    for (size_t run = 0; run < runs.count; run++)
        symbols += cm_path_run_points(&config->code, cm_part_bytes(runs, run));
    return symbols;
}

cm_status cm_packet_outer_create(cm_rs **rs, cm_error *error)
{
    return cm_rs_create(&(cm_rs_config){.length = WORD, .data_length = PACKET_WORD_DATA}, rs,
                        error);
}

void cm_packet_outer_encode(const cm_rs *rs, const uint8_t *payload, size_t count, uint8_t *coded)
{
    const cm_parts words = cm_cut_evenly(count, PACKET_WORD_DATA);
    for (size_t i = 0; i < words.count; i++) {
        const size_t length = cm_part_bytes(words, i);
        uint8_t word[WORD] = {0}, *start = word + PACKET_WORD_DATA - length;
        memcpy(start, payload, length);
        cm_rs_encode(rs, word, word);
        for (size_t byte = 0; byte < length + PACKET_WORD_CHECKS; byte++)
            coded[byte * words.count + i] = start[byte]; // the longer words are the first
        payload += length;
    }
}

size_t cm_packet_outer_decode(const cm_rs *rs, const uint8_t *coded, size_t count, bool interleaved,
                              uint8_t *payload)
{
    const cm_parts words = cm_cut_evenly(count, PACKET_WORD_DATA);
    const size_t stride = interleaved ? words.count : 1;
    size_t corrections = 0;
    for (size_t i = 0; i < words.count; i++) {
        const size_t length = cm_part_bytes(words, i);
        uint8_t word[WORD] = {0}, *start = word + PACKET_WORD_DATA - length;
        for (size_t byte = 0; byte < length + PACKET_WORD_CHECKS; byte++)
            start[byte] = coded[byte * stride];
        const int changed = cm_rs_decode(rs, word, NULL, 0);
        corrections += (size_t)CM_MAX(changed, 0);
        memcpy(payload, start, length);
        payload += length;
        coded += interleaved ? 1 : length + PACKET_WORD_CHECKS;
    }
    return corrections;
}
