#include "app/scenario/settings.hpp"

#include <fmt/core.h>

#include <utility>

#include "app/scenario/toml_text.hpp"

namespace syncscape {
namespace {

void assign_within(Value& parent, std::string_view path, const Value& value) {
  if (parent.as<Table>() == nullptr) {
    parent = Table();
    parent.place = value.place;
  }
  auto& table = std::get<Table>(parent.data);
  const std::size_t dot = path.find('.');
  if (dot == std::string_view::npos) return set_entry(table, path, value);
  const Value* present = find_entry(table, path.substr(0, dot));
  Value child = present != nullptr ? *present : Value();
  assign_within(child, path.substr(dot + 1), value);
  set_entry(table, path.substr(0, dot), std::move(child));
}

}  // namespace

void Settings::assign(std::string_view path, const Value& value) {
  if (is_section(path)) {
    for (const auto& [name, setting] :
         read_table(value, path, fmt::format("[{}], with its keys on the lines below", path))) {
      assign(fmt::format("{}.{}", path, name), setting);
    }
    return;
  }
  const Key& key = find_key(path, value.place);
  if (path != key.path)
    return assign_within(values_[std::string(key.path)], path.substr(key.path.size() + 1), value);
  check_value(key, value);
  const auto [entry, is_new] = values_.try_emplace(std::string(path), value);
  if (is_new) return;
  if (key.kind != KeyKind::by_name) {
    entry->second = value;
    return;
  }
  set_entries(std::get<Table>(entry->second.data), *value.as<Table>());
}

void Settings::underlay(const Settings& defaults) {
  const auto own = std::exchange(values_, defaults.values_);
  for (const auto& [path, value] : own) assign(path, value);
}

Settings Settings::empty_part(Place whole) const {
  Settings part(std::move(whole));
  part.files_ = files_;
  return part;
}

Settings Settings::section(std::string_view name) const {
  Settings part = empty_part(whole_);
  part.defaults_ = defaults_;
  for (const auto& entry : values_) {
    if (entry.first.starts_with(name) && entry.first[name.size()] == '.') part.values_.insert(entry);
  }
  return part;
}

Settings Settings::without_defaults() const {
  Settings given = *this;
  for (const std::string& path : defaults_) given.erase(path);
  return given;
}

const Value* Settings::find(std::string_view path) const {
  const auto entry = values_.find(path);
  return entry == values_.end() ? nullptr : &entry->second;
}

const Place& Settings::place(std::string_view path) const {
  const Value* value = find(path);
  return value != nullptr ? value->place : whole_;
}

const Value& Settings::use(std::string_view path, const Value& fallback) {
  used_.emplace(path);
  if (const Value* value = find(path)) return *value;
  Value value = fallback.as<std::monostate>() == nullptr
                    ? fallback
                    : parse_toml_value(find_key(path, whole_).fallback, whole_).value_or(Value());
  if (value.as<std::monostate>() != nullptr) {
    throw InputError(whole_, fmt::format("{} is missing", path),
                     fmt::format("Set {} under [{}], or give --set {}=VALUE.",
                                 path.substr(path.find('.') + 1), path.substr(0, path.find('.')), path));
  }
  value.place = whole_;
  mark_as_default(path);
  return values_[std::string(path)] = std::move(value);
}

Table to_table(const Settings& settings) {
  Value root = Table();
  for (const Key& key : scenario_keys()) {
    if (const Value* value = settings.find(key.path)) assign_within(root, key.path, *value);
  }
  return std::get<Table>(root.data);
}

}  // namespace syncscape
