// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Undoes the echoes and the trellis code in one search. With the sent points s and the channel's
 * taps b, each input is
 *
 *     y[n] = s[n] + sum over k of b[k] s[n - k] + noise,
 *
 * and the likeliest s has the least sum of squared errors. A full trellis would need a state for
 * every combination of past points. This decoder keeps only the M best sequences, the paths, and
 * each subtracts the echoes of its own past: the M-algorithm, with decision feedback for each
 * survivor. search.c makes one step.
 *
 * This file scales the inputs to the search's grid of whole numbers, and takes it through the parts
 * of a run: the main points, and the terminations, where fewer points are allowed. Each step notes
 * every survivor's parent and point in the trace. The result is read by following the best path
 * back through it, at the end of the run or `depth` points behind the newest. With pruning,
 * lone_path.c stands in for the search while no other path is near the best.
 */
#include "path/decoder.h"

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "path/feedback.h"
#include "path/lone_path.h"

#include <stdlib.h>
#include <string.h>

enum { BATCH = 64 };

/** The defaults. More of either costs time, and gains less and less. */
enum { CODED_PATHS = 16, UNCODED_PATHS = 12, CODED_SUBSETS = 16, UNCODED_SUBSETS = 8 };

/** Of the squared gap between allowed points. With more lag, the best path is hardly ever alone. */
static const float MOST_LAG = 0.6f;

struct cm_path_decoder {
    path_search search;
    path_code code;
    cm_path_dsp dsp;
    bool every_point; // is a branch, in the main part too
    size_t depth;
    float lag; // at which paths are dropped, in squared grid steps; or 0

    size_t tap_count;
    cm_complex taps[CM_PATH_MAX_TAPS];
    cm_complex offset; // from a scaled sample to a target
    cm_complex before[CM_PATH_MAX_TAPS];

    size_t run_bytes;
    size_t ends[PATH_PARTS];
    size_t done;     // points pushed
    size_t traced;   // points in `best`
    size_t decided;  // points of `best` that stay as they are
    uint16_t *trace; // for each point and slot, the slot before and the point
    uint8_t *best;   // for each point, the slot of the best path
};

static cm_status configure(cm_path_decoder *self, const cm_path_decoder_config *config,
                           cm_error *error)
{
    const cm_status status = cm_path_code_init(&self->code, &config->code, error);
    if (status != CM_OK)
        return status;
    const path_shape *shape = self->code.shape;
    if (config->paths < 0 || config->paths > CM_PATH_MAX_PATHS)
        return CM_REFUSE(error, "paths", "paths must be 1 to %d, or 0 for the usual",
                         CM_PATH_MAX_PATHS);
    if (config->depth < 0 || config->depth > CM_PATH_MAX_DEPTH)
        return CM_REFUSE(error, "depth", "depth must be 1 to %d, or 0 for the end of the run",
                         CM_PATH_MAX_DEPTH);
    const int fewest = shape->coded ? 8 : 1, usual = shape->coded ? CODED_SUBSETS : UNCODED_SUBSETS;
    const int subsets = config->refinement ? config->refinement : usual;
    if (subsets < fewest || subsets > shape->size || (subsets & (subsets - 1)))
        return CM_REFUSE(error, "refinement",
                         "refinement must be a power of two from %d to %d, or 0 for the usual",
                         fewest, shape->size);

    path_search *search = &self->search;
    const int usual_paths = shape->coded ? CODED_PATHS : UNCODED_PATHS;
    search->paths = config->paths ? config->paths : usual_paths;
    for (search->slots = PATH_VECTOR; search->slots < search->paths;)
        search->slots *= 2;
    const int splits = __builtin_ctz(subsets);
    search->subsets = (path_subsets){.period = 1 << (splits + 1) / 2,
                                     .paired = splits % 2,
                                     .coded = shape->coded,
                                     .width = shape->width,
                                     .corner = shape->corner};
    self->every_point = subsets == shape->size;
    self->depth = config->depth;

    const size_t most_points = cm_path_run_points(&config->code, CM_PATH_MAX_RUN_BYTES);
    self->trace = cm_alloc(most_points * search->slots, sizeof *self->trace);
    self->best = cm_alloc(most_points, sizeof *self->best);
    return self->trace && self->best ? CM_OK : cm_out_of_memory(error);
}

