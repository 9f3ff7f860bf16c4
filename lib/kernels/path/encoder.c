// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/error.h"
#include "core/memory.h"
#include "path/code.h"

#include <stdlib.h>

struct cm_path_encoder {
    path_code code;
};

cm_status cm_path_encoder_create(const cm_path_config *config, cm_path_encoder **encoder,
                                 cm_error *error)
{
    cm_path_encoder *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    const cm_status status = cm_path_code_init(&self->code, config, error);
    if (status == CM_OK)
        *encoder = self;
    else
        free(self);
    return status;
}

void cm_path_encoder_destroy(cm_path_encoder *self)
{
    free(self);
}

size_t cm_path_encode(const cm_path_encoder *self, const uint8_t *bytes, size_t count,
                      cm_complex *points)
{
    const path_code *code = &self->code;
    size_t ends[PATH_PARTS], done = 0, taken = 0;
    cm_path_layout(code->shape, code->termination_points, count, ends);
    unsigned state = 0, waiting = 0;
    int waiting_bits = 0;
    for (int part = 0; part < PATH_PARTS; part++) {
        const path_mapping *mapping = &code->mappings[part];
        for (; done < ends[part]; done++) {
            if (waiting_bits < mapping->bits) {
                waiting |= (taken < count ? bytes[taken++] : 0u) << waiting_bits;
                waiting_bits += 8;
            }
            const unsigned point = mapping->points[waiting & ((1u << mapping->bits) - 1)][state];
            waiting >>= mapping->bits;
            waiting_bits -= mapping->bits;
            state = path_next_state(state, point);
            points[done] = code->positions[point];
        }
    }
    return done;
}
