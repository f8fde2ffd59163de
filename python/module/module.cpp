// The extension module. It is private to the package, and syncscape/_core.pyi describes it.
#include <hdf5.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/complex.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "app/results/result_inputs.hpp"
#include "app/scenario/network/given_network.hpp"
#include "models/catalogue.hpp"
#include "python/module/calls.hpp"
#include "python/module/conversions.hpp"
#include "python/module/figure_types.hpp"
#include "support/printable.hpp"

namespace syncscape::python {
namespace {

using namespace nb::literals;

template <class Number>
using Row = nb::ndarray<const Number, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

void raise_failure(const std::exception_ptr& failure, void* /*payload*/) {
  try {
    std::rethrow_exception(failure);
  } catch (const InputError& error) {
    PyErr_SetObject(nb::module_::import_("syncscape._errors").attr("InputError").ptr(),
                    to_text(printable(error.what())).ptr());
  } catch (const std::bad_alloc&) {
    PyErr_SetString(PyExc_MemoryError,
                    "out of memory\n  Take a smaller network, fewer points or fewer threads.");
  } catch (const nb::builtin_exception&) {
    throw;
  } catch (const std::runtime_error& error) {
    PyErr_SetObject(PyExc_RuntimeError, to_text(printable(error.what())).ptr());
  }
}

std::optional<std::string> optional_bytes(const std::optional<nb::bytes>& bytes) {
  return bytes ? std::optional(copy_bytes(*bytes)) : std::nullopt;
}

nb::bytes network_file(std::size_t nodes, Row<std::int64_t> sources, Row<std::int64_t> targets,
                       Row<double> weights, std::vector<std::string> labels) {
  if (sources.size() != weights.size() || targets.size() != weights.size() ||
      (!labels.empty() && labels.size() != nodes))
    throw nb::value_error("the arrays of the links differ in length");
  std::vector<Link> links(weights.size());
  for (std::size_t k = 0; k < links.size(); ++k) {
    const auto source = static_cast<std::size_t>(sources.data()[k]);
    const auto target = static_cast<std::size_t>(targets.data()[k]);
    if (std::max(source, target) >= nodes) throw nb::value_error("a link ends outside the network");
    links[k] = {static_cast<Node>(source), static_cast<Node>(target), weights.data()[k]};
  }
  const std::string bytes = given_network_file(nodes, links, std::move(labels));
  return nb::bytes(bytes.data(), bytes.size());
}

nb::bytes values_file(std::vector<std::string> names, std::vector<std::string> columns, Row<double> values) {
  const std::string bytes =
      given_values_file(std::move(names), std::move(columns), {values.data(), values.data() + values.size()});
  return nb::bytes(bytes.data(), bytes.size());
}

std::vector<std::string> generator_names() { return choices_of(find_key("network.generator", {})); }

std::shared_ptr<Task> start_study(const std::string& command, const std::optional<nb::bytes>& subject,
                                  const std::optional<nb::tuple>& earlier, const nb::dict& keywords,
                                  const nb::dict& files, bool replaces_network,
                                  Row<std::complex<double>> arguments, bool arguments_are_grid,
                                  std::size_t exponent_count, const std::optional<nb::bytes>& output_file,
                                  bool resume, bool overwrite, double checkpoint_seconds, int threads,
                                  std::string instruction_set) {
  StudyCall call{.request = {.arguments = {arguments.data(), arguments.data() + arguments.size()},
                             .grid_size = arguments_are_grid ? arguments.size() : 0,
                             .exponent_count = exponent_count},
                 .subject = optional_bytes(subject),
                 .earlier = earlier ? to_result(*earlier) : nullptr,
                 .replaces_network = replaces_network,
                 .output_file = optional_bytes(output_file),
                 .resume = resume,
                 .overwrite = overwrite,
                 .checkpoint_seconds = checkpoint_seconds};
  for (const Command known : {Command::msf, Command::lyapunov, Command::network}) {
    if (command_name(known) == command) call.request.command = known;
  }
  for (const auto [key, value] : keywords) {
    const auto path = nb::cast<std::string>(key);
    call.keywords.push_back({path, to_value(value, {"argument " + path})});
  }
  for (const auto [name, bytes] : files)
    call.files[nb::cast<std::string>(name)] = copy_bytes(nb::cast<nb::bytes>(bytes));
  return Task::start(
      [call = std::move(call)](const Context& context, Task& task) { return do_study(call, context, task); },
      threads, std::move(instruction_set));
}

std::shared_ptr<Task> start_loading(const nb::bytes& path) {
  return Task::start(
      [path = copy_bytes(path)](const Context& /*context*/, Task& /*task*/) { return load_result(path); }, 1,
      "");
}

std::shared_ptr<Task> start_drawing(const nb::tuple& content, std::vector<std::string> kinds,
                                    std::vector<std::string> quantities, std::vector<std::string> axes,
                                    std::optional<std::size_t> point, std::optional<std::size_t> run,
                                    std::string variable, std::string time, int threads,
                                    std::string instruction_set) {
  const plot::Choice choice{std::move(kinds),    std::move(quantities), std::move(axes), point, run,
                            std::move(variable), std::move(time)};
  return Task::start(
      [result = to_result(content), choice](const Context& context, Task& /*task*/) {
        return draw_result(result, choice, context.threads);
      },
      threads, std::move(instruction_set));
}

nb::object take_outcome(Task& task) {
  Outcome outcome = task.take_outcome();
  if (auto* drawing = std::get_if<Drawing>(&outcome)) return nb::cast(std::move(*drawing));
  return to_python(std::get<MemoryResult::Content>(std::move(outcome)));
}

std::vector<std::pair<std::string, std::size_t>> sweep_axes(const std::string& scenario) {
  const Sweep sweep = parse_scenario(scenario, "the result").sweep;
  std::vector<std::pair<std::string, std::size_t>> axes;
  for (std::string& name : sweep_names(sweep)) axes.emplace_back(std::move(name), sweep[axes.size()].size());
  return axes;
}

nb::dict model_titles() {
  nb::dict titles;
  for (const EmbeddedFile& model : model_catalogue()) titles[to_text(model.name)] = to_text(model.title());
  return titles;
}

bool hdf5_is_thread_safe() {
  hbool_t is_safe = false;
  return H5is_library_threadsafe(&is_safe) >= 0 && is_safe;
}

void bind_module(nb::module_& module) {
  nb::register_exception_translator(raise_failure);
  // Objects that a notebook still holds at its end are no leak.
  nb::set_leak_warnings(false);
  Py_AtExit(Task::end_all);
  bind_figure_types(module);
  nb::class_<Task>(module, "Task")
      .def("fileno", &Task::end_descriptor)
      .def("stop", &Task::stop)
      .def("progress", &Task::progress)
      .def("take_warnings", &Task::take_warnings)
      .def("take_messages", &Task::take_messages)
      .def("work_folder", &Task::work_folder)
      .def("take_outcome", take_outcome);
  module.attr("version") = SYNCSCAPE_VERSION;
  module.attr("most_nodes") = static_cast<std::int64_t>(most_nodes);
  module.attr("most_links") = static_cast<std::int64_t>(most_links);
  module.attr("most_arguments") = most_points;
  module.def("hdf5_is_thread_safe", hdf5_is_thread_safe);
  module.def("model_titles", model_titles);
  module.def("sweep_axes", sweep_axes);
  module.def("network_file", network_file);
  module.def("values_file", values_file);
  module.def("generator_names", generator_names);
  module.def("start_loading", start_loading);
  module.def("start_study", start_study, "command"_a, "subject"_a.none(), "earlier"_a.none(), "keywords"_a,
             "files"_a, "replaces_network"_a, "arguments"_a, "arguments_are_grid"_a, "exponent_count"_a,
             "output_file"_a.none(), "resume"_a, "overwrite"_a, "checkpoint_seconds"_a, "threads"_a,
             "instruction_set"_a);
  module.def("start_drawing", start_drawing, "content"_a, "kinds"_a, "quantities"_a, "axes"_a,
             "point"_a.none(), "run"_a.none(), "variable"_a, "time"_a, "threads"_a, "instruction_set"_a);
}

}  // namespace
}  // namespace syncscape::python

NB_MODULE(_core, module) { syncscape::python::bind_module(module); }  // NOLINT: the macro is nanobind's
