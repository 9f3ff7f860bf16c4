# SPDX-License-Identifier: GPL-3.0-or-later
"""The ISDB-T commands, and the blocks that it shares."""

import subprocess
from pathlib import Path

import numpy as np
import pytest
from gnuradio import blocks, codedmod, gr

from helpers import (assert_alike, command, load_json, noise, pipeline, random_bytes, refused,
                     run_blocks)
from isdbt_signals import packets_of, pids_of, receive
from television_streams import frames_of


def make_video(options):
    subprocess.run("ffmpeg -v error -f lavfi -i testsrc2=size=160x120:duration=0.6 -c:v libx264 "
                   f"-preset ultrafast {options} video.ts".split(), check=True)


def test_a_video_plays_after_the_round_trip():
    make_video("")
    assert pipeline("tx isdbt video.ts - --mode 2 --pid 0,0x1000=a --alarm --rate 10M",
                    "channel - - --rate 10M --cn 22 --ppm 30",
                    "rx isdbt - out.ts --rate 10M --stats rx.json") == [0, 0, 0]
    assert frames_of("out.ts") == frames_of("video.ts") and len(frames_of("out.ts")) == 15
    status = load_json("rx.json")
    assert (status["mode"], status["layers"]) == (2, "1,qpsk,2/3,8 12,64qam,3/4,4")
    assert status["alarm"] and status["mer_db"][1] == pytest.approx(22, abs=1)


def test_what_does_not_fit_or_is_no_stream_leaves_the_output_alone():
    make_video("-b:v 4M -minrate 4M -maxrate 4M -bufsize 1M -nal-hrd cbr")
    Path("kept.cf32").write_bytes(b"kept")
    Path("data").write_bytes(random_bytes(5000))
    refused("tx isdbt video.ts kept.cf32 --pid 0x100=A", "layer A (0.416 Mbit/s)")
    refused("tx isdbt video.ts kept.cf32 --pid 0x100=C", "must be A to B")
    refused("tx isdbt video.ts kept.cf32 --layer 12,qpsk,1/2,0", "13 segments")
    refused("tx isdbt data kept.cf32", "no MPEG transport stream")
    refused("tx isdbt - kept.cf32", "no MPEG transport stream", stdin=random_bytes(5000))
    assert Path("kept.cf32").read_bytes() == b"kept"


def test_the_demo_and_a_weak_layer():
    command("demo isdbt")
    make_video("")
    command("tx isdbt video.ts signal.cs8 --mode 1")
    command("channel signal.cs8 weak.cs8 --cn 12")
    assert "layer B" in command("rx isdbt weak.cs8 out.ts", 1).stderr
    packets = packets_of(Path("out.ts").read_bytes())
    assert set(pids_of(packets[packets[:, 1] < 0x80])) == {0x1FFF}


@pytest.mark.parametrize("word_bits, size", [(6, 1), (8, 4 / 3), (10, 5 / 3), (12, 2), (16, 8 / 3),
                                             (0, 16)])
def test_words_are_stored_at_their_width(word_bits, size):
    stream = bytes([0x47, 1, 0, 0x10, *range(184)])
    settings = codedmod.isdbt_settings(1, "1/32", False, "13,16qam,1/2,4")
    received, status = receive(run_blocks(stream, codedmod.isdbt_tx(settings)), word_bits=word_bits)
    assert stream in received
    assert status["deinterleaver_bytes"] == round(1248 * 190 * 6 / 8 * size)


def test_the_order_changes_nothing_and_coarser_soft_values_leave_more_errors():
    stream = b"".join(bytes([0x47, 1, 0, 0x10]) + random_bytes(184, seed) for seed in range(300))
    settings = codedmod.isdbt_settings(1, "1/32", False, "13,16qam,1/2,0")
    signal = run_blocks(stream, codedmod.isdbt_tx(settings), codedmod.channel(
        8e6, cn_db=9, signal_power=0.0625, echoes=[(2, -3)]))

    def packets_right(**options):
        received, _ = receive(signal, **options)
        return sum(stream[at:at + 188] in received for at in range(0, len(stream), 188))
    assert receive(signal, frequency_first=True)[0] == receive(signal)[0]
    assert packets_right() > 250 > packets_right(three_bit=True)


