// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/error.h"
#include "core/memory.h"
#include "packet/format.h"

#include <stdlib.h>

struct cm_packet_encoder {
    uint16_t mode;
    cm_packet_config config;
    cm_path_encoder *inner;
    cm_rs *outer;
    uint8_t coded[PACKET_MAX_CODED_BYTES];
};

cm_status cm_packet_encoder_create(const cm_packet_config *config, cm_packet_encoder **encoder,
                                   cm_error *error)
{
    cm_packet_encoder *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    cm_status status = cm_packet_mode_of(config, &self->mode, error);
    if (status == CM_OK)
        status = cm_path_encoder_create(&config->code, &self->inner, error);
    if (status == CM_OK)
        status = cm_packet_outer_create(&self->outer, error);
    if (status != CM_OK) {
        cm_packet_encoder_destroy(self);
        return status;
    }
    cm_packet_config_of(self->mode, &self->config); // with a name that outlasts the caller's
    *encoder = self;
    return CM_OK;
}

void cm_packet_encoder_destroy(cm_packet_encoder *self)
{
    if (!self)
        return;
    cm_path_encoder_destroy(self->inner);
    cm_rs_destroy(self->outer);
    free(self);
}

void cm_packet_describe(const cm_packet_encoder *self, cm_burst_header *header)
{
    header->system = CM_BURST_PACKET;
    header->mode = self->mode;
    header->antennas = 1;
    header->symbols = cm_packet_symbols(&self->config, header->bytes);
}

void cm_packet_encode(cm_packet_encoder *self, const cm_burst_header *header,
                      const uint8_t *payload, cm_complex *symbols)
{
    if (self->config.reed_solomon) {
        cm_packet_outer_encode(self->outer, payload, header->bytes, self->coded);
        payload = self->coded;
    }
    const cm_parts runs = cm_packet_runs(&self->config, header->bytes);
    for (size_t run = 0; run < runs.count; run++) {
        const size_t bytes = cm_part_bytes(runs, run);
        cm_path_encode(self->inner, payload, bytes, symbols);
        payload += bytes;
        symbols += cm_path_run_points(&self->config.code, bytes);
    }
}
