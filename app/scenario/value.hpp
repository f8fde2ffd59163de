// A tree of values, as in TOML or JSON. Those that a user wrote know where they stood.
#pragma once

#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "support/errors.hpp"

namespace syncscape {

struct Value;
struct Entry;
using List = std::vector<Value>;
using Table = std::vector<Entry>;  ///< in the order written

struct Value {
  Value();
  Value(bool flag);
  template <std::integral Whole>
  Value(Whole number);
  Value(double number);
  Value(std::string text);
  Value(const char* text);
  Value(List list);
  Value(Table table);

  template <class Kind>
  const Kind* as() const {
    return std::get_if<Kind>(&data);
  }
  bool is_number() const { return as<double>() != nullptr || as<std::int64_t>() != nullptr; }

  std::variant<std::monostate, bool, std::int64_t, double, std::string, List, Table> data;
  Place place;         ///< of a string, that of its first character
  std::string folder;  ///< to which a path in it is relative
};

struct Entry {
  std::string key;
  Value value;
};

template <std::integral Whole>
Value::Value(Whole number) : data(static_cast<std::int64_t>(number)) {}

/// Places aside.
bool same_content(const Value& a, const Value& b);

const Value* find_entry(const Table& table, std::string_view key);
/// Replaces the entry, or appends it.
void set_entry(Table& table, std::string_view key, Value value);
/// The same for each of `entries`, in less than quadratic time.
void set_entries(Table& table, const Table& entries);

/// The readers below throw unless the value is of their kind. `name` is what the message calls it.
[[noreturn]] void refuse(const Value& value, std::string_view name, std::string_view wanted,
                         std::string_view remedy);
bool read_flag(const Value& value, std::string_view name);
double read_number(const Value& value, std::string_view name);
double read_non_negative(const Value& value, std::string_view name);
std::size_t read_count(const Value& value, std::string_view name, double least, double most);
const std::string& read_text(const Value& value, std::string_view name);
const List& read_list(const Value& value, std::string_view name, std::string_view example);
const Table& read_table(const Value& value, std::string_view name, std::string_view example);
/// A list of exactly `length` numbers. `per` says what each stands for, such as "one for each node".
std::vector<double> read_numbers(const Value& value, std::string_view name, std::size_t length,
                                 std::string_view per);
std::string read_path(const Value& value, std::string_view name);

/// Throws at the first entry whose key is not listed.
void require_known_keys(const Table& table, std::string_view name, const std::vector<std::string>& known);

}  // namespace syncscape
