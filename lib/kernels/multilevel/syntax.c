// SPDX-License-Identifier: GPL-3.0-or-later
#include "multilevel/level.h"

#include <stdio.h>
#include <stdlib.h>

static void skip_spaces(const char **text)
{
    *text += strspn(*text, " \t\r\n");
}

static bool take(const char **text, char sign)
{
    skip_spaces(text);
    if (**text != sign)
        return false;
    ++*text;
    return true;
}

/** Decimal, or hexadecimal after 0x. */
static bool take_number(const char **text, int *number)
{
    skip_spaces(text);
    if (**text < '0' || **text > '9')
        return false;
    char *end;
    const long long value = strtoll(*text, &end, ((*text)[1] | ' ') == 'x' ? 16 : 10);
    if (value > INT32_MAX)
        return false;
    *number = (int)value;
    *text = end;
    return true;
}

static const cm_level_kind *take_kind(const char **text)
{
    skip_spaces(text);
    const size_t length = strspn(*text, "abcdefghijklmnopqrstuvwxyz0123456789_");
    for (const cm_level_kind *const *kind = cm_level_kinds; *kind; kind++) {
        if (strlen((*kind)->name) == length && memcmp((*kind)->name, *text, length) == 0) {
            *text += length;
            return *kind;
        }
    }
    return NULL;
}

static bool take_arguments(const char **text, cm_level_config *config)
{
    if (take(text, '(')) {
        do {
            if (config->argument_count == config->kind->max_arguments ||
                !take_number(text, &config->arguments[config->argument_count++]))
                return false;
        } while (take(text, ','));
        if (!take(text, ')'))
            return false;
    }
    return config->argument_count >= config->kind->min_arguments;
}

static cm_status refuse_kind(const char *text, cm_error *error)
{
    char kinds[sizeof error->message] = "";
    for (const cm_level_kind *const *kind = cm_level_kinds; *kind; kind++) {
        const size_t used = strlen(kinds);
        snprintf(kinds + used, sizeof kinds - used, "%s%s", used ? ", " : "", (*kind)->usage);
    }
    return CM_REFUSE(error, "levels", "levels: at \"%.24s\", expected one of %s", text, kinds);
}

cm_status cm_level_parse(const char **text, cm_level_config *config, cm_error *error)
{
    skip_spaces(text);
    const char *start = *text;
    int words = 1;
    if (take_number(text, &words) &&
        (!take(text, '*') || words < 1 || words > CM_MULTILEVEL_MAX_POINTS))
        return CM_REFUSE(error, "levels",
                         "levels: at \"%.24s\", expected a count of 1 to %d and then *", start,
                         CM_MULTILEVEL_MAX_POINTS);
    config->words = (size_t)words;
    config->kind = take_kind(text);
    if (!config->kind)
        return refuse_kind(start, error);
    if (!take_arguments(text, config))
        return CM_REFUSE(error, "levels", "levels: at \"%.24s\", expected %s", start,
                         config->kind->usage);
    skip_spaces(text);
    return CM_OK;
}
