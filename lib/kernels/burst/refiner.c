// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Takes the radios' faults out of equalised points: the transmitter's I/Q image and carrier leak, a
 * change of gain, and phase noise. It works on a stretch of points whose symbols have been decided
 * once, and a point's model is what those decisions say that it should be.
 *
 * With the model m of each point, and the model m' of the conjugate symbols, a point is
 *
 *     (g m + a m' + c) exp(j t) + noise.
 *
 * The image a is a least-squares fit over the burst so far. The leak c and the gain g are fitted to
 * short chunks, since what the front end leaves of a leak changes. Each is used only if it stands
 * out from the noise, so a clean signal loses nothing.
 *
 * The phase t is taken as white noise through one pole, whose variance and pole follow from the
 * correlation of the errors across the model. A Kalman filter runs over the stretch from each end,
 * and each point is turned by what the two together predict for it (Fraser and Potter's smoother).
 * Its own error is left out, or a wrong decision would confirm itself.
 *
 * All that needs decisions that are mostly right. So the first ones are made with the image and the
 * leak of the stretch before taken out. If that showed phase noise, the forward filter also runs a
 * few points behind them, and the leak is then followed point by point too.
 */
#include "burst/refiner.h"

#include "core/maths.h"
#include "core/products.h"

#include <string.h>

enum {
    STRIDE = 4,    // points decided on one prediction of the phase; fewer would cost more time
    CHUNK = 192,   // points; fitting c and g to so many adds 0.8% to the noise
    NEAR_LAGS = 2, // 1 and 2
    FAR_LAGS = 4,  // 3 to 6
};

/** The middles of those two groups of lags. */
static const float NEAR_LAG = 1.5f, FAR_LAG = 4.5f;

/** The pole comes from a ratio of two noisy sums, so it is held to a memory of 2.5 to 50 points. */
static const float LEAST_POLE = 0.6f, GREATEST_POLE = 0.98f;

/** An estimate's power over its variance, above which it is used. A real one scatters more. */
static const float COMPLEX_STANDS_OUT = 9, REAL_STANDS_OUT = 16;

/** Faults below -52 dB, and phase noise below this share of an axis's noise, do no harm. */
static const float LEAST_FAULT = 6e-6f, LEAST_PHASE_SHARE = 0.1f;

/** Beyond this factor in noise, 6 dB, a burst may be from another transmitter. */
static const double SAME_NOISE = 4;

/** In points: the oscillators' statistics are remembered for so long. */
static const float MEMORY = 4000;

/** Of each first decision's error. It adds 1.6% to their noise, and nothing to that of the last. */
static const float LEAK_STEP = 1.f / 32;

/** Two estimates agree if they differ by less than half the later one's size: this in power. */
static const float AGREEING_SHARE = 0.25f;

/** A damaged burst shows anything, so a fault is expected again only if two bursts have agreed. */
static cm_complex agreed(cm_complex last, cm_complex *earlier)
{
    const bool agree = cm_power(last - *earlier) < AGREEING_SHARE * cm_power(last);
    *earlier = last;
    return agree ? last : 0;
}

void cm_refiner_start_burst(cm_refiner *self)
{
    self->state.kept.image = agreed(self->state.kept.image, &self->state.earlier_image);
    self->state.kept.leak = agreed(self->state.kept.leak, &self->state.earlier_leak);
    self->state.kept.image_sum = 0;
    self->state.kept.image_energy = self->state.kept.phase.variance = 0;
    self->state.leading = (cm_phase_belief){.variance = self->state.kept.process.variance};
}

void cm_refiner_advance(cm_refiner *self)
{
    self->state.kept = self->trial;
    self->state.leading = self->state.kept.phase;
}

static bool stands_out(float power, float variance, float ratio)
{
    return power > ratio * variance && power > LEAST_FAULT;
}

static bool remove_image(cm_refiner_memory *memory, const cm_refiner_input *input,
                         cm_complex *refined, float *noise)
{
    cm_complex errors[REFINER_MAX_POINTS];
    cm_subtract(errors, refined, input->model, input->count);
    *noise = cm_energy(errors, input->count) / (float)input->count;
    if (!(*noise < 1)) // the decisions mean nothing
        return false;
    memory->image_sum += cm_correlation(errors, input->mirrored, input->count);
    memory->image_energy += cm_energy(input->mirrored, input->count);
    const cm_complex image = memory->image_sum / memory->image_energy;
    if (!stands_out(cm_power(image), *noise / memory->image_energy, COMPLEX_STANDS_OUT))
        return false;
    memory->image = image;
    for (size_t n = 0; n < input->count; n++)
        refined[n] -= image * input->mirrored[n];
    return true;
}

static bool remove_leak_and_gain(cm_refiner_memory *memory, const cm_complex *model,
                                 cm_complex *refined, size_t count, float noise)
{
    cm_complex errors[2 * CHUNK];
    cm_subtract(errors, refined, model, count);
    const cm_complex leak = cm_sum(errors, count) / (float)count;
    const float energy = cm_energy(model, count);
    const float excess = cm_likeness(errors, model, count) / energy;
    const bool leaks = stands_out(cm_power(leak), noise / (float)count, COMPLEX_STANDS_OUT);
    const bool swells = stands_out(excess * excess, noise / (2 * energy), REAL_STANDS_OUT);
    memory->leak = leaks ? leak : 0;
    for (size_t n = 0; leaks && n < count; n++)
        refined[n] -= leak;
    for (size_t n = 0; swells && n < count; n++)
        refined[n] -= excess * model[n];
    return leaks || swells;
}

/** Writes the errors across the model, times its length, and adds to the oscillator's sums. */
static void measure_phases(cm_refiner *self, const cm_refiner_input *input,
                           const cm_complex *refined)
{
    float *across = self->across;
    cm_complex products[REFINER_MAX_POINTS];
    float along[REFINER_MAX_POINTS], near = 0, far = 0;
    cm_subtract(products, refined, input->model, input->count);
    cm_multiply_conjugate(products, products, input->model, input->count);
    volk_32fc_deinterleave_32f_x2_u(along, across, products, (unsigned)input->count);
    const float radial = cm_real_dot(along, along, input->count);
    const float energy = cm_energy(input->model, input->count);
    const size_t first = CM_MIN(NEAR_LAGS + FAR_LAGS, input->count);
    for (size_t lag = 1; lag <= first; lag++) {
        const float sum = cm_real_dot(across + first, across + first - lag, input->count - first);
        if (lag <= NEAR_LAGS)
            near += sum;
        else
            far += sum;
    }
    const float count = (float)input->count, power = energy / count + 1e-6f;
    cm_refiner_sums *sums = &self->trial.oscillator;
    const float change = radial / (power * count) * sums->count / (sums->radial + 1e-20f);
    const float keep =
        cm_within(change, 1 / SAME_NOISE, SAME_NOISE) ? MEMORY / (MEMORY + count) : 0;
    *sums = (cm_refiner_sums){.count = keep * sums->count + count,
                              .radial = keep * sums->radial + radial / power,
                              .near = keep * sums->near + near / (NEAR_LAGS * power * power),
                              .far = keep * sums->far + far / (FAR_LAGS * power * power)};
}

/** The errors across the model have the correlation variance * pole^lag; white noise adds none. */
static bool find_oscillator(const cm_refiner_sums *sums, cm_phase_process *found)
{
    const float noise = sums->radial / sums->count + 1e-9f, near = sums->near / sums->count;
    const float chance = noise * noise / (NEAR_LAGS * sums->count);
    if (!(near > LEAST_FAULT && near > LEAST_PHASE_SHARE * noise &&
          near * near > REAL_STANDS_OUT * chance))
        return false;
    const float decay = powf(fmaxf(sums->far / sums->near, 0), 1 / (FAR_LAG - NEAR_LAG));
    found->pole = cm_clamp(decay, LEAST_POLE, GREATEST_POLE);
    found->variance = near / powf(found->pole, NEAR_LAG);
    found->precision = 1 / noise;
    return true;
}

/** From the belief for one point, and what that point shows, the belief for its neighbour. */
static cm_phase_belief pass_point(cm_phase_belief belief, const cm_phase_process *process,
                                  float across, cm_complex model)
{
    const float trust = belief.variance * process->precision;
    const float shrink = process->pole / (1 + trust * cm_power(model));
    const float fresh = (1 - process->pole * process->pole) * process->variance;
    return (cm_phase_belief){.mean = (belief.mean + trust * across) * shrink,
                             .variance = process->pole * belief.variance * shrink + fresh};
}

/** exp(-j phase), for a small phase. */
static cm_complex undoing(float phase)
{
    return CMPLXF(1 - phase * phase / 2, -phase);
}

static void smooth_phase(cm_refiner *self, const cm_phase_process *process,
                         const cm_refiner_input *input, cm_complex *refined)
{
    const cm_phase_belief unknown = {.variance = process->variance};
    cm_phase_belief ahead = self->state.kept.phase.variance ? self->state.kept.phase : unknown;
    ahead.variance = fminf(ahead.variance, process->variance);
    for (size_t n = 0; n < input->count; n++) {
        self->forward[n] = ahead;
        ahead = pass_point(ahead, process, self->across[n], input->model[n]);
    }
    self->trial.phase = ahead;

    cm_phase_belief back = unknown;
    for (size_t n = input->count; n-- > 0;) {
        // Both beliefs hold the prior, which must count once.
        const cm_phase_belief fore = self->forward[n];
        const float shared = fore.variance * back.variance / process->variance;
        const float phase = (fore.mean * back.variance + back.mean * fore.variance) /
                            (fore.variance + back.variance - shared);
        refined[n] *= undoing(phase);
        back = pass_point(back, process, self->across[n], input->model[n]);
    }
}

bool cm_refiner_run(cm_refiner *self, const cm_refiner_input *input, cm_complex *refined)
{
    self->trial = self->state.kept;
    self->trial.phase = (cm_phase_belief){0};
    self->trial.process.variance = 0;
    self->trial.image = self->trial.leak = 0;
    memcpy(refined, input->points, input->count * sizeof *refined);
    float noise;
    bool changed = remove_image(&self->trial, input, refined, &noise);
    if (!(noise < 1))
        return false;
    const size_t chunks = CM_MAX((input->count + CHUNK / 2) / CHUNK, (size_t)1);
    for (size_t chunk = 0; chunk < chunks; chunk++) {
        const size_t first = input->count * chunk / chunks,
                     end = input->count * (chunk + 1) / chunks;
        changed |= remove_leak_and_gain(&self->trial, input->model + first, refined + first,
                                        end - first, noise);
    }
    measure_phases(self, input, refined);
    if (!find_oscillator(&self->trial.oscillator, &self->trial.process))
        return changed;
    smooth_phase(self, &self->trial.process, input, refined);
    return true;
}

size_t cm_refiner_stride(const cm_refiner *self, size_t count)
{
    return cm_refiner_is_following(self) ? CM_MIN(count, (size_t)STRIDE) : count;
}

static cm_complex without_modulator_faults(const cm_refiner *self, cm_complex point)
{
    return point - self->state.kept.leak - self->state.kept.image * conjf(point);
}

void cm_refiner_anticipate(const cm_refiner *self, const cm_complex *points, size_t count,
                           cm_complex *out)
{
    for (size_t n = 0; n < count; n++)
        out[n] = without_modulator_faults(self, points[n]);
    float phase = self->state.leading.mean;
    for (size_t n = 0; cm_refiner_is_following(self) && n < count; n++) {
        out[n] *= undoing(phase);
        phase *= self->state.kept.process.pole;
    }
}

void cm_refiner_follow(cm_refiner *self, const cm_complex *points, const cm_complex *model,
                       size_t count)
{
    for (size_t n = 0; n < count; n++) {
        const cm_complex point = without_modulator_faults(self, points[n]);
        const float across = cimagf(point * conjf(model[n]));
        if (cm_power(point - model[n]) < 1)
            self->state.kept.leak += LEAK_STEP * (point - model[n]);
        self->state.leading = pass_point(self->state.leading, &self->state.kept.process,
                                         cm_clamp(across, -1, 1), model[n]);
    }
}

bool cm_take_changes(cm_complex *decided, const cm_complex *anew, size_t count)
{
    bool changed = false;
    for (size_t n = 0; n < count; n++) {
        changed |= decided[n] != anew[n];
        decided[n] = anew[n];
    }
    return changed;
}
