# SPDX-License-Identifier: GPL-3.0-or-later
# Adds to `target` the table cm_level_kinds, with an entry cm_level_NAME for each `folder`/NAME.c.
function(codedmod_list_level_kinds target folder)
    file(GLOB files CONFIGURE_DEPENDS RELATIVE ${folder} ${folder}/*.c)
    list(FILTER files EXCLUDE REGEX "_avx2\\.c$")
    list(TRANSFORM files REPLACE "(.+)\\.c$" "cm_level_\\1" OUTPUT_VARIABLE kinds)
    list(JOIN kinds ", " names)
    list(JOIN kinds ", &" addresses)
    file(CONFIGURE OUTPUT level_kinds.c CONTENT [[
#include "multilevel/level.h"
extern const cm_level_kind ${names};
const cm_level_kind *const cm_level_kinds[] = {&${addresses}, NULL};
]])
    target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/level_kinds.c)
endfunction()
