// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/link.h>

#include "core/crc32.h"
#include "core/error.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

struct cm_link_packer {
    cm_crc32_tables crc;
    uint32_t counter;
    uint8_t lost[CM_LINK_MAX_FRAME_BYTES]; // a flag for each byte of a frame
};

cm_status cm_link_packer_create(cm_link_packer **packer, cm_error *error)
{
    cm_link_packer *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    cm_crc32_init(&self->crc);
    *packer = self;
    return CM_OK;
}

void cm_link_packer_destroy(cm_link_packer *self)
{
    free(self);
}

void cm_link_pack(cm_link_packer *self, cm_link_service *service, const uint8_t *payload)
{
    service->counter = self->counter++;
    service->payload_crc = cm_crc32(&self->crc, payload, service->piece.length);
}

cm_status cm_link_unpack(cm_link_packer *self, const cm_link_service *service,
                         const uint8_t *payload, const cm_verdict *verdicts, cm_joiner *joiner,
                         cm_link_totals *totals)
{
    const cm_link_profile *profile = cm_link_profile_at(service->profile);
    const size_t length = service->piece.length;
    if (!profile || length > profile->frame_bytes)
        return CM_EINVAL;
    const size_t blocks = (length + profile->block_bytes - 1) / profile->block_bytes;
    const bool intact = cm_crc32(&self->crc, payload, length) == service->payload_crc;

    // If no block owns up to a wrong CRC, a verdict is wrong, and it could be any of them.
    bool explained = false;
    for (size_t b = 0; b < blocks; b++)
        explained |= verdicts[b] > CM_CORRECTED;

    cm_link_totals sum = *totals;
    *(intact ? &sum.frames_good : &sum.frames_damaged) += 1;
    for (size_t b = 0; b < blocks; b++) {
        const bool lost = !intact && (!explained || verdicts[b] > CM_CORRECTED);
        memset(self->lost + b * profile->block_bytes, lost, profile->block_bytes);
        if (lost)
            sum.blocks_failed++;
        else if (verdicts[b] == CM_CLEAN)
            sum.blocks_good++;
        else
            sum.blocks_corrected++;
    }
    const cm_status status = cm_joiner_write(joiner, &service->piece, payload, self->lost);
    if (status == CM_OK)
        *totals = sum;
    return status;
}
