#include "app/results/result_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "app/results/records.hpp"
#include "app/scenario/toml_text.hpp"
#include "app/study/groups.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

using Texts = std::vector<std::string>;
using Wholes = std::vector<std::int64_t>;

/// True is 1, and null is NaN.
double as_number(const Value& value) {
  if (const auto* flag = value.as<bool>()) return *flag ? 1 : 0;
  if (const auto* whole = value.as<std::int64_t>()) return static_cast<double>(*whole);
  return value.as<double>() != nullptr ? *value.as<double>() : not_a_number;
}

void store_sweep(Hdf5File& file, const Plan& plan) {
  std::size_t repeats = plan.points.size();
  for (const SweepAxis& axis : plan.sweep) {
    repeats /= axis.values.size();
    const auto column = [&](const auto& convert) -> Hdf5File::Column {
      std::vector<decltype(convert(axis.values[0]))> values(plan.points.size());
      for (std::size_t point = 0; point < values.size(); ++point)
        values[point] = convert(axis.values[point / repeats % axis.values.size()]);
      return values;
    };
    const auto as_text = [](const Value& value) {
      return value.as<std::string>() ? *value.as<std::string>() : to_inline_toml(value);
    };
    const bool numeric = std::ranges::all_of(
        axis.values, [](const Value& value) { return value.is_number() || value.as<bool>(); });
    file.add_column("sweep_" + replace_all(axis.path, ".", "_"), "point",
                    numeric ? column(as_number) : column(as_text));
  }
}

/// The links of all networks lie end to end, and so do their nodes.
void store_networks(Hdf5File& file, const Plan& plan) {
  Wholes stored(plan.points.size());
  Wholes links;
  Wholes nodes;
  Wholes sources;
  Wholes targets;
  Wholes label_counts;
  std::vector<double> weights;
  Texts labels;
  for (const Indices& group :
       group_by(all_indices(stored.size()), [&](std::size_t k) { return plan.points[k].network; })) {
    const Network& network = plan.points[group[0]].network->network;
    for (const std::size_t point : group) stored[point] = static_cast<std::int64_t>(nodes.size());
    nodes.push_back(static_cast<std::int64_t>(network.nodes()));
    links.push_back(static_cast<std::int64_t>(network.links()));
    label_counts.push_back(static_cast<std::int64_t>(network.labels.size()));
    sources.insert(sources.end(), network.sources.begin(), network.sources.end());
    weights.insert(weights.end(), network.weights.begin(), network.weights.end());
    labels.insert(labels.end(), network.labels.begin(), network.labels.end());
    for (Node node = 0; node < network.nodes(); ++node)
      targets.insert(targets.end(), network.sources_of(node).size(), node);
  }
  file.add_column("stored_network", "point", stored);
  file.add_axis("networks/network", nodes.size());
  file.add_column("networks/nodes", "networks/network", nodes);
  file.add_column("networks/links", "networks/network", links);
  file.add_column("networks/labels", "networks/network", label_counts);
  file.add_axis("networks/link", weights.size());
  file.add_column("networks/source", "networks/link", std::move(sources));
  file.add_column("networks/target", "networks/link", std::move(targets));
  file.add_column("networks/weight", "networks/link", std::move(weights));
  if (!labels.empty()) file.add_axis("networks/label", labels);
}

/// A row for each point at which the parameter differs between nodes.
void store_node_parameters(Hdf5File& file, const Plan& plan) {
  std::size_t nodes = 0;
  for (const Point& point : plan.points) nodes = std::max(nodes, point.simulation.network->nodes());
  file.add_axis("node", nodes);
  std::set<std::string> arrays;
  for (std::size_t point = 0; point < plan.points.size(); ++point) {
    const Simulation& simulation = plan.points[point].simulation;
    for (const auto& [parameter, values] : simulation.disorder.parameters) {
      const std::string name = "parameter_" + simulation.unit.model->parameters[parameter];
      if (arrays.insert(name).second) file.add_array(name, {"point", "node"}, {1 + 1024 / nodes, nodes});
      file.write(name, {point, 0}, {1, values.size()}, values.data());
    }
  }
}

void store_models(Hdf5File& file, const Plan& plan) {
  Texts names;
  Texts texts;
  for (const auto& [name, text] : plan.model_texts) {
    names.push_back(name);
    texts.push_back(text);
  }
  if (names.empty()) return;
  file.add_axis("models/model", names);
  file.add_column("models/text", "models/model", texts);
}

/// A list of pairs, as one point's row of an array.
void store_pairs(Hdf5File& file, const std::string& name, std::size_t point, const List& pairs) {
  std::vector<double> values;
  for (const Value& pair : pairs)
    std::ranges::transform(*pair.as<List>(), std::back_inserter(values), as_number);
  file.write(name, {point, 0, 0}, {1, pairs.size(), 2}, values.data());
}

void add_pair_arrays(Hdf5File& file, std::span<const PointResult> results) {
  std::size_t modes = 1;
  std::size_t intervals = 1;
  for (const PointResult& result : results) {
    if (result.spectrum) modes = std::max(modes, result.spectrum->eigenvalues.size());
    if (result.predicted) intervals = std::max(intervals, result.predicted->range.intervals.size());
  }
  file.add_axis("mode", modes);
  file.add_axis("part", Texts{"real", "imaginary"});
  file.add_array("network_eigenvalues", {"point", "mode", "part"}, {1 + 1024 / modes, modes, 2});
  file.add_axis("interval", intervals);
  file.add_axis("end", Texts{"from", "to"});
  for (const char* name :
       {"measured_stable_strengths", "predicted_stable_strengths", "predicted_stable_strengths_se"}) {
    file.add_array(name, {"point", "interval", "end"}, {256, intervals, 2});
  }
}

}  // namespace

void store_inputs(Hdf5File& file, const Plan& plan) {
  file.set_attribute("format", Wholes{result_format});
  file.set_attribute("version", Texts{SYNCSCAPE_VERSION});
  file.set_attribute("instruction_set", Texts{std::string(kernels().name)});
  file.set_attribute("scenario", Texts{describe_plan(plan)});
  file.add_axis("point", plan.points.size());
  store_sweep(file, plan);
  store_networks(file, plan);
  store_node_parameters(file, plan);
  store_models(file, plan);
}

void store_summaries(Hdf5File& file, const Plan& plan, std::span<const PointResult> results) {
  add_pair_arrays(file, results);
  std::map<std::string, std::vector<double>> columns;
  Texts verdicts;
  Texts notes;
  for (std::size_t point = 0; point < results.size(); ++point) {
    const Table record = run_record(plan, point, results[point]);
    for (const char* object : {"network", "measured", "predicted"}) {
      for (const auto& [field, value] : *find_entry(record, object)->as<Table>()) {
        const std::string name = fmt::format("{}_{}", object, field);
        if (const List* pairs = value.as<List>()) store_pairs(file, name, point, *pairs);
        if (field != "eigenvalues" && field != "before" && !field.starts_with("stable_strengths"))
          columns[name].push_back(as_number(value));
      }
    }
    verdicts.push_back(*find_entry(record, "verdict")->as<std::string>());
    Texts sentences;
    for (const Value& note : *find_entry(record, "notes")->as<List>())
      sentences.push_back(*note.as<std::string>());
    notes.push_back(join(sentences, "\n"));
  }
  for (const auto& [name, values] : columns) file.add_column(name, "point", values);
  file.add_column("verdict", "point", verdicts);
  file.add_column("notes", "point", notes);
}

}  // namespace syncscape
