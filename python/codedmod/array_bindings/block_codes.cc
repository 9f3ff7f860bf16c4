// SPDX-License-Identifier: GPL-3.0-or-later
#include "../bindings/common/erasures.h"
#include "arrays.h"

#include <codedmod/multilevel.h>
#include <codedmod/rs.h>

namespace cm::arrays
{

class reed_solomon
{
public:
    reed_solomon(int length, int data_length, int symbol_bits, int field_polynomial, int first_root)
        : config_{length, data_length, symbol_bits, field_polynomial, first_root},
          rs_(create(cm_rs_create, cm_rs_destroy, &config_))
    {
    }

    array<uint8_t> encode(const py::object &given) const
    {
        const auto data = integers<uint8_t>(given, "data", largest_symbol());
        const size_t n = config_.length, k = config_.data_length,
                     count = whole_words(data, k, "data");
        auto words = make_array<uint8_t>(count * n);
        for (size_t i = 0; i < count; i++)
            cm_rs_encode(rs_.get(), data.data() + i * k, words.mutable_data() + i * n);
        return words;
    }

    py::tuple decode(const py::object &given, const py::object &given_erased) const
    {
        const auto words = integers<uint8_t>(given, "words", largest_symbol());
        const auto erased = optional_integers<bool>(given_erased, "erased");
        const size_t n = config_.length, k = config_.data_length,
                     count = whole_words(words, n, "words");
        const bool *flags = beside(erased, words, "erased");
        auto data = make_array<uint8_t>(count * k);
        auto changes = make_array<int32_t>(count);
        for (size_t i = 0; i < count; i++) {
            std::vector<uint8_t> word(words.data() + i * n, words.data() + (i + 1) * n), places;
            for (size_t place = 0; flags && place < n; place++)
                if (flags[i * n + place])
                    places.push_back(uint8_t(place));
            changes.mutable_data()[i] =
                std::max(cm_rs_decode(rs_.get(), word.data(), places.data(), places.size()), -1);
            std::copy_n(word.data(), k, data.mutable_data() + i * k);
        }
        return py::make_tuple(data, changes);
    }

private:
    int largest_symbol() const
    {
        return (1 << (config_.symbol_bits ? config_.symbol_bits : 8)) - 1;
    }

    cm_rs_config config_;
    kernel<cm_rs> rs_;
};

class multilevel
{
public:
    multilevel(const std::string &constellation, const std::string &levels,
               const std::string &erasures, float threshold)
    {
        const cm_multilevel_config config{constellation.c_str(), levels.c_str(),
                                          erasure_mode_named(erasures), threshold};
        codec_ = create(cm_multilevel_create, cm_multilevel_destroy, &config);
    }

    size_t block_bytes() const { return cm_multilevel_block_bytes(codec_.get()); }
    size_t block_points() const { return cm_multilevel_block_points(codec_.get()); }

    array<cm_complex> encode(const py::object &given)
    {
        const auto data = integers<uint8_t>(given, "data");
        const size_t count = whole_words(data, block_bytes(), "data");
        auto points = make_array<cm_complex>(count * block_points());
        for (size_t i = 0; i < count; i++)
            cm_multilevel_encode(codec_.get(), data.data() + i * block_bytes(),
                                 points.mutable_data() + i * block_points());
        return points;
    }

    py::tuple decode(const array<cm_complex> &points, const std::optional<array<float>> &weights)
    {
        const size_t count = whole_words(points, block_points(), "points");
        const float *given = beside(weights, points, "weights");
        auto data = make_array<uint8_t>(count * block_bytes());
        auto verdicts = make_array<int32_t>(count);
        for (size_t i = 0; i < count; i++)
            verdicts.mutable_data()[i] =
                cm_multilevel_decode(codec_.get(), points.data() + i * block_points(),
                                     given ? given + i * block_points() : nullptr,
                                     data.mutable_data() + i * block_bytes());
        return py::make_tuple(data, verdicts);
    }

private:
    kernel<cm_multilevel> codec_{nullptr, cm_multilevel_destroy};
};

void bind_block_codes(py::module_ &module)
{
    py::class_<reed_solomon>(module, "ReedSolomon", "Words of one symbol in each byte, data first.")
        .def(py::init<int, int, int, int, int>(), py::arg("length"), py::arg("data_length"),
             py::arg("symbol_bits") = 8, py::arg("field_polynomial") = 0, py::arg("first_root") = 0)
        .def("encode", &reed_solomon::encode, py::arg("data"))
        .def("decode", &reed_solomon::decode, py::arg("words"), py::arg("erased") = py::none(),
             "Returns the data, and for each word the symbols changed, or -1 if it failed.");
    py::class_<multilevel>(module, "Multilevel",
                           "A multilevel code, as the multilevel blocks take it.")
        .def(py::init<const std::string &, const std::string &, const std::string &, float>(),
             py::arg("constellation"), py::arg("levels"), py::arg("erasures") = "retries",
             py::arg("erasure_threshold") = 0.03)
        .def_property_readonly("block_bytes", &multilevel::block_bytes)
        .def_property_readonly("block_points", &multilevel::block_points)
        .def("encode", &multilevel::encode, py::arg("data"))
        .def("decode", &multilevel::decode, py::arg("points"), py::arg("weights") = py::none(),
             "Returns the data, and each block's verdict: 0 clean, 1 corrected, 2 doubtful, 3 "
             "failed.");
}

} // namespace cm::arrays
