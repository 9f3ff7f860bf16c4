// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/channel.h>

#include "channel/tone.h"

/** What a transmitter and a receiver do to a signal; see cm_channel_radios. */
typedef struct cm_radios {
    cm_channel_dsp dsp;
    cm_channel_radios config;
    uint64_t random;
    cm_complex tx_image_turn, leak_turn, rx_image_turn; /**< their phases, as unit phasors */
    double spur_place;                                  /**< -1 to 1, across the spur's range */
    cm_tone_source spur;
    double jitter; /**< the phase noise, with a variance of 1 */
    double phase;  /**< of wander, drift and steps, in radians */
    double drifted_cycles_per_sample;
    double sweeps, steps; /**< that have passed, modulo 2 */
} cm_radios;

void cm_radios_init(cm_radios *radios, uint64_t seed);
cm_status cm_radios_check(const cm_channel_radios *config, cm_error *error);
void cm_radios_configure(cm_radios *radios, const cm_channel_radios *config, double occupied);

/** Image, leak and oscillator, in place, for at most a block. `power` is the signal's. */
void cm_radios_send(cm_radios *radios, cm_complex *samples, size_t count, double power);

/** Image and spur. */
void cm_radios_receive(cm_radios *radios, cm_complex *block, double power);
void cm_radios_convert(const cm_radios *radios, cm_complex *block, double power);
