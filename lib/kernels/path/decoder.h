// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/path_code.h>

/**
 * Saves time at a small risk: while every other path has `lag` more squared error than the best,
 * only that one goes on. 0, as at first, keeps all. Returns false if the lag is 0 or too long to
 * save time.
 */
bool cm_path_decoder_prune(cm_path_decoder *decoder, float lag);
