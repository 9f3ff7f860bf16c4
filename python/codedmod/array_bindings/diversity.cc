// SPDX-License-Identifier: GPL-3.0-or-later
#include "arrays.h"

#include <codedmod/diversity.h>
#include <codedmod/kernel.hpp>

namespace cm::arrays
{

class diversity
{
public:
    diversity(const std::string &name, int antennas)
    {
        cm_error error{};
        check(cm_diversity_code_named(name.c_str(), antennas, &code_, &error), error);
    }

    explicit diversity(const array<cm_complex> &words)
    {
        if (words.ndim() != 2)
            throw cm::parameter_error("code", "code must be a name, or have a row for each word");
        cm_error error{};
        check(cm_diversity_code_own(words.data(), words.shape(0), int(words.shape(1)), &code_,
                                    &error),
              error);
    }

    unsigned bits() const { return code_.bits; }
    unsigned antennas() const { return code_.antennas; }

    array<cm_complex> encode(const py::object &given) const
    {
        const auto labels = integers<uint8_t>(given, "labels", (1 << code_.bits) - 1);
        auto symbols = make_array<cm_complex>(labels.size() * code_.antennas);
        cm_diversity_map(&code_, labels.data(), labels.size(), symbols.mutable_data());
        return symbols;
    }

    array<uint8_t> decode(const array<cm_complex> &received, const array<cm_complex> &gains) const
    {
        const int rows = received.ndim() > 1 ? int(received.shape(0)) : 1;
        const auto detector =
            create(cm_diversity_detector_create, cm_diversity_detector_destroy, rows);
        const size_t count = whole_words(received, size_t{code_.antennas} * rows, "received");
        const cm_complex *starts[2][CM_BURST_MAX_ANTENNAS],
            *first_gain = beside<cm_complex>(gains, received, "gains");
        for (int row = 0; row < rows; row++) {
            starts[0][row] = received.data() + row * count * code_.antennas;
            starts[1][row] = first_gain + row * count * code_.antennas;
        }
        auto labels = make_array<uint8_t>(count);
        cm_diversity_detect(detector.get(), &code_, starts[0], starts[1], count,
                            labels.mutable_data());
        return labels;
    }

private:
    cm_diversity_code code_{};
};

void bind_diversity(py::module_ &module)
{
    py::class_<diversity>(
        module, "Diversity",
        "A code for transmit diversity: by name, or an array with a row for each word.")
        .def(py::init<const std::string &, int>(), py::arg("code") = "qpsk",
             py::arg("antennas") = 2)
        .def(py::init<const array<cm_complex> &>(), py::arg("code"))
        .def_property_readonly("bits", &diversity::bits)
        .def_property_readonly("antennas", &diversity::antennas)
        .def("encode", &diversity::encode, py::arg("labels"))
        .def("decode", &diversity::decode, py::arg("received"), py::arg("gains"),
             "Both have a row for each receive antenna, if there are several.");
}

} // namespace cm::arrays
