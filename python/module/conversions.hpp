// Between Python's objects and the plain values of the program. All of these need the GIL.
#pragma once

#include <nanobind/nanobind.h>

#include "app/scenario/value.hpp"
#include "app/store/memory_result.hpp"

namespace syncscape::python {

namespace nb = nanobind;

/// From bool, int, float, str, and lists and dicts of those. All parts get this place.
Value to_value(nb::handle object, const Place& place);

std::string copy_bytes(const nb::bytes& bytes);

/// Bytes that are not UTF-8 are replaced.
nb::str to_text(std::string_view text);

/// As (attributes, arrays, byte strings). An array is (axes, values), and NumPy takes over its numbers
/// without a copy.
nb::tuple to_python(MemoryResult::Content content);
/// The reverse, as a copy.
std::shared_ptr<const Result> to_result(const nb::tuple& content);

}  // namespace syncscape::python
