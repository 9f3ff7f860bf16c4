# SPDX-License-Identifier: GPL-3.0-or-later
"""The window of rx --gui."""

import os
import sys
from typing import Any

from gnuradio import gr

from .console import CommandError


class Window:
    def __init__(self, title: str) -> None:
        # Qt would abort the program.
        if not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
            raise CommandError("--gui needs a display; leave it out")
        from PyQt5 import QtWidgets
        self._application = QtWidgets.QApplication([sys.argv[0]])
        self._title = title

    def watch(self, graph: gr.top_block, samples: Any, receiver: Any, rate: float,
              frequency_hz: float, others: list[Any], lead_in_samples: int) -> None:
        """It also shows the status of the `others`.

        A short recording is over before the spectrum is drawn a second time, so the first drawing
        must not be of the lead-in.
        """
        from gnuradio.blocks import skiphead

        from ..gui import receiver_view
        self._view = receiver_view(rate, frequency_hz)
        graph.connect(samples, skiphead(gr.sizeof_gr_complex, lead_in_samples), self._view)
        for port in ("points", "channel"):
            graph.msg_connect(receiver, port, self._view, port)
        self._view.poll(lambda: {key: value for block in (receiver, *others)
                                 for key, value in block.status().items()})
        self._view.widget.setWindowTitle(self._title)
        self._view.widget.resize(1400, 480)
        self._view.widget.show()

    def is_open(self) -> bool:
        """Also lets Qt draw."""
        self._application.processEvents()
        return bool(self._view.widget.isVisible())
