// SPDX-License-Identifier: GPL-3.0-or-later
#include "link/patterns.h"

#include "core/maths.h"
#include "scrambler/sequence.h"

void cm_link_patterns_init(cm_link_patterns *self)
{
    enum { TURNS = sizeof self->turns / sizeof *self->turns };
    const cm_complex powers_of_j[4] = {1, I, -1, -I};
    uint8_t sequence[TURNS];
    cm_scrambler_sequence(sequence, TURNS);
    for (int i = 0; i < TURNS; i++)
        self->turns[i] = powers_of_j[sequence[i] >> 6];

    for (int c = 0; c < CM_LINK_CARRIERS; c++) {
        const cm_complex chirp =
            (cm_complex)cexp(I * M_PI * (c * c % (2 * CM_LINK_CARRIERS)) / CM_LINK_CARRIERS);
        self->head[LINK_SILENCE][c] = 0;
        self->head[LINK_CONTROL][c] = chirp * self->turns[c];
        self->head[LINK_CHIRP][c] = chirp;
        for (int s = 0; s < LINK_SERVICE_SYMBOLS; s++)
            self->head[LINK_SERVICE + s][c] = chirp * self->turns[(s + 1) * CM_LINK_CARRIERS + c];
    }
}
