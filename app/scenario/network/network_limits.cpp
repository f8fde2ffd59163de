#include "app/scenario/network/network_limits.hpp"

#include <fmt/core.h>

namespace syncscape {

std::size_t count_up_to(Settings& settings, std::string_view path, std::size_t most, const Value& fallback) {
  const std::size_t count = settings.count(path, fallback);
  if (count > most) {
    refuse(settings.use(path), path, fmt::format("at most {} for this network", most),
           "Lower it, or take more nodes.");
  }
  return count;
}

void limit_links(const Settings& settings, double links) {
  if (links <= most_links) return;
  throw InputError(
      settings.place("network.nodes"),
      fmt::format("this network would have about {:.3g} links, and the limit is {:.0g}", links, most_links),
      "Take fewer nodes or fewer links.");
}

}  // namespace syncscape
