// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/kernel.hpp>

#include <pybind11/complex.h>
#include <pybind11/numpy.h>
#include <pybind11/stl.h>

#include <limits>
#include <optional>

namespace py = pybind11;

namespace cm::arrays
{

/** Any shape is read in C order. Integer arguments go through integers(). */
template <typename T>
using array = py::array_t<T, py::array::c_style | py::array::forcecast>;

/** From bytes, or from integers of any width. Throws rather than round or wrap a value. */
template <typename T>
array<T> integers(const py::object &given, const std::string &name,
                  int most = std::numeric_limits<T>::max())
{
    constexpr int least = std::is_signed_v<T> ? -128 : 0;
    static_assert(sizeof(T) == 1);
    const auto numpy = py::module_::import("numpy");
    const py::array items = py::isinstance<py::bytes>(given) || py::isinstance<py::bytearray>(given)
                                ? numpy.attr("frombuffer")(given, least ? "int8" : "uint8")
                                : numpy.attr("asarray")(given);
    if (!items.size())
        return array<T>(0);
    if (std::string_view("biu").find(items.dtype().kind()) == std::string_view::npos)
        throw py::type_error(name + " must be bytes or integers, not " +
                             std::string(py::str(items.dtype())));
    for (const char *extreme : {"min", "max"}) {
        const py::int_ value = items.attr(extreme)();
        if (value < py::int_(least) || value > py::int_(most))
            throw cm::parameter_error(name, name + " must be " + std::to_string(least) + " to " +
                                                std::to_string(most) + ", not " +
                                                std::string(py::repr(value)));
    }
    return array<T>(items);
}

/** The same for an argument that may be None. */
template <typename T>
std::optional<array<T>> optional_integers(const py::object &given, const std::string &name)
{
    return given.is_none() ? std::nullopt : std::optional(integers<T>(given, name));
}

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
        throw cm::parameter_error(name, std::string(name) + " must hold whole words of " +
                                            std::to_string(word) + ", not " + std::to_string(size) +
                                            " items");
    return size / word;
}

/** The items of an optional array that must be as long as `other`, or null. */
template <typename T>
const T *beside(const std::optional<array<T>> &items, const py::array &other, const char *name)
{
    if (items && items->size() != other.size())
        throw cm::parameter_error(name,
                                  std::string(name) + " must have one item for each of the input");
    return items ? items->data() : nullptr;
}

void bind_block_codes(py::module_ &module);
void bind_convolutional(py::module_ &module);
void bind_diversity(py::module_ &module);
void bind_path_code(py::module_ &module);
void bind_stepped(py::module_ &module);

} // namespace cm::arrays
