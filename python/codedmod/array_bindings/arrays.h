// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/kernel.hpp>

#include <pybind11/complex.h>
#include <pybind11/numpy.h>
#include <pybind11/stl.h>

#include <optional>

namespace py = pybind11;

namespace cm::arrays
{

/** Any shape is read in C order. Floats are converted, but integers never wrap around. */
template <typename T>
using array =
    py::array_t<T, py::array::c_style | (std::is_integral_v<T> ? 0 : py::array::forcecast)>;

template <typename T>
array<T> make_array(size_t count)
{
    return array<T>(static_cast<py::ssize_t>(count));
}

/** Throws unless the array holds whole words. */
inline size_t whole_words(const py::array &items, size_t word, const char *name)
{
    const auto size = static_cast<size_t>(items.size());
    if (size % word)
        throw std::invalid_argument(std::string(name) + " must hold whole words of " +
                                    std::to_string(word) + ", not " + std::to_string(size) +
                                    " items");
    return size / word;
}

/** The items of an optional array that must be as long as `other`, or null. */
template <typename T>
const T *beside(const std::optional<array<T>> &items, const py::array &other, const char *name)
{
    if (items && items->size() != other.size())
        throw std::invalid_argument(std::string(name) +
                                    " must have one item for each of the input");
    return items ? items->data() : nullptr;
}

void bind_block_codes(py::module_ &module);
void bind_convolutional(py::module_ &module);
void bind_diversity(py::module_ &module);
void bind_path_code(py::module_ &module);
void bind_stepped(py::module_ &module);

} // namespace cm::arrays
