# SPDX-License-Identifier: GPL-3.0-or-later
"""The blocks in bindings/. test_stubs.py holds the names here to those there."""

from __future__ import annotations

from typing import Any, Callable, ClassVar, Optional, Sequence, overload

from gnuradio import gr

ISDBT_SAMPLE_RATE: float
version: str


def _connect_messages(arg0: Any, arg1: Any, arg2: str, arg3: Any, arg4: str) -> None: ...


class antenna_switch(gr.block):
    """A simulated RF switch, which follows the antenna tags."""

    def __init__(self, antennas: int = 2, dead_samples: int = 0) -> None: ...


class bit_converter(gr.block):
    """The pre-demapper's words to soft bits."""

    def __init__(self, cell_bits: int, word_bits: int = 16, three_bit: bool = False) -> None: ...


class burst_modulator(gr.block):
    """Adds the heads and shapes the pulses."""

    def __init__(self, sps: int = 2, antennas: int = 1) -> None: ...


class burst_packer(gr.block):
    """Cuts a stream into numbered packets."""

    def __init__(self, packet_bytes: int = 1000, transport_stream: bool = False,
                 live: bool = False, bit_rate: float = 0,
                 stream_seed: Optional[int] = None) -> None: ...

    def status(self) -> dict[str, Any]:
        """This stage's figures, as a dict."""


class burst_pdu_packer(gr.block):
    """Makes a packet of each PDU."""

    def __init__(self, live: bool = False, max_packet_bytes: int = 65535) -> None: ...

    def status(self) -> dict[str, Any]:
        """This stage's figures, as a dict."""


class burst_resampler(gr.block):
    """Resamples each burst on its own, and tags it anew."""

    def __init__(self, input_rate: float, output_rate: float, passband: float = 0.9) -> None: ...


class burst_synchronizer(gr.block):
    """Finds bursts in samples at two a symbol."""

    def __init__(self, symbol_rate: float = 500000.0, antennas: int = 1) -> None: ...

    def status(self) -> dict[str, Any]:
        """This stage's figures, as a dict."""


class burst_unpacker(gr.block):
    """Checks payloads, and joins them into a stream."""

    def __init__(self) -> None: ...

    def status(self) -> dict[str, Any]:
        """This stage's figures, as a dict."""


def check_failures(flowgraph: gr.top_block) -> None:
    """Raises RuntimeError if one of our blocks has failed in this top_block's last run."""


class convolutional_encoder(gr.block):
    """Packed bytes to the bits of the K = 7 code."""

    def __init__(self, code_rate: str = "1/2") -> None: ...


class dc_remover(gr.block):
    """Removes DC before a shift in frequency."""

    def __init__(self) -> None: ...


def decode_samples(data: bytes, datatype: str, channels: int = 1, channel: int = 0) -> bytes:
    """One channel of stored samples, as the bytes of complex floats."""


class differential_coder(gr.block):
    """Differential coding along time, on each carrier."""

    def __init__(self, carriers: int, decode: bool = False) -> None: ...


class diversity_code:
    """A checked code book: by name, or a list of words."""

    @overload
    def __init__(self, code: str = "qpsk", antennas: int = 2) -> None: ...

    @overload
    def __init__(self, code: Sequence[Sequence[complex]]) -> None: ...

    @property
    def antennas(self) -> int: ...

    @property
    def bits(self) -> int: ...

    @property
    def hamming_distance(self) -> int: ...

    @property
    def product_distance(self) -> float: ...

    @property
    def words(self) -> list[list[complex]]: ...


class diversity_demodulator(gr.block):
    """Follows each path's gain, and decides."""

    def __init__(self, antennas: int = 1, code: Optional[diversity_code] = None) -> None: ...

    def status(self) -> dict[str, Any]:
        """This stage's figures, as a dict."""


