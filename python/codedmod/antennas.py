# SPDX-License-Identifier: GPL-3.0-or-later
"""A simulated channel between several antennas."""

from typing import Any

from gnuradio import gr

from .channel_model import channel
from .errors import ParameterError
from .hierarchy import stream_of
from .radio_faults import OFF, fault

PATH_SETTINGS = ("echoes", "fading", "doppler_hz", "delay_samples")
MODULATOR_FAULTS = ("tx_image_db", "leak_db")  # each transmit antenna has its own


class antenna_channel(gr.hier_block2):
    """A channel for each pair of antennas. help() has the text of its definition in grc/."""

    def __init__(self, sample_rate: float = 8e6, tx_antennas: int = 2, rx_antennas: int = 1,
                 seed: int = 1, **settings: Any) -> None:
        if not (1 <= tx_antennas <= 4 and 1 <= rx_antennas <= 4):
            raise ParameterError("tx_antennas", "tx_antennas and rx_antennas must be 1 to 4")
        super().__init__("antenna_channel", stream_of(gr.sizeof_gr_complex, tx_antennas),
                         stream_of(gr.sizeof_gr_complex, rx_antennas))
        paths = {key: settings.pop(key) for key in PATH_SETTINGS
                 if key in settings and tx_antennas > 1}
        if tx_antennas > 1:
            given = {"radios": "ideal"} | settings
            paths |= {name: fault(given, name, OFF) for name in MODULATOR_FAULTS}
            paths["signal_power"] = settings.get("signal_power")
            settings |= dict.fromkeys(MODULATOR_FAULTS, OFF)
        radios_seed = settings.setdefault("radios_seed", seed or 1)
        seeds = ((seed + 7919 * number) % 2 ** 64 for number in range(20))
        self._radios = [channel(sample_rate, seed=next(seeds), **settings)
                        for _ in range(rx_antennas)]
        for output, radio in enumerate(self._radios):
            self.connect(radio, (self, output))
            if tx_antennas == 1:
                self.connect(self, radio)
                continue
            from gnuradio.blocks import add_cc  # slow to import
            adder = add_cc()
            self.connect(adder, radio)
            for number in range(tx_antennas):
                path = channel(sample_rate, seed=next(seeds),
                               radios_seed=(radios_seed + number) % 2 ** 64 or 1, **paths)
                self.connect((self, number), path, (adder, number))

    def set_cn_db(self, cn_db: float) -> None:
        for radio in self._radios:
            radio.set_cn_db(cn_db)

    def set_frequency_offset_hz(self, frequency_offset_hz: float) -> None:
        for radio in self._radios:
            radio.set_frequency_offset_hz(frequency_offset_hz)


def connect_all(graph: Any, *chain: Any) -> None:
    """Connects each output of a block to the same input of the next."""
    for earlier, later in zip(chain, chain[1:]):
        for port in range(max(earlier.output_signature().min_streams(), 1)):
            graph.connect((earlier, port), (later, port))
