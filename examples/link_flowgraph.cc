// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Sends a file through the link and white noise, in a C++ flowgraph:
 *
 *     c++ -std=c++17 link_flowgraph.cc -o link_flowgraph \
 *         $(pkg-config --cflags --libs gnuradio-codedmod gnuradio-blocks gnuradio-analog spdlog)
 *     ./link_flowgraph FILE COPY
 */

#include <gnuradio/analog/noise_source.h>
#include <gnuradio/blocks/add_blk.h>
#include <gnuradio/blocks/file_sink.h>
#include <gnuradio/blocks/file_source.h>
#include <gnuradio/codedmod/link_receiver.h>
#include <gnuradio/codedmod/link_transmitter.h>
#include <gnuradio/top_block.h>

#include <iostream>

/** The signal's RMS level is 0.25, so C/N is 14.5 dB in its band. */
constexpr float noise_rms = 0.05f;

static double figure(const pmt::pmt_t &status, const char *key)
{
    const pmt::pmt_t value = pmt::dict_ref(status, pmt::mp(key), pmt::PMT_NIL);
    return pmt::is_uint64(value) ? double(pmt::to_uint64(value)) : pmt::to_double(value);
}

int main(int argc, char **argv)
try {
    if (argc != 3)
        throw std::invalid_argument("usage: link_flowgraph FILE COPY");
    const auto source = gr::blocks::file_source::make(1, argv[1]);
    const auto transmitter =
        gr::codedmod::link_transmitter::make(gr::codedmod::link_settings("ldpc-16"));
    const auto noise = gr::analog::noise_source_c::make(gr::analog::GR_GAUSSIAN, noise_rms);
    const auto air = gr::blocks::add_cc::make();
    const auto receiver = gr::codedmod::link_receiver::make();
    const auto sink = gr::blocks::file_sink::make(1, argv[2]);

    const auto graph = gr::make_top_block("link_flowgraph");
    graph->connect(source, 0, transmitter, 0);
    graph->connect(transmitter, 0, air, 0);
    graph->connect(noise, 0, air, 1);
    graph->connect(air, 0, receiver, 0);
    graph->connect(receiver, 0, sink, 0);
    graph->run();

    const pmt::pmt_t status = receiver->status();
    std::cerr << "C/N " << figure(status, "cn_db") << " dB, " << figure(status, "frames_good")
              << " good frames\n";
    return figure(status, "frames_good") == 0 || figure(status, "bytes_lost") > 0;
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 2;
}
