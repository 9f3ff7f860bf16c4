// SPDX-License-Identifier: GPL-3.0-or-later
#include "isdbt/shape.h"

#include "core/maths.h"
#include "isdbt/tables.h"

#include <string.h>

enum { WORD_BITS = 8 * CM_ISDBT_WORD_BYTES, SLOT_SAMPLES = 408 };

cm_ofdm_layout cm_isdbt_layout(unsigned mode, unsigned guard_divisor, bool oneseg)
{
    const size_t scale = cm_isdbt_scale(mode), size = (oneseg ? 256 : 2048) * scale;
    return (cm_ofdm_layout){.fft_size = size,
                            .carriers = (oneseg ? 1 : CM_ISDBT_SEGMENTS) * 108 * scale + 1,
                            .prefix_samples = size / guard_divisor};
}

const cm_isdbt_layer *cm_isdbt_layer_of(const cm_isdbt_settings *settings, unsigned segment)
{
    const cm_isdbt_layer *layer = settings->layers;
    for (; segment >= layer->segments; layer++)
        segment -= layer->segments;
    return layer;
}

cm_isdbt_shape cm_isdbt_shape_of(const cm_isdbt_settings *settings, bool oneseg)
{
    static const unsigned CELL_BITS[] = {2, 2, 4, 6}, DATA_BITS[] = {1, 2, 3, 5, 7};
    const cm_ofdm_layout whole = cm_isdbt_layout(settings->mode, settings->guard_divisor, false);
    cm_isdbt_shape shape = {
        .layout = cm_isdbt_layout(settings->mode, settings->guard_divisor, oneseg),
        .segment_cells = 96 * cm_isdbt_scale(settings->mode),
        .slots = (whole.fft_size + whole.prefix_samples) / 2,
        .layer_count = oneseg ? 1 : settings->layer_count,
    };
    const double frames_per_second = CM_ISDBT_SAMPLE_RATE / (double)(shape.slots * SLOT_SAMPLES);
    for (unsigned i = 0; i < shape.layer_count; i++) {
        const cm_isdbt_layer *layer = &settings->layers[i];
        cm_isdbt_layer_shape *out = &shape.layers[i];
        const unsigned kept = DATA_BITS[layer->code_rate];
        out->first_cell = shape.cells;
        out->cells = layer->segments * shape.segment_cells;
        out->cell_bits = CELL_BITS[layer->modulation];
        out->data_bits = out->cells * out->cell_bits * kept / (kept + 1);
        out->packets = out->data_bits * CM_ISDBT_FRAME_SYMBOLS / WORD_BITS;
        out->delay_frames = (95 * layer->interleaving + 203) / CM_ISDBT_FRAME_SYMBOLS;
        out->bit_rate = (double)(out->packets * 8 * CM_ISDBT_PACKET_BYTES) * frames_per_second;
        shape.cells += out->cells;
        shape.code_bits += out->cells * out->cell_bits;
        shape.delay_frames = CM_MAX(shape.delay_frames, out->delay_frames);
    }
    return shape;
}

/** The sample at which the standard's model receiver has the last cell of a layer's packet. */
static size_t ready_time(const cm_isdbt_shape *shape, int number, size_t packet)
{
    const cm_isdbt_layer_shape *layer = &shape->layers[number];
    const size_t cell = (WORD_BITS * (packet + 1) * layer->cells - 1) / layer->data_bits;
    return cell / layer->cells * 2 * shape->slots + layer->first_cell + cell % layer->cells + 1;
}

void cm_isdbt_multiplex_order(const cm_isdbt_settings *settings, int8_t *layers)
{
    const cm_isdbt_shape shape = cm_isdbt_shape_of(settings, false);
    const size_t parts = cm_isdbt_scale(settings->mode), slots = shape.slots / parts;
    size_t taken[CM_ISDBT_MAX_LAYERS] = {0};
    for (size_t slot = 0; slot < slots; slot++) {
        size_t earliest = (slot + 3) * SLOT_SAMPLES + 1;
        layers[slot] = CM_ISDBT_NO_LAYER;
        for (int i = 0; i < (int)shape.layer_count; i++) {
            const size_t ready = ready_time(&shape, i, taken[i]);
            if (taken[i] < shape.layers[i].packets / parts && ready < earliest) {
                earliest = ready;
                layers[slot] = (int8_t)i;
            }
        }
        if (layers[slot] != CM_ISDBT_NO_LAYER)
            taken[layers[slot]]++;
    }
    for (size_t part = 1; part < parts; part++)
        memcpy(layers + part * slots, layers, slots);
}

static bool is_differential(const cm_isdbt_settings *settings, unsigned segment)
{
    return cm_isdbt_layer_of(settings, segment)->modulation == CM_ISDBT_DQPSK;
}

void cm_isdbt_permutation(const cm_isdbt_settings *settings, int32_t *permutation)
{
    const size_t cells = 96 * cm_isdbt_scale(settings->mode);
    const uint16_t *randomization = cm_isdbt_randomization + cells - 96;
    for (unsigned first = 0, end = 1; first < CM_ISDBT_SEGMENTS; first = end++) {
        while (end < CM_ISDBT_SEGMENTS && (first || !settings->partial) &&
               is_differential(settings, end) == is_differential(settings, first))
            end++;
        const size_t group = end - first;
        for (size_t cell = 0; cell < group * cells; cell++) {
            const size_t segment = first + cell % group;
            const size_t rotated = (cell / group + cells - segment) % cells;
            *permutation++ = (int32_t)(segment * cells + randomization[rotated]);
        }
    }
}

void cm_isdbt_time_delays(const cm_isdbt_settings *settings, bool deinterleave, int32_t *delays)
{
    const cm_isdbt_shape shape = cm_isdbt_shape_of(settings, false);
    for (unsigned i = 0; i < shape.layer_count; i++) {
        const cm_isdbt_layer_shape *layer = &shape.layers[i];
        const size_t total = layer->delay_frames * CM_ISDBT_FRAME_SYMBOLS;
        for (size_t cell = 0; cell < layer->cells; cell++) {
            const size_t back = settings->layers[i].interleaving * (95 - 5 * cell % 96);
            *delays++ = (int32_t)(deinterleave ? back : total - back);
        }
    }
}
