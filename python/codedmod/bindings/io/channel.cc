// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/bindings.h"

#include <codedmod/kernel.hpp>
#include <gnuradio/codedmod/front_end.h>
#include <gnuradio/codedmod/impairments.h>
#include <gnuradio/codedmod/resampler.h>

namespace gr::codedmod
{

static cm_channel_radios radios_from(const py::dict &settings)
{
    const auto number = [&](const char *key) { return settings[key].cast<double>(); };
    cm_channel_radios radios{};
    radios.tx_image = number("tx_image");
    radios.leak = number("leak");
    radios.phase_noise_radians = number("phase_noise_radians");
    radios.corner_cycles_per_sample = number("corner_cycles_per_sample");
    radios.linewidth_cycles_per_sample = number("linewidth_cycles_per_sample");
    radios.drift_cycles_per_sample = number("drift_cycles_per_sample");
    radios.sweep_samples = number("sweep_samples");
    radios.step_cycles_per_sample = number("step_cycles_per_sample");
    radios.steps_per_sample = number("steps_per_sample");
    radios.rx_image = number("rx_image");
    radios.spur = number("spur");
    radios.converter_bits = settings["converter_bits"].cast<int>();
    radios.converter_rms_steps = number("converter_rms_steps");
    radios.seed = settings["seed"].cast<uint64_t>();
    return radios;
}

static cm_channel_interference interference_from(const py::dict &settings)
{
    const auto number = [&](const char *key) { return settings[key].cast<double>(); };
    cm_channel_interference interference{};
    const auto tones = settings["tones"].cast<std::vector<std::pair<double, double>>>();
    interference.tone_count = tones.size(); // the kernel refuses too many
    for (size_t i = 0; i < std::min(tones.size(), std::size(interference.tones)); i++)
        interference.tones[i] = {tones[i].first, tones[i].second};
    interference.pulse_power = number("pulse_power");
    interference.pulse_samples = number("pulse_samples");
    interference.pulses_per_sample = number("pulses_per_sample");
    interference.neighbour_power = number("neighbour_power");
    interference.neighbour_centre = number("neighbour_centre");
    interference.neighbour_width = number("neighbour_width");
    return interference;
}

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
        if (settings.contains("radios"))
            config.radios = radios_from(settings["radios"]);
        if (settings.contains("interference"))
            config.interference = interference_from(settings["interference"]);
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
    reporter_class<front_end>(module, "front_end",
                              "Cancels tones, blanks pulses and undoes I/Q imbalance.")
        .def(py::init(&front_end::make), py::arg("sample_rate") = 1e6,
             py::arg("bandwidth_hz") = 0.0);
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
