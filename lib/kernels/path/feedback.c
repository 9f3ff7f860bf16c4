// SPDX-License-Identifier: GPL-3.0-or-later
#include "path/feedback.h"

#include "core/maths.h"

#include <string.h>

static float usable(float part)
{
    return isfinite(part) ? cm_clamp(part, -1e6f, 1e6f) : 0;
}

static int16_t nearest(float value)
{
    return (int16_t)(value + copysignf(0.5f, value));
}

void cm_path_feedback_set(path_feedback *feedback, const cm_complex *taps, size_t count,
                          cm_complex *rounded)
{
    float largest = 1;
    for (size_t k = 0; k < count; k++) {
        rounded[k] = CMPLXF(usable(crealf(taps[k])), usable(cimagf(taps[k])));
        largest = CM_MAX(largest, CM_MAX(fabsf(crealf(rounded[k])), fabsf(cimagf(rounded[k]))));
    }
    const float gain = INT16_MAX / largest, step = largest / INT16_MAX;
    feedback->words = (int)(count + PATH_TAPS_PER_WORD - 1) / PATH_TAPS_PER_WORD;
    feedback->scale = step * PATH_UNIT;
    memset(feedback->weights, 0, sizeof feedback->weights);
    for (size_t k = 0; k < count; k++) {
        const int16_t real = nearest(crealf(rounded[k]) * gain);
        const int16_t imaginary = nearest(cimagf(rounded[k]) * gain);
        rounded[k] = CMPLXF(real * step, imaginary * step);
        const size_t word = k / PATH_TAPS_PER_WORD, u = k % 2 * 2, v = u + 1, half = k / 2 % 2;
        feedback->weights[word][u][0][half] = real;
        feedback->weights[word][u][1][half] = imaginary;
        feedback->weights[word][v][0][half] = (int16_t)-imaginary;
        feedback->weights[word][v][1][half] = real;
    }
}
