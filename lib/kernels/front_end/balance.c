// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Estimates a receiver's I/Q imbalance blindly. Unequal gains or a skewed angle add an image
 * b conj(y) to the signal y; r - b conj(r) takes it out again.
 *
 * Noise, and nearly every signal, is proper: the mean of y^2 is 0. So for r = y + b conj(y),
 *
 *     c = mean(r^2) / mean(|r|^2) = 2 b / (1 + |b|^2),   and   b = c / (1 + sqrt(1 - |c|^2)).
 *
 * A burst's head is BPSK, and not proper. Blocks far from the present c are therefore left out,
 * with those beside them, which hold the head's ends. The scatter of the other blocks says whether
 * their mean is more than chance.
 */
#include "front_end/balance.h"

#include "core/maths.h"

enum { DECISION_BLOCKS = 8 };

/** From the present c. A block of a proper signal, at two samples a symbol, scatters by 0.11. */
static const float ODD_DISTANCE = 0.4f;

/** At each decision. The memory of 2,048 blocks leaves an error of -60 dB. */
static const float FORGETTING = 1 - DECISION_BLOCKS / 2048.f;

/** The mean's power over its variance, to start correcting and to go on. */
static const float STARTING_RATIO = 14, KEEPING_RATIO = 3;

/**
 * Without a carrier offset, the real pilots of ISDB-T and the first points of `packet`'s runs look
 * like an image of up to -43 dB. This is -41.5 dB.
 */
static const float LEAST_IMAGE = 0.0084f;

/** The usual level falls so slowly that it outlasts a gap between bursts, and at most doubles. */
static const float LEVEL_DECAY = 1 - 1.f / 256, LEVEL_GROWTH = 2;

static void decide(cm_balance *self)
{
    const bool correcting = self->image != 0;
    const cm_complex mean = self->sum / (self->weights + 1e-20f);
    const cm_complex image = mean / (1 + sqrtf(fmaxf(1 - cm_power(mean), 0)));
    const bool real =
        cm_power(self->sum) > (correcting ? KEEPING_RATIO : STARTING_RATIO) * self->scatter &&
        cm_power(image) > LEAST_IMAGE * LEAST_IMAGE;
    self->image = real ? image : 0;
    self->sum *= FORGETTING;
    self->weights *= FORGETTING;
    self->scatter *= FORGETTING * FORGETTING;
}

void cm_balance_add(cm_balance *self, const cm_block_moments *moments)
{
    const float power = moments->power;
    if (!(power > 1e-30f))
        return;
    // In silence a converter's own noise, which has no image, would count for too much. The level
    // rises by steps, so that a few wild blocks do not make all later ones seem silent.
    self->level = self->level
                      ? cm_clamp(power, self->level * LEVEL_DECAY, LEVEL_GROWTH * self->level)
                      : power;
    const cm_complex ratio = moments->square / power;
    // For a small image, c is 2 b.
    const bool odd = cm_power(ratio - 2 * self->image) > ODD_DISTANCE * ODD_DISTANCE;
    if (!odd) {
        self->sum += self->waiting;
        self->weights += self->waiting_weight;
        self->scatter += cm_power(self->waiting);
    }
    self->waiting_weight = odd || self->last_odd ? 0 : CM_MIN(power / self->level, 1);
    self->waiting = self->waiting_weight * ratio;
    self->last_odd = odd;
    if (++self->blocks % DECISION_BLOCKS == 0)
        decide(self);
}

void cm_balance_conjugate(cm_balance *self)
{
    self->image = conjf(self->image);
    self->sum = conjf(self->sum);
    self->waiting = conjf(self->waiting);
}
