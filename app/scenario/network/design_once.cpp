#include "app/scenario/network/design_once.hpp"

#include <fmt/format.h>

#include "app/scenario/network/network_settings.hpp"
#include "app/scenario/toml_text.hpp"
#include "support/archive.hpp"
#include "support/field_codec.hpp"

namespace syncscape {
namespace {

struct SavedDesign {
  LoadedNetwork loaded;
  std::string used_settings;  ///< as TOML

  SYNCSCAPE_NAMED_FIELDS(loaded, used_settings)
};

std::string used_settings_of(const Settings& settings) {
  Table used;
  for (const auto& [path, value] : settings.values()) {
    if (settings.was_used(path)) used.push_back({path, value});
  }
  return to_inline_toml(used);
}

LoadedNetwork restore_design(std::string_view bytes, Settings& settings) {
  auto saved = decoded<SavedDesign>(bytes);
  const Value used = parse_toml_value(saved.used_settings, {"the saved design"}).value_or(Value());
  for (const auto& [path, value] : read_table(used, "the settings", "{}")) settings.use(path, value);
  return std::move(saved.loaded);
}

}  // namespace

LoadedNetwork design_once(Settings& settings, std::uint64_t seed, const LoadedNetwork* start,
                          const std::function<LoadedNetwork()>& build) {
  const InputFiles& inputs = settings.files();
  if (!inputs.designs && !inputs.stored_design) return build();
  const std::uint64_t key =
      checksum(fmt::format("{}{} {}", to_toml(to_table(settings.without_defaults())), seed,
                           start != nullptr ? network_checksum(start->network) : 0));
  std::optional<std::string> saved = inputs.designs ? inputs.designs->find(key) : std::nullopt;
  if (!saved && inputs.stored_design) {
    saved = inputs.stored_design(key);
    if (saved && inputs.designs) inputs.designs->keep(key, *saved);
  }
  if (saved) return restore_design(*saved, settings);

  const std::size_t earlier_steps = start != nullptr ? start->design.size() : 0;
  SavedDesign made{build(), used_settings_of(settings)};
  if (inputs.designs && made.loaded.design.size() > earlier_steps)
    inputs.designs->keep(key, encode_fields(made));
  return std::move(made.loaded);
}

}  // namespace syncscape
