#include "app/store/disk_room.hpp"

#include <fmt/core.h>

namespace syncscape {
namespace {

std::string show_bytes(double bytes) {
  const auto [unit, name] = bytes >= 1e12  ? std::pair(1e12, "TB")
                            : bytes >= 1e9 ? std::pair(1e9, "GB")
                                           : std::pair(1e6, "MB");
  return fmt::format("{:.1f} {}", bytes / unit, name);
}

}  // namespace

void require_room(const Plan& plan, const std::filesystem::path& folder, double saved_bytes,
                  const Place& named_at) {
  const StudySize& size = plan.size;
  const double series =
      (plan.stores_error ? size.error_values : 0) + (plan.stores_states ? size.state_values : 0);
  const std::size_t times = series > 0 ? size.longest.count() : 0;
  std::size_t rest = 200'000 + (2000 + 250 * plan.request.arguments.size()) * size.points + 32 * size.links +
                     40 * size.labels + 8 * (times + size.nodes);
  for (const auto& [name, input] : plan.given.files().files) rest += input.bytes.size() / 2;
  const double needed =
      16 * (series + size.node_values) + 600 * size.run_count + static_cast<double>(rest) - saved_bytes;
  std::error_code unknown;
  const auto free = static_cast<double>(std::filesystem::space(folder / ".", unknown).available);
  if (unknown || needed <= free) return;
  throw InputError(
      named_at,
      fmt::format("this study needs about {} of disk while it runs, and {} is free", show_bytes(needed),
                  show_bytes(free)),
      series == 0
          ? "Name a larger disk with -o, or take fewer points or arguments."
          : fmt::format(
                "Name a larger disk with -o, or store less: raise time.sample, or set output.{} = false.",
                plan.stores_states ? "states" : "error"));
}

}  // namespace syncscape
