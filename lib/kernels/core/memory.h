// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <stddef.h>

/** Zeroed memory on a 64-byte boundary, or NULL. Release it with free(). */
void *cm_alloc(size_t count, size_t size);
