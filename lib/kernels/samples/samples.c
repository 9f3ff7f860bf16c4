// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/samples.h>

#include "core/error.h"
#include "core/maths.h"

#include <string.h>
#include <volk/volk.h>

enum { BATCH = 1024 }; // samples, which stay in the nearest cache

cm_status cm_sample_format_parse(const char *datatype, cm_sample_format *format, cm_error *error)
{
    static const struct {
        const char *name;
        size_t width;
        int scale_bits;
    } types[] = {{"f64", 8, 0}, {"f32", 4, 0},     {"i32", 4, 0},    {"u32", 4, 0},
                 {"i16", 2, 0}, {"u16", 2, 0},     {"i8", 1, 0},     {"u8", 1, 0},
                 {"i24", 3, 0}, {"i16q11", 2, 11}, {"i32q23", 4, 23}};
    const char *const foreign = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "_be" : "_le";

    for (size_t i = 0; i < sizeof types / sizeof *types; i++) {
        const size_t length = strlen(types[i].name), width = types[i].width;
        if ((*datatype != 'c' && *datatype != 'r') ||
            strncmp(datatype + 1, types[i].name, length) != 0)
            continue;
        const char *order = datatype + 1 + length;
        if (!strcmp(order, "_le") || !strcmp(order, "_be") || (width == 1 && !*order)) {
            *format = (cm_sample_format){.kind = datatype[1],
                                         .width = width,
                                         .numbers = *datatype == 'c' ? 2 : 1,
                                         .swapped = width > 1 && !strcmp(order, foreign),
                                         .scale_bits = types[i].scale_bits};
            return CM_OK;
        }
    }
    return CM_REFUSE(error, "datatype",
                     "the datatype must be c or r, then i8, u8, or one of f32, f64, i16, "
                     "i32, u16 and u32 with _le or _be");
}

/** Inlined with a constant kind and width, this leaves a loop that the compiler vectorises. */
static inline float number_at(const uint8_t *in, char kind, size_t width, bool swapped)
{
    union {
        uint8_t bytes[8];
        int16_t i16;
        uint16_t u16;
        int32_t i32;
        uint32_t u32;
        float f32;
        double f64;
    } number = {{0}};
    if (swapped)
        for (size_t i = 0; i < width; i++)
            number.bytes[i] = in[width - 1 - i];
    else
        memcpy(&number, in, width);

    if (kind == 'f')
        return width == 4 ? number.f32 : (float)number.f64;
    if (width == 1)
        return (kind == 'i' ? (float)(int8_t)*in : (float)*in - 127.5f) * 0x1p-7f;
    if (width == 2)
        return (kind == 'i' ? (float)number.i16 : (float)number.u16 - 32767.5f) * 0x1p-15f;
    if (width == 3) { // as the top three bytes of four
        const unsigned shift = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? 8 : 0;
        return (float)(int32_t)(number.u32 << shift) * 0x1p-31f;
    }
    return (float)(kind == 'i' ? number.i32 : number.u32 - 2147483647.5) * 0x1p-31f;
}

static inline void decode_run(const uint8_t *restrict in, char kind, size_t width,
                              float *restrict out, size_t count)
{
    for (size_t i = 0; i < count; i++)
        out[i] = number_at(in + i * width, kind, width, false);
}

static void rescale(const cm_sample_format *format, cm_complex *samples, size_t count)
{
    const float gain = ldexpf(1, 8 * (int)format->width - 1 - format->scale_bits);
    for (size_t i = 0; i < count; i++)
        samples[i] *= gain;
}

static void decode_batch(const cm_sample_format *format, const uint8_t *in, size_t stride,
                         cm_complex *out, size_t count)
{
    const char kind = format->kind;
    const size_t width = format->width;
    const bool packed = format->numbers == 2 && stride == 2 * width && !format->swapped;
    if (packed && kind == 'f' && width == 4)
        memcpy(out, in, count * sizeof *out);
    else if (packed && kind == 'i' && width == 4)
        decode_run(in, 'i', 4, (float *)out, 2 * count);
    else if (packed && kind == 'i' && width == 3)
        decode_run(in, 'i', 3, (float *)out, 2 * count);
    else if (packed && kind == 'i' && width == 2 && (uintptr_t)in % 2 == 0)
        volk_16i_s32f_convert_32f((float *)out, (const int16_t *)in, 0x1p15f, 2 * (unsigned)count);
    else if (packed && kind == 'i' && width == 1)
        volk_8i_s32f_convert_32f((float *)out, (const int8_t *)in, 0x1p7f, 2 * (unsigned)count);
    else if (packed && kind == 'u' && width == 1)
        decode_run(in, 'u', 1, (float *)out, 2 * count);
    else
        for (size_t i = 0; i < count; i++, in += stride)
            out[i] = CMPLXF(
                number_at(in, kind, width, format->swapped),
                format->numbers == 2 ? number_at(in + width, kind, width, format->swapped) : 0);
    if (format->scale_bits)
        rescale(format, out, count);
}

void cm_samples_decode(const cm_sample_format *format, const uint8_t *in, size_t stride,
                       cm_complex *out, size_t count)
{
    for (size_t done = 0; done < count; done += BATCH)
        decode_batch(format, in + done * stride, stride, out + done, CM_MIN(count - done, BATCH));
}

bool cm_samples_can_encode(const cm_sample_format *format)
{
    return format->numbers == 2 && !format->swapped &&
           (format->kind == 'f' ? format->width == 4 : format->kind == 'i' && format->width <= 2);
}

/** VOLK has no rule for NaN, and counts nothing. Returns how many were beyond full scale. */
static size_t limit(const float *in, float most, float *restrict out, size_t count)
{
    uint32_t clipped = 0;
    for (size_t i = 0; i < count; i++) {
        clipped += fabsf(in[i]) > 1;
        out[i] = isnan(in[i]) ? 0 : cm_clamp(in[i], -1, most);
    }
    return clipped;
}

size_t cm_samples_encode(const cm_sample_format *format, const cm_complex *in, void *out,
                         size_t count)
{
    if (format->kind == 'f') {
        memcpy(out, in, count * sizeof *in);
        return 0;
    }
    const float scale =
        ldexpf(1, format->scale_bits ? format->scale_bits : 8 * (int)format->width - 1);
    size_t clipped = 0;
    for (size_t done = 0; done < count; done += BATCH) {
        float parts[2 * BATCH];
        const unsigned numbers = 2 * (unsigned)CM_MIN(count - done, BATCH);
        clipped += limit((const float *)(in + done), (scale - 1) / scale, parts, numbers);
        if (format->width == 2)
            volk_32f_s32f_convert_16i((int16_t *)out + 2 * done, parts, scale, numbers);
        else
            volk_32f_s32f_convert_8i((int8_t *)out + 2 * done, parts, scale, numbers);
    }
    return clipped;
}