class diversity_detector(gr.block):
    """Symbols and their gains to labels."""

    def __init__(self, code: diversity_code, rx_antennas: int = 1) -> None: ...


class diversity_encoder(gr.block):
    """Payloads to words and pilots, for each antenna."""

    def __init__(self, code: diversity_code, buffer_symbols: int = 1,
                 guard_symbols: int = 0) -> None: ...

    def set_code(self, code: diversity_code) -> None:
        """Applies from the next burst on."""

    def burst_symbols(self, packet_bytes: int) -> int:
        """The length of a burst, with its head."""

    def max_packet_bytes(self) -> int:
        """The most data that fits into a burst."""


class diversity_mapper(gr.block):
    """Labels to the symbols of their words."""

    def __init__(self, code: diversity_code) -> None: ...


class file_reader(gr.block):
    """Reads bytes or samples from a file or a pipe."""

    def __init__(self, descriptor: int, datatype: str, channels: int = 1,
                 extents: Sequence[tuple[int, int]] = ..., head: bytes = b"",
                 repeat: bool = False) -> None: ...

    def finish(self) -> None: ...

    def items(self) -> int: ...

    def stray_bytes(self) -> int: ...

    def error(self) -> int: ...


class file_writer(gr.block):
    """Writes bytes or samples to a file or a pipe."""

    def __init__(self, descriptor: int, datatype: str, truncate: bool = False,
                 dispensable: bool = False,
                 live_rate: float = 0) -> None: ...

    def items(self) -> int: ...

    def clipped(self) -> int: ...

    def ended(self) -> bool: ...

    def error(self) -> int: ...


class frequency_interleaver(gr.block):
    """Moves item i of each symbol to permutation[i], or back."""

    def __init__(self, permutation: Sequence[int], deinterleave: bool = False,
                 item_bytes: int = 8) -> None: ...


class front_end(gr.block):
    """Cancels tones, blanks pulses and undoes I/Q imbalance."""

    def __init__(self, sample_rate: float = 1000000.0, bandwidth_hz: float = 0.0) -> None: ...

    def status(self) -> dict[str, Any]:
        """This stage's figures, as a dict."""


class impairments(gr.block):
    """All of `channel` but its clock."""

    def __init__(self, settings: dict[str, Any], seed: int) -> None: ...

    def configure(self, settings: dict[str, Any]) -> None: ...


class isdbt_decoder(gr.block):
    """Soft bits to a transport stream."""

    def __init__(self, layer: str = "all") -> None: ...

    def status(self) -> dict[str, Any]:
        """This stage's figures, as a dict."""


class isdbt_deinterleaver(gr.block):
    """Cells and weights to soft bits."""

    def __init__(self, word_bits: int = 16, frequency_first: bool = False,
                 three_bit: bool = False) -> None: ...

    def status(self) -> dict[str, Any]:
        """This stage's figures, as a dict."""


class isdbt_encoder(gr.block):
    """Slots to frequency-interleaved cells."""

    def __init__(self, settings: isdbt_settings) -> None: ...


class isdbt_equalizer(gr.block):
    """Carriers to cells and weights."""

    def __init__(self) -> None: ...

    def status(self) -> dict[str, Any]:
        """This stage's figures, as a dict."""


def isdbt_find_iip(data: bytes) -> Optional[tuple[isdbt_settings, bool]]:
    """The settings and the alarm flag in a broadcast stream's information packet, or None."""


class isdbt_framer(gr.block):
    """Cells to carriers, with pilots and TMCC."""

    def __init__(self, settings: isdbt_settings, alarm: bool = False) -> None: ...

    def set_alarm(self, alarm: bool) -> None: ...


class isdbt_multiplexer(gr.block):
    """A transport stream to the slots of multiplex frames."""

    def __init__(self, settings: isdbt_settings, routes: dict[int, str] = ...,
                 sample_rate: float = ..., live: bool = False, heed_tables: bool = False,
                 alarm: bool = False) -> None: ...

    def set_alarm(self, alarm: bool) -> None: ...

    def status(self) -> dict[str, Any]:
        """This stage's figures, as a dict."""


