# SPDX-License-Identifier: GPL-3.0-or-later
"""codedmod ber: error rates against C/N. It starts in command.py."""
