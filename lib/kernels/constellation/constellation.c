// SPDX-License-Identifier: GPL-3.0-or-later
#include "constellation/constellation.h"

#include "constellation/detect_c.h"
#include "core/error.h"

static cm_complex point_of(const cm_constellation *self, int label)
{
    if (self->shape == CM_BPSK)
        return label ? -1 : 1;
    if (self->shape == CM_8PSK)
        return CMPLXF(cos(label * M_PI_4), sin(label * M_PI_4));
    int u = 0, v = 0;
    for (int j = 0; 2 * j < self->levels; j++, label >>= 2) {
        u |= (label >> 1 & 1) << j;
        v |= ((label >> 1 ^ label) & 1) << j;
    }
    const float centre = (float)(self->side - 1) / 2;
    return CMPLXF((centre - u) * self->spacing, (centre - v) * self->spacing);
}

cm_status cm_constellation_init(cm_constellation *self, const char *name, cm_error *error)
{
    static const struct {
        const char *name;
        cm_shape shape;
        int levels;
    } known[] = {{"bpsk", CM_BPSK, 1}, {"qpsk", CM_QPSK, 2}, {"8psk", CM_8PSK, 3},
                 {"16qam", CM_QAM, 4}, {"64qam", CM_QAM, 6}, {"256qam", CM_QAM, 8}};

    for (size_t i = 0; name && i < sizeof known / sizeof *known; i++) {
        if (strcmp(name, known[i].name) != 0)
            continue;
        const int levels = known[i].levels;
        *self = (cm_constellation){.shape = known[i].shape,
                                   .levels = levels,
                                   .side = 1 << levels / 2,
                                   .spacing = (float)sqrt(6.0 / ((1 << levels) - 1))};
        for (int label = 0; label < 1 << levels; label++)
            self->points[label] = point_of(self, label);
        for (int byte = 1; byte < 256; byte++)
            self->spread[byte] = self->spread[byte >> 1] << 8 | (byte & 1);
        return CM_OK;
    }
    return CM_INVALID(
        error, "constellation must be bpsk, qpsk, 8psk, 16qam, 64qam or 256qam, not \"%.40s\"",
        name ? name : "");
}

static inline uint64_t eight_labels(const cm_constellation *self, uint8_t *const *planes,
                                    size_t byte)
{
    uint64_t labels = 0;
    for (int level = self->levels; level--;)
        labels = 2 * labels + self->spread[planes[level][byte]];
    return labels;
}

static inline void look_up(const cm_constellation *self, uint64_t labels, size_t count,
                           cm_complex *points)
{
    for (size_t i = 0; i < count; i++, labels >>= 8)
        memcpy(&points[i], &self->points[labels & 255], sizeof *points);
}

void cm_constellation_map(const cm_constellation *self, uint8_t *const *planes, size_t count,
                          cm_complex *points)
{
    const size_t whole = count / 8;
    for (size_t byte = 0; byte < whole; byte++)
        look_up(self, eight_labels(self, planes, byte), 8, points + 8 * byte);
    look_up(self, eight_labels(self, planes, whole), count % 8, points + 8 * whole);
}

static void detect_c(const cm_detection *job, float *soft, uint8_t *bits)
{
    detect_from(job, 0, soft, bits);
}

void cm_constellation_dsp_init(cm_constellation_dsp *dsp, cm_simd simd)
{
    *dsp = (cm_constellation_dsp){.detect = detect_c};
#ifdef CM_HAVE_AVX2
    if (simd == CM_SIMD_AVX2)
        cm_constellation_dsp_init_avx2(dsp);
#else
    (void)simd;
#endif
}