class isdbt_receiver(gr.block):
    """All receiving stages in one thread."""

    def __init__(self, oneseg: bool = False, sample_rate: float = 0, layer: str = "all",
                 word_bits: int = 16, frequency_first: bool = False,
                 three_bit: bool = False) -> None: ...

    def status(self) -> dict[str, Any]:
        """This stage's figures, as a dict."""


class isdbt_selector(gr.block):
    """Lists the services, and gives one alone, or all with a PAT."""

    def __init__(self, program: int = 0, raw: bool = False, oneseg: bool = False) -> None: ...

    def status(self) -> dict[str, Any]:
        """This stage's figures, as a dict."""


class isdbt_settings:
    """Checked settings of an ISDB-T signal."""

    def __init__(self, mode: int = 3, guard: str = "1/8", partial: bool = True,
                 layers: Optional[str] = None) -> None: ...

    @property
    def mode(self) -> int: ...

    @property
    def guard(self) -> str: ...

    @property
    def partial(self) -> bool: ...

    @property
    def layers(self) -> str: ...

    @property
    def fft_size(self) -> int: ...

    @property
    def carriers(self) -> int: ...

    @property
    def prefix_samples(self) -> int: ...

    @property
    def slots(self) -> int: ...

    def bit_rates(self) -> list[float]:
        """Of each layer, in a 6 MHz channel."""

    def permutation(self) -> list[int]:
        """For frequency_interleaver."""

    def time_delays(self, deinterleave: bool = False) -> list[int]:
        """For time_interleaver."""


class isdbt_synchronizer(gr.block):
    """Samples to ISDB-T carriers."""

    def __init__(self, oneseg: bool = False, sample_rate: float = 0) -> None: ...

    def status(self) -> dict[str, Any]:
        """This stage's figures, as a dict."""


class isdbt_transmitter(gr.block):
    """Slots to samples, in one thread."""

    def __init__(self, settings: isdbt_settings, alarm: bool = False,
                 boost: bool = False) -> None: ...

    def set_alarm(self, alarm: bool) -> None: ...


class level_meter(gr.block):
    """Measures the level and the clipping of samples."""

    def __init__(self, channels: int = 1) -> None: ...

    def status(self) -> dict[str, Any]:
        """This stage's figures, as a dict."""


class link_decoder(gr.block):
    """Points and weights to payloads."""

    def __init__(self) -> None: ...


class link_deframer(gr.block):
    """The carriers of link frames to points and weights."""

    def __init__(self, antennas: int = 1, sample_rate: float = 8e6, profile: str = "") -> None: ...

    def status(self) -> dict[str, Any]:
        """This stage's figures, as a dict."""


class link_encoder(gr.block):
    """Payloads to interleaved points."""

    def __init__(self) -> None: ...


class link_framer(gr.block):
    """Points to the carriers of link frames."""

    def __init__(self, antennas: int = 1) -> None: ...


class link_packer(gr.block):
    """Cuts bytes into the payloads of link frames."""

    def __init__(self, settings: link_settings) -> None: ...

    def status(self) -> dict[str, Any]:
        """This stage's figures, as a dict."""


def link_permutation(profile: str = "classic") -> list[int]:
    """The link's frequency interleaving."""


def link_profiles() -> dict[str, dict[str, Any]]:
    """How each profile of the link is coded, by name."""


class link_receiver(gr.block):
    """All the link's receiving stages."""

    def __init__(self, sample_rate: float = 8e6, antennas: int = 1, profile: str = "") -> None: ...

    def status(self) -> dict[str, Any]:
        """This stage's figures, as a dict."""


