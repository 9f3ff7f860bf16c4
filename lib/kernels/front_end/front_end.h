// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/front_end.h>

/** For a signal whose own mean square would pass for an imbalance. */
void cm_front_end_suspend_balance(cm_front_end *front_end, bool suspended);

/** cm_front_end_write() of the samples from `first` up to `count`. */
size_t cm_front_end_write_from(cm_front_end *front_end, const cm_complex *const *samples,
                               size_t first, size_t count);

/** Whether the input has ended, and all of it has been read. */
bool cm_front_end_is_drained(const cm_front_end *front_end);
