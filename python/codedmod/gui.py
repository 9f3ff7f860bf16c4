# SPDX-License-Identifier: GPL-3.0-or-later
"""A receiver's spectrum, constellation, echoes and status in one Qt widget."""

import html
import math
from fractions import Fraction
from typing import Any, Callable, Optional, cast

import numpy as np
import pmt
from gnuradio import analog, gr, qtgui
from gnuradio.fft import window
from PyQt5 import QtCore, QtWidgets, sip

from . import _blocks as blocks
from .help_texts import describe
from .hierarchy import hierarchy, stream_of

# In this order, those that a receiver has.
LABELS = {
    "lock": "Lock", "profile": "Profile", "mode": "Mode", "guard": "Guard",
    "alarm": "Emergency alarm", "earthquake": "Earthquake warning", "cn_db": "C/N (dB)",
    "mer_db": "MER (dB)",
    "frequency_offset_hz": "Carrier offset (Hz)", "clock_offset_ppm": "Clock offset (ppm)",
    "inverted": "Inverted", "blocks_good": "Good blocks", "blocks_corrected": "Corrected blocks",
    "blocks_failed": "Failed blocks", "packets_good": "Good packets",
    "packets_corrected": "Corrected packets", "packets_failed": "Failed packets",
    "bytes_good": "Bytes received", "bytes_lost": "Bytes lost",
    "level_dbfs": "Level (dBFS)", "clipped_share": "Clipped share",
    "raw_error_rate": "Raw error rate", "bit_error_rate": "Bit error rate",
    "block_error_rate": "Block error rate",
}
# Of ISDB-T, in a column for each layer.
LAYER_SETTINGS = ("Segments", "Modulation", "Code rate", "Interleaving")
LAYER_LABELS = {
    "mer_db": "MER (dB)", "ber_before_viterbi": "BER before Viterbi",
    "ber_after_viterbi": "BER after Viterbi", "packets_good": "Good packets",
    "packets_corrected": "Corrected packets", "packets_failed": "Failed packets",
}
SHARES = ("clipped_share", "raw_error_rate", "bit_error_rate", "block_error_rate",
          "ber_before_viterbi", "ber_after_viterbi")
# GNU Radio's average starts at 0 dB, so a short recording would end far above its true spectrum.
REFRESHES_BEFORE_AVERAGING = 2
SILENCE_DB = -300  # far below any radio's noise


def _shown(value: Any, is_share: bool) -> str:
    if is_share:
        return "-" if math.isnan(value) else f"{round(value, 12):.2g}"  # a mean only nears 0
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return html.escape(value)
    return f"{round(value, 1) or 0:,.1f}" if isinstance(value, float) else f"{value:,}"


def _table(rows: list[list[str]]) -> str:
    cells = ("".join([f"<td>{label}</td>", *(f"<td align=right>{value}</td>" for value in values)])
             for label, *values in rows)
    return f"<table width=100% cellspacing=3><tr>{'</tr><tr>'.join(cells)}</tr></table>"


def _layer_rows(status: dict[str, Any]) -> list[list[str]]:
    """A layer that is not received, and so has no MER, shows only its settings."""
    layers = [html.escape(layer).upper().split(",") for layer in status["layers"].split()]
    received = [bool(mer_db) for mer_db in status.get("mer_db", [1] * 3)[:len(layers)]]
    return [["<b>Layer</b>", *(f"<b>{name}</b>" for name in "ABC"[:len(layers)])],
            *(list(row) for row in zip(LAYER_SETTINGS, *layers)),
            *([label, *(_shown(value, key in SHARES) if known else "-"
                        for value, known in zip(status[key], received))]
              for key, label in LAYER_LABELS.items() if key in status)]


def _without_ldpc_corrections(status: dict[str, Any]) -> dict[str, Any]:
    """What LDPC corrects shows in the raw error rate; the count has only its BCH code's share."""
    if "ldpc" not in status.get("profile", "") or "blocks_corrected" not in status:
        return status
    merged = dict(status)
    merged["blocks_good"] += merged.pop("blocks_corrected")
    return merged


def _status_text(status: dict[str, Any]) -> str:
    status = _without_ldpc_corrections(status)
    rows = [[label, _shown(status[key], key in SHARES)] for key, label in LABELS.items()
            if key in status and not isinstance(status[key], list)]
    return (_table(rows) if rows else "") + (
        _table(_layer_rows(status)) if status.get("layers") else "")


