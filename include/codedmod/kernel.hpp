// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

#include <memory>
#include <new>
#include <stdexcept>
#include <string>
#include <utility>

namespace cm
{

/** Owns an object of the C API. */
template <typename T>
using kernel = std::unique_ptr<T, void (*)(T *)>;

/** A refused argument. what() is for people, and parameter() for programs. */
class __attribute__((visibility("default"))) parameter_error : public std::invalid_argument
{
public:
    parameter_error(std::string parameter, const std::string &message)
        : std::invalid_argument(message), parameter_(std::move(parameter))
    {
    }

    const std::string &parameter() const noexcept { return parameter_; }

private:
    std::string parameter_;
};

/** Turns a failure into std::bad_alloc, or a parameter_error with the kernel's message. */
inline void check(cm_status status, const cm_error &error)
{
    if (status == CM_ENOMEM)
        throw std::bad_alloc();
    if (status != CM_OK)
        throw parameter_error(error.parameter, error.message);
}

/** `auto rs = cm::create(cm_rs_create, cm_rs_destroy, &config);` */
template <typename Create, typename T, typename... Arguments>
kernel<T> create(Create create_function, void (*destroy_function)(T *), Arguments... arguments)
{
    T *object = nullptr;
    cm_error error{};
    check(create_function(arguments..., &object, &error), error);
    return kernel<T>(object, destroy_function);
}

} // namespace cm
