#include "app/scenario/network/given_network.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>

#include "networks/files/file_links.hpp"
#include "networks/files/tables/column_sample.hpp"
#include "support/field_codec.hpp"
#include "support/printable.hpp"
#include "support/text.hpp"
#include "support/text_file.hpp"

namespace syncscape {
namespace {

constexpr std::string_view given_network_mark = "\x93syncscape network\n";
constexpr std::string_view given_values_mark = "\x93syncscape values\n";

struct GivenValues {
  std::vector<std::string> names;
  std::vector<std::string> columns;
  std::vector<double> values;  ///< row by row

  std::size_t width() const { return values.size() / names.size(); }

  SYNCSCAPE_NAMED_FIELDS(names, columns, values)
};

bool is_well_formed(const Network& network) {
  const std::vector<std::size_t>& starts = network.row_start;
  if (starts.empty() || starts.front() != 0 || starts.back() != network.links() ||
      !std::ranges::is_sorted(starts) || network.weights.size() != network.links() ||
      (!network.labels.empty() && network.labels.size() != network.nodes()))
    return false;
  for (std::size_t node = 0; node < network.nodes(); ++node) {
    const std::span<const Node> sources = network.sources_of(node);
    if (std::ranges::adjacent_find(sources, std::greater_equal()) != sources.end() ||
        (!sources.empty() && sources.back() >= network.nodes()) || std::ranges::binary_search(sources, node))
      return false;
  }
  return std::ranges::all_of(network.weights,
                             [](double weight) { return std::isfinite(weight) && weight != 0; });
}

std::optional<Network> decode_given_network(std::string_view bytes) try {
  auto network = decoded<Network>(bytes.substr(given_network_mark.size()));
  return is_well_formed(network) ? std::optional(std::move(network)) : std::nullopt;
} catch (const std::runtime_error&) {
  return std::nullopt;
}

std::optional<GivenValues> decode_given_values(std::string_view bytes) try {
  auto given = decoded<GivenValues>(bytes.substr(given_values_mark.size()));
  const bool is_whole = !given.names.empty() && given.values.size() % given.names.size() == 0 &&
                        (given.columns.empty() || given.columns.size() == given.width()) &&
                        std::ranges::all_of(given.values, [](double value) { return std::isfinite(value); });
  return is_whole ? std::optional(std::move(given)) : std::nullopt;
} catch (const std::runtime_error&) {
  return std::nullopt;
}

std::vector<std::size_t> first_indices(std::size_t count) {
  std::vector<std::size_t> indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

std::vector<std::size_t> rows_of_nodes(const GivenValues& given, const Network& network, std::string_view key,
                                       const Place& place) {
  constexpr std::string_view or_in_order = "or give a plain array in the order of the nodes.";
  std::unordered_map<std::string_view, std::size_t> exact;
  // A table of floats turns the name 1 into 1.0.
  std::unordered_multimap<std::string, std::size_t> as_number;
  for (std::size_t row = 0; row < given.names.size(); ++row) {
    as_number.emplace(ColumnSample::plain_name(given.names[row]), row);
    if (exact.emplace(given.names[row], row).second) continue;
    throw InputError(place, fmt::format("{} has several values for the node '{}'", key, given.names[row]),
                     fmt::format("Name each node once, {}", or_in_order));
  }
  std::vector<std::size_t> rows;
  std::vector<bool> is_taken(given.names.size());
  for (Node node = 0; node < network.nodes(); ++node) {
    const std::string name = network.labels.empty() ? std::to_string(node) : network.labels[node];
    std::optional<std::size_t> row;
    if (const auto found = exact.find(name); found != exact.end()) {
      row = found->second;
    } else if (const std::string number = ColumnSample::plain_name(name); as_number.count(number) == 1) {
      row = as_number.find(number)->second;
    }
    if (!row || is_taken[*row]) {
      throw InputError(
          place,
          fmt::format("{} has no value for the node '{}', and names {}", key, name,
                      first_few(given.names.size(), 4, [&](std::size_t k) { return given.names[k]; })),
          fmt::format("Name each node as the network does, {}", or_in_order));
    }
    is_taken[*row] = true;
    rows.push_back(*row);
  }
  return rows;
}

std::vector<std::size_t> columns_of_variables(const GivenValues& given,
                                              std::span<const std::string> variables, std::string_view key,
                                              const Place& place) {
  const std::string remedy = variables.empty()
                                 ? "Give each node one number."
                                 : fmt::format("Give each node a value of {}.", join(variables, ", "));
  if (given.width() != std::max<std::size_t>(variables.size(), 1))
    throw InputError(place, fmt::format("{} has {} a node", key, counted(given.width(), "value")), remedy);
  std::vector<std::size_t> columns = first_indices(given.width());
  for (std::size_t k = 0; !given.columns.empty() && k < variables.size(); ++k) {
    columns[k] = std::ranges::find(given.columns, variables[k]) - given.columns.begin();
    if (columns[k] == given.columns.size())
      throw InputError(place, fmt::format("{} has no column '{}'", key, variables[k]), remedy);
  }
  return columns;
}

}  // namespace

std::string given_network_file(std::size_t nodes, std::span<const Link> links,
                               std::vector<std::string> labels) {
  Network network = make_network(nodes, links);
  if (!std::ranges::all_of(network.weights, [](double weight) { return std::isfinite(weight); }))
    throw InputError({}, "repeated links add up to more than a number can hold", "Scale the weights down.");
  if (!labels.empty()) {
    std::vector<std::string> numbers(nodes);
    for (std::size_t node = 0; node < nodes; ++node) numbers[node] = std::to_string(node);
    if (labels != numbers) network.labels = plain_labels(distinct_labels(std::move(labels), numbers));
  }
  return std::string(given_network_mark) + encode_fields(network);
}

bool is_given_network(std::string_view bytes) { return bytes.starts_with(given_network_mark); }

Network read_given_network(const InputFiles::File& file, Settings& settings) {
  std::optional<Network> network = decode_given_network(file.bytes);
  if (!network) throw InputError({file.path}, "this stored network is damaged", "Give the network again.");
  if (settings.find("network.weight") != nullptr && !settings.flag("network.weight"))
    std::ranges::fill(network->weights, 1);
  if (settings.find("network.rows") == nullptr || settings.text("network.rows") == "target")
    return std::move(*network);
  std::vector<Link> links = list_links(*network);
  for (Link& link : links) std::swap(link.source, link.target);
  Network turned = make_network(network->nodes(), links);
  turned.labels = std::move(network->labels);
  return turned;
}

void forget_network_source(Settings& settings) {
  for (const Key& key : network_keys()) {
    if (key.path != "network.transform" && key.path != "network.seed") settings.erase(key.path);
  }
}

std::string given_values_file(std::vector<std::string> names, std::vector<std::string> columns,
                              std::vector<double> values) {
  // A network's labels are made plain in the same way.
  for (std::string& name : names) name = std::string(trim(decode_text(printable(name), {})));
  return std::string(given_values_mark) +
         encode_fields(GivenValues{std::move(names), std::move(columns), std::move(values)});
}

const InputFiles::File* find_given_values(const Value& value, const InputFiles& files) {
  const Table* table = value.as<Table>();
  const Value* entry = table != nullptr && table->size() == 1 ? find_entry(*table, "file") : nullptr;
  const std::string* name = entry != nullptr ? entry->as<std::string>() : nullptr;
  const auto file = name != nullptr ? files.files.find(*name) : files.files.end();
  return file != files.files.end() && file->second.bytes.starts_with(given_values_mark) ? &file->second
                                                                                        : nullptr;
}

std::vector<double> read_given_values(const InputFiles::File& file, std::string_view key, const Place& place,
                                      const Network* network, std::span<const std::string> variables) {
  const std::optional<GivenValues> given = decode_given_values(file.bytes);
  if (!given) throw InputError({file.path}, "these stored values are damaged", "Give them again.");
  const std::vector<std::size_t> rows =
      network != nullptr ? rows_of_nodes(*given, *network, key, place) : first_indices(given->names.size());
  const std::vector<std::size_t> columns = columns_of_variables(*given, variables, key, place);
  std::vector<double> values;
  for (const std::size_t row : rows) {
    for (const std::size_t column : columns) values.push_back(given->values[row * given->width() + column]);
  }
  return values;
}

}  // namespace syncscape
