#pragma once

#include <nanobind/nanobind.h>

namespace syncscape::python {

/// Offers a Drawing and its parts for reading.
void bind_figure_types(nanobind::module_& module);

}  // namespace syncscape::python
