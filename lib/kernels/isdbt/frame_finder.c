// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Frame synchronisation, from the one TMCC bit that each symbol carries.
 *
 * A frame's 204 bits are a reference bit, a sync word of 16 bits that is inverted in every other
 * frame, the settings, and 82 parity bits (ARIB STD-B31). The last 204 bits are kept in a ring.
 * Since the settings hardly ever change, the ring is a rotation of one word, except that its older
 * part is of the frame before, and so has the other sync word.
 *
 * The search tries each of the 204 rotations. It takes the first that shows a sync word and whose
 * parity then holds, so it needs one frame's time wherever the signal starts. From then on the
 * place is counted. The frame is given up at a missing sync word, or after MOST_BAD_FRAMES words in
 * a row that cannot be read.
 */
#include "isdbt/frame_finder.h"

enum { FRAME = CM_ISDBT_FRAME_SYMBOLS };

/** One may be a fade, which the time interleaver can bridge if the count goes on. */
enum { MOST_BAD_FRAMES = 2 };

/** Writes the first `count` bits of the word, supposing that the newest symbol has `index`. */
static void arrange(const cm_isdbt_frame_finder *self, unsigned index, uint8_t *word,
                    unsigned count)
{
    for (unsigned t = 0; t < count; t++) {
        const bool other_sync_word = t > index && t <= TMCC_SYNC_BITS;
        word[t] = self->bits[(self->newest + FRAME + t - index) % FRAME] ^ other_sync_word;
    }
}

static bool has_sync_word(const cm_isdbt_frame_finder *self, unsigned index)
{
    uint8_t word[TMCC_SYNC_BITS + 1];
    arrange(self, index, word, sizeof word);
    return cm_isdbt_tmcc_has_sync_word(word);
}

static cm_isdbt_tmcc_event read_word(cm_isdbt_frame_finder *self, unsigned index, unsigned mode,
                                     unsigned guard_divisor)
{
    uint8_t word[FRAME];
    cm_isdbt_tmcc tmcc;
    arrange(self, index, word, FRAME);
    const cm_status status = cm_isdbt_tmcc_decode(word, mode, guard_divisor, &tmcc);
    if (status != CM_OK)
        return status == CM_EFORMAT ? TMCC_UNSUPPORTED : TMCC_DAMAGED;
    self->tmcc = tmcc;
    self->index = index;
    self->found = true;
    self->searched = self->bad_frames = 0;
    return TMCC_READ;
}

static cm_isdbt_tmcc_event search(cm_isdbt_frame_finder *self, unsigned mode,
                                  unsigned guard_divisor)
{
    bool unsupported = false;
    for (unsigned index = 0; index < FRAME; index++) {
        if (!has_sync_word(self, index))
            continue;
        const cm_isdbt_tmcc_event event = read_word(self, index, mode, guard_divisor);
        if (event == TMCC_READ)
            return event;
        unsupported |= event == TMCC_UNSUPPORTED;
    }
    if (self->searched % FRAME) // a failure is reported once a frame
        return TMCC_NOTHING;
    return unsupported ? TMCC_UNSUPPORTED : TMCC_DAMAGED;
}

cm_isdbt_tmcc_event cm_isdbt_frame_finder_add(cm_isdbt_frame_finder *self, uint8_t bit,
                                              unsigned mode, unsigned guard_divisor)
{
    self->newest = (self->newest + 1) % FRAME;
    self->bits[self->newest] = bit;
    if (!self->found) {
        self->searched++;
        return self->searched < FRAME ? TMCC_NOTHING : search(self, mode, guard_divisor);
    }

    self->index = (self->index + 1) % FRAME;
    if (self->index == TMCC_SYNC_BITS)
        self->found = has_sync_word(self, self->index);
    if (self->index < FRAME - 1)
        return TMCC_NOTHING;
    const cm_isdbt_tmcc_event event = read_word(self, self->index, mode, guard_divisor);
    if (event != TMCC_READ) {
        self->bad_frames++;
        self->found = self->bad_frames < MOST_BAD_FRAMES;
        cm_isdbt_tmcc_count_down(&self->tmcc); // an announced change goes ahead all the same
    }
    return event;
}
