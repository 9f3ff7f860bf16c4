// SPDX-License-Identifier: GPL-3.0-or-later
/* For a live sender whose signal never pauses, and whose frames are therefore its clock. */
#pragma once

#include <codedmod/stream.h>

/** From now on, cm_splitter_flush() fills each piece of a transport stream with null packets. */
void cm_splitter_pad_pieces(cm_splitter *splitter);
