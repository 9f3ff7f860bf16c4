// SPDX-License-Identifier: GPL-3.0-or-later
#include "arrays.h"

#include <codedmod/kernel.hpp>
#include <codedmod/path_code.h>

namespace cm::arrays
{

class path_code
{
public:
    path_code(int run_bytes, const std::optional<std::string> &constellation, bool coded,
              int termination_points, int paths, int refinement, int depth)
        : bytes_(run_bytes)
    {
        const std::string name = constellation.value_or(coded ? "32cross" : "16qam");
        const cm_path_decoder_config config{
            {name.c_str(), coded, termination_points}, paths, refinement, depth};
        encoder_ = create(cm_path_encoder_create, cm_path_encoder_destroy, &config.code);
        decoder_ = create(cm_path_decoder_create, cm_path_decoder_destroy, &config);
        points_ = cm_path_run_points(&config.code, bytes_);
        if (!points_)
            throw cm::parameter_error("run_bytes", "run_bytes must be 1 to " +
                                                       std::to_string(CM_PATH_MAX_RUN_BYTES));
    }

    size_t run_points() const { return points_; }

    array<cm_complex> encode(const py::object &given) const
    {
        const auto data = integers<uint8_t>(given, "data");
        const size_t count = whole_words(data, bytes_, "data");
        auto points = make_array<cm_complex>(count * points_);
        for (size_t i = 0; i < count; i++)
            cm_path_encode(encoder_.get(), data.data() + i * bytes_, bytes_,
                           points.mutable_data() + i * points_);
        return points;
    }

    array<uint8_t> decode(const array<cm_complex> &points, const array<cm_complex> &taps)
    {
        const size_t count = whole_words(points, points_, "points");
        if (cm_path_decoder_set_taps(decoder_.get(), taps.data(), taps.size()) != CM_OK)
            throw cm::parameter_error("taps", "there must be at most " +
                                                  std::to_string(CM_PATH_MAX_TAPS) + " taps");
        auto data = make_array<uint8_t>(count * bytes_);
        for (size_t i = 0; i < count; i++) {
            cm_path_decoder_start(decoder_.get(), bytes_, nullptr);
            cm_path_decoder_push(decoder_.get(), points.data() + i * points_, points_);
            cm_path_decoder_finish(decoder_.get(), data.mutable_data() + i * bytes_);
        }
        return data;
    }

private:
    size_t bytes_;
    size_t points_ = 0;
    kernel<cm_path_encoder> encoder_{nullptr, cm_path_encoder_destroy};
    kernel<cm_path_decoder> decoder_{nullptr, cm_path_decoder_destroy};
};

void bind_path_code(py::module_ &module)
{
    py::class_<path_code>(module, "PathCode", "Terminated runs of QAM, and the M-path decoder.")
        .def(py::init<int, const std::optional<std::string> &, bool, int, int, int, int>(),
             py::arg("run_bytes"), py::arg("constellation") = py::none(), py::arg("coded") = true,
             py::arg("termination_points") = 3, py::arg("paths") = 0, py::arg("refinement") = 0,
             py::arg("depth") = 0)
        .def_property_readonly("run_points", &path_code::run_points)
        .def("encode", &path_code::encode, py::arg("data"))
        .def("decode", &path_code::decode, py::arg("points"), py::arg("taps") = py::tuple(),
             "Each run is y[n] = a[n] + taps[0] a[n - 1] + ... + noise, after silence.");
}

} // namespace cm::arrays
