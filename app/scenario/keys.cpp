#include "app/scenario/keys.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "sim/stepping/methods.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

constexpr auto other_keys = [] {
  using enum KeyKind;
  return std::array{
      Key{"seed", count, "1", 0, 0x1p63},
      Key{"runs", count, "1", 1, 1e6},

      Key{"unit.model", text},
      Key{"unit.equations", text},
      Key{"unit.parameters", by_name, "{}"},
      Key{"unit.dither", flag, "true"},
      Key{"unit.period", by_name},
      Key{"unit.noise", by_name},

      Key{"coupling.strength", number},
      Key{"coupling.normalize", flag, "true"},
      Key{"coupling.signal", compound},
      Key{"coupling.link", compound},
      Key{"coupling.wrap", flag, "true"},

      Key{"initial.spread", number, "1e-4", 0},
      Key{"initial.box", by_name, "{}"},
      Key{"initial.independent", flag, "false"},
      Key{"initial.state", compound},

      Key{"time.duration", positive, "400"},
      Key{"time.transient", number, "200", 0},
      Key{"time.sample", positive},
      one_of("time.method", "", ""),  // scenario_keys fills in the table of methods
      Key{"time.tolerance", positive, "1e-9", 1e-14, 0.1},
      Key{"time.step", positive, "0.01"},
      Key{"time.max_step", positive},

      Key{"measure.exponent", flag, "true"},
      Key{"measure.prediction", flag, "true"},
      Key{"measure.stable_strengths", flag, "false"},
      Key{"measure.averaging_time", positive, "20000"},
      Key{"measure.tolerance", positive, "1e-5", 1e-14, 1e-3},
      Key{"measure.sync_level", positive, "1e-8"},
      Key{"measure.msf_limit", positive, "100"},

      Key{"output.error", flag, "true"},
      Key{"output.states", flag, "false"},
  };
}();

/// First a key of that name in another section, then the nearest in its own.
std::string suggest_key(std::string_view path) {
  const std::size_t dot = path.find('.');
  const std::string_view section = dot == std::string_view::npos ? "" : path.substr(0, dot);
  const std::string_view name = path.substr(dot + 1);
  std::vector<std::string> near;
  for (const Key& key : scenario_keys()) {
    const std::string_view head = key.path.substr(0, key.path.find('.'));
    const std::string_view tail = key.path.substr(key.path.find('.') + 1);
    if (tail == name && (section.empty() || is_section(section))) {
      return head == tail ? fmt::format("'{}' belongs at the top of the file, above every [section].", name)
                          : fmt::format("Did you mean '{}'? It belongs under [{}].", key.path, head);
    }
    if (head == section || !is_section(section)) near.emplace_back(is_section(section) ? tail : head);
  }
  if (is_section(section)) return suggest(name, near);
  near.erase(std::unique(near.begin(), near.end()), near.end());
  near.emplace_back("sweep");
  return suggest(section.empty() ? name : section, near);
}

void check_range(const Key& key, const Value& value) {
  const double given = read_number(value, key.path);
  if (key.kind == KeyKind::positive && given <= 0)
    refuse(value, key.path, "positive", "Choose a number above 0.");
  if (given < key.least)
    refuse(value, key.path, fmt::format("at least {}", key.least), "Choose a larger number.");
  if (given > key.most)
    refuse(value, key.path, fmt::format("at most {}", key.most), "Choose a smaller number.");
}

}  // namespace

std::span<const Key> scenario_keys() {
  static const std::string method_names = [] {
    std::vector<std::string> names;
    for (const Method& method : methods()) names.emplace_back(method.name);
    return join(names, " ");
  }();
  static const std::vector<Key> all = [] {
    std::vector<Key> keys(other_keys.begin(), other_keys.end());
    keys.insert(std::ranges::find(keys, "initial.spread", &Key::path), network_keys().begin(),
                network_keys().end());
    std::ranges::find(keys, "time.method", &Key::path)->choices = method_names;
    return keys;
  }();
  return all;
}

const Key& find_key(std::string_view path, const Place& place) {
  for (const Key& key : scenario_keys()) {
    if (path == key.path || (lies_in(path, key.path) && key.kind >= KeyKind::by_name)) return key;
  }
  throw InputError(place, fmt::format("unknown key '{}'", path), suggest_key(path));
}

bool lies_in(std::string_view path, std::string_view parent) {
  return path.starts_with(parent) && path.substr(parent.size()).starts_with('.');
}

bool is_section(std::string_view name) {
  return std::ranges::any_of(scenario_keys(), [&](const Key& key) { return lies_in(key.path, name); });
}

std::vector<std::string> choices_of(const Key& key) {
  const std::vector<std::string_view> choices = split(key.choices, ' ');
  return {choices.begin(), choices.end()};
}

void check_value(const Key& key, const Value& value) {
  using enum KeyKind;
  switch (key.kind) {
    case flag: read_flag(value, key.path); break;
    case count: read_count(value, key.path, key.least, key.most); break;
    case number:
    case positive: check_range(key, value); break;
    case text: read_text(value, key.path); break;
    case by_name: read_table(value, key.path, "{ name = value }"); break;
    case compound: break;
    case choice: {
      const std::vector<std::string> choices = choices_of(key);
      const std::string& given = read_text(value, key.path);
      if (std::ranges::find(choices, given) != choices.end()) break;
      throw InputError(value.place, fmt::format("{} cannot be '{}'", key.path, given),
                       suggest(given, choices));
    }
  }
}

}  // namespace syncscape
