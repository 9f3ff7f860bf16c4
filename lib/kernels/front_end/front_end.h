// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/front_end.h>

#include "front_end/traits.h"

/** Leaves such faults alone, from the block after the next. Call it between whole blocks. */
void cm_front_end_expect(cm_front_end *front_end, cm_signal_traits traits);

/**
 * If the start was cleaned without knowing the traits, and has not been read to its end: begins the
 * output again, and returns true. That happens at most once.
 */
bool cm_front_end_start_again(cm_front_end *front_end);

/** cm_front_end_write() of the samples from `first` up to `count`. */
size_t cm_front_end_write_from(cm_front_end *front_end, const cm_complex *const *samples,
                               size_t first, size_t count);

/** What cm_front_end_pass() has done. */
typedef struct cm_passage {
    size_t taken, given;
} cm_passage;

/**
 * Writes and reads whole blocks of one antenna in one go, which saves a copy. It may take nothing;
 * then write and read as usual. The output is the same either way, if there are no traits.
 */
cm_passage cm_front_end_pass(cm_front_end *front_end, const cm_complex *in, cm_complex *out,
                             size_t count);

/** Whether the input has ended, and all of it has been read. */
bool cm_front_end_is_drained(const cm_front_end *front_end);
