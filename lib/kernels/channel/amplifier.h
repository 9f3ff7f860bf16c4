// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

/** Rapp's model, in place: x / (1 + (|x|^2 / saturation_power)^p)^(1 / 2p), with p the smoothness.
 */
void cm_amplify(cm_complex *samples, size_t count, double saturation_power, double smoothness);
