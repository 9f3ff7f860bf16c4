# SPDX-License-Identifier: GPL-3.0-or-later
"""What the Receiver View shows, and that it is in sight."""

import os
import re
import subprocess
import sys

from gnuradio.codedmod.gui import _status_text

from helpers import TIMEOUT

# A window as GRC makes it, too low for the view.
SCROLLED_SCRIPT = """
from PyQt5 import Qt
from gnuradio import codedmod
application = Qt.QApplication([])
view, window, area = codedmod.gui.receiver_view(), Qt.QWidget(), Qt.QScrollArea()
Qt.QVBoxLayout(window).addWidget(area)
area.setWidgetResizable(True)
area.setWidget(view.widget)
window.resize(300, 200)
window.show()
for _ in range(2):
    print("hidden:", area.maximumViewportSize().height() < view.widget.minimumSizeHint().height())
    view._show_status()
    application.processEvents()
"""


def words_of(**status):
    return " ".join(re.sub("<.*?>", " ", _status_text(status)).split())


def test_only_reed_solomon_profiles_have_a_count_of_corrected_blocks():
    counts = dict(blocks_good=7, blocks_corrected=2, blocks_failed=1)
    assert words_of(profile="ldpc-8", **counts).endswith("Good blocks 9 Failed blocks 1")
    assert "Good blocks 7 Corrected blocks 2" in words_of(profile="classic", **counts)


def test_layers_have_names_and_only_those_that_exist_have_a_mer():
    words = words_of(layers="1,qpsk,2/3,4 12,64qam,3/4,2", mer_db=[20.0, 21.0, 0.0])
    assert words.startswith("Layer A B Segments") and words.endswith("MER (dB) 20.0 21.0")


def test_a_window_that_would_hide_the_view_grows():
    result = subprocess.run([sys.executable, "-c", SCROLLED_SCRIPT], capture_output=True, text=True,
                            env=os.environ | {"QT_QPA_PLATFORM": "offscreen"}, timeout=TIMEOUT)
    assert re.findall(r"hidden: (\w+)", result.stdout) == ["True", "False"], result
