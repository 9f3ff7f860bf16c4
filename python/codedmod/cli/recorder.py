# SPDX-License-Identifier: GPL-3.0-or-later
"""rx --record: keeps the samples as SigMF while they are decoded."""

import contextlib
import datetime
import os
from typing import Any, Optional

from gnuradio import gr

from .. import _blocks as blocks
from . import sigmf
from .arguments import Options
from .console import CommandError, say
from .files import Files, failure
from .formats import extension
from .radios import Radio
from .sigmf_writer import describe, writer_for

SPARE_SAMPLES = 512


def _metadata(options: Options, radio: Optional[Radio], datatype: str, rate: float,
              channels: int) -> bytes:
    now = datetime.datetime.now(datetime.timezone.utc)
    capture: dict[str, Any] = {"datetime": now.strftime("%Y-%m-%dT%H:%M:%S.%fZ")}
    more: dict[str, Any] = {"num_channels": channels}
    offset_hz = options.offset
    if radio:
        capture["frequency"] = radio.block.centre_hz
        offset_hz += options.freq - radio.block.centre_hz
        more["hw"] = (f"{radio.name}, gain {radio.block.gain_db:g} dB"
                      + (f", antenna {options.antenna}" if options.antenna else ""))
    more["description"] = (f"Received by codedmod rx {options.system.name}."
                           + (f" Decode it with --offset {offset_hz:.0f}." if offset_hz else ""))
    return describe(datatype, rate, capture, **more)


class Recorder:
    """Stands in for a Sink of endpoints.py. Once it is open, no fault disturbs the decoding."""

    is_stdout = False

    def __init__(self, options: Options, files: Files, radio: Optional[Radio], rate: float,
                 channels: int) -> None:
        name = options.record + ("" if extension(options.record) in sigmf.EXTENSIONS
                                 else sigmf.META)
        self._datatype = "ci16_le" if radio else "cf32_le"  # no radio has more than 16 bits
        self._channels = channels
        self._container = writer_for(files, name,
                                     _metadata(options, radio, self._datatype, rate, channels))
        self._rate = rate
        self._stopped = False

    def open(self) -> Any:
        """A block with an input for each channel."""
        self.block = blocks.file_writer(self._container.data.descriptor, self._datatype,
                                        dispensable=True)
        try:
            self._container.begin()
        except CommandError as error:
            self._stop(error)
        self._start = self._container.data.size()  # of the samples
        if self._channels == 1:
            return self.block
        from gnuradio.blocks import interleave  # slow to import
        block = gr.hier_block2("recorder", gr.io_signature(self._channels, self._channels,
                                                           gr.sizeof_gr_complex),
                               gr.io_signature(0, 0, 0))
        interleaver = interleave(gr.sizeof_gr_complex)
        for channel in range(self._channels):
            block.connect((block, channel), (interleaver, channel))
        block.connect(interleaver, self.block)
        return block

    def _stop(self, error: CommandError) -> None:
        if not self._stopped:
            say(f"warning: the recording stops after {self.samples() / self._rate:.3g} s, and the "
                f"decoding goes on: {error}")
        self._stopped = True

    def samples(self) -> int:
        return self.block.items() // self._channels

    def failed(self) -> bool:
        return False

    def check(self) -> None:
        if number := self.block.error():
            self._stop(failure("write", self._container.data.name, number))

    def close(self) -> None:
        self.check()
        stride, data = blocks.sample_bytes(self._datatype) * self._channels, self._container.data
        samples = self.samples()
        if self._stopped:  # perhaps in mid-sample; and an archive needs room for its end
            samples = max(samples - SPARE_SAMPLES, 0)
            with contextlib.suppress(OSError):
                os.lseek(data.descriptor, self._start + samples * stride, os.SEEK_SET)
                data.cut()
        try:
            self._container.end(samples * stride)
        except CommandError as error:
            self._stop(error)
        except OSError as error:
            self._stop(failure("write", data.name, error.errno))
