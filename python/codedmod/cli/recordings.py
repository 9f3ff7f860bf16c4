# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds out what kind of recording a name stands for, and how it holds its samples."""

import os
from typing import Optional

from . import sdriq, sigmf, wav
from .console import CommandError
from .files import Files, Input
from .formats import DATATYPES, READ_FORMATS, Layout, extension, rate_in_name, raw_datatype


def _plain_layout(file: Input, format_name: Optional[str]) -> Layout:
    """Of a file that is known by its header whatever its name, or of raw samples."""
    if os.isatty(file.descriptor):
        raise CommandError(f"{file.name} is a terminal; pipe a signal in or name a recording")
    head = file.read_head(sdriq.HEADER.size)
    if not head:
        return Layout("cf32_le")
    datatype, named = DATATYPES.get(format_name or ""), "" if format_name else extension(file.name)
    if format_name == "wav" or named == ".wav" or wav.is_wav(head):
        return wav.read_header(file, datatype)
    if named == ".sdriq" or sdriq.is_sdriq(head):
        return sdriq.read_header(file, datatype)
    layout = Layout(raw_datatype(file.name, format_name, file.is_pipe, "--format", READ_FORMATS),
                    rate_in_name(file.name), rate_origin="name",
                    from_recorder=bool(rate_in_name(file.name)))
    if file.size:
        layout.extents = [(file.start, file.size)]
        file.head.clear()
    return layout


def open_recording(files: Files, name: str, format_name: Optional[str], one_channel: bool,
                   verify: bool) -> tuple[Input, Layout, bool]:
    """The last result is whether the samples lie in the layout's extents, and not in a pipe."""
    if found := sigmf.find(name):
        if format_name == "wav":
            raise CommandError(f"{found} is SigMF, not WAV; leave out --format")
        reading = sigmf.Reading(DATATYPES.get(format_name or ""), one_channel, verify)
        return *sigmf.open_recording(files, found, reading), True
    if verify:
        raise CommandError(f"{name} is no SigMF recording, and has no hash; leave out --verify")
    file = files.input(name)
    layout = _plain_layout(file, format_name)
    return file, layout, bool(layout.extents)
