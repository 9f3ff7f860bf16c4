// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/link.h>

#include "core/error.h"

#include <stdio.h>
#include <string.h>

/** A profile's place here is its number on the air. */
static const cm_link_profile PROFILES[] = {
    {"classic", "qpsk", "3*rs(40,30) rs(120,110)", 200, 20000},
};

const cm_link_profile *cm_link_profile_at(unsigned number)
{
    return number < sizeof PROFILES / sizeof *PROFILES ? &PROFILES[number] : NULL;
}

cm_status cm_link_profile_find(const char *name, unsigned *number, cm_error *error)
{
    char names[sizeof error->message] = "";
    for (unsigned i = 0; cm_link_profile_at(i); i++) {
        if (strcmp(name, PROFILES[i].name) == 0) {
            *number = i;
            return CM_OK;
        }
        const size_t used = strlen(names);
        snprintf(names + used, sizeof names - used, "%s%s", i ? ", " : "", PROFILES[i].name);
    }
    return CM_INVALID(error, "profile must be one of: %s", names);
}
