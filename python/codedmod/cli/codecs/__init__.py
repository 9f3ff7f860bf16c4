# SPDX-License-Identifier: GPL-3.0-or-later
"""Each system's codec alone, as an experiment for `ber --codec`."""
