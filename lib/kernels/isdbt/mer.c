// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * The modulation error ratio of each layer, from equalised cells y of mean power 1:
 *
 *     MER = -10 log10(mean |y - the point nearest to y|^2).
 *
 * Scaled by sqrt(2 (M - 1) / 3), the points of M-QAM lie at the odd numbers, so each axis is
 * decided on its own by rounding. In so much noise that decisions go wrong, the nearest point is
 * nearer than the true one, and the MER reads too high. The mean is a running one, which
 * forgets over about MEMORY measurements.
 */
#include "isdbt/mer.h"

#include "core/maths.h"

enum {
    MEMORY = 16,       // measurements: a little over a frame
    MOST_CELLS = 1024, // of a layer, in one measurement: half as many give its error to 4.4%
};
static const double LEAST_ERROR = 1e-10; // a perfect signal reads 100 dB, and not infinity

/*
 * Up to a frame of what follows a signal's end still comes here, and is not the signal's MER. The
 * smallest layer's error scatters by a tenth, so twice the mean is no chance.
 */
enum { MOST_WITHHELD = CM_ISDBT_FRAME_SYMBOLS / ISDBT_MER_PERIOD + 2 };
static const double SUDDEN_RATIO = 2;

void cm_isdbt_mer_reset(cm_isdbt_mer *self, const cm_isdbt_settings *settings, bool oneseg)
{
    self->shape = cm_isdbt_shape_of(settings, oneseg);
    self->measurements = self->withheld = 0;
    cm_isdbt_permutation(settings, self->permutation);
}

/** The distance from the nearest odd number up to `top`. One wild cell must not hide all others. */
static float axis_error(float value, int top)
{
    const float size = CM_MIN(fabsf(value), (float)(2 * top));
    return size - (float)CM_MIN((int)size | 1, top);
}

void cm_isdbt_mer_update(cm_isdbt_mer *self, const cm_complex *cells, double *mer_db)
{
    self->measurements = CM_MIN(self->measurements + 1, MEMORY);
    bool fallen = false;
    for (unsigned i = 0; i < self->shape.layer_count; i++) {
        const cm_isdbt_layer_shape *layer = &self->shape.layers[i];
        const int top = (1 << layer->cell_bits / 2) - 1;
        const float power = 2 * (float)((1 << layer->cell_bits) - 1) / 3, scale = sqrtf(power);
        const size_t step = 1 + layer->cells / MOST_CELLS;
        float sum = 0, count = 0;
        for (size_t c = 0; c < layer->cells; c += step) {
            count++;
            const cm_complex cell = cells[self->permutation[layer->first_cell + c]] * scale;
            sum += cm_power(CMPLXF(axis_error(crealf(cell), top), axis_error(cimagf(cell), top)));
        }
        const double error = sum / (power * count);
        self->error[i] += (error - self->error[i]) / self->measurements;
        fallen |= self->measurements > 1 && error > SUDDEN_RATIO * self->shown[i];
    }
    if (fallen && ++self->withheld <= MOST_WITHHELD)
        return;
    self->withheld = 0;
    for (unsigned i = 0; i < CM_ISDBT_MAX_LAYERS; i++) {
        self->shown[i] = self->error[i];
        mer_db[i] = i < self->shape.layer_count ? -10 * log10(self->error[i] + LEAST_ERROR) : 0;
    }
}
