// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/bindings.h"

#include <gnuradio/codedmod/differential_coder.h>
#include <gnuradio/codedmod/frequency_interleaver.h>
#include <gnuradio/codedmod/ofdm_demodulator.h>
#include <gnuradio/codedmod/ofdm_modulator.h>
#include <gnuradio/codedmod/scrambler.h>

namespace gr::codedmod
{

static const binder ofdm_blocks([](py::module_ &module) {
    block_class<scrambler>(module, "scrambler", "Scrambles or descrambles bytes.")
        .def(py::init(&scrambler::make), py::arg("period_bytes"));
    block_class<frequency_interleaver>(module, "frequency_interleaver",
                                       "Moves item i of each symbol to permutation[i], or back.")
        .def(py::init(&frequency_interleaver::make), py::arg("permutation"),
             py::arg("deinterleave") = false, py::arg("item_bytes") = sizeof(gr_complex));
    block_class<differential_coder>(module, "differential_coder",
                                    "Differential coding along time, on each carrier.")
        .def(py::init(&differential_coder::make), py::arg("carriers"), py::arg("decode") = false);
    block_class<ofdm_modulator>(module, "ofdm_modulator", "Carriers to OFDM samples.")
        .def(py::init(&ofdm_modulator::make), py::arg("fft_size") = 1024, py::arg("carriers") = 900,
             py::arg("prefix_samples") = 256, py::arg("empty_dc") = true,
             py::arg("taper_samples") = 32, py::arg("rms") = 0.25, py::arg("clip_ratio") = 0);
    block_class<ofdm_demodulator>(
        module, "ofdm_demodulator",
        "OFDM samples to carriers, lowest first: it undoes ofdm_modulator with the same "
        "arguments.\n\n"
        "The input must start with a symbol. It neither synchronises nor equalises.")
        .def(py::init(&ofdm_demodulator::make), py::arg("fft_size") = 1024,
             py::arg("carriers") = 900, py::arg("prefix_samples") = 256, py::arg("empty_dc") = true,
             py::arg("rms") = 0.25);
});

} // namespace gr::codedmod
