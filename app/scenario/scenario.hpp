// A scenario as the user gave it: a file or a shorthand, and then the command line.
#pragma once

#include <functional>

#include "app/scenario/settings.hpp"
#include "app/scenario/sweep.hpp"
#include "networks/network.hpp"

namespace syncscape {

struct Scenario {
  Settings settings;
  Sweep sweep;
  /// Where a study is repeated: the network that a point had then. Else empty.
  std::function<std::shared_ptr<const Network>(std::size_t point)> stored_network;
  /// Where a study is repeated unchanged: its scenario without the defaults. Else empty.
  std::string as_given;
};

/// What a file that is not named *.toml is taken for.
enum class OtherFiles : std::uint8_t { scenarios, networks };

/// The subject is a file, a model's name or a generator's name.
Scenario load_subject(const std::string& subject, OtherFiles other_files);

Scenario parse_scenario(std::string_view text, const std::string& path);

/// Applies one --set KEY=VALUE. A swept key that is set is no longer swept.
void apply_override(Scenario& scenario, const std::string& assignment);

/// The same for a key or a section that a program gives as a value. The keys of a section act as if each were
/// set alone.
void apply_keyword(Scenario& scenario, const std::string& path, const Value& value);

/// The settings at one point of the sweep, before any defaults.
Settings settings_at(const Scenario& scenario, std::size_t point);

}  // namespace syncscape
