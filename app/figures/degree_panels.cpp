// Distributions of the degree, a sum of weights, before and after any transform and over all seeds.
#include <algorithm>
#include <cmath>

#include "app/figures/panels.hpp"
#include "networks/design/link_changes.hpp"

namespace syncscape::plot {
namespace {

using Tally = std::map<double, std::size_t>;

struct DegreeTallies {
  Tally before;
  Tally after;
};

void add_counts(Tally& sum, const Tally& more) {
  for (const auto& [degree, nodes] : more) sum[degree] += nodes;
}

/// Bins of equal width, or of equal ratio. For whole degrees each holds whole numbers, and at least one.
struct Binning {
  bool is_log;
  bool is_whole;
  double width;
  double most;  ///< greater degrees are left out

  double edge(double bin) const {
    const double at = is_log ? std::pow(1.35, bin) : bin * width;
    return is_whole ? std::ceil(at) : at;
  }

  std::vector<Datum> density(const Tally& tally) const {
    std::map<double, double> bins;
    double total = 0;
    for (const auto& [degree, nodes] : tally) {
      total += static_cast<double>(nodes);
      if ((is_log && degree <= 0) || degree > most) continue;
      bins[std::floor(is_log ? std::log(degree) / std::log(1.35) : degree / width)] +=
          static_cast<double>(nodes);
    }
    std::vector<Datum> data;
    for (const auto& [bin, nodes] : bins) {
      const double from = edge(bin);
      const double last = edge(bin + 1) - (is_whole ? 1 : 0);
      data.push_back(
          {is_log ? std::sqrt(from * last) : (from + last) / 2, nodes / total / (edge(bin + 1) - from)});
    }
    return data;
  }
};

std::size_t nodes_up_to(const Tally& tally, double degree) {
  std::size_t nodes = 0;
  for (auto entry = tally.begin(); entry != tally.upper_bound(degree); ++entry) nodes += entry->second;
  return nodes;
}

/// Degrees that spread widely get a logarithmic axis. If many are not positive, a linear one shows those too.
void add_degree_panels(const DegreeTallies& tallies, const std::string& name, const std::string& title,
                       Panels& panels) {
  Tally all = tallies.before;
  add_counts(all, tallies.after);
  const bool is_whole =
      std::ranges::all_of(all, [](const auto& entry) { return entry.first == std::floor(entry.first); });
  const double least = all.begin()->first;
  const bool compares = !tallies.before.empty();
  const auto add = [&](bool is_log, double most) {
    const double width = most > least ? (most - least) / 60 : 1;
    const Binning binning{is_log, is_whole, is_whole ? std::ceil(width) : width, most};
    panels.push_back({.title = title,
                      .x = {.label = name + " κ",
                            .is_log = is_log,
                            .sign_matters = least < 0 && !is_log,
                            .is_whole = is_whole},
                      .y = {"P(κ)", true},
                      .layers = {{Mark::rings, blue, "before", binning.density(tallies.before)},
                                 {Mark::points, compares ? vermilion : blue, compares ? "after" : "",
                                  binning.density(tallies.after)}}});
  };
  const double most = all.rbegin()->first;
  const bool is_wide = most > 0 && most > 5 * all.upper_bound(0)->first;
  if (!is_wide || 200 * nodes_up_to(all, 0) > nodes_up_to(all, most))
    add(false, is_wide && least < 0 ? std::min(most, -4 * least) : most);
  if (is_wide) add(true, most);
}

}  // namespace

Panels degree_panels(const Request& request) {
  const SweptKeys keys = request.keys.of_network();
  const std::vector<Indices> groups = keys.groups(keys.varied());
  Panels panels;
  for (const std::size_t group : evenly_chosen(groups.size(), most_examples)) {
    DegreeTallies in;
    DegreeTallies out;
    for (const std::size_t point : groups[group]) {
      const std::shared_ptr<const LoadedNetwork> loaded = request.subject.points[point].network;
      const DegreeCounts after = count_degrees(loaded->network);
      const DegreeCounts before = loaded->before ? count_degrees(*loaded->before) : DegreeCounts();
      add_counts(in.after, after.in);
      add_counts(out.after, after.out);
      add_counts(in.before, before.in);
      add_counts(out.before, before.out);
    }
    const bool are_alike = in.before == out.before && in.after == out.after;
    const std::string title = keys.describe(groups[group][0]);
    add_degree_panels(in, are_alike ? "degree" : "in-degree", title, panels);
    if (!are_alike) add_degree_panels(out, "out-degree", title, panels);
  }
  return panels;
}

}  // namespace syncscape::plot
