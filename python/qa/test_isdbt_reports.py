# SPDX-License-Identifier: GPL-3.0-or-later
"""The ISDB-T receiver's earthquake warning, error rates and echoes."""

import math

import numpy as np
import pmt
import pytest
from gnuradio import blocks, codedmod, gr
from gnuradio.codedmod.echo_plot import impulse_response

from helpers import command, load_json, noise, numbered_packets, run_blocks, run_graph
from isdbt_signals import BANDWIDTH, RATE, receive
from television_streams import NULL, QUICK

CENTRE_AC = {1: [35, 79], 3: [7, 89, 206, 209, 226, 244, 377, 407]}
PARITY = sum(1 << power for power in (82, 77, 76, 71, 67, 66, 56, 52, 48, 40, 36, 34, 24, 22, 18,
                                      10, 4, 0))
AREAS = "0" + "110".ljust(55, "1") + "0"
EPICENTRE = f"111{300:09b}00{381:010b}1{1429:011b}{24:010b}" + "1" * 11
WARNING = dict(kind=1, update=2, time=123456, areas=[2, 55], id=300, cancelled=False,
               latitude_degrees=38.1, longitude_degrees=-142.9, depth_km=24)


def with_remainder(bits, generator):
    degree = generator.bit_length() - 1
    rest = int(bits, 2) << degree
    while rest >> degree:
        rest ^= generator << rest.bit_length() - 1 - degree
    return f"{bits}{rest:0{degree}b}"


def ac_word(page, flag="00", crc=0x633):
    checked = with_remainder(f"001{123456:031b}{page}", crc)
    return f"0{0x35EE:016b}" + with_remainder(f"{flag}10{checked}", PARITY)


def signal_with(words, mode=1):
    """The centre segment's AC carriers send a word in each frame, and then the last again."""
    settings = codedmod.isdbt_settings(**QUICK | dict(mode=mode))
    carriers = run_blocks(NULL * settings.slots * len(words), codedmod.isdbt_encoder(settings),
                          codedmod.isdbt_framer(settings)).reshape(-1, 204, settings.carriers)
    places = (648 << mode - 1) + np.array(CENTRE_AC[mode])
    for number, frame in enumerate(carriers):
        word = words[min(number, len(words) - 1)]
        signs = np.cumprod([1 - 2 * int(bit) for bit in word])
        frame[:, places] = np.outer(signs, frame[0, places])
    return run_blocks(carriers.ravel(), codedmod.ofdm_modulator(
        settings.fft_size, settings.carriers, settings.prefix_samples, empty_dc=False))


@pytest.mark.parametrize("mode, oneseg", [(1, False), (3, True)])
def test_an_earthquake_warning_is_read_through_errors(mode, oneseg):
    word = ac_word(EPICENTRE)
    damaged = word[:17] + "".join("10"[int(bit)] for bit in word[17:25]) + word[25:]
    status = receive(signal_with([ac_word(AREAS), ac_word(AREAS), damaged], mode), dict(cn_db=12),
                     oneseg=oneseg)[1]
    assert status["earthquake"] and status["earthquake_warning"].pop("frames") >= 3
    assert status["earthquake_warning"] == WARNING


def test_the_command_tells_of_a_warning_that_has_ended():
    signal_with([ac_word(EPICENTRE), ac_word(EPICENTRE), ac_word(AREAS, "11")]).tofile("air.cf32")
    said = command("rx isdbt air.cf32 out.ts --stats rx.json").stderr
    assert "EARTHQUAKE WARNING of kind 1: latitude 38.1, longitude -142.9, depth 24 km" in said
    assert not load_json("rx.json")["earthquake"]


@pytest.mark.parametrize("word", ["0" * 204, "0" + "1" * 203, ac_word(AREAS, crc=0x409)],
                         ids=["unmodulated", "empty", "wrong CRC"])
def test_other_words_on_ac_are_no_warning(word):
    status = receive(signal_with([word]))[1]
    assert status["tmcc_good"] and not status["earthquake"] and not status["earthquake_warning"]


@pytest.mark.parametrize("rate", ["1/2", "2/3", "3/4", "5/6", "7/8"])
def test_the_error_rate_before_viterbi_is_that_of_qpsk_at_the_mer(rate):
    transmitter = codedmod.isdbt_tx(**QUICK | dict(layers=f"1,qpsk,1/2,0 12,qpsk,{rate},4"))
    signal = run_blocks(b"".join(numbered_packets(300)), transmitter)
    status = receive(signal, dict(cn_db=9.5))[1]
    for layer in range(2):
        expected = math.erfc(math.sqrt(10 ** (status["mer_db"][layer] / 10) / 2)) / 2
        assert status["ber_before_viterbi"][layer] == pytest.approx(expected, rel=0.3)
        assert status["ber_after_viterbi"][layer] < expected / 10
    assert math.isnan(status["ber_before_viterbi"][2])
    clean = receive(signal)[1]
    assert clean["ber_before_viterbi"][:2] == clean["ber_after_viterbi"][:2] == [0, 0]


def test_the_error_rate_after_viterbi_counts_failed_packets():
    signal = run_blocks(b"".join(numbered_packets(300)), codedmod.isdbt_tx(
        **QUICK | dict(layers="1,qpsk,1/2,0 12,64qam,7/8,0")))
    status = receive(signal + 0.06 * noise(len(signal)))[1]
    assert status["ber_after_viterbi"][:2] == [0, 8 / 1632]


@pytest.mark.parametrize("mode, oneseg, centre", [(1, False, "qpsk"), (2, True, "qpsk"),
                                                  (1, False, "dqpsk")])
def test_the_impulse_response_shows_each_echo(mode, oneseg, centre):
    echoes = [(-12, -10), (20, -5)]
    signal = run_blocks(NULL, codedmod.isdbt_tx(mode=mode,
                                                layers=f"1,{centre},1/2,0 12,qpsk,1/2,0"))
    receiver = codedmod.isdbt_rx(oneseg=oneseg)
    store, graph = blocks.message_debug(), gr.top_block()
    signal.tofile("air.cf32")
    graph.connect(blocks.file_source(8, "air.cf32"),
                  codedmod.channel(RATE, cn_db=30, bandwidth_hz=BANDWIDTH, echoes=echoes), receiver,
                  blocks.null_sink(1))
    graph.msg_connect(receiver, "channel", store, "store")
    run_graph(graph)
    response = np.array(pmt.c32vector_elements(pmt.cdr(store.get_message(0))))
    delays, powers = impulse_response(response, receiver.status()["carrier_spacing_hz"], 1 / 8)
    peaks = (powers > -25) & (powers > np.roll(powers, 1)) & (powers > np.roll(powers, -1))
    np.testing.assert_allclose(np.c_[delays[peaks], powers[peaks]],
                               [echoes[0], (0, 0), echoes[1]], atol=0.7)


def test_the_mer_ignores_what_follows_the_signal_but_not_a_lasting_fall():
    signal = run_blocks(NULL * 1000, codedmod.isdbt_tx(**QUICK))
    hiss = 0.01 * noise(len(signal))

    def mer_db(*parts):
        return np.array(receive(np.concatenate(parts))[1]["mer_db"][:2])

    alone = mer_db(signal + hiss)
    for after in 0 * hiss[:400_000], hiss[:400_000], hiss[:600_000]:  # a frame is 470,016
        assert np.allclose(mer_db((signal + hiss)[:-70_000], after), alone, atol=0.5)
    hiss[-1_200_000:] *= 3
    assert np.all(mer_db(signal + hiss) < alone - 6)
