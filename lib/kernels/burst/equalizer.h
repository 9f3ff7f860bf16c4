// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "burst/mmse.h"

enum { EQUALIZER_BLOCK = 32 };

/**
 * A fractionally spaced equaliser that starts from the channel of a burst's head, and then follows
 * its taps, phase and timing from the caller's decisions. Call `_filter` and `_adapt` in turn.
 */
typedef struct cm_equalizer cm_equalizer;

/** NULL when memory ran out. */
cm_equalizer *cm_equalizer_create(void);
void cm_equalizer_destroy(cm_equalizer *equalizer);

/** `samples` are laid out as the synchroniser writes them, and must outlast the burst. */
void cm_equalizer_start(cm_equalizer *equalizer, const cm_burst_channel *channel, bool feedback,
                        const cm_complex *samples);

/**
 * For a linear equaliser that has just started: measures on the last of the CM_BURST_HEAD_SYMBOLS
 * in `head` how far phase and timing have drifted since the head's middle, where its channel holds.
 */
void cm_equalizer_align(cm_equalizer *equalizer, const cm_complex *head);

/** Writes the next points, at most EQUALIZER_BLOCK: symbol[n] + the sum of taps[k - 1] * symbol[n -
 * k]. */
void cm_equalizer_filter(cm_equalizer *equalizer, cm_complex *points, size_t count);

/** The power of the noise that it expects in those points. */
float cm_equalizer_noise(const cm_equalizer *equalizer);

/** Writes those taps, and returns their number. */
size_t cm_equalizer_feedback(const cm_equalizer *equalizer, cm_complex *taps);

/** Says that those points hold the constant `leak`, which would shake the taps as an error. */
void cm_equalizer_discount(cm_equalizer *equalizer, cm_complex leak);

/**
 * Learns from the symbols decided for the first `count` of those points, which may be fewer than
 * were written. With feedback it reads MMSE_MAX_FEEDBACK symbols before them.
 */
void cm_equalizer_adapt(cm_equalizer *equalizer, const cm_complex *decided, size_t count);

/** Adds a refiner's stretch to the quality. `model` is the `decided` symbols with their feedback.
 */
void cm_equalizer_record(cm_equalizer *equalizer, const cm_complex *points, const cm_complex *model,
                         const cm_complex *decided, size_t count);

/** Since the start. `corrections` is left to the caller. */
cm_burst_quality *cm_equalizer_quality(cm_equalizer *equalizer);
