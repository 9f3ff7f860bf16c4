# SPDX-License-Identifier: GPL-3.0-or-later
"""The codedmod command. main.py lists the subcommands, and systems/ the systems."""