cm_status cm_path_decoder_create(const cm_path_decoder_config *config, cm_path_decoder **decoder,
                                 cm_error *error)
{
    cm_path_decoder *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    const cm_status status = configure(self, config, error);
    if (status != CM_OK) {
        cm_path_decoder_destroy(self);
        return status;
    }
    cm_path_dsp_init(&self->dsp, cm_simd_detect());
    cm_path_decoder_set_taps(self, NULL, 0);
    *decoder = self;
    return CM_OK;
}

void cm_path_decoder_destroy(cm_path_decoder *self)
{
    if (!self)
        return;
    free(self->trace);
    free(self->best);
    free(self);
}

static unsigned traced_at(const cm_path_decoder *self, size_t at, unsigned slot)
{
    return self->trace[at * self->search.slots + slot];
}

/** The search carries only as much history as the taps need; the rest is in the trace. */
static void recall_history(cm_path_decoder *self)
{
    path_survivors *survivors = &self->search.survivors[self->search.current];
    memset(survivors->history, 0, self->search.feedback.words * sizeof *survivors->history);
    const size_t reach =
        CM_MIN(self->done, (size_t)self->search.feedback.words * PATH_TAPS_PER_WORD);
    for (int path = 0; path < self->search.slots; path++)
        for (unsigned age = 0, slot = path; age < reach; age++) {
            const unsigned step = traced_at(self, self->done - 1 - age, slot);
            survivors->history[age / PATH_TAPS_PER_WORD][path] |= (step & 255)
                                                                  << age % PATH_TAPS_PER_WORD * 8;
            slot = step >> PATH_SLOT_SHIFT;
        }
}

/** Where zero lies on the grid. */
static cm_complex centre(const cm_path_decoder *self)
{
    const float middle = (float)(self->code.shape->width - 1) * PATH_UNIT / 2;
    return CMPLXF(middle, middle);
}

cm_status cm_path_decoder_set_taps(cm_path_decoder *self, const cm_complex *taps, size_t count)
{
    if (count > CM_PATH_MAX_TAPS)
        return CM_EINVAL;
    const int words = self->search.feedback.words;
    cm_path_feedback_set(&self->search.feedback, taps, count, self->taps);
    self->tap_count = count;
    cm_complex gain = 1;
    for (size_t k = 0; k < count; k++)
        gain += self->taps[k];
    self->offset = gain * centre(self);
    if (self->search.feedback.words > words)
        recall_history(self);
    return CM_OK;
}

cm_status cm_path_decoder_start(cm_path_decoder *self, size_t run_bytes, const cm_complex *before)
{
    cm_path_layout(self->code.shape, self->code.termination_points, run_bytes, self->ends);
    self->run_bytes = self->ends[PATH_SMALL] ? run_bytes : 0;
    self->done = self->traced = self->decided = 0;
    for (size_t i = 0; i < CM_PATH_MAX_TAPS; i++)
        self->before[i] = before && isfinite(cm_power(before[i])) ? before[i] : 0;
    path_survivors *survivors = &self->search.survivors[self->search.current];
    memset(survivors, 0, sizeof *survivors);
    for (int slot = 1; slot < self->search.slots; slot++)
        survivors->metrics[slot] = PATH_DEAD;
    return self->run_bytes ? CM_OK : CM_EINVAL;
}

/** A fresh history stands for the grid's corner, so the targets make up for what was really sent.
 */
static void make_targets(const cm_path_decoder *self, const cm_complex *points, size_t count,
                         cm_complex *targets)
{
    const float gain = PATH_UNIT / self->code.spacing;
    for (size_t i = 0; i < count; i++)
        targets[i] = points[i] * gain + self->offset;
    for (size_t i = 0, at = self->done; i < count && at < self->tap_count; i++, at++)
        for (size_t k = at; k < self->tap_count; k++)
            targets[i] -= self->taps[k] *
                          (self->before[CM_PATH_MAX_TAPS - 1 - (k - at)] * gain + centre(self));
}