class _Mailbox(gr.basic_block):
    """Keeps the newest figures and channel response, for Qt's thread to fetch."""

    def __init__(self) -> None:
        super().__init__("mailbox", None, None)
        self.newest = pmt.make_dict()
        self.message_port_register_in(pmt.intern("in"))
        self.set_msg_handler(pmt.intern("in"), self._keep)
        self.response: Any = None
        self.message_port_register_in(pmt.intern("channel"))
        self.set_msg_handler(pmt.intern("channel"), self._keep_response)

    def _keep_response(self, message: Any) -> None:
        if pmt.is_pair(message) and pmt.is_c32vector(pmt.cdr(message)):
            self.response = pmt.cdr(message)

    def _keep(self, message: Any) -> None:
        if pmt.is_dict(message):
            self.newest = pmt.dict_update(self.newest, message)


class receiver_view(hierarchy):
    """A receiver's plots and status. help() has the text of its definition in grc/."""

    def __init__(self, sample_rate: float = 8e6, frequency_hz: float = 0) -> None:
        super().__init__("receiver_view", stream_of(gr.sizeof_gr_complex), stream_of(1, 0))
        self._spectrum = qtgui.freq_sink_c(1024, window.WIN_BLACKMAN_hARRIS, frequency_hz,
                                           sample_rate, "Spectrum", 1, None)
        self._refreshes = 0  # of the status, since samples began
        self._spectrum.set_y_axis(-120, -20)
        points = qtgui.const_sink_c(1024, "Equalised points", 0, None)
        points.set_x_axis(-1.7, 1.7)
        points.set_y_axis(-1.7, 1.7)
        self._mailbox = mailbox = _Mailbox()
        self._read_status: Callable[[], dict[str, Any]] = lambda: blocks.status_of(mailbox.newest)
        # A clean recording ends in zeros, which would leave the last spectrum empty.
        self.connect(self, analog.pwr_squelch_cc(SILENCE_DB, alpha=0.5, gate=True), self._spectrum)
        for port, sink in (("points", points), ("status", self._mailbox)):
            self.message_input(port, sink, "in")
        self.message_input("channel", self._mailbox)
        self._echoes: Optional[Any] = None
        self._needed = QtCore.QSize()

        self.widget = QtWidgets.QWidget()
        self.widget.setSizePolicy(QtWidgets.QSizePolicy.Expanding, QtWidgets.QSizePolicy.Expanding)
        self._row = row = QtWidgets.QHBoxLayout(self.widget)
        for sink, stretch in ((self._spectrum, 4), (points, 3)):
            sink.disable_legend()
            sink.enable_grid(True)
            plot: Any = sip.wrapinstance(sink.qwidget(), cast(Any, QtWidgets.QWidget))
            row.addWidget(plot, stretch)
        self._label = QtWidgets.QLabel("Waiting for samples")
        self._label.setMinimumSize(310, 420)
        row.addWidget(self._label)
        self._timer = QtCore.QTimer(self.widget)
        self._timer.timeout.connect(self._show_status)
        self._timer.start(200)

    def _show_status(self) -> None:
        status = self._read_status()
        self._refreshes += bool(status.get("samples"))
        if self._refreshes == REFRESHES_BEFORE_AVERAGING:
            self._spectrum.set_fft_average(0.2)
        if text := _status_text(status):
            self._label.setText(text)
        if self._mailbox.response is not None and status.get("carrier_spacing_hz"):
            self._show_echoes(status)
        self._make_room()

    def _make_room(self) -> None:
        """GRC puts the view in a scroll area, which would hide the status. So the window grows.

        It does so once for each size that is needed, and the user may then shrink it again.
        """
        frame: Any = self.widget.window()
        area = frame.findChild(QtWidgets.QScrollArea)
        if not area or (needed := area.widget().minimumSizeHint()) == self._needed:
            return
        self._needed = needed
        missing = (needed - area.maximumViewportSize()).expandedTo(QtCore.QSize(0, 0))
        frame.resize((frame.size() + missing).boundedTo(frame.screen().availableSize()))

    def _show_echoes(self, status: dict[str, Any]) -> None:
        if not self._echoes:
            from .echo_plot import EchoPlot  # slow to import
            self._echoes = EchoPlot()
            self._row.insertWidget(2, self._echoes.widget, 3)
        response, self._mailbox.response = self._mailbox.response, None
        self._echoes.show(np.array(pmt.c32vector_elements(response), np.complex64),
                          status["carrier_spacing_hz"], float(Fraction(status["guard"])))

    def poll(self, read_status: Callable[[], dict[str, Any]]) -> None:
        """Asks for the status in place of messages, whose last may be lost when the input ends."""
        self._read_status = read_status

    def set_frequency_range(self, frequency_hz: float, sample_rate: float) -> None:
        self._spectrum.set_frequency_range(frequency_hz, sample_rate)


describe(globals())
