#include "app/results/result_inputs.hpp"

#include <algorithm>

#include "app/results/records.hpp"
#include "app/scenario/fingerprint.hpp"
#include "app/scenario/toml_text.hpp"
#include "app/study/engine_version.hpp"
#include "sim/kernels/kernels.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

using Wholes = std::vector<std::int64_t>;

void store_files(ResultWriter& file, const InputFiles& inputs) {
  std::vector<std::string> names;
  std::vector<std::string> texts;
  for (const auto& [name, model] : inputs.models) {
    names.push_back(name);
    texts.push_back(model.bytes);
  }
  if (!names.empty()) {
    file.add_axis("models/model", std::exchange(names, {}));
    file.write_column("models/text", "models/model", texts);
  }
  Wholes sizes;
  for (const auto& [name, input] : inputs.files) {
    names.push_back(name);
    sizes.push_back(static_cast<std::int64_t>(input.bytes.size()));
    file.append("files/content", input.bytes);
  }
  if (names.empty()) return;
  file.add_axis("files/file", names);
  file.write_column("files/size", "files/file", sizes);
}

bool fits_a_double(const Value& value) {
  if (const auto* whole = value.as<std::int64_t>()) return std::abs(static_cast<double>(*whole)) < 0x1p53;
  return value.is_number() || value.as<bool>() != nullptr;
}

ResultWriter::Column sweep_column(const Sweep& sweep, std::size_t axis, bool is_numeric, std::size_t first,
                                  std::size_t count) {
  std::vector<double> numbers;
  std::vector<std::string> texts;
  for (std::size_t point = first; point < first + count; ++point) {
    const Value value = swept_values(sweep, point)[axis].value;
    if (is_numeric) {
      numbers.push_back(as_number(value));
    } else {
      const auto* text = value.as<std::string>();
      texts.push_back(text != nullptr ? *text : to_inline_toml(value));
    }
  }
  return is_numeric ? ResultWriter::Column(numbers) : ResultWriter::Column(texts);
}

/// A key can hold a user's own words. HDF5 takes "/" for a group, and netCDF refuses control characters, a
/// space at the end and more than 255 bytes.
std::string sweep_name(const std::string& path, const std::vector<std::string>& taken) {
  std::string name = "sweep_" + path;
  std::ranges::replace_if(
      name, [](unsigned char byte) { return byte == '.' || byte == '/' || byte < ' ' || byte == 0x7f; }, '_');
  std::size_t length = std::min<std::size_t>(name.size(), 240);
  while ((name[length] & 0xC0) == 0x80) --length;
  name.resize(length);
  if (name.back() == ' ') name.back() = '_';
  std::string unique = name;
  for (int number = 2; std::ranges::count(taken, unique) > 0; ++number)
    unique = name + "_" + std::to_string(number);
  return unique;
}

}  // namespace

std::vector<std::string> sweep_names(const Sweep& sweep) {
  std::vector<std::string> names;
  for (const SweepAxis& axis : sweep) names.push_back(sweep_name(axis.path, names));
  return names;
}

InputWriter::InputWriter(ResultWriter& file, const Plan& plan)
    : file_(file), plan_(plan), sweep_names_(sweep_names(plan.sweep)) {
  const auto set_text = [&](const char* name, std::string text) {
    file.set_attribute(name, std::vector{std::move(text)});
  };
  file.set_attribute("format", Wholes{result_format});
  set_text("version", SYNCSCAPE_VERSION);
  set_text("engine", std::string(engine_version()));
  set_text("command", std::string(command_name(plan.request.command)));
  for (const auto& [name, count] : {std::pair("argument_count", plan.request.arguments.size()),
                                    std::pair("grid_size", plan.request.grid_size),
                                    std::pair("exponent_count", plan.request.exponent_count)}) {
    if (count > 0) set_text(name, std::to_string(count));
  }
  set_text("instruction_set", std::string(kernels().name));
  set_text("scenario", describe_plan(plan));
  set_text("scenario_as_given", plan.as_given);
  file.append("report/identity", study_fingerprint(plan));
  store_files(file, plan.given.files());
  file.add_axis("point", plan.points.size());
  if (plan.size.nodes > 0) {
    file.add_axis("node", plan.size.nodes);
    file.add_axis("networks/network", plan.size.networks.count());
    file.add_axis("networks/link", plan.size.links);
  }
  if (plan.size.labels > 0) file.declare_axis("networks/label", plan.size.labels, std::vector<std::string>());
  for (const SweepAxis& axis : plan.sweep) {
    const List* listed = axis.as_written.as<List>();
    is_numeric_.push_back(listed == nullptr || std::ranges::all_of(*listed, fits_a_double));
  }
}

void InputWriter::add(std::size_t first, std::span<const SweepPoint> points) {
  for (std::size_t axis = 0; axis < plan_.sweep.size(); ++axis) {
    file_.write_column(sweep_names_[axis], "point",
                       sweep_column(plan_.sweep, axis, is_numeric_[axis], first, points.size()), first);
  }
  if (plan_.size.nodes == 0) return;
  Wholes stored(points.size(), -1);
  for (std::size_t k = 0; k < points.size(); ++k) {
    const Simulation& simulation = points[k].simulation;
    if (!simulation.network) continue;
    const auto [number, is_new] = networks_.number(points[k]);
    stored[k] = static_cast<std::int64_t>(number);
    if (is_new) add_network(*simulation.network, number);
    for (const auto& [parameter, values] : simulation.mismatch_and_noise.parameters) {
      const std::string name = "parameter_" + simulation.unit.model->parameters[parameter];
      const std::size_t nodes = plan_.size.nodes;
      if (!file_.has(name)) file_.add_array(name, {"point", "node"}, {1 + 1024 / nodes, nodes});
      file_.write(name, {first + k, 0}, {1, values.size()}, values.data());
    }
  }
  file_.write_column("stored_network", "point", stored, first);
}

/// The links of all networks lie end to end, and so do their labels.
void InputWriter::add_network(const Network& network, std::size_t number) {
  for (const auto& [name, count] :
       {std::pair("networks/nodes", network.nodes()), std::pair("networks/links", network.links()),
        std::pair("networks/labels", network.labels.size())}) {
    file_.write_column(name, "networks/network", Wholes{static_cast<std::int64_t>(count)}, number);
  }
  Wholes sources;
  Wholes targets;
  std::vector<double> weights;
  for (Node node = 0; node < network.nodes(); ++node) {
    sources.insert(sources.end(), network.sources_of(node).begin(), network.sources_of(node).end());
    weights.insert(weights.end(), network.weights_of(node).begin(), network.weights_of(node).end());
    targets.resize(sources.size(), node);
    if (sources.size() < 65536 && node + 1 < network.nodes()) continue;
    const std::size_t start = std::exchange(links_, links_ + sources.size());
    file_.write_column("networks/source", "networks/link", std::exchange(sources, {}), start);
    file_.write_column("networks/target", "networks/link", std::exchange(targets, {}), start);
    file_.write_column("networks/weight", "networks/link", std::exchange(weights, {}), start);
  }
  if (!network.labels.empty())
    file_.write_column("networks/label", "networks/label", network.labels, labels_);
  labels_ += network.labels.size();
}

}  // namespace syncscape
