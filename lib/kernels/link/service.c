// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * The code of the service data, which says what a frame holds and must outlast its payload. 44
 * bytes and their CRC make one word of RS(80, 48), with a parity bit in each symbol: 720 code bits.
 * Two symbols of QPSK have 3600 axes, so each bit is sent five times, far apart in the band. The
 * receiver adds the five soft values, which come weighted, and so combines them by maximum ratio.
 * It decodes the word, and writes the points that were sent back, for the caller to use as pilots.
 *
 * With a profile of one's own, the CRC is sent XORed with that code's fingerprint.
 */
#include "link/service.h"

#include <codedmod/multilevel.h>

#include "core/bytes.h"
#include "core/crc32.h"
#include "core/maths.h"
#include "core/memory.h"
#include "link/service_word.h"

#include <stdlib.h>
#include <string.h>

enum {
    CHECKED_BYTES = LINK_SERVICE_BYTES,
    WORD_BYTES = CHECKED_BYTES + 4,
    CODE_BITS = 720,
    AXES = 2 * LINK_SERVICE_SYMBOLS * CM_LINK_CARRIERS, // each carries a copy of one code bit
};

struct cm_link_service_codec {
    cm_multilevel *code;
    cm_crc32_tables crc;
    uint16_t bit_of_axis[AXES];
    cm_complex bits[CODE_BITS];
};

cm_link_service_codec *cm_link_service_codec_create(void)
{
    const cm_multilevel_config config = {
        .constellation = "bpsk", .levels = "rs(80,48)", .erasures = CM_ERASURES_RETRIES};
    cm_link_service_codec *self = cm_alloc(1, sizeof *self);
    if (!self || cm_multilevel_create(&config, &self->code, NULL) != CM_OK) {
        free(self);
        return NULL;
    }
    cm_crc32_init(&self->crc);
    // Unequal shifts between the copies, so that no echo fades all copies of a bit.
    for (int axis = 0; axis < AXES; axis++) {
        const int copy = axis / CODE_BITS;
        self->bit_of_axis[axis] = (uint16_t)((101 * axis + 53 * copy * copy) % CODE_BITS);
    }
    return self;
}

void cm_link_service_codec_destroy(cm_link_service_codec *self)
{
    if (self)
        cm_multilevel_destroy(self->code);
    free(self);
}

static void modulate(cm_link_service_codec *self, const uint8_t *word, cm_link_symbol *points)
{
    float *axes = (float *)points;
    cm_multilevel_encode(self->code, word, self->bits);
    for (int axis = 0; axis < AXES; axis++)
        axes[axis] = crealf(self->bits[self->bit_of_axis[axis]]) * (float)M_SQRT1_2;
}

uint32_t cm_link_service_encode(cm_link_service_codec *self, const cm_link_service *service,
                                cm_link_symbol *points)
{
    uint8_t word[WORD_BYTES], *cursor = word + CHECKED_BYTES;
    cm_link_service_write(service, word);
    const uint32_t crc = cm_crc32(&self->crc, word, CHECKED_BYTES);
    const cm_link_layout *layout = &service->layout;
    cm_put_field(&cursor, cm_link_uses_own_profile(layout) ? crc ^ layout->own.fingerprint : crc,
                 4);
    modulate(self, word, points);
    return crc;
}

cm_status cm_link_service_decode(cm_link_service_codec *self, cm_link_symbol *points,
                                 const cm_link_own_profile *own, cm_link_service *service,
                                 bool *block_coded, uint32_t *crc)
{
    const float *axes = (const float *)points;
    memset(self->bits, 0, sizeof self->bits);
    for (int axis = 0; axis < AXES; axis++)
        self->bits[self->bit_of_axis[axis]] += axes[axis];

    uint8_t word[WORD_BYTES];
    const cm_verdict verdict = cm_multilevel_decode(self->code, self->bits, NULL, word);
    const uint8_t *cursor = word + CHECKED_BYTES;
    *crc = cm_crc32(&self->crc, word, CHECKED_BYTES);
    const uint32_t fingerprint = (uint32_t)cm_get_field(&cursor, 4) ^ *crc;
    const bool has_own = word[0] == LINK_OWN_PROFILE_VERSION;
    const bool agrees = fingerprint == (has_own ? own->fingerprint : 0);
    // Where the CRC cannot, the code's 256 check bits tell another fingerprint from damage.
    if (!agrees && !(has_own && verdict <= CM_CORRECTED))
        return CM_EDECODE;
    modulate(self, word, points);
    const cm_status status = cm_link_service_parse(word, agrees ? own : NULL, service);
    *block_coded = status == CM_OK && cm_link_service_is_block_coded(word, &service->layout);
    return status;
}
