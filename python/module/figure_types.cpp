#include "python/module/figure_types.hpp"

#include <nanobind/ndarray.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "python/module/conversions.hpp"
#include "python/module/task.hpp"

namespace syncscape::python {
namespace {

/// It has no default, so that the compiler warns of a new mark.
const char* mark_name(plot::Mark mark) {
  using enum plot::Mark;
  switch (mark) {
    case line: return "line";
    case thin_line: return "thin_line";
    case dashed_line: return "dashed_line";
    case points: return "points";
    case dots: return "dots";
    case rings: return "rings";
    case crosses: return "crosses";
    case discs: return "discs";
    case too_low: return "too_low";
    case too_high: return "too_high";
    case strokes: return "strokes";
    case thin_strokes: return "thin_strokes";
    case arrows: return "arrows";
    case cells: return "cells";
    case image: break;
  }
  return "image";
}

/// A row for each datum.
nb::object data_of(const plot::Layer& layer) {
  constexpr std::size_t columns = 5;
  static_assert(sizeof(plot::Datum) == columns * sizeof(double));
  return nb::ndarray<nb::numpy, const double>(&layer.data.data()->x, {layer.data.size(), columns})
      .cast(nb::rv_policy::copy);
}

/// A label that was cut short, or that came from an old result, may not be UTF-8.
template <auto member, class Whole>
nb::str text_of(const Whole& whole) {
  return to_text(whole.*member);
}

}  // namespace

void bind_figure_types(nb::module_& module) {
  using namespace plot;
  nb::class_<Layer>(module, "Layer")
      .def_prop_ro("mark", [](const Layer& layer) { return mark_name(layer.mark); })
      .def_ro("colour", &Layer::colour)
      .def_prop_ro("title", text_of<&Layer::title, Layer>)
      .def_prop_ro("data", data_of)
      .def_ro("symbol", &Layer::symbol);
  nb::class_<Tick>(module, "Tick").def_ro("at", &Tick::at).def_prop_ro("text", text_of<&Tick::text, Tick>);
  nb::class_<Axis>(module, "Axis")
      .def_prop_ro("label", text_of<&Axis::label, Axis>)
      .def_ro("is_log", &Axis::is_log)
      .def_ro("start", &Axis::from)
      .def_ro("end", &Axis::to)
      .def_ro("sign_matters", &Axis::sign_matters)
      .def_ro("is_whole", &Axis::is_whole)
      .def_ro("ticks", &Axis::ticks);
  nb::class_<Text>(module, "Text")
      .def_ro("x", &Text::x)
      .def_ro("y", &Text::y)
      .def_prop_ro("text", text_of<&Text::text, Text>)
      .def_ro("lines_above", &Text::lines_above)
      .def_ro("alignment", &Text::alignment);
  nb::class_<Panel>(module, "Panel")
      .def_prop_ro("title", text_of<&Panel::title, Panel>)
      .def_ro("x", &Panel::x)
      .def_ro("y", &Panel::y)
      .def_ro("colour", &Panel::colour)
      .def_ro("layers", &Panel::layers)
      .def_ro("texts", &Panel::texts)
      .def_prop_ro("has_frame", [](const Panel& panel) { return panel.frame != plot::Frame::none; });
  nb::class_<Drawing>(module, "Drawing")
      .def_ro("panels", &Drawing::panels)
      .def_ro("columns", &Drawing::columns)
      .def_ro("width", &Drawing::width)
      .def_ro("height", &Drawing::height)
      .def_ro("key_rows", &Drawing::key_rows);
}

}  // namespace syncscape::python