/** Follows the path that was best after `count` points, until it joins the one followed last. */
static void trace_back(cm_path_decoder *self, size_t count)
{
    unsigned slot = 0;
    for (size_t at = count; at-- > self->decided;) {
        if (at < self->traced && self->best[at] == slot)
            break;
        self->best[at] = (uint8_t)slot;
        slot = traced_at(self, at, slot) >> PATH_SLOT_SHIFT;
    }
    self->traced = count;
}

bool cm_path_decoder_prune(cm_path_decoder *self, float lag)
{
    const float most = (self->code.shape->coded ? 2 : 1) * MOST_LAG;
    lag /= self->code.spacing * self->code.spacing;
    self->lag = lag < most ? lag : 0;
    return self->lag > 0;
}

static void advance(cm_path_decoder *self, path_part part, const cm_complex *targets, size_t count)
{
    path_search *search = &self->search;
    const bool by_subset = part == PATH_MAIN && !self->every_point;
    const bool prunes = part == PATH_MAIN && self->lag > 0;
    for (size_t done = 0, steps; done < count; done += steps) {
        uint16_t *trace = self->trace + (self->done + done) * search->slots;
        steps = 0;
        if (prunes && cm_path_is_lone(search, self->lag))
            steps = cm_path_advance_alone(search, self->taps, self->tap_count, self->lag,
                                          targets + done, count - done, trace);
        if (steps)
            continue;
        steps = prunes ? 1 : count;
        self->dsp.advance(search, by_subset ? NULL : &self->code.mappings[part], targets + done,
                          steps, trace);
    }
    self->done += count;
}

size_t cm_path_decoder_push(cm_path_decoder *self, const cm_complex *points, size_t count)
{
    size_t taken = 0;
    for (int part = 0; part < PATH_PARTS; part++)
        while (taken < count && self->done < self->ends[part]) {
            const size_t batch =
                CM_MIN(CM_MIN(count - taken, self->ends[part] - self->done), (size_t)BATCH);
            cm_complex targets[BATCH];
            make_targets(self, points + taken, batch, targets);
            advance(self, (path_part)part, targets, batch);
            taken += batch;
        }
    for (; self->depth && self->decided + self->depth < self->done; self->decided++)
        trace_back(self, self->decided + self->depth + 1);
    return taken;
}

static unsigned best_point(const cm_path_decoder *self, size_t at)
{
    return traced_at(self, at, self->best[at]) & 255;
}

void cm_path_decoder_peek(cm_path_decoder *self, cm_complex *points, size_t count)
{
    trace_back(self, self->done);
    const size_t done = self->done, slots = (size_t)self->search.slots;
    for (; count > done; count--)
        *points++ =
            count - done <= CM_PATH_MAX_TAPS ? self->before[CM_PATH_MAX_TAPS - (count - done)] : 0;
    const uint16_t *row = self->trace + (done - count) * slots;
    const uint8_t *best = self->best + done - count;
    for (size_t i = 0; i < count; i++, row += slots)
        memcpy(points + i, &self->code.positions[row[best[i]] & 255], sizeof *points);
}

float cm_path_decoder_finish(cm_path_decoder *self, uint8_t *bytes)
{
    trace_back(self, self->done);
    size_t at = 0, written = 0;
    unsigned waiting = 0;
    int waiting_bits = 0;
    for (int part = 0; part < PATH_PARTS; part++) {
        const path_mapping *mapping = &self->code.mappings[part];
        for (const size_t end = self->ends[part]; at < end && written < self->run_bytes; at++) {
            waiting |= (at < self->done ? mapping->values[best_point(self, at)] : 0u)
                       << waiting_bits;
            waiting_bits += mapping->bits;
            if (waiting_bits >= 8) {
                bytes[written++] = (uint8_t)waiting;
                waiting >>= 8;
                waiting_bits -= 8;
            }
        }
    }
    const float unit = self->code.spacing / PATH_UNIT;
    const float errors = self->search.survivors[self->search.current].errors[0];
    return self->done ? errors * unit * unit / (float)self->done : 0;
}
