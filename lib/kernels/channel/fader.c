// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Rayleigh fading with Clarke's spectrum, as a sum of sinusoids. Rays of equal power and random
 * phase arrive from all around a moving receiver. One at the angle a has the Doppler shift f
 * cos(a):
 *
 *     gain(t) = sum over the rays of exp(j (2 pi f cos(a) t + phase)) / sqrt(rays).
 *
 * Each ray has a random angle within its own equal sector, which covers the spectrum evenly and
 * never repeats.
 */
#include "channel/fader.h"

#include "channel/random.h"

void cm_fader_init(cm_fader *self, uint64_t *random)
{
    for (int i = 0; i < CM_FADER_RAYS; i++) {
        self->cosines[i] = cos(M_PI * (i + cm_random_uniform(random)) / CM_FADER_RAYS);
        self->rays[i] = cexp(2 * M_PI * I * cm_random_uniform(random)) / sqrt(CM_FADER_RAYS);
        self->turns[i] = 1;
    }
    cm_fader_step(self);
}

void cm_fader_set_step(cm_fader *self, double cycles)
{
    for (int i = 0; i < CM_FADER_RAYS; i++)
        self->turns[i] = cexp(2 * M_PI * I * cycles * self->cosines[i]);
}

void cm_fader_step(cm_fader *self)
{
    double complex sum = 0;
    for (int i = 0; i < CM_FADER_RAYS; i++) {
        self->rays[i] *= self->turns[i];
        sum += self->rays[i];
    }
    self->gain = (cm_complex)sum;
}
