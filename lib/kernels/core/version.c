// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/core.h>

const char *cm_version(void)
{
    return CM_VERSION;
}
