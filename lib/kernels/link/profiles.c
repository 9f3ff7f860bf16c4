// SPDX-License-Identifier: GPL-3.0-or-later
/* The built-in profiles. To add one, append a row: its sizes are measured and checked on first use.
 */

#include "link/profiles.h"

#include "core/error.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

typedef struct profile_row {
    const char *name;
    const char *constellation;
    const char *levels;
    float clip_ratio; // for a boost: that at which it decodes in the most noise, at a given peak
} profile_row;

/**
 * A profile's place here is its number on the air. examples/design_link_profiles.py finds the LDPC
 * rates.
 */
static const profile_row ROWS[] = {
    {"classic", "qpsk", "3*rs(40,30) rs(120,110)", 1.6f},
    {"classic-8psk", "8psk", "rs(120,84) rs(120,110) rs(120,114)", 1.72f},
    {"classic-16qam", "16qam", "rs(120,80) rs(120,100) rs(120,110) rs(120,114)", 1.85f},
    {"classic-64qam", "64qam",
     "rs(120,80) rs(120,100) rs(120,110) rs(120,114) rs(120,114) rs(120,114)", 2.22f},
    {"ldpc-4", "qpsk-gray", "ldpc(17280,6816) ldpc(17280,6816)", 0.95f},
    {"ldpc-8", "qpsk-gray", "ldpc(17280,13536) ldpc(17280,13536)", 1.22f},
    {"ldpc-16", "16qam-gray",
     "ldpc(17280,12384) ldpc(17280,12384) ldpc(17280,14592) ldpc(17280,14592)", 1.58f},
    {"ldpc-24", "64qam-gray",
     "ldpc(17280,11040) ldpc(17280,11040) ldpc(17280,13920) ldpc(17280,13920) "
     "ldpc(17280,15456) ldpc(17280,15456)",
     1.87f},
    {"ldpc-32", "256qam-gray",
     "ldpc(17280,9600) ldpc(17280,9600) ldpc(17280,13152) ldpc(17280,13152) "
     "ldpc(17280,15072) ldpc(17280,15072) ldpc(17280,16032) ldpc(17280,16032)",
     2.15f},
};

enum { COUNT = sizeof ROWS / sizeof *ROWS };
_Static_assert((int)COUNT <= (int)CM_LINK_OWN_PROFILE, "the service word has 7 bits for a profile");

typedef struct measured_row {
    cm_link_profile profile;
    cm_status status;
    cm_error error;
} measured_row;

/* Written once and then constant, since cm_link_profile_at() hands out pointers that stay valid. */
static measured_row measured[COUNT];
static pthread_once_t measuring = PTHREAD_ONCE_INIT;

static void measure_rows(void)
{
    for (unsigned i = 0; i < COUNT; i++) {
        measured_row *row = &measured[i];
        row->profile = (cm_link_profile){
            .name = ROWS[i].name, .constellation = ROWS[i].constellation, .levels = ROWS[i].levels};
        row->status = cm_link_profile_measure(&row->profile, &row->error);
    }
}

static const measured_row *row_at(unsigned number)
{
    pthread_once(&measuring, measure_rows);
    return &measured[number];
}

const cm_link_profile *cm_link_profile_at(unsigned number)
{
    return number < COUNT ? &row_at(number)->profile : NULL;
}

cm_status cm_link_profile_check(unsigned number, cm_error *error)
{
    if (number >= COUNT)
        return CM_REFUSE(error, "profiles", "a profile's number must be 0 to %d", COUNT - 1);
    const measured_row *row = row_at(number);
    if (row->status != CM_OK)
        cm_error_set(error, "profile", "the profile %s: %s", row->profile.name, row->error.message);
    return row->status;
}

cm_link_coding cm_link_built_in_coding(unsigned number)
{
    const cm_link_profile *profile = &row_at(number)->profile;
    return (cm_link_coding){.block_points = profile->block_points,
                            .block_bytes = profile->block_bytes,
                            .clip_ratio = ROWS[number].clip_ratio};
}

cm_status cm_link_profile_named(const char *name, unsigned *number, cm_error *error)
{
    char names[sizeof error->message] = "";
    for (unsigned i = 0; i < COUNT; i++) {
        if (strcmp(name, ROWS[i].name) == 0) {
            *number = i;
            return CM_OK;
        }
        const size_t used = strlen(names);
        snprintf(names + used, sizeof names - used, "%s%s", i ? ", " : "", ROWS[i].name);
    }
    return CM_REFUSE(error, "profile", "profile must be one of: %s; or CONSTELLATION: LEVELS",
                     names);
}
