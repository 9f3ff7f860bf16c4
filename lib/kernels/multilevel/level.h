// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/*
 * A level is `words` words of one binary code, end to end. Each file kinds/NAME.c defines a
 * `const cm_level_kind cm_level_NAME`, which the build lists in cm_level_kinds.
 */

#include <codedmod/multilevel.h>

#include "core/bits.h"
#include "core/error.h"

enum { CM_LEVEL_MAX_ARGUMENTS = 8 };

/** The text `words*NAME(arguments)`, and the codec's settings. */
typedef struct cm_level_config {
    const struct cm_level_kind *kind;
    size_t words;
    int arguments[CM_LEVEL_MAX_ARGUMENTS]; /**< not negative; zero where none was given */
    int argument_count;
    cm_erasure_mode erasures;
    float erasure_threshold;
    /** CM_CLEAN and CM_CORRECTED promise that a word is wrong less than once in 2^this. */
    float certainty_bits;
} cm_level_config;

typedef struct cm_level {
    const struct cm_level_kind *kind;
    size_t word_bits;      /**< set by init() */
    size_t word_data_bits; /**< set by init() */
    /** Set by init(), if decode() leaves so many bits as detected unless the word guides others. */
    size_t word_spared_bits;
    size_t scratch_bytes; /**< set by init(), if decode() needs any */
    void *state;          /**< set by init(), if the kind needs any */
} cm_level;

/** Where a word lies in the packed bits (core/bits.h) of its block. Words come in order. */
typedef struct cm_level_word {
    uint8_t *data;
    size_t data_at;
    uint8_t *bits;
    size_t bits_at;
    const float *soft;  /**< this word's: finite, positive for 0, zero if unknown, at any scale */
    bool block_failed;  /**< an earlier word has failed, so this one is worth little effort */
    bool guides_others; /**< later levels are detected by its bits */
    void *scratch;      /**< shared by all levels, and aligned to 64 bytes */
} cm_level_word;

typedef struct cm_level_kind {
    const char *name;
    const char *usage;
    int min_arguments;
    int max_arguments;
    /** Whether it fails or not, release() follows. */
    cm_status (*init)(cm_level *level, const cm_level_config *config, cm_error *error);
    /** Frees `state`. May be NULL. */
    void (*release)(void *state);
    /** Reads the data and appends the bits. */
    void (*encode)(const cm_level *level, const cm_level_word *word);
    /** Corrects the bits, which come as the signs of the soft values, and appends the data. */
    cm_verdict (*decode)(const cm_level *level, const cm_level_word *word);
} cm_level_kind;

/** Ends with NULL. */
extern const cm_level_kind *const cm_level_kinds[];

/** Reads the level at `*text` into `config`, and moves on to the next level or the end. */
cm_status cm_level_parse(const char **text, cm_level_config *config, cm_error *error);

/** The best that a code too short to prove anything can say: doubtful, or failed on a tie. */
static inline cm_verdict cm_unproven(bool tie)
{
    return tie ? CM_FAILED : CM_DOUBTFUL;
}
