// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

/**
 * How well a signal fills a converter whose full scale is 1 on each axis.
 *
 * It measures windows of 65,536 samples, each without its DC. A sample is clipped when I or Q is
 * within 2% of full scale, where the last step of every converter lies. Samples that go beyond full
 * scale have been through arithmetic, so after the first of them none counts as clipped. NaN and
 * infinity count as zero.
 */
typedef struct cm_level_meter cm_level_meter;

/** 0 dBFS is a tone of amplitude 1, and silence reads CM_LEVEL_FLOOR_DBFS. */
typedef struct cm_input_level {
    double level_dbfs;    /**< a running mean over about eight windows */
    double clipped_share; /**< the same */
    double loudest_dbfs;  /**< of any window */
    uint64_t samples;
    uint64_t samples_clipped;
} cm_input_level;

enum { CM_LEVEL_FLOOR_DBFS = -200 };

CM_API cm_status cm_level_meter_create(cm_level_meter **meter, cm_error *error);
CM_API void cm_level_meter_destroy(cm_level_meter *meter);
CM_API void cm_level_meter_write(cm_level_meter *meter, const cm_complex *samples, size_t count);

/** Until the first window is full, it gives the figures of what has come. */
CM_API cm_input_level cm_level_meter_read(const cm_level_meter *meter);
