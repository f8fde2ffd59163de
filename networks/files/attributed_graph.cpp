#include "networks/files/attributed_graph.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "networks/files/word_lines.hpp"
#include "support/text.hpp"

namespace syncscape {

Place AttributedGraph::place(std::size_t offset) const {
  if (text_.empty()) return {source_};
  return {source_, 1 + static_cast<int>(std::ranges::count(text_.substr(0, offset), '\n'))};
}

void AttributedGraph::add_node(std::string_view id, std::string_view label, std::size_t offset) {
  if (trim(id).empty() || ids_.add(trim(id)) != labels_.size()) {
    throw InputError(place(offset),
                     trim(id).empty() ? "this node has no id" : fmt::format("two nodes have the id '{}'", id),
                     "Give each node an id of its own.");
  }
  labels_.emplace_back(trim(label));
}

void AttributedGraph::add_edge(std::string_view source, std::string_view target, std::optional<bool> directed,
                               std::size_t offset) {
  edges_.push_back({trim(source), trim(target), directed, offset});
}

void AttributedGraph::add_attribute(std::string_view name, std::string_view value, std::size_t offset) {
  attributes_[name].values.push_back({edges_.size() - 1, trim(value), offset});
}

void AttributedGraph::set_default(std::string_view name, std::string_view value, std::size_t offset) {
  attributes_[name].fallback = {0, trim(value), offset};
}

const AttributedGraph::Attributes::value_type* AttributedGraph::choose_weights(
    const FileOptions& options) const {
  if (options.ignores_weights()) return nullptr;
  const auto find = [&](const std::string& wanted) -> const Attributes::value_type* {
    const auto found =
        std::ranges::find(attributes_, wanted, [](const auto& entry) { return lower_case(entry.first); });
    return found == attributes_.end() ? nullptr : &*found;
  };
  const auto choice = options.weight.value_or(true);
  if (std::holds_alternative<std::size_t>(choice)) {
    throw InputError({source_}, "network.weight is a number, but this file has no columns",
                     "Give the name of an attribute of its edges.");
  }
  if (const auto* name = std::get_if<std::string>(&choice)) {
    if (const auto* found = find(lower_case(*name))) return found;
    std::vector<std::string> names;
    for (const auto& entry : attributes_) names.emplace_back(entry.first);
    throw InputError({source_}, fmt::format("no edge has the attribute '{}', as network.weight asks", *name),
                     suggest(*name, names));
  }
  for (const char* name : {"weight", "weights", "value"}) {
    if (const auto* found = find(name)) return found;
  }
  for (const auto& [name, attribute] : attributes_) {
    const std::string plain = lower_case(name);
    const bool is_name =
        plain == "id" || plain == "key" || plain == "label" || plain == "edge id" || plain == "networkx_key";
    if (is_name || attribute.values.empty() || !parse_decimal(attribute.values[0].text)) continue;
    refuse_doubtful_weight(place(attribute.values[0].offset), "attribute", name);
  }
  return nullptr;
}

double AttributedGraph::weight(const Reading& reading) const {
  const std::optional<double> value = parse_entry(reading.text);
  if (value && std::isfinite(*value)) return *value;
  throw InputError(place(reading.offset), fmt::format("the weight '{}' is not a finite number", reading.text),
                   "Write a number there, such as 1, -0.5 or 2e-3.");
}

Node AttributedGraph::node(std::string_view id, std::size_t offset) const {
  if (const std::optional<Node> found = ids_.find(id)) return *found;
  throw InputError(place(offset),
                   id.empty() ? "this edge lacks an end" : fmt::format("no node has the id '{}'", id),
                   "Give each edge a source and a target that are among the nodes.");
}

FileLinks AttributedGraph::links(std::string_view kind, std::optional<bool> directed,
                                 const FileOptions& options) const {
  FileLinks file{nodes(), distinct_labels(labels_, {ids_.names().begin(), ids_.names().end()})};
  std::vector<double> weights(edges(), 1);
  file.reading = fmt::format("{} without weights", kind);
  if (const auto* chosen = choose_weights(options)) {
    const auto& [name, attribute] = *chosen;
    file.reading = fmt::format("{} with weights in '{}'", kind, name);
    if (attribute.fallback) {
      weights.assign(edges(), weight(*attribute.fallback));
    } else if (attribute.values.size() < edges()) {
      file.reading += fmt::format(" (1 for the {} without)", edges() - attribute.values.size());
    }
    for (const Reading& reading : attribute.values) weights[reading.edge] = weight(reading);
  }
  bool assumed = false;
  for (std::size_t k = 0; k < edges(); ++k) {
    const Edge& edge = edges_[k];
    assumed = assumed || (!edge.directed && !directed);
    (edge.directed.value_or(directed.value_or(false)) ? file.links : file.edges)
        .push_back({node(edge.source, edge.offset), node(edge.target, edge.offset), weights[k]});
  }
  if (assumed && !options.directed) {
    file.warnings.emplace_back(
        "The file does not say whether its edges are directed, and they were taken to run both ways. Set "
        "network.directed = false to confirm that, or true if they run from source to target only.");
  }
  return file;
}

}  // namespace syncscape
