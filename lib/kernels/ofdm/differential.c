// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/differential.h>

#include "core/error.h"
#include "core/memory.h"
#include "core/products.h"

#include <stdlib.h>
#include <string.h>

struct cm_differential {
    size_t carriers;
    _Alignas(64) cm_complex before[];
};

cm_status cm_differential_create(size_t carriers, cm_differential **coder, cm_error *error)
{
    if (carriers < 1 || carriers > CM_DIFFERENTIAL_MAX_CARRIERS)
        return CM_REFUSE(error, "carriers", "carriers must be 1 to %d",
                         CM_DIFFERENTIAL_MAX_CARRIERS);
    cm_differential *self = cm_alloc(1, sizeof *self + carriers * sizeof(cm_complex));
    if (!self)
        return cm_out_of_memory(error);
    self->carriers = carriers;
    for (size_t c = 0; c < carriers; c++)
        self->before[c] = 1;
    *coder = self;
    return CM_OK;
}

void cm_differential_destroy(cm_differential *self)
{
    free(self);
}

void cm_differential_reset(cm_differential *self, const cm_complex *reference)
{
    memcpy(self->before, reference, self->carriers * sizeof(cm_complex));
}

void cm_differential_encode(cm_differential *self, const cm_complex *points, cm_complex *carriers)
{
    cm_multiply(carriers, points, self->before, self->carriers);
    cm_differential_reset(self, carriers);
}

void cm_differential_decode(cm_differential *self, const cm_complex *carriers, cm_complex *points)
{
    cm_multiply_conjugate(points, carriers, self->before, self->carriers);
    cm_differential_reset(self, carriers);
}
