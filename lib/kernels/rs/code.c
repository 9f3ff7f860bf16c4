// SPDX-License-Identifier: GPL-3.0-or-later
#include "rs/code.h"

#include "core/error.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

/** The checks of a single 1 in the data are a power of x, modulo the generator. */
static void fill_encoder(cm_rs *self)
{
    const cm_gf *field = &self->field;
    uint8_t generator[CM_RS_ROOM] = {1}; // highest coefficient first
    for (int degree = 0; degree < self->checks; degree++) {
        const uint8_t root = field->power[self->first_root + degree];
        for (int j = degree + 1; j > 0; j--)
            generator[j] ^= cm_gf_multiply(field, generator[j - 1], root);
    }
    uint8_t remainder[CM_RS_ROOM] = {1};
    for (int row = self->to_checks.rows; row--;) {
        const uint8_t carry = remainder[0];
        for (int j = 0; j < self->checks; j++) {
            remainder[j] = remainder[j + 1] ^ cm_gf_multiply(field, carry, generator[j + 1]);
            cm_gf_matrix_set(&self->to_checks, row, j, remainder[j]);
        }
    }
}

static void fill_decoder(cm_rs *self)
{
    const uint8_t *power = self->field.power;
    const int order = self->field.order;
    for (int position = 0; position < self->length; position++) {
        const int x = self->length - 1 - position;
        for (int j = 0; j < self->checks; j++)
            cm_gf_matrix_set(&self->to_syndromes, position, j,
                             power[x * (self->first_root + j) % order]);
        for (int j = 0; j <= self->checks; j++)
            cm_gf_matrix_set(&self->to_values, j, position, power[(order - x) * j % order]);
    }
}

cm_status cm_rs_create(const cm_rs_config *config, cm_rs **rs, cm_error *error)
{
    static const int usual_polynomials[] = {0, 0, 0x7, 0xB, 0x13, 0x25, 0x43, 0x89, 0x11D};
    const int n = config->length, k = config->data_length;
    const int bits = config->symbol_bits ? config->symbol_bits : 8;
    *rs = NULL;
    if (bits < 2 || bits > 8)
        return CM_REFUSE(error, "symbol_bits", "Reed-Solomon symbol_bits must be 2 to 8, not %d",
                         bits);
    if (k < 1 || k >= n || n >= 1 << bits)
        return CM_REFUSE(error, "length",
                         "Reed-Solomon needs 0 < data_length < length < %d, not RS(%d,%d)",
                         1 << bits, n, k);
    if (config->first_root < 0 || config->first_root > (1 << bits) - 2)
        return CM_REFUSE(error, "first_root", "first_root must be 0 to %d, not %d", (1 << bits) - 2,
                         config->first_root);

    cm_rs *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    const int polynomial =
        config->field_polynomial ? config->field_polynomial : usual_polynomials[bits];
    if (!cm_gf_init(&self->field, bits, polynomial)) {
        cm_rs_destroy(self);
        return CM_REFUSE(
            error, "field_polynomial",
            "field_polynomial must be primitive and of degree %d, such as 0x%X, not 0x%X", bits,
            usual_polynomials[bits], polynomial);
    }
    if (!cm_gf_matrix_init(&self->to_checks, k, n - k) ||
        !cm_gf_matrix_init(&self->to_syndromes, n, n - k) ||
        !cm_gf_matrix_init(&self->to_values, n - k + 1, n)) {
        cm_rs_destroy(self);
        return cm_out_of_memory(error);
    }
    self->length = n;
    self->checks = n - k;
    self->first_root = config->first_root;
    cm_gf_dsp_init(&self->dsp, &self->field, cm_simd_detect());
    fill_encoder(self);
    fill_decoder(self);
    *rs = self;
    return CM_OK;
}

void cm_rs_destroy(cm_rs *self)
{
    if (!self)
        return;
    free(self->to_checks.cells);
    free(self->to_syndromes.cells);
    free(self->to_values.cells);
    free(self);
}

void cm_rs_encode(const cm_rs *self, const uint8_t *data, uint8_t *word)
{
    const int data_length = self->length - self->checks;
    uint8_t checks[CM_RS_ROOM];
    self->dsp.combine_rows(&self->field, &self->to_checks, data, data_length, checks);
    memmove(word, data, data_length);
    memmove(word + data_length, checks, self->checks);
}
