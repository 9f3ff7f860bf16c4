# SPDX-License-Identifier: GPL-3.0-or-later
"""A receiver's spectrum, constellation and status in one Qt widget."""

import html
import math
from typing import Any, cast

import pmt
from gnuradio import gr, qtgui
from gnuradio.fft import window
from PyQt5 import QtCore, QtWidgets, sip

from . import _blocks as blocks
from .hierarchy import hierarchy, stream_of

# In this order, those that a receiver has.
LABELS = {
    "lock": "Lock", "profile": "Profile", "mode": "Mode", "guard": "Guard", "layers": "Layers",
    "alarm": "Emergency alarm", "cn_db": "C/N (dB)", "mer_db": "MER (dB)",
    "frequency_offset_hz": "Carrier offset (Hz)", "clock_offset_ppm": "Clock offset (ppm)",
    "inverted": "Inverted", "blocks_good": "Good blocks", "blocks_corrected": "Corrected blocks",
    "blocks_failed": "Failed blocks", "packets_good": "Good packets",
    "packets_corrected": "Corrected packets", "packets_failed": "Failed packets",
    "bytes_good": "Bytes received", "bytes_lost": "Bytes lost",
    "level_dbfs": "Level (dBFS)", "clipped_share": "Clipped share",
    "raw_error_rate": "Raw error rate", "bit_error_rate": "Bit error rate",
    "block_error_rate": "Block error rate",
}
SHARES = ("clipped_share", "raw_error_rate", "bit_error_rate", "block_error_rate")


def _shown(value: Any, is_share: bool) -> str:
    if isinstance(value, list):
        return " / ".join(_shown(item, is_share) for item in value)
    if is_share:
        return "-" if math.isnan(value) else f"{value:.2g}"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return html.escape(value).replace(" ", "<br>")
    return f"{value:,.1f}" if isinstance(value, float) else f"{value:,}"


class _Mailbox(gr.basic_block):
    """Keeps the newest of each figure, for Qt's thread to fetch."""

    def __init__(self) -> None:
        super().__init__("mailbox", None, None)
        self.newest = pmt.make_dict()
        self.message_port_register_in(pmt.intern("in"))
        self.set_msg_handler(pmt.intern("in"), self._keep)

    def _keep(self, message: Any) -> None:
        if pmt.is_dict(message):
            self.newest = pmt.dict_update(self.newest, message)


class receiver_view(hierarchy):
    """Takes a receiver's input samples, and its messages "status" and "points"."""

    def __init__(self, sample_rate: float = 8e6, frequency_hz: float = 0) -> None:
        super().__init__("receiver_view", stream_of(gr.sizeof_gr_complex), stream_of(1, 0))
        self._spectrum = qtgui.freq_sink_c(1024, window.WIN_BLACKMAN_hARRIS, frequency_hz,
                                           sample_rate, "Spectrum", 1, None)
        self._spectrum.set_fft_average(0.2)
        self._spectrum.set_y_axis(-120, -20)
        points = qtgui.const_sink_c(1024, "Equalised points", 0, None)
        points.set_x_axis(-1.7, 1.7)
        points.set_y_axis(-1.7, 1.7)
        self._mailbox = _Mailbox()
        self.connect(self, self._spectrum)
        for port, sink in (("points", points), ("status", self._mailbox)):
            self.message_input(port, sink, "in")

        self.widget = QtWidgets.QWidget()
        self.widget.setSizePolicy(QtWidgets.QSizePolicy.Expanding, QtWidgets.QSizePolicy.Expanding)
        row = QtWidgets.QHBoxLayout(self.widget)
        for sink, stretch in ((self._spectrum, 4), (points, 3)):
            sink.disable_legend()
            sink.enable_grid(True)
            plot: Any = sip.wrapinstance(sink.qwidget(), cast(Any, QtWidgets.QWidget))
            row.addWidget(plot, stretch)
        self._label = QtWidgets.QLabel("Waiting for samples")
        self._label.setMinimumSize(290, 420)
        row.addWidget(self._label)
        self._timer = QtCore.QTimer(self.widget)
        self._timer.timeout.connect(self._show_status)
        self._timer.start(200)

    def _show_status(self) -> None:
        status = blocks.status_of(self._mailbox.newest)
        rows = "".join(f"<tr><td>{label}</td>"
                       f"<td align=right>{_shown(status[key], key in SHARES)}</td></tr>"
                       for key, label in LABELS.items() if key in status)
        if rows:
            self._label.setText(f"<table width=100% cellspacing=4>{rows}</table>")

    def set_frequency_range(self, frequency_hz: float, sample_rate: float) -> None:
        self._spectrum.set_frequency_range(frequency_hz, sample_rate)
