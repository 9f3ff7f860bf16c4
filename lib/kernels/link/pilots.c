// SPDX-License-Identifier: GPL-3.0-or-later
#include "link/pilots.h"

void cm_link_pilots_init(cm_link_pilots *self)
{
    for (int symbol = 0; symbol < LINK_PILOT_PERIOD; symbol++)
        for (int column = 0, count = 0; column < LINK_PILOT_COLUMNS; column++)
            if ((3 * column + 11 * symbol) % LINK_PILOT_PERIOD < 3)
                self->columns[symbol][count++] = (uint16_t)column;
    uint8_t sent[LINK_PILOT_COLUMNS] = {0};
    for (int symbol = 0; symbol < CM_LINK_PAYLOAD_SYMBOLS; symbol++) {
        for (int i = 0; i < LINK_PILOTS; i++) {
            const int column = self->columns[symbol % LINK_PILOT_PERIOD][i];
            self->antennas[symbol][i] = (column + sent[column]++) % 2;
        }
    }
}
