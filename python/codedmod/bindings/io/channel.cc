// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/bindings.h"

#include <codedmod/kernel.hpp>
#include <gnuradio/codedmod/impairments.h>
#include <gnuradio/codedmod/resampler.h>

namespace gr::codedmod
{

/** A cm_channel_config, from a dict with the same keys. A path is a pair of delay and gain. */
class channel_settings
{
public:
    explicit channel_settings(const py::dict &settings)
    {
        for (const py::handle path : settings["paths"])
            paths_.push_back(
                {path[py::int_(0)].cast<double>(), path[py::int_(1)].cast<gr_complex>()});
        config.paths = paths_.data();
        config.path_count = paths_.size();
        config.fading = settings["fading"].cast<bool>();
        config.doppler_cycles_per_sample = settings["doppler_cycles_per_sample"].cast<double>();
        config.invert = settings["invert"].cast<bool>();
        config.offset_cycles_per_sample = settings["offset_cycles_per_sample"].cast<double>();
        config.cn_db = settings["cn_db"].cast<double>();
        config.occupied = settings["occupied"].cast<double>();
        config.signal_power = settings["signal_power"].cast<double>();
        config.dc = settings["dc"].cast<gr_complex>();
        config.gain_db = settings["gain_db"].cast<double>();
        config.amplifier = !settings["backoff_db"].is_none();
        config.backoff_db = config.amplifier ? settings["backoff_db"].cast<double>() : 0;
        config.smoothness = settings["smoothness"].cast<double>();
    }

    cm_channel_config config{};

private:
    std::vector<cm_channel_path> paths_;
};

static py::tuple survey_signal(std::string_view samples)
{
    cm_signal_survey survey{};
    cm_error error{};
    cm::check(cm_survey_signal(reinterpret_cast<const gr_complex *>(samples.data()),
                               samples.size() / sizeof(gr_complex), &survey, &error),
              error);
    return py::make_tuple(survey.power, survey.occupied);
}

static const binder channel_blocks([](py::module_ &module) {
    module.def(
        "survey_signal", survey_signal, py::arg("samples"),
        "The mean power and the occupied share of the band, from the bytes of complex floats.");
    block_class<resampler>(module, "resampler", "Changes the sample rate by any ratio.")
        .def(py::init(&resampler::make), py::arg("input_rate"), py::arg("output_rate"),
             py::arg("passband") = 0.9)
        .def("set_clock_offset_ppm", &resampler::set_clock_offset_ppm, py::arg("clock_offset_ppm"));
    block_class<impairments>(module, "impairments", "All of `channel` but its clock.")
        .def(py::init([](const py::dict &settings, uint64_t seed) {
                 return impairments::make(channel_settings(settings).config, seed);
             }),
             py::arg("settings"), py::arg("seed"))
        .def(
            "configure",
            [](impairments &self, const py::dict &settings) {
                self.configure(channel_settings(settings).config);
            },
            py::arg("settings"));
});

} // namespace gr::codedmod
