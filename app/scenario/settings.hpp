// The keys of one scenario and their values, each checked as it is set.
#pragma once

#include <map>
#include <memory>
#include <set>

#include "app/scenario/input_files.hpp"
#include "app/scenario/keys.hpp"

namespace syncscape {

class Settings {
 public:
  Settings() = default;
  /// `whole` is the place to blame for a key that is missing.
  explicit Settings(Place whole) : whole_(std::move(whole)) {}
  /// Without keys, for a part of the same scenario.
  Settings empty_part(Place whole) const;

  /// The path names a key, an entry within one, or a section.
  void assign(std::string_view path, const Value& value);
  void erase(std::string_view path) { values_.erase(std::string(path)); }
  /// Takes whatever `defaults` has and this lacks.
  void underlay(const Settings& defaults);
  /// Only the keys of one section.
  Settings section(std::string_view name) const;

  const Value* find(std::string_view path) const;
  const std::map<std::string, Value, std::less<>>& values() const { return values_; }
  /// Of the value if a user wrote one, and else of the whole.
  const Place& place(std::string_view path) const;

  // These note that the key has an effect, and fill in its default. They throw if there is neither.
  const Value& use(std::string_view path, const Value& fallback = {});
  bool flag(std::string_view path, const Value& fallback = {}) {
    return read_flag(use(path, fallback), path);
  }
  double number(std::string_view path, const Value& fallback = {}) {
    return read_number(use(path, fallback), path);
  }
  std::size_t count(std::string_view path, const Value& fallback = {}) {
    return read_count(use(path, fallback), path, 0, 0x1p63);
  }
  const std::string& text(std::string_view path) { return read_text(use(path), path); }
  /// Null if the key is not set.
  const Value* use_if_set(std::string_view path) { return find(path) != nullptr ? &use(path) : nullptr; }

  bool was_used(std::string_view path) const { return used_.contains(path); }

  /// A value counts as a default if `use` filled it in, or if it is marked as one that an earlier study
  /// filled in.
  void mark_as_default(std::string_view path) { defaults_.emplace(path); }
  Settings without_defaults() const;

  /// Shared by all copies and parts.
  InputFiles& files() const { return *files_; }

 private:
  Place whole_;
  std::map<std::string, Value, std::less<>> values_;
  std::set<std::string, std::less<>> used_;
  std::set<std::string, std::less<>> defaults_;
  std::shared_ptr<InputFiles> files_ = std::make_shared<InputFiles>();
};

/// In sections, and in the order of the key table.
Table to_table(const Settings& settings);

}  // namespace syncscape
