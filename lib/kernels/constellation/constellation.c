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
    const bool gray = self->shape == CM_GRAY_QAM;
    int u = 0, v = 0;
    for (int j = 0; 2 * j < self->levels; j++, label >>= 2) {
        const int low = label & 1, high = label >> 1 & 1, below = (2 << j) - 1;
        u ^= gray ? low * below : high << j;
        v ^= gray ? high * below : (high ^ low) << j;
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
    } known[] = {{"bpsk", CM_BPSK, 1},           {"qpsk", CM_QPSK, 2},
                 {"8psk", CM_8PSK, 3},           {"16qam", CM_QAM, 4},
                 {"64qam", CM_QAM, 6},           {"256qam", CM_QAM, 8},
                 {"qpsk-gray", CM_GRAY_QAM, 2},  {"16qam-gray", CM_GRAY_QAM, 4},
                 {"64qam-gray", CM_GRAY_QAM, 6}, {"256qam-gray", CM_GRAY_QAM, 8}};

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
        for (int byte = 0; levels == 2 && byte < 256; byte++)
            for (int j = 0; j < 4; j++)
                self->quads[byte][j] = self->points[(byte >> j & 1) | (byte >> (j + 3) & 2)];
        return CM_OK;
    }
    return CM_REFUSE(error, "constellation",
                     "constellation must be bpsk, qpsk, 8psk, 16qam, 64qam or 256qam, or one from "
                     "qpsk-gray to 256qam-gray, not \"%.40s\"",
                     name ? name : "");
}

/** Maps the points of whole bytes of the planes. */
static void map_qpsk(const cm_constellation *self, const uint8_t *low, const uint8_t *high,
                     size_t bytes, cm_complex *points)
{
    for (size_t i = 0; i < bytes; i++, points += 8) {
        const unsigned first = low[i], second = high[i];
        memcpy(points, self->quads[(first & 15) | (second & 15) << 4], sizeof *self->quads);
        memcpy(points + 4, self->quads[first >> 4 | (second & 0xF0)], sizeof *self->quads);
    }
}

void cm_constellation_labels(const cm_constellation *self, uint8_t *const *planes, size_t first,
                             size_t count, uint8_t *restrict labels)
{
    for (size_t i = 0; i < (count + 7) / 8; i++) {
        uint64_t eight = 0;
        for (int level = self->levels; level--;)
            eight = 2 * eight + self->spread[planes[level][first / 8 + i]];
        eight = cm_little_endian(eight);
        memcpy(labels + 8 * i, &eight, sizeof eight);
    }
}

void cm_constellation_map(const cm_constellation *self, uint8_t *const *planes, size_t count,
                          cm_complex *points)
{
    enum { RUN = 512 };
    size_t done = 0;
    if (self->levels == 2) {
        map_qpsk(self, planes[0], planes[1], count / 8, points);
        done = count / 8 * 8;
    }
    for (; done < count; done += RUN) {
        const size_t length = CM_MIN(count - done, RUN);
        uint8_t labels[RUN] = {0};
        cm_constellation_labels(self, planes, done, length, labels);
        for (size_t i = 0; i < length; i++)
            memcpy(&points[done + i], &self->points[labels[i]], sizeof *points);
    }
}

static void detect_c(const cm_detection *job, float *soft, uint8_t *bits)
{
    detect_from(job, 0, soft, bits);
}

void cm_constellation_dsp_init(cm_constellation_dsp *dsp, cm_simd simd)
{
    *dsp = (cm_constellation_dsp){.detect = detect_c};
#ifdef CM_HAVE_AVX2
    if (cm_simd_has_avx2(simd))
        cm_constellation_dsp_init_avx2(dsp);
#elif defined CM_HAVE_NEON
    if (simd == CM_SIMD_NEON)
        cm_constellation_dsp_init_neon(dsp);
#else
    (void)simd;
#endif
}
