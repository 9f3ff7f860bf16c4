// SPDX-License-Identifier: GPL-3.0-or-later
#include "arrays.h"

#include <codedmod/kernel.hpp>
#include <codedmod/stepped.h>

namespace cm::arrays
{

class stepped
{
public:
    stepped(int points, int strength, int length, int modulus, const std::string &side, bool square)
    {
        cm_stepped_config config{points, square, {modulus, strength, length}, CM_STEPPED_SIDE_OFF};
        cm_error error{};
        check(cm_stepped_side_named(side.c_str(), &config.side, &error), error);
        codec_ = create(cm_stepped_codec_create, cm_stepped_codec_destroy, &config);
    }

    size_t group_bytes() const { return cm_stepped_group_bytes(codec_.get()); }
    size_t side_bytes(size_t bytes) const
    {
        return (cm_stepped_side_bits(codec_.get(), bytes) + 7) / 8;
    }

    array<cm_complex> encode(const py::object &given, const py::object &given_side) const
    {
        const auto data = integers<uint8_t>(given, "data");
        const auto side = optional_integers<uint8_t>(given_side, "side");
        if (side && size_t(side->size()) != side_bytes(data.size()))
            throw cm::parameter_error(
                "side", "side must have " + std::to_string(side_bytes(data.size())) + " bytes");
        auto points = make_array<cm_complex>(cm_stepped_points(codec_.get(), data.size()));
        cm_stepped_codec_encode(codec_.get(), data.data(), data.size(),
                                side ? side->data() : nullptr, points.mutable_data());
        return points;
    }

    py::tuple decode(const array<cm_complex> &points) const
    {
        const size_t bytes = cm_stepped_bytes(codec_.get(), points.size());
        auto data = make_array<uint8_t>(bytes), side = make_array<uint8_t>(side_bytes(bytes));
        cm_stepped_counts counts{};
        cm_stepped_codec_decode(codec_.get(), points.data(), bytes, data.mutable_data(),
                                side.mutable_data(), &counts);
        return py::make_tuple(data, side);
    }

private:
    std::shared_ptr<cm_stepped_codec> codec_;
};

void bind_stepped(py::module_ &module)
{
    py::class_<stepped>(module, "Stepped",
                        "Stepped QAM with a Lee code. The last word is shortened.")
        .def(py::init<int, int, int, int, const std::string &, bool>(), py::arg("points") = 256,
             py::arg("strength") = 2, py::arg("length") = 255, py::arg("modulus") = 0,
             py::arg("side") = "alternating", py::arg("square") = false)
        .def_property_readonly("group_bytes", &stepped::group_bytes, "The data of eight words.")
        .def("side_bytes", &stepped::side_bytes, py::arg("data_bytes"))
        .def("encode", &stepped::encode, py::arg("data"), py::arg("side") = py::none())
        .def("decode", &stepped::decode, py::arg("points"), "Returns the data and the side data.");
}

} // namespace cm::arrays
