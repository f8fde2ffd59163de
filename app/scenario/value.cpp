#include "app/scenario/value.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <set>

#include "app/scenario/toml_text.hpp"
#include "models/constant.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

double read_constant(const std::string& text, const Value& value, std::string_view name) {
  double number = 0;
  try {
    number = evaluate_constant({text, value.place});
  } catch (const InputError& error) {
    if (text.find_first_of("+-*/^(") == std::string::npos) {
      refuse(
          value, name, "a number",
          R"(Write one such as 2, 0.5 or 1e-3 without quotation marks, or an expression such as "2*pi/3".)");
    }
    throw InputError(error, fmt::format("This is the value of {}, which must be a number.", name));
  }
  if (!std::isfinite(number)) refuse(value, name, "a finite number", "Correct the expression.");
  return number;
}

}  // namespace

Value::Value() = default;
Value::Value(bool flag) : data(flag) {}
Value::Value(double number) : data(number) {}
Value::Value(std::string text) : data(std::move(text)) {}
Value::Value(const char* text) : data(std::string(text)) {}
Value::Value(List list) : data(std::move(list)) {}
Value::Value(Table table) : data(std::move(table)) {}

bool same_content(const Value& a, const Value& b) { return to_inline_toml(a) == to_inline_toml(b); }

const Value* find_entry(const Table& table, std::string_view key) {
  const auto entry = std::ranges::find(table, key, &Entry::key);
  return entry == table.end() ? nullptr : &entry->value;
}

void set_entry(Table& table, std::string_view key, Value value) {
  const auto entry = std::ranges::find(table, key, &Entry::key);
  if (entry == table.end()) {
    table.push_back({std::string(key), std::move(value)});
  } else {
    entry->value = std::move(value);
  }
}

void set_entries(Table& table, const Table& entries) {
  std::map<std::string, std::size_t> places;
  for (std::size_t k = 0; k < table.size(); ++k) places.try_emplace(table[k].key, k);
  for (const Entry& entry : entries) {
    const auto [place, is_new] = places.try_emplace(entry.key, table.size());
    (is_new ? table.emplace_back() : table[place->second]) = entry;
  }
}

void refuse(const Value& value, std::string_view name, std::string_view wanted, std::string_view remedy) {
  std::string shown = to_inline_toml(value);
  if (shown.size() > 60) shown = value.as<List>() ? "a list" : value.as<Table>() ? "a table" : "a long text";
  throw InputError(value.place, fmt::format("{} must be {}, but is {}", name, wanted, shown), remedy);
}

bool read_flag(const Value& value, std::string_view name) {
  if (const bool* flag = value.as<bool>()) return *flag;
  refuse(value, name, "true or false", "Write one of those words, without quotation marks.");
}

double read_number(const Value& value, std::string_view name) {
  if (const auto* whole = value.as<std::int64_t>()) return static_cast<double>(*whole);
  if (const auto* number = value.as<double>(); number != nullptr && std::isfinite(*number)) return *number;
  if (const auto* text = value.as<std::string>()) return read_constant(*text, value, name);
  refuse(value, name, value.is_number() ? "a finite number" : "a number",
         value.as<List>() ? "Write one number. To try several, put the list under [sweep]."
                          : "Write a number such as 2, 0.5 or 1e-3.");
}

double read_non_negative(const Value& value, std::string_view name) {
  const double number = read_number(value, name);
  if (number < 0) refuse(value, name, "at least 0", "Drop the minus sign.");
  return number;
}

std::size_t read_count(const Value& value, std::string_view name, double least, double most) {
  const double number = read_number(value, name);
  if (number != std::floor(number) || number < least || number > most) {
    refuse(value, name, fmt::format("a whole number from {:.0f} to {:.0f}", least, most),
           "Choose one in that range.");
  }
  const auto* whole = value.as<std::int64_t>();
  return whole != nullptr ? static_cast<std::size_t>(*whole) : static_cast<std::size_t>(number);
}

const std::string& read_text(const Value& value, std::string_view name) {
  if (const auto* text = value.as<std::string>()) return *text;
  refuse(value, name, "text", "Put it in quotation marks.");
}

const List& read_list(const Value& value, std::string_view name, std::string_view example) {
  if (const auto* list = value.as<List>(); list != nullptr && !list->empty()) return *list;
  refuse(value, name, "a list with something in it", fmt::format("Write it as in {}.", example));
}

const Table& read_table(const Value& value, std::string_view name, std::string_view example) {
  if (const auto* table = value.as<Table>()) return *table;
  refuse(value, name, "a table", fmt::format("Write it as in {}.", example));
}

std::vector<double> read_numbers(const Value& value, std::string_view name, std::size_t length,
                                 std::string_view per) {
  const std::string remedy = fmt::format("Give {} in square brackets: {}.", counted(length, "number"), per);
  const List* list = value.as<List>();
  if (list == nullptr) refuse(value, name, "a list", remedy);
  if (list->size() != length) {
    throw InputError(value.place,
                     fmt::format("{} has {}, but needs {}", name, counted(list->size(), "value"), length),
                     remedy);
  }
  std::vector<double> numbers;
  numbers.reserve(length);
  const std::string item_name = fmt::format("each value in {}", name);
  for (const Value& item : *list) numbers.push_back(read_number(item, item_name));
  return numbers;
}

std::string read_path(const Value& value, std::string_view name) {
  return (std::filesystem::path(value.folder) / read_text(value, name)).string();
}

void require_known_keys(const Table& table, std::string_view name, const std::vector<std::string>& known) {
  const std::set<std::string_view> keys(known.begin(), known.end());
  for (const auto& [key, value] : table) {
    if (keys.contains(key)) continue;
    throw InputError(value.place, fmt::format("unknown key '{}' in {}", key, name), suggest(key, known));
  }
}

}  // namespace syncscape
