// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/convolutional.h>

/** Moves on as cm_convolutional_encode() would, and returns as many, but writes no bits. */
size_t cm_convolutional_skip(cm_convolutional_encoder *encoder, const uint8_t *bytes, size_t count);
