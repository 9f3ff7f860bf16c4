// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/isdbt.h>

#include "core/error.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *const MODULATIONS[] = {"dqpsk", "qpsk", "16qam", "64qam", NULL};
static const char *const CODE_RATES[] = {"1/2", "2/3", "3/4", "5/6", "7/8", NULL};
static const char *const GUARDS[] = {"1/4", "1/8", "1/16", "1/32", NULL};

const char *cm_isdbt_modulation_name(cm_isdbt_modulation modulation)
{
    return (unsigned)modulation <= CM_ISDBT_64QAM ? MODULATIONS[modulation] : NULL;
}

const char *cm_isdbt_code_rate_name(cm_isdbt_code_rate code_rate)
{
    return (unsigned)code_rate <= CM_ISDBT_RATE_7_8 ? CODE_RATES[code_rate] : NULL;
}

const char *cm_isdbt_guard_name(unsigned guard_divisor)
{
    for (unsigned i = 0; GUARDS[i]; i++)
        if (guard_divisor == 4u << i)
            return GUARDS[i];
    return NULL;
}

static cm_status check_layer(const cm_isdbt_settings *settings, unsigned number, cm_error *error)
{
    const cm_isdbt_layer *layer = &settings->layers[number];
    const char name = (char)('A' + number);
    const unsigned unit = 8 >> settings->mode, length = layer->interleaving;
    if (layer->segments < 1 || layer->segments > CM_ISDBT_SEGMENTS)
        return CM_REFUSE(error, "layers", "layer %c: segments must be 1 to 13", name);
    if (!cm_isdbt_modulation_name(layer->modulation))
        return CM_REFUSE(error, "layers",
                         "layer %c: modulation must be dqpsk, qpsk, 16qam or 64qam", name);
    if (!cm_isdbt_code_rate_name(layer->code_rate))
        return CM_REFUSE(error, "layers", "layer %c: code rate must be 1/2, 2/3, 3/4, 5/6 or 7/8",
                         name);
    if (length != 0 && length != unit && length != 2 * unit && length != 4 * unit)
        return CM_REFUSE(error, "layers",
                         "layer %c: interleaving must be 0, %u, %u or %u in mode %u", name, unit,
                         2 * unit, 4 * unit, settings->mode);
    if (number > settings->partial && layer->modulation == CM_ISDBT_DQPSK &&
        layer[-1].modulation != CM_ISDBT_DQPSK)
        return CM_REFUSE(error, "layers", "layer %c: dqpsk layers must come before the others",
                         name);
    return CM_OK;
}

cm_status cm_isdbt_settings_check(const cm_isdbt_settings *settings, cm_error *error)
{
    if (settings->mode < 1 || settings->mode > 3)
        return CM_REFUSE(error, "mode", "mode must be 1, 2 or 3");
    if (!cm_isdbt_guard_name(settings->guard_divisor))
        return CM_REFUSE(error, "guard", "guard must be 1/4, 1/8, 1/16 or 1/32");
    if (settings->layer_count < 1 || settings->layer_count > CM_ISDBT_MAX_LAYERS)
        return CM_REFUSE(error, "layers", "there must be 1 to 3 layers");
    unsigned segments = 0;
    for (unsigned i = 0; i < settings->layer_count; i++) {
        const cm_status status = check_layer(settings, i, error);
        if (status != CM_OK)
            return status;
        segments += settings->layers[i].segments;
    }
    if (segments != CM_ISDBT_SEGMENTS)
        return CM_REFUSE(error, "layers", "the layers must have 13 segments in all, not %u",
                         segments);
    if (settings->partial && settings->layers[0].segments != 1)
        return CM_REFUSE(error, "partial", "partial reception needs a layer A of 1 segment");
    return CM_OK;
}

bool cm_isdbt_settings_equal(const cm_isdbt_settings *a, const cm_isdbt_settings *b)
{
    return a->mode == b->mode && a->guard_divisor == b->guard_divisor && a->partial == b->partial &&
           a->layer_count == b->layer_count &&
           memcmp(a->layers, b->layers, a->layer_count * sizeof *a->layers) == 0;
}

/** The index of `word`, or that of the NULL after the names. */
static unsigned find_name(const char *const *names, const char *word)
{
    unsigned i = 0;
    while (names[i] && strcasecmp(names[i], word) != 0)
        i++;
    return i;
}

/** Returns the text after the layer, or NULL. */
static const char *parse_layer(const char *text, cm_isdbt_layer *layer)
{
    char segments[4], modulation[8], code_rate[8], interleaving[4];
    int length = 0;
    if (sscanf(text, "%3[0-9] , %7[^, ] , %7[^, ] , %3[0-9]%n", segments, modulation, code_rate,
               interleaving, &length) != 4 ||
        (text[length] && !isspace((unsigned char)text[length])))
        return NULL;
    *layer = (cm_isdbt_layer){.segments = (unsigned)atoi(segments),
                              .modulation = find_name(MODULATIONS, modulation),
                              .code_rate = find_name(CODE_RATES, code_rate),
                              .interleaving = (unsigned)atoi(interleaving)};
    return text + length;
}

cm_status cm_isdbt_settings_parse(unsigned mode, const char *guard, bool partial,
                                  const char *layers, cm_isdbt_settings *settings, cm_error *error)
{
    *settings = (cm_isdbt_settings){
        .mode = mode, .guard_divisor = 4u << find_name(GUARDS, guard), .partial = partial};
    while (*(layers += strspn(layers, " \t\n"))) {
        if (settings->layer_count == CM_ISDBT_MAX_LAYERS)
            return CM_REFUSE(error, "layers", "there must be 1 to 3 layers");
        layers = parse_layer(layers, &settings->layers[settings->layer_count++]);
        if (!layers)
            return CM_REFUSE(
                error, "layers",
                "layer %c must be SEGMENTS,MODULATION,RATE,INTERLEAVING, as in 12,64qam,3/4,2",
                'A' + settings->layer_count - 1);
    }
    return cm_isdbt_settings_check(settings, error);
}
