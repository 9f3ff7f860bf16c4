// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/amplifier.h"

#include "core/maths.h"

void cm_amplify(cm_complex *samples, size_t count, double saturation_power, double smoothness)
{
    const float p = (float)smoothness;
    for (size_t i = 0; i < count; i++) {
        const double real = crealf(samples[i]), imaginary = cimagf(samples[i]);
        const double drive = (real * real + imaginary * imaginary) / saturation_power;
        // Beyond saturation the formula is turned over, so that the power cannot overflow.
        const float knee = powf(1 + powf((float)(drive > 1 ? 1 / drive : drive), p), -0.5f / p);
        samples[i] *= drive > 1 ? (float)(knee / sqrt(drive)) : knee;
    }
}