class link_settings:
    """Checked settings of the link's transmitter."""

    def __init__(self, profile: str = "ldpc-8", transport_stream: bool = False,
                 user_bytes: bytes = b"", interleave_ms: float = 0, antennas: int = 1,
                 second_profile: str = "", second_sixths: int = 1,
                 second_transport_stream: bool = False,
                 live: bool = False, sample_rate: float = 8e6, pdus: bool = False,
                 second_pdus: bool = False, stream_seed: Optional[int] = None,
                 boost: bool = False) -> None: ...

    @property
    def streams(self) -> int: ...

    @property
    def frame_bytes(self) -> int:
        """What a frame carries of the first stream."""

    @property
    def frame_blocks(self) -> int:
        """The blocks that those bytes are cut into."""

    @property
    def byte_streams(self) -> int: ...


class link_synchronizer(gr.block):
    """Samples to the carriers of link frames."""

    def __init__(self, sample_rate: float = 8000000.0, antennas: int = 1) -> None: ...

    def status(self) -> dict[str, Any]:
        """This stage's figures, as a dict."""


class link_transmitter(gr.block):
    """All the link's sending stages."""

    def __init__(self, settings: link_settings) -> None: ...

    def status(self) -> dict[str, Any]:
        """This stage's figures, as a dict."""


class link_unpacker(gr.block):
    """Checks and joins the payloads of link frames."""

    def __init__(self) -> None: ...

    def status(self) -> dict[str, Any]:
        """This stage's figures, as a dict."""


class multilevel_decoder(gr.block):
    """Points, and optional weights, to bytes."""

    def __init__(self, constellation: str, levels: str, erasures: str = "retries",
                 erasure_threshold: float = 0.03) -> None: ...

    def block_points(self) -> int:
        """The points in one block of the code."""

    def block_bytes(self) -> int:
        """The bytes that one block carries."""


class multilevel_encoder(gr.block):
    """Bytes to coded points."""

    def __init__(self, constellation: str, levels: str) -> None: ...

    def block_points(self) -> int:
        """The points in one block of the code."""

    def block_bytes(self) -> int:
        """The bytes that one block carries."""


class null_padder(gr.block):
    """Pads a live transport stream that runs dry."""

    def __init__(self, run_packets: int = 128) -> None: ...

    def status(self) -> dict[str, Any]:
        """This stage's figures, as a dict."""


class ofdm_demodulator(gr.block):
    """OFDM samples, from a symbol's start on, to carriers."""

    def __init__(self, fft_size: int = 1024, carriers: int = 900, prefix_samples: int = 256,
                 empty_dc: bool = True, rms: float = 0.25) -> None: ...


class ofdm_modulator(gr.block):
    """Carriers to OFDM samples."""

    def __init__(self, fft_size: int = 1024, carriers: int = 900, prefix_samples: int = 256,
                 empty_dc: bool = True, taper_samples: int = 32, rms: float = 0.25,
                 clip_ratio: float = 0) -> None: ...


class packet_demodulator(gr.block):
    """The adaptive equaliser around the path decoder."""

    def __init__(self, paths: int = 0, refinement: int = 0, depth: int = 0) -> None: ...

    def status(self) -> dict[str, Any]:
        """This stage's figures, as a dict."""


class packet_encoder(gr.block):
    """Payloads to terminated runs of points."""

    def __init__(self, constellation: Optional[str] = None, coded: bool = True,
                 termination_points: int = 3, reed_solomon: bool = False) -> None: ...

    def set_code(self, constellation: Optional[str] = None, coded: bool = True,
                 termination_points: int = 3, reed_solomon: bool = False) -> None:
        """Applies from the next burst on."""

    def burst_symbols(self, packet_bytes: int) -> int:
        """The length of a burst, with its head."""

    def max_packet_bytes(self) -> int:
        """The most data that fits into a burst."""


