#include "app/scenario/sweep.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "app/scenario/keys.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

constexpr std::string_view sweep_example = "[1, 2, 3] or { from = 0.1, to = 5, count = 50 }";

SweepAxis expand_range(const std::string& path, const Value& range) {
  const Table& table = *range.as<Table>();
  const std::string name = fmt::format("the range of {}", path);
  require_known_keys(table, name, {"from", "to", "count", "scale"});
  const auto entry = [&](std::string_view key) -> const Value& {
    if (const Value* value = find_entry(table, key)) return *value;
    throw InputError(range.place, fmt::format("{} has no '{}'", name, key),
                     fmt::format("Write it as in {}.", sweep_example));
  };
  const double from = read_number(entry("from"), "from");
  const double to = read_number(entry("to"), "to");
  const std::size_t count = read_count(entry("count"), "count", from == to ? 1 : 2, most_points);
  const Value* scale = find_entry(table, "scale");
  const bool logarithmic = scale != nullptr && read_text(*scale, "scale") != "linear";
  if (logarithmic && read_text(*scale, "scale") != "log")
    refuse(*scale, "scale", R"("linear" or "log")", "Choose one of those.");
  if (logarithmic && !(from / to > 0 && to != 0)) {
    throw InputError(range.place, fmt::format("{} is logarithmic, but reaches 0", name),
                     "Give from and to the same sign.");
  }
  SweepAxis axis{path, range, spaced_values(from, to, count, logarithmic),
                 find_key(path, range.place).kind == KeyKind::count};
  for (const double number : axis.range) {
    if (axis.is_whole && !logarithmic && number != std::round(number)) {
      throw InputError(range.place, fmt::format("{} includes {}, which is not a whole number", name, number),
                       "Choose a count that gives whole steps, or list the values.");
    }
  }
  return axis;
}

/// Expressions such as "pi/2" become numbers, so that the axis has a scale.
Value with_numbers(const std::string& path, Value list) {
  if (is_section(path)) return list;
  const Key& key = find_key(path, list.place);
  // A parameter, a period or a noise, but not a key such as unit.parameters.c.file.
  const bool is_of_a_name = key.path.starts_with("unit.") && path.rfind('.') == key.path.size();
  if (!is_of_a_name && key.kind != KeyKind::number && key.kind != KeyKind::positive) return list;
  for (Value& item : std::get<List>(list.data)) {
    if (item.as<std::string>() != nullptr) item.data = read_number(item, path);
  }
  return list;
}

}  // namespace

std::size_t SweepAxis::size() const {
  return range.empty() ? std::get<List>(as_written.data).size() : range.size();
}

Value SweepAxis::operator[](std::size_t index) const {
  if (range.empty()) return std::get<List>(as_written.data)[index];
  Value value = is_whole ? Value(std::llround(range[index])) : Value(range[index]);
  value.place = as_written.place;
  return value;
}

void add_axes(Sweep& sweep, const std::string& path, const Value& value) {
  const Table* table = path.empty() ? &read_table(value, "sweep", "[sweep], with its keys on the lines below")
                                    : value.as<Table>();
  const auto leads_on = [](const Entry& entry) { return entry.value.as<Table>() || entry.value.as<List>(); };
  if (path.empty() || (table != nullptr && (is_section(path) || std::ranges::any_of(*table, leads_on)))) {
    for (const auto& [name, item] : *table)
      add_axes(sweep, path.empty() ? name : fmt::format("{}.{}", path, name), item);
    return;
  }
  if (!is_section(path)) find_key(path, value.place);
  if (path == "time.sample" || path.starts_with("output")) {
    throw InputError(value.place,
                     fmt::format("{} cannot be swept, since all points share one result file", path),
                     "Set it once, outside [sweep].");
  }
  std::erase_if(sweep, [&](const SweepAxis& axis) { return axis.path == path; });
  if (table == nullptr) read_list(value, fmt::format("the sweep of {}", path), sweep_example);
  sweep.push_back(table != nullptr ? expand_range(path, value) : SweepAxis{path, with_numbers(path, value)});
}

std::size_t count_points(const Sweep& sweep) {
  std::size_t points = 1;
  for (const SweepAxis& axis : sweep) {
    points *= axis.size();
    if (points <= most_points) continue;
    throw InputError(axis.as_written.place,
                     fmt::format("the sweep has more than {}", counted(most_points, "point")),
                     "Take fewer values, or split the study.");
  }
  return points;
}

Table swept_values(const Sweep& sweep, std::size_t point) {
  Table settings(sweep.size());
  for (std::size_t k = sweep.size(); k-- > 0;) {
    settings[k] = {sweep[k].path, sweep[k][point % sweep[k].size()]};
    point /= sweep[k].size();
  }
  return settings;
}

std::vector<double> spaced_values(double from, double to, std::size_t count, bool logarithmic) {
  std::vector<double> values{from};
  for (std::size_t k = 1; k + 1 < count; ++k) {
    const long double part = static_cast<long double>(k) / static_cast<long double>(count - 1);
    const auto value = static_cast<double>(
        logarithmic ? from * std::pow(static_cast<long double>(to) / from, part) : std::lerp(from, to, part));
    // Digits are counted from the ends, so that a range across 0 hits it.
    const double size = logarithmic ? std::abs(value) : std::max({std::abs(from), std::abs(to), 1e-280});
    const int decimals = std::max(0, 14 - static_cast<int>(std::floor(std::log10(size))));
    values.push_back(parse_number(fmt::format("{:.{}f}", value, decimals)).value_or(value) + 0.0);
  }
  if (count > 1) values.push_back(to);
  return values;
}

}  // namespace syncscape
