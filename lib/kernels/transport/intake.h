// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/stream.h>

/**
 * Makes a user's transport stream fit for a splitter: bare packets in step, and with `live` each at
 * its time and without the null packets. It notes in `status` what was skipped or too fast.
 */
typedef struct cm_intake cm_intake;

/** NULL if memory is short. `status->bit_rate` is read at each packet. */
cm_intake *cm_intake_create(bool live, cm_splitter_status *status);
void cm_intake_destroy(cm_intake *intake);

/** Returns how many bytes it took: fewer than `count` when some must be read first. */
size_t cm_intake_write(cm_intake *intake, const uint8_t *bytes, size_t count);
void cm_intake_finish(cm_intake *intake);

/** If it is live: lets the time pass. */
void cm_intake_advance(cm_intake *intake, double seconds);

/**
 * Returns the number of bytes written. With `pad`, time passes as they fill the channel, and null
 * packets stand in for those that are not due, until the stream has ended.
 */
size_t cm_intake_read(cm_intake *intake, uint8_t *bytes, size_t capacity, bool pad);

/** Whether it holds a packet, or a part of one, now or for later. Ask after a read. */
bool cm_intake_holds_more(const cm_intake *intake);