def test_the_stages_in_threads_give_what_the_whole_chains_give(monkeypatch):
    stream = b"".join(bytes([0x47, 1, 0, 0x10]) + random_bytes(184) for _ in range(300))
    settings = codedmod.isdbt_settings(1, "1/8", False, "13,qpsk,1/2,0")
    signal = run_blocks(stream, codedmod.isdbt_tx(settings, alarm=True))
    modulator = codedmod.ofdm_modulator(settings.fft_size, settings.carriers,
                                        settings.prefix_samples, empty_dc=False,
                                        taper_samples=32, rms=0.24)
    assert np.array_equal(signal, run_blocks(
        stream, codedmod.isdbt_multiplexer(settings), codedmod.isdbt_encoder(settings),
        codedmod.isdbt_framer(settings, True), modulator))

    signal = signal + 0.2 * noise(len(signal))
    whole = receive(signal)
    assert whole[1]["packets_corrected"][0] > 0
    monkeypatch.setenv("CODEDMOD_SIMD", "c")
    assert_alike(receive(signal), whole)


@pytest.mark.parametrize("word_bits", [6, 8, 10, 12, 16])
def test_the_compact_blocks_work_outside_isdbt(word_bits):
    data, permutation = random_bytes(3000), np.random.default_rng(1).permutation(100)
    bits = np.frombuffer(run_blocks(data, codedmod.convolutional_encoder("3/4")), np.uint8)
    levels = (1 - 2.0 * bits.reshape(-1, 4)[:, :2]) * (3 - 2 * bits.reshape(-1, 4)[:, 2:])
    cells = np.r_[levels @ [1, 1j] / 10 ** 0.5, np.zeros(800)] + 0.1 * noise(8800)
    delays = np.arange(100) % 9
    received = run_blocks(
        cells,
        codedmod.time_interleaver(delays, 64), codedmod.frequency_interleaver(permutation),
        codedmod.predemapper([4], word_bits),
        codedmod.frequency_interleaver(permutation, True, gr.sizeof_short),
        codedmod.time_interleaver(8 - delays, word_bits), blocks.skiphead(gr.sizeof_short, 800),
        codedmod.bit_converter(4, word_bits), codedmod.viterbi_decoder("3/4"))
    assert received == data


def test_many_viterbi_decoders_run_at_once():
    chain = []
    for rate in 4 * ["1/2", "2/3", "3/4", "5/6", "7/8"]:
        chain += [codedmod.convolutional_encoder(rate), blocks.char_to_float(),
                  blocks.add_const_ff(-0.5), blocks.float_to_char(1, 100),
                  codedmod.viterbi_decoder(rate)]
    assert run_blocks(random_bytes(20001), *chain) == random_bytes(20001)


def test_a_stage_without_its_tags_ends_the_flowgraph():
    assert run_blocks(bytes(100000), codedmod.isdbt_decoder()) == b""


def test_a_single_layer_is_not_given_as_a_range():
    with pytest.raises(ValueError, match="must be A$"):
        codedmod.isdbt_tx(codedmod.isdbt_settings(1, "1/8", False, "13,qpsk,1/2,0"), {1: "B"})


def test_oneseg_takes_a_raw_recording_to_be_at_the_full_rate():
    packet = bytes([0x47, 1, 0, 0x10, *range(184)])
    settings = codedmod.isdbt_settings(1, "1/8", True, "1,qpsk,2/3,0 12,qpsk,1/2,0")
    run_blocks(60 * packet, codedmod.isdbt_tx(settings, {0x100: "A"})).tofile("full.cf32")
    assert command("rx isdbt full.cf32 - --oneseg").stdout.count(packet) == 60
