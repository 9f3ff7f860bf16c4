// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/bindings.h"

#include <codedmod/kernel.hpp>
#include <codedmod/samples.h>
#include <codedmod/stream.h>
#include <gnuradio/codedmod/file_reader.h>
#include <gnuradio/codedmod/file_writer.h>

namespace gr::codedmod
{

static cm_sample_format format_of(const std::string &datatype)
{
    cm_sample_format format{};
    cm_error error{};
    cm::check(cm_sample_format_parse(datatype.c_str(), &format, &error), error);
    return format;
}

static size_t sample_bytes(const std::string &datatype)
{
    const cm_sample_format format = format_of(datatype);
    return format.width * format.numbers;
}

static py::bytes decode_samples(std::string_view bytes, const std::string &datatype,
                                size_t channels, size_t channel)
{
    if (channel >= channels || channels > 64)
        throw cm::parameter_error("channel", "channel must be below channels, and that at most 64");
    const cm_sample_format format = format_of(datatype);
    const size_t size = sample_bytes(datatype), count = bytes.size() / size / channels;
    py::bytes samples(nullptr, count * sizeof(gr_complex));
    if (count)
        cm_samples_decode(&format, reinterpret_cast<const uint8_t *>(&bytes[channel * size]),
                          channels * size,
                          reinterpret_cast<gr_complex *>(PyBytes_AsString(samples.ptr())), count);
    return samples;
}

static const binder file_blocks([](py::module_ &module) {
    module.def(
        "transport_spacing",
        [](std::string_view bytes) {
            return cm_transport_spacing(reinterpret_cast<const uint8_t *>(bytes.data()),
                                        bytes.size());
        },
        py::arg("data"),
        "How far apart the transport packets are: 188, 192 or 204; 0 if there are none.");
    module.def("sample_bytes", sample_bytes, py::arg("datatype"),
               "The size of a sample of a SigMF datatype.");
    module.def("decode_samples", decode_samples, py::arg("data"), py::arg("datatype"),
               py::arg("channels") = 1, py::arg("channel") = 0,
               "One channel of stored samples, as the bytes of complex floats.");
    block_class<file_reader>(module, "file_reader", "Reads bytes or samples from a file or a pipe.")
        .def(py::init(&file_reader::make), py::arg("descriptor"), py::arg("datatype"),
             py::arg("channels") = 1, py::arg("extents") = py::list(),
             py::arg("head") = py::bytes(), py::arg("repeat") = false)
        .def("finish", &file_reader::finish)
        .def("items", &file_reader::items)
        .def("stray_bytes", &file_reader::stray_bytes)
        .def("error", &file_reader::error);
    block_class<file_writer>(module, "file_writer", "Writes bytes or samples to a file or a pipe.")
        .def(py::init(&file_writer::make), py::arg("descriptor"), py::arg("datatype"),
             py::arg("truncate") = false, py::arg("dispensable") = false, py::arg("live_rate") = 0)
        .def("items", &file_writer::items)
        .def("clipped", &file_writer::clipped)
        .def("ended", &file_writer::ended)
        .def("error", &file_writer::error);
});

} // namespace gr::codedmod
