// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "path/search.h"

/** Rounds the taps to 16 bits, scaled to the largest. `rounded` gets what they then stand for. */
void cm_path_feedback_set(path_feedback *feedback, const cm_complex *taps, size_t count,
                          cm_complex *rounded);