class path_decoder(gr.block):
    """Runs of equalised points, with their echoes, to bytes."""

    def __init__(self, run_bytes: int = 100, constellation: Optional[str] = None,
                 coded: bool = True, termination_points: int = 3, taps: Sequence[complex] = ...,
                 paths: int = 0, refinement: int = 0, depth: int = 0,
                 isolated: bool = False) -> None: ...

    def set_taps(self, taps: Sequence[complex]) -> None: ...

    def taps(self) -> list[complex]: ...

    def run_points(self) -> int: ...


class path_encoder(gr.block):
    """Bytes to terminated runs of QAM points."""

    def __init__(self, run_bytes: int = 100, constellation: Optional[str] = None,
                 coded: bool = True, termination_points: int = 3) -> None: ...

    def run_points(self) -> int: ...


class pattern_sink(gr.block):
    """Counts the errors in the test pattern."""

    def __init__(self, transport_stream: bool = False) -> None: ...

    def ended(self) -> bool: ...

    def status(self) -> dict[str, Any]:
        """This stage's figures, as a dict."""


class pattern_source(gr.block):
    """Sends the test pattern, without end."""

    def __init__(self, block_bytes: int = 1000, transport_stream: bool = False) -> None: ...

    def finish(self) -> None: ...

    def items(self) -> int: ...


class predemapper(gr.block):
    """Cells to words of 6, 12 or 16 bits."""

    def __init__(self, cell_bits: Sequence[int], word_bits: int = 16) -> None: ...


class radio_feeder(gr.block):
    """Feeds a radio's sink, and waits for the radio to finish."""

    def __init__(self, sample_rate: float, channels: int = 1, transfer_samples: int = 1,
                 queue_samples: int = 0, max_items: int = 0,
                 radio_time: Optional[Callable[[], float]] = None) -> None: ...

    def ended(self) -> bool: ...

    def finish(self) -> None: ...

    def items(self) -> int: ...

    def silent(self) -> bool: ...

    def underruns(self) -> int: ...


class radio_tap(gr.block):
    """Counts a radio's samples, and ends its stream."""

    def __init__(self, channels: int = 1, max_items: int = 0, watches: bool = False) -> None: ...

    def finish(self) -> None: ...

    def items(self) -> int: ...

    def silent(self) -> bool: ...

    def time_tags(self) -> int: ...


class resampler(gr.block):
    """Changes the sample rate by any ratio."""

    def __init__(self, input_rate: float, output_rate: float, passband: float = 0.9) -> None: ...

    def set_clock_offset_ppm(self, clock_offset_ppm: float) -> None: ...


class rs_decoder(gr.block):
    """Corrects Reed-Solomon words, with optional erasures."""

    def __init__(self, length: int, data_length: int, symbol_bits: int = 8,
                 field_polynomial: int = 0, first_root: int = 0) -> None: ...


class rs_encoder(gr.block):
    """Appends Reed-Solomon checks."""

    def __init__(self, length: int, data_length: int, symbol_bits: int = 8,
                 field_polynomial: int = 0, first_root: int = 0) -> None: ...


def sample_bytes(datatype: str) -> int:
    """The size of a sample of a SigMF datatype."""


class scrambler(gr.block):
    """Scrambles or descrambles bytes."""

    def __init__(self, period_bytes: int) -> None: ...


def simd_name() -> str:
    """The instruction set that the kernels use."""


def status_of(message: Any) -> dict[str, Any]:
    """A status message as a dict."""


def stepped_constellation(points: int = 256, square: bool = False) -> Any:
    """A constellation object for GNU Radio's own blocks, of mean power 1."""


class stepped_converter(gr.block):
    """Square QAM to stepped, or back."""

    def __init__(self, points: int = 256, to_square: bool = False) -> None: ...


class stepped_decoder(gr.block):
    """Lee-coded words of points to bytes."""

    def __init__(self, points: int = 256, strength: int = 2, length: int = 255, modulus: int = 0,
                 side: str = "alternating", square: bool = False) -> None: ...

    def status(self) -> dict[str, Any]:
        """This stage's figures, as a dict."""


