// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/bindings.h"

namespace gr::codedmod
{

py::object to_python(const pmt::pmt_t &value)
{
    if (pmt::is_bool(value))
        return py::bool_(pmt::to_bool(value));
    if (pmt::is_uint64(value))
        return py::int_(pmt::to_uint64(value));
    if (pmt::is_integer(value))
        return py::int_(pmt::to_long(value));
    if (pmt::is_real(value))
        return py::float_(pmt::to_double(value));
    if (pmt::is_symbol(value))
        return py::str(pmt::symbol_to_string(value));
    if (pmt::is_s8vector(value)) { // text from the air
        const std::vector<int8_t> utf8 = pmt::s8vector_elements(value);
        return py::bytes(std::string(utf8.begin(), utf8.end())).attr("decode")("utf-8", "replace");
    }
    if (pmt::is_u8vector(value)) {
        const std::vector<uint8_t> bytes = pmt::u8vector_elements(value);
        return py::bytes(std::string(bytes.begin(), bytes.end())).attr("hex")();
    }
    if (pmt::is_vector(value) || pmt::is_tuple(value)) {
        const pmt::pmt_t tuple = pmt::to_tuple(value);
        py::list items;
        for (size_t i = 0; i < pmt::length(value); i++)
            items.append(to_python(pmt::tuple_ref(tuple, i)));
        return std::move(items);
    }
    py::dict entries;
    for (pmt::pmt_t rest = pmt::reverse(value); pmt::is_pair(rest); rest = pmt::cdr(rest))
        entries[to_python(pmt::caar(rest))] = to_python(pmt::cdar(rest));
    return std::move(entries);
}

static const binder status_function([](py::module_ &module) {
    module.def("status_of", to_python, py::arg("message"), "A status message as a dict.");
});

} // namespace gr::codedmod
