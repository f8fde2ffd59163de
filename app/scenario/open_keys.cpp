#include "app/scenario/open_keys.hpp"

namespace syncscape {
namespace {

struct FittedKey {
  std::string_view path;
  bool OpenKeys::* is_open;
};

constexpr std::array fitted_keys{FittedKey{"time.transient", &OpenKeys::transient},
                                 FittedKey{"measure.averaging_time", &OpenKeys::averaging_time},
                                 FittedKey{"measure.msf_limit", &OpenKeys::msf_limit},
                                 FittedKey{"time.step", &OpenKeys::step},
                                 FittedKey{"initial.spread", &OpenKeys::spread},
                                 FittedKey{"measure.sync_level", &OpenKeys::sync_level}};

}  // namespace

OpenKeys find_open_keys(const Settings& settings) {
  OpenKeys open;
  for (const auto& [path, is_open] : fitted_keys) open.*is_open = settings.find(path) == nullptr;
  return open;
}

void forget_starting_values(Settings& settings, OpenKeys& open) {
  for (const auto& [path, is_open] : fitted_keys) {
    if (open.*is_open) settings.erase(path);
    open.*is_open = open.*is_open && settings.was_used(path);
  }
}

}  // namespace syncscape
