// The transforms that turn links from +1 to −1.
#include <fmt/core.h>

#include <algorithm>

#include "app/scenario/network/design_transforms.hpp"
#include "networks/design/negative_links.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

void require_unit_weights(const TransformCall& call) {
  if (all_weights_are(call.network, 1)) return;
  throw InputError(
      call.place, fmt::format("{} needs every link to have weight 1", call.name),
      "For a file, set network.weight = false. Apply it before any transform that changes weights.");
}

void require_undirected(const TransformCall& call) {
  if (is_symmetric(call.network)) return;
  throw InputError(call.place, fmt::format("{} needs an undirected network", call.name),
                   "Set network.directed = false, or use negative_directed.");
}

/// Each stage costs a spectrum, so only small networks have some by default.
std::size_t read_stages(const TransformCall& call) {
  const Value* given = find_entry(call.keys, "stages");
  if (given != nullptr) return read_count(*given, "stages", 0, 1000);
  return call.network.nodes() <= 100 ? 10 : 0;
}

std::vector<DesignStage> trace_progress(const Network& original, const Turning& turning, std::size_t stages) {
  if (stages == 0) return {};
  std::vector<std::size_t> steps{turning.kept};
  for (std::size_t stage = 0; stage <= stages; ++stage)
    steps.push_back(stage * turning.order.size() / stages);
  std::ranges::sort(steps);
  steps.erase(std::unique(steps.begin(), steps.end()), steps.end());
  std::vector<DesignStage> progress;
  for (const std::size_t step : steps) {
    const Network network = with_turned_links(original, turning, step);
    progress.push_back({step * (turning.both_ways ? 2 : 1), total_weight(network), std::nullopt});
    if (const std::optional<Spectrum> spectrum = laplacian_spectrum(network))
      progress.back().figures = assess(network, *spectrum);
  }
  return progress;
}

std::string compare_in_degrees(const Network& before, const Network& after) {
  const auto range = [](const Network& network) {
    const std::map<double, std::size_t> counts = count_degrees(network).in;
    return fmt::format("from {} to {}", counts.begin()->first, counts.rbegin()->first);
  };
  return fmt::format("The in-degrees ran {}, and now run {}.", range(before), range(after));
}

/// `why_none` is the sentence for a rule that turns nothing.
Network carry_out(const TransformCall& call, const Turning& turning, std::size_t stages,
                  std::string_view why_none, DesignStep& step) {
  std::vector<LinkChange>& changes = step.changes.emplace();
  for (const Link& link : std::span(turning.order).first(turning.kept)) {
    changes.push_back({link.source, link.target, 1, -1});
    if (turning.both_ways) changes.push_back({link.target, link.source, 1, -1});
  }
  step.progress = trace_progress(call.network, turning, stages);
  Network result = with_turned_links(call.network, turning, turning.kept);
  step.note = fmt::format("{} turned {} of {} from +1 to -1. {}", call.name, changes.size(),
                          counted(call.network.links(), "link"),
                          changes.empty() ? std::string(why_none) : compare_in_degrees(call.network, result));
  return result;
}

std::string blame_floor(const Network& network, double floor) {
  return fmt::format("Each would take an in-degree below the floor of {:.4g} ({:g} × the mean).",
                     floor * mean_input(network), floor);
}

/// `key` belongs to the other value of keep_stable.
void refuse_idle_key(const TransformCall& call, std::string_view key, bool keep_stable) {
  if (const Value* given = find_entry(call.keys, key)) {
    throw InputError(given->place, fmt::format("{} has no effect with keep_stable = {}", key, keep_stable),
                     fmt::format("Remove it, or set keep_stable = {}.", !keep_stable));
  }
}

Network turn_stably(const TransformCall& call, std::size_t stages, DesignStep& step) {
  const double margin = call.number("margin", 0.5, 0.001, 1);
  call.limit(call.network.nodes(), most_stable_nodes, "node",
             "That is because keep_stable needs several whole spectra. Remove it, and raise floor until the "
             "network can synchronize.");
  const std::optional<StableTurning> found = turn_directed_stably(call.network, margin, call.seed());
  if (found && found->turning.kept > 0) step.floor = found->least_degree / mean_input(call.network);
  return carry_out(call, found ? found->turning : Turning{}, stages,
                   found ? "No choice that was tried lowers the spread and keeps the margin of stability."
                         : "The network cannot synchronize to begin with, so there is no stability to keep.",
                   step);
}

}  // namespace

Network apply_negative_directed(const TransformCall& call, DesignStep& step) {
  require_known_keys(call.keys, call.name, {"name", "keep_stable", "floor", "margin", "stages"});
  const Value* given = find_entry(call.keys, "keep_stable");
  const bool keep_stable = given != nullptr && read_flag(*given, "keep_stable");
  refuse_idle_key(call, keep_stable ? "floor" : "margin", keep_stable);
  const std::size_t stages = read_stages(call);
  require_unit_weights(call);
  if (keep_stable) return turn_stably(call, stages, step);
  const double floor = call.number("floor", 1, 0, 1e7);
  step.floor = floor;
  step.safer_setting = call.network.nodes() <= most_stable_nodes
                           ? R"(To prevent that, write { name = "negative_directed", keep_stable = true }.)"
                           : "Raise its floor, which spares more of the hubs' inputs.";
  return carry_out(
      call, turn_directed(call.network, floor * mean_input(call.network), Senders::earliest, call.seed()),
      stages, blame_floor(call.network, floor), step);
}

Network apply_negative_degree(const TransformCall& call, DesignStep& step) {
  require_known_keys(call.keys, call.name, {"name", "floor", "stages"});
  const double floor = call.number("floor", 1.7, 0, 1e7);
  const std::size_t stages = read_stages(call);
  require_unit_weights(call);
  require_undirected(call);
  step.floor = floor;
  step.safer_setting = "Raise its floor, or use negative_eigenvector, which keeps λ_2 positive.";
  return carry_out(call, turn_by_degree(call.network, floor * mean_input(call.network)), stages,
                   blame_floor(call.network, floor), step);
}

Network apply_negative_eigenvector(const TransformCall& call, DesignStep& step) {
  require_known_keys(call.keys, call.name, {"name", "fraction", "stages"});
  const double fraction = call.number("fraction", 0.2, 0, 1);
  const std::size_t stages = read_stages(call);
  require_unit_weights(call);
  require_undirected(call);
  constexpr std::string_view remedy = "Use negative_degree, which is quick at any size.";
  call.limit(call.network.nodes(), most_eigenvector_nodes, "node", remedy);
  call.limit(call.network.links(), most_eigenvector_links, "link", remedy);
  return carry_out(
      call, turn_by_eigenvector(call.network, fraction), stages,
      fmt::format("No network with up to {:g}% of the edges turned has λ_2 > 0 and a lower eigenratio.",
                  100 * fraction),
      step);
}

}  // namespace syncscape
