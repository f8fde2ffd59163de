#include "app/scenario/parameter_settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "app/scenario/network/given_network.hpp"
#include "networks/files/node_values.hpp"
#include "support/printable.hpp"
#include "support/random.hpp"
#include "support/statistics.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

struct GivenParameter {
  double mean = 0;
  double deviation = 0;
  std::vector<double> listed;
  std::string warning;
};

const NodeValueFile& parameter_file(const InputFiles::File& file, const Table& table) {
  ValueKeys keys;
  const Value* column = find_entry(table, "column");
  if (column != nullptr) {
    const auto* name = column->as<std::string>();
    keys.column = name != nullptr ? ColumnChoice(*name) : read_count(*column, "column", 1, 1e6);
  }
  if (const Value* header = find_entry(table, "header")) keys.header = read_flag(*header, "header");
  if (const Value* by_name = find_entry(table, "by_name")) keys.by_name = read_flag(*by_name, "by_name");
  if (const Value* sheet = find_entry(table, "sheet")) keys.sheet = read_text(*sheet, "sheet");
  return file.node_values
      .try_emplace(keys, file.bytes, file.path, keys, column != nullptr ? column->place : Place())
      .first->second;
}

GivenParameter read_given(const Entry& parameter, InputFiles& files, const Network* network) {
  const Value& value = parameter.value;
  const std::string name = "unit.parameters." + parameter.key;
  GivenParameter given;
  if (const InputFiles::File* by_name = find_given_values(value, files)) {
    given.listed = read_given_values(*by_name, name, value.place, network);
  } else if (const Table* table = value.as<Table>()) {
    const Value* file = find_entry(*table, "file");
    require_known_keys(*table, name,
                       file != nullptr
                           ? std::vector<std::string>{"file", "column", "header", "by_name", "sheet"}
                           : std::vector<std::string>{"mean", "std", "file"});
    if (file == nullptr) {
      const Value* mean = find_entry(*table, "mean");
      const Value* deviation = find_entry(*table, "std");
      if (mean == nullptr || deviation == nullptr)
        refuse(value, name, "given both mean and std", "Write it as in { mean = 9, std = 0.01 }.");
      return {read_number(*mean, name + ".mean"), read_non_negative(*deviation, name + ".std")};
    }
    const NodeValueFile& values = parameter_file(files.read(*file, "parameter"), *table);
    // A network settles some of what the file alone left open.
    if (network != nullptr) files.warnings.erase(printable(values.values_for(nullptr).warning));
    NodeValues found = values.values_for(network);
    given.listed = std::move(found.values);
    given.warning = printable(found.warning);
    if (!given.warning.empty()) files.warnings.insert(given.warning);
  } else if (value.as<List>() != nullptr) {
    given.listed =
        read_numbers(value, name, read_list(value, name, "[9, 9.1, 8.9]").size(), "one for each node");
  } else {
    return {read_number(value, name)};
  }
  RunningMean mean;
  for (const double listed : given.listed) mean.add(listed);
  given.mean = mean.mean();
  return given;
}

/// Each parameter has its own draws, by name, whatever others there are.
std::vector<double> draw_values(const GivenParameter& given, std::string_view name, std::size_t nodes,
                                std::uint64_t seed) {
  std::uint64_t address = 0;
  for (const unsigned char letter : name) address = 257 * address + letter;
  RandomStream random(seed, Purpose::parameter, address);
  std::vector<double> values(nodes);
  RunningMean drawn;
  for (double& value : values) drawn.add(value = random.normal());
  for (double& value : values)
    value = given.mean + given.deviation * (value - drawn.mean()) / std::sqrt(drawn.variance());
  return values;
}

}  // namespace

double read_mean(const Entry& parameter, InputFiles& files) {
  return read_given(parameter, files, nullptr).mean;
}

NodeParameter read_node_values(const Entry& parameter, const Network& network, std::uint64_t seed,
                               InputFiles& files) {
  const std::size_t nodes = network.nodes();
  const GivenParameter given = read_given(parameter, files, &network);
  if (!given.listed.empty() && given.listed.size() != nodes) {
    throw InputError(parameter.value.place,
                     fmt::format("unit.parameters.{} has {}, but the network has {}", parameter.key,
                                 counted(given.listed.size(), "value"), counted(nodes, "node")),
                     "Give one value for each node. " +
                         (given.warning.empty() ? "To try several values in turn, put the list under [sweep]."
                                                : given.warning));
  }
  std::vector<double> values =
      given.deviation > 0 ? draw_values(given, parameter.key, nodes, seed) : given.listed;
  if (std::ranges::adjacent_find(values, std::not_equal_to()) == values.end()) values.clear();
  return {std::move(values), given.mean};
}

}  // namespace syncscape