class stepped_demodulator(gr.block):
    """The adaptive equaliser and the Lee decoder."""

    def __init__(self) -> None: ...

    def status(self) -> dict[str, Any]:
        """This stage's figures, as a dict."""


class stepped_encoder(gr.block):
    """Payloads to points of stepped QAM."""

    def __init__(self, points: int = 256, strength: int = 2, length: int = 255, modulus: int = 0,
                 side: str = "alternating", square: bool = False) -> None: ...

    def set_code(self, points: int = 256, strength: int = 2, length: int = 255, modulus: int = 0,
                 side: str = "alternating", square: bool = False) -> None:
        """Applies from the next burst on."""

    def burst_symbols(self, packet_bytes: int) -> int:
        """The length of a burst, with its head."""

    def max_packet_bytes(self) -> int:
        """The most data that fits into a burst."""


class stepped_mapper(gr.block):
    """Bytes to Lee-coded words of points."""

    def __init__(self, points: int = 256, strength: int = 2, length: int = 255, modulus: int = 0,
                 side: str = "alternating", square: bool = False) -> None: ...


def survey_signal(samples: bytes) -> tuple[float, float]:
    """The mean power and the occupied share of the band, from the bytes of complex floats."""


class time_interleaver(gr.block):
    """Delays each place of a symbol by its own number of symbols."""

    def __init__(self, delays: Sequence[int], word_bits: int = 16) -> None: ...

    def memory_bytes(self) -> int:
        """The size of the stored words."""


def transport_spacing(data: bytes) -> int:
    """How far apart the transport packets are: 188, 192 or 204; 0 if there are none."""


class udp_reader(gr.block):
    """The datagrams that come to a UDP port, as tagged bytes."""

    def __init__(self, host: str, port: int) -> None: ...

    def dropped(self) -> int: ...

    def finish(self) -> None: ...

    def items(self) -> int: ...


class udp_writer(gr.block):
    """Sends a stream, or tagged datagrams, to a UDP port."""

    def __init__(self, host: str, port: int) -> None: ...

    def dropped(self) -> int: ...

    def ended(self) -> bool: ...

    def items(self) -> int: ...


class verdict:
    """The values of the decoders' tag "verdict"."""

    clean: ClassVar[verdict]
    corrected: ClassVar[verdict]
    doubtful: ClassVar[verdict]
    failed: ClassVar[verdict]
    name: str
    value: int

    def __init__(self, value: int) -> None: ...

    def __int__(self) -> int: ...


class viterbi_decoder(gr.block):
    """Soft bits of the K = 7 code to packed bytes."""

    def __init__(self, code_rate: str = "1/2") -> None: ...


def fec_convolutional_encoder(frame_bits: int = 2048, polynomials: Sequence[int] = (79, 109),
                              mode: int = 0, padded: bool = False) -> Any:
    """An object for gr-fec's encoder blocks."""


def fec_viterbi_decoder(frame_bits: int = 2048, polynomials: Sequence[int] = (79, 109),
                        mode: int = 0, padded: bool = False) -> Any:
    """An object for gr-fec's decoder blocks."""


def fec_rs_encoder(length: int = 255, data_length: int = 223, field_polynomial: int = 0,
                   first_root: int = 0) -> Any:
    """An object for gr-fec's encoder blocks."""


def fec_rs_decoder(length: int = 255, data_length: int = 223, field_polynomial: int = 0,
                   first_root: int = 0) -> Any:
    """An object for gr-fec's decoder blocks."""


def fec_ldpc_encoder(frame_bits: int = 2048, code_rate: float = 0.5) -> Any:
    """An object for gr-fec's encoder blocks."""


def fec_ldpc_decoder(frame_bits: int = 2048, code_rate: float = 0.5) -> Any:
    """An object for gr-fec's decoder blocks."""
