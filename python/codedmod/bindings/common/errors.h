// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <pybind11/pybind11.h>

#include <codedmod/kernel.hpp>

namespace cm
{

/** Makes the calling module raise a parameter_error as errors.py's ParameterError. */
inline void translate_parameter_errors()
{
    // NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 sets the signature
    pybind11::register_local_exception_translator([](std::exception_ptr thrown) {
        try {
            if (thrown)
                std::rethrow_exception(thrown);
        } catch (const parameter_error &error) {
            const pybind11::object type =
                pybind11::module_::import("gnuradio.codedmod.errors").attr("ParameterError");
            // A message may quote text that was cut in the middle of a character.
            const pybind11::object message =
                pybind11::bytes(error.what()).attr("decode")("utf-8", "replace");
            PyErr_SetObject(type.ptr(), type(error.parameter(), message).ptr());
        }
    });
}

} // namespace cm
