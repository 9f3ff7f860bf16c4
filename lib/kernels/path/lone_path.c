// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * The path decoder's short cut: subtract the echoes of the decided points, and take the nearest.
 * A path's lag is how much more squared error it has than the best.
 *
 * A few dB above its threshold, the search spends nearly all its time on paths that lag the best so
 * far that they never win. While there is no nearer one, this plain decision feedback stands in.
 *
 * Uncoded points lie on a square grid. With the error e from the nearest, in grid steps, the next
 * one lags by 1 - 2 max(|Re e|, |Im e|). The code allows only every other point, as on a
 * chessboard. That is a square grid too, turned by 45 degrees and with twice the squared step.
 */
#include "path/lone_path.h"

#include "core/quad.h"

enum { MOST_STEPS = 64, BEFORE = CM_PATH_MAX_TAPS + 1 };

/** Adding and then subtracting this rounds a small float to the nearest whole number. */
static const float ROUNDER = 0x1.8p23f;

/** Of a position, in grid steps. Beyond it lie rubbish and NaN, which must not become an index. */
static const float ABSURD_POWER = 1e6f;

bool cm_path_is_lone(const path_search *search, float lag)
{
    const uint32_t *metrics = search->survivors[search->current].metrics;
    return (float)metrics[path_slot(search->slots, 1)] > lag * PATH_UNIT * PATH_UNIT;
}

static bool is_a_point(const path_subsets *shape, int u, int v)
{
    const int across = CM_MIN(u, shape->width - 1 - u), down = CM_MIN(v, shape->width - 1 - v);
    return CM_MIN(across, down) >= 0 && CM_MAX(across, down) >= shape->corner;
}

/** The nearest allowed place. `doubt` gets max(|Re e|, |Im e|) on the grid of those places. */
static cm_complex slice(cm_complex position, bool coded, unsigned state, float *doubt)
{
    const float odd = (float)(state & 1), x = crealf(position), y = cimagf(position);
    const float p = coded ? (x - odd + y) / 2 : x, q = coded ? (x - odd - y) / 2 : y;
    const float near_p = (p + ROUNDER) - ROUNDER, near_q = (q + ROUNDER) - ROUNDER;
    *doubt = CM_MAX(fabsf(p - near_p), fabsf(q - near_q));
    return coded ? CMPLXF(near_p + near_q + odd, near_p - near_q) : CMPLXF(near_p, near_q);
}

/** All taps but the first, two at a time and backwards, as the places lie in memory. */
typedef struct older_taps {
    size_t pairs;
    cm_quad real[CM_PATH_MAX_TAPS / 2], imaginary[CM_PATH_MAX_TAPS / 2];
} older_taps;

static void pair_up(older_taps *older, const cm_complex *taps, size_t count)
{
    older->pairs = count / 2;
    for (size_t pair = 0; pair < older->pairs; pair++) {
        const cm_complex near = taps[2 * pair + 1],
                         far = 2 * pair + 2 < count ? taps[2 * pair + 2] : 0;
        older->real[pair] = (cm_quad){crealf(far), crealf(far), crealf(near), crealf(near)};
        older->imaginary[pair] = (cm_quad){cimagf(far), -cimagf(far), cimagf(near), -cimagf(near)};
    }
}

/** The echoes of the places before `newest`. */
static cm_complex older_echoes(const older_taps *older, const cm_complex *newest)
{
    cm_quad straight = {0}, crossed = {0};
    for (size_t pair = older->pairs; pair-- > 0;) {
        const cm_quad places = cm_quad_at(newest - 2 * pair - 2);
        straight += places * older->real[pair];
        crossed += places * older->imaginary[pair];
    }
    const cm_quad sum = straight + cm_quad_swap(crossed);
    return CMPLXF(sum[0] + sum[2], sum[1] + sum[3]);
}

static void recall_places(const path_survivors *paths, size_t count, cm_complex *after)
{
    for (size_t age = 0; age < count; age++) {
        const uint32_t point =
            paths->history[age / PATH_TAPS_PER_WORD][0] >> age % PATH_TAPS_PER_WORD * 8;
        *--after = CMPLXF(point & 15, point >> 4 & 15);
    }
}

static void add_to_history(path_survivors *paths, int words, uint32_t point)
{
    for (int word = 0; word < words; word++) {
        const uint32_t oldest = paths->history[word][0] >> 24;
        paths->history[word][0] = paths->history[word][0] << 8 | point;
        point = oldest;
    }
}

size_t cm_path_advance_alone(path_search *search, const cm_complex *taps, size_t tap_count,
                             float lag, const cm_complex *targets, size_t count, uint16_t *trace)
{
    path_survivors *paths = &search->survivors[search->current];
    const path_subsets shape = search->subsets;
    const float most_doubt = (1 - (shape.coded ? lag / 2 : lag)) / 2;
    const size_t slots = (size_t)search->slots;
    cm_complex all_places[BEFORE + MOST_STEPS] = {0}, *places = all_places + BEFORE;
    recall_places(paths, tap_count, places);
    older_taps older;
    pair_up(&older, taps, tap_count);
    const cm_complex first_tap = tap_count ? taps[0] : 0;
    cm_complex newest = places[-1];
    unsigned state = paths->states[0];
    float errors = 0;
    size_t step = 0;
    for (; step < CM_MIN(count, (size_t)MOST_STEPS); step++) {
        cm_complex position = targets[step] * (1.f / PATH_UNIT);
        // The newest place comes last, since it has only just been found.
        position -= older_echoes(&older, places + step - 1);
        position -= first_tap * newest;
        float doubt;
        const cm_complex place = slice(position, shape.coded, state, &doubt);
        if (!(doubt < most_doubt && cm_power(position) < ABSURD_POWER))
            break;
        const int u = (int)crealf(place), v = (int)cimagf(place);
        if (!is_a_point(&shape, u, v))
            break;
        const unsigned point = (unsigned)(u + 16 * v);
        places[step] = newest = place;
        errors += cm_power(position - place);
        state = path_next_state(state, point);
        trace[step * slots] = (uint16_t)point;
    }
    if (!step)
        return 0;
    const int words = search->feedback.words;
    for (size_t at = step - CM_MIN(step, (size_t)words * PATH_TAPS_PER_WORD); at < step; at++)
        add_to_history(paths, words, trace[at * slots]);
    paths->states[0] = state;
    paths->errors[0] += errors * PATH_UNIT * PATH_UNIT;
    for (size_t slot = 1; slot < slots; slot++)
        paths->metrics[slot] = PATH_DEAD;
    return step;
}
