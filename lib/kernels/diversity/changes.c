// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * A pulse peaks half its length after its symbol's place, and has next to no energy beyond three
 * symbols from there. So the switch changes that long after a turn's last peak, and has the rest of
 * the guard to settle. In a guard of under six symbols it changes sooner.
 */
#include "burst/extent.h"
#include "core/maths.h"
#include "diversity/format.h"

enum { PEAK = CM_BURST_PULSE_SYMBOLS / 2, TAIL_SYMBOLS = 3 };

/** The start of a turn of the payload, or its end if there is no such turn. */
static size_t start_of_turn(const cm_burst_header *header, cm_diversity_mode mode, size_t turn)
{
    const size_t antennas = header->antennas, full = mode.buffer_symbols + mode.guard_symbols;
    const size_t round_start = CM_MIN(turn / antennas * antennas * full, header->symbols);
    const size_t length = CM_MIN((header->symbols - round_start) / antennas, full);
    return round_start + turn % antennas * length;
}

bool cm_diversity_change_at(const cm_burst_header *header, size_t number,
                            cm_diversity_change *change)
{
    const cm_diversity_mode mode = cm_diversity_unpack_mode(header->mode);
    if (header->system != CM_BURST_DIVERSITY || !header->antennas || !mode.buffer_symbols)
        return false;
    size_t start = CM_MIN(number, header->antennas) * cm_burst_head_spacing(header);
    if (number >= header->antennas) {
        const size_t in_payload = start_of_turn(header, mode, number - header->antennas);
        if (in_payload == header->symbols)
            return false;
        start += in_payload;
    }
    const size_t tail = CM_MIN((mode.guard_symbols + 3) / 3, (size_t)TAIL_SYMBOLS);
    change->symbol = number ? start + PEAK - (mode.guard_symbols + 1) + tail : 0;
    change->antenna = (unsigned)(number % header->antennas);
    return true;
}
