#include "app/scenario/parameter_settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "networks/files/text_table.hpp"
#include "networks/files/word_lines.hpp"
#include "support/random.hpp"
#include "support/statistics.hpp"
#include "support/text.hpp"
#include "support/text_file.hpp"

namespace syncscape {
namespace {

struct GivenParameter {
  double mean = 0;
  double deviation = 0;
  std::vector<double> listed;
};

/// A column's name also says where the header is, and so moves `first`.
std::size_t choose_column(const TextTable& table, std::size_t& first, const Value* choice) {
  if (choice == nullptr) {
    for (std::size_t row = first; row < table.rows(); ++row) {
      if (std::ranges::all_of(table[row].subspan(1), &std::string_view::empty)) continue;
      throw InputError(
          table.place(row), "this line has several columns, or a decimal comma that could separate two",
          R"(Write decimal points, or name the column, as in { file = "values.csv", column = 2 }.)");
    }
    return 0;
  }
  const auto* name = choice->as<std::string>();
  if (name == nullptr) return read_count(*choice, "column", 1, 1e6) - 1;
  for (std::size_t row = 0; row < first; ++row) {
    const auto column = std::ranges::find(table[row], lower_case(*name), lower_case);
    if (column == table[row].end()) continue;
    first = row + 1;
    return column - table[row].begin();
  }
  const auto header = first > 0 ? table[first - 1] : std::span<const std::string_view>();
  throw InputError(choice->place, fmt::format("the file has no column '{}'", *name),
                   suggest(*name, std::vector<std::string>(header.begin(), header.end())));
}

/// One row or one column of numbers, below any title and header.
std::vector<double> read_parameter_file(const InputFiles::File& file, const Value* column_choice) {
  const std::string& path = file.path;
  const TextTable table(decode_text(file.bytes, {path}), path);
  const auto is_number = [&](std::string_view cell) { return parse_decimal(cell).has_value(); };
  std::size_t first = 0;
  while (first < table.rows() && std::ranges::none_of(table[first], is_number)) ++first;
  if (first == table.rows())
    throw InputError({path}, "the file holds no numbers",
                     "Write one value a line, in the order of the nodes.");
  std::vector<double> values;
  if (first + 1 == table.rows() && column_choice == nullptr) {
    for (std::size_t column = 0; column < table[first].size(); ++column) {
      if (column + 1 < table[first].size() || !table[first][column].empty())
        values.push_back(table.number(first, column));
    }
    return values;
  }
  const std::size_t column = choose_column(table, first, column_choice);
  for (std::size_t row = first; row < table.rows(); ++row) values.push_back(table.number(row, column));
  return values;
}

GivenParameter read_given(const Entry& parameter, InputFiles& files) {
  const Value& value = parameter.value;
  const std::string name = "unit.parameters." + parameter.key;
  GivenParameter given;
  if (const Table* table = value.as<Table>()) {
    const Value* file = find_entry(*table, "file");
    require_known_keys(*table, name,
                       file != nullptr ? std::vector<std::string>{"file", "column"}
                                       : std::vector<std::string>{"mean", "std", "file"});
    if (file == nullptr) {
      const Value* mean = find_entry(*table, "mean");
      const Value* deviation = find_entry(*table, "std");
      if (mean == nullptr || deviation == nullptr)
        refuse(value, name, "given both mean and std", "Write it as in { mean = 9, std = 0.01 }.");
      return {read_number(*mean, name + ".mean"), read_non_negative(*deviation, name + ".std")};
    }
    given.listed = read_parameter_file(files.read(*file, "parameter"), find_entry(*table, "column"));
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

double read_mean(const Entry& parameter, InputFiles& files) { return read_given(parameter, files).mean; }

std::vector<double> read_node_values(const Entry& parameter, std::size_t nodes, std::uint64_t seed,
                                     InputFiles& files) {
  const GivenParameter given = read_given(parameter, files);
  if (!given.listed.empty() && given.listed.size() != nodes) {
    throw InputError(
        parameter.value.place,
        fmt::format("unit.parameters.{} has {}, but the network has {}", parameter.key,
                    counted(given.listed.size(), "value"), counted(nodes, "node")),
        "Give one value for each node. To try several values in turn, put the list under [sweep].");
  }
  std::vector<double> values =
      given.deviation > 0 ? draw_values(given, parameter.key, nodes, seed) : given.listed;
  if (std::ranges::adjacent_find(values, std::not_equal_to()) == values.end()) values.clear();
  return values;
}

}  // namespace syncscape
