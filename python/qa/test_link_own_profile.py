# SPDX-License-Identifier: GPL-3.0-or-later
"""A code of one's own in the link."""

import csv
import math
from pathlib import Path

import numpy as np
import pytest
import yaml
from gnuradio import codedmod, gr
from gnuradio import blocks as stock

from helpers import ROOT, command, load_fixture, random_bytes, run_blocks, run_graph

OWN = "8psk: rs(120,60) rs(120,100) uncoded"
FLAGS = "--constellation 8psk --levels 'rs(120,60) rs(120,100) uncoded'"


def test_a_file_goes_through_tx_channel_and_rx_and_a_wrong_code_is_named():
    Path("data").write_bytes(random_bytes(60_000))
    command(f"tx link data sent.cf32 {FLAGS}")
    command("channel sent.cf32 heard.cf32 --cn 18 --cfo 20k --ppm 30")
    assert OWN in command(f"rx link heard.cf32 copy {FLAGS}").stderr
    assert Path("copy").read_bytes() == Path("data").read_bytes()
    for flags, cause in ((FLAGS.replace("60", "62"), "another code"), ("", "transmitter's own")):
        assert cause in command(f"rx link heard.cf32 - {flags}", 1).stderr


def test_ber_gives_the_curve_that_theory_does():
    command("ber link --codec --constellation qpsk-gray --levels 'uncoded(800) uncoded(800)' "
            "--cn 4:8:4 --workers 1 -o curve.csv")
    lines = [line for line in Path("curve.csv").read_text().splitlines() if line[0] != "#"]
    rows = list(csv.DictReader(lines))
    assert len(rows) == 2
    for row in rows:
        expected = math.erfc(math.sqrt(10 ** (float(row["cn_db"]) / 10) / 2)) / 2
        assert int(row["bit_errors"]) / int(row["bits"]) == pytest.approx(expected, rel=0.1)


@pytest.mark.parametrize("profile, more", [
    ("bpsk: rs(15,7)", {}),  # many words in a block
    ("qpsk: rs(255,191) rs(255,223)", dict(interleave_ms=20)),  # filler ends each frame
    ("256qam-gray: " + 8 * "ldpc(9600,7680) ", dict(boost=True)),
    ("16qam: rs(120,80) rs(120,100) uncoded uncoded", dict(boost=True, interleave_ms=20))])
def test_blocks_of_any_length_arrive(profile, more):
    data = random_bytes(codedmod.link_settings(profile).frame_bytes + 1000)
    assert run_blocks(data, codedmod.link_tx(profile, **more),
                      codedmod.link_rx(profile=profile)) == data


def test_the_stages_carry_it_beside_a_built_in_profile_from_two_antennas():
    own, data = "qpsk: rs(255,191) rs(255,223)", [random_bytes(9_000, seed) for seed in (1, 2)]
    packer = codedmod.link_packer(codedmod.link_settings(own, antennas=2, second_profile="ldpc-4"))
    framer, air, graph = codedmod.link_framer(2), stock.add_cc(), gr.top_block()
    deframer, decoder = codedmod.link_deframer(profile=own), codedmod.link_decoder()
    unpacker, sinks = codedmod.link_unpacker(), [stock.vector_sink_b() for _ in data]
    for port in (0, 1):
        graph.connect(stock.vector_source_b(list(data[port])), (packer, port))
        graph.connect((framer, port), codedmod.ofdm_modulator(), (air, port))
        graph.connect((deframer, port), (decoder, port))
        graph.connect((unpacker, port), sinks[port])
    graph.connect(packer, codedmod.link_encoder(), framer)
    graph.connect(air, codedmod.link_synchronizer(), deframer)
    graph.connect(decoder, unpacker)
    run_graph(graph)
    assert [bytes(sink.data()) for sink in sinks] == data


def test_version_5_is_pinned_for_every_spelling_of_its_code_and_no_other():
    signal = np.append(load_fixture("link_v5_own_profile"), np.zeros(2000))
    assert run_blocks(signal, codedmod.link_rx(
        profile=" 8psk :1*rs(120, 60)  rs(120,100) uncoded")) == random_bytes(1000)
    receiver = codedmod.link_rx(profile="8psk: rs(120,100) rs(120,60) uncoded")
    assert not run_blocks(signal, receiver)
    assert receiver.status()["frames_other_code"] == 1


@pytest.mark.parametrize("flags, words", [
    ("--levels uncoded", "go together"),
    ("--constellation bpsk --levels sr(9,5)", "expected one of"),
    ("--constellation bpsk --levels 9*rs(255,223)", "up to 17280 points"),
    ("--constellation 8psk --levels rs(9,5)", "8psk has 3")])
def test_a_bad_code_is_refused(refusal, flags, words):
    Path("data").write_bytes(b"data")
    assert words in refusal(f"tx link data signal.cf32 {flags}")


def test_a_signal_has_one_own_profile():
    with pytest.raises(ValueError, match="only one profile of its own"):
        codedmod.link_tx(OWN, second_profile="bpsk: rs(15,7)")


def test_grc_offers_every_built_in_profile():
    lists = [each["options"] for name in ("tx", "packer") for each in yaml.safe_load(
        (ROOT / f"grc/codedmod_link_{name}.block.yml").read_text())["parameters"]
        if each["id"].endswith("profile")]
    assert [set(names) - {""} for names in lists] == 4 * [set(codedmod.link_profiles())]
