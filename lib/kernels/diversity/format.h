// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/diversity.h>

#include "diversity/mode.h"

enum {
    DIVERSITY_NAMED_CODES = 3,
    DIVERSITY_PILOT_SPACING = 12, /**< of an antenna's slots */
    DIVERSITY_GROUP_WORDS = DIVERSITY_PILOT_SPACING - 1,
};

/** `number` is 1 to DIVERSITY_NAMED_CODES. */
cm_status cm_diversity_code_numbered(unsigned number, int antennas, cm_diversity_code *code,
                                     cm_error *error);

/** Each antenna has the same slots: a pilot, and then groups of words that each end with another.
 */
typedef struct cm_diversity_schedule {
    size_t antennas;
    size_t buffer_symbols;
    size_t guard_symbols;
    size_t words;
    size_t groups;
    size_t slots;
} cm_diversity_schedule;

static inline cm_diversity_schedule cm_diversity_schedule_of(const cm_diversity_code *code,
                                                             cm_diversity_mode mode, size_t bytes)
{
    const size_t words = (8 * bytes + code->bits - 1) / code->bits,
                 groups = (words + DIVERSITY_GROUP_WORDS - 1) / DIVERSITY_GROUP_WORDS;
    const cm_diversity_schedule schedule = {
        code->antennas, mode.buffer_symbols, mode.guard_symbols, words, groups, words + groups + 1};
    return schedule;
}

/** The payload's length. A guard follows every turn, the last too. */
static inline size_t cm_diversity_symbols(const cm_diversity_schedule *schedule)
{
    const size_t rounds =
        (schedule->slots + schedule->buffer_symbols - 1) / schedule->buffer_symbols;
    return schedule->antennas * (schedule->slots + rounds * schedule->guard_symbols);
}

static inline size_t cm_diversity_word_slot(size_t word)
{
    return word + word / DIVERSITY_GROUP_WORDS + 1;
}

static inline size_t cm_diversity_pilot_slot(const cm_diversity_schedule *schedule, size_t pilot)
{
    return pilot < schedule->groups ? pilot * DIVERSITY_PILOT_SPACING : schedule->slots - 1;
}

/** The symbol of the payload in which an antenna sends a slot. The last turns are shorter. */
static inline size_t cm_diversity_time(const cm_diversity_schedule *schedule, size_t antenna,
                                       size_t slot)
{
    const size_t buffer = schedule->buffer_symbols, guard = schedule->guard_symbols;
    if (buffer == 1) // the usual case, without a division
        return (slot * schedule->antennas + antenna) * (1 + guard);
    const size_t round = slot / buffer, rest = schedule->slots - round * buffer;
    const size_t turn = (rest < buffer ? rest : buffer) + guard;
    return round * schedule->antennas * (buffer + guard) + antenna * turn + slot % buffer;
}

/** ±1, without a period that would make lines in the spectrum. */
static inline float cm_diversity_pilot(size_t pilot)
{
    return (uint32_t)(pilot * pilot * 2654435769u) >> 31 ? -1 : 1;
}
