// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

#include <memory>
#include <new>
#include <stdexcept>

namespace cm
{

/** Owns an object of the C API. */
template <typename T>
using kernel = std::unique_ptr<T, void (*)(T *)>;

/** Turns a failure into std::bad_alloc, or std::invalid_argument with the kernel's message. */
inline void check(cm_status status, const cm_error &error)
{
    if (status == CM_ENOMEM)
        throw std::bad_alloc();
    if (status != CM_OK)
        throw std::invalid_argument(error.message);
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
