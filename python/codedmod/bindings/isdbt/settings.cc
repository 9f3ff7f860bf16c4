// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/bindings.h"

#include <codedmod/isdbt_transmitter.h>
#include <gnuradio/codedmod/isdbt_settings.h>

namespace gr::codedmod
{

static std::vector<double> isdbt_bit_rates(const isdbt_settings &settings)
{
    const cm_isdbt_shape shape = settings.shape();
    std::vector<double> rates(shape.layer_count);
    for (size_t i = 0; i < rates.size(); i++)
        rates[i] = shape.layers[i].bit_rate;
    return rates;
}

static std::vector<int32_t> isdbt_permutation(const isdbt_settings &settings)
{
    std::vector<int32_t> permutation(settings.shape().cells);
    cm_isdbt_permutation(&settings.get(), permutation.data());
    return permutation;
}

static std::vector<int32_t> isdbt_time_delays(const isdbt_settings &settings, bool deinterleave)
{
    std::vector<int32_t> delays(settings.shape().cells);
    cm_isdbt_time_delays(&settings.get(), deinterleave, delays.data());
    return delays;
}

static py::object isdbt_find_iip(const py::bytes &data)
{
    const std::string bytes = data;
    cm_isdbt_settings settings;
    bool alarm = false;
    if (!cm_isdbt_find_iip(reinterpret_cast<const uint8_t *>(bytes.data()), bytes.size(), &settings,
                           &alarm))
        return py::none();
    return py::make_tuple(isdbt_settings(settings), alarm);
}

static const binder isdbt_settings_class([](py::module_ &module) {
    module.attr("ISDBT_SAMPLE_RATE") = CM_ISDBT_SAMPLE_RATE;
    py::class_<isdbt_settings>(module, "isdbt_settings", "Checked settings of an ISDB-T signal.")
        .def(py::init<int, const std::string &, bool, const std::optional<std::string> &>(),
             py::arg("mode") = 3, py::arg("guard") = "1/8", py::arg("partial") = true,
             py::arg("layers") = py::none())
        .def_property_readonly("mode", &isdbt_settings::mode)
        .def_property_readonly("guard", &isdbt_settings::guard)
        .def_property_readonly("partial", &isdbt_settings::partial)
        .def_property_readonly("layers", &isdbt_settings::layers)
        .def_property_readonly("fft_size",
                               [](const isdbt_settings &s) { return s.shape().layout.fft_size; })
        .def_property_readonly("carriers",
                               [](const isdbt_settings &s) { return s.shape().layout.carriers; })
        .def_property_readonly(
            "prefix_samples",
            [](const isdbt_settings &s) { return s.shape().layout.prefix_samples; })
        .def_property_readonly("slots", [](const isdbt_settings &s) { return s.shape().slots; })
        .def("bit_rates", isdbt_bit_rates, "Of each layer, in a 6 MHz channel.")
        .def("permutation", isdbt_permutation, "For frequency_interleaver.")
        .def("time_delays", isdbt_time_delays, py::arg("deinterleave") = false,
             "For time_interleaver.");
    module.def(
        "isdbt_find_iip", isdbt_find_iip, py::arg("data"),
        "The settings and the alarm flag in a broadcast stream's information packet, or None.");
});

} // namespace gr::codedmod
