// Distributions of the degree, a sum of weights, before and after any transform and over all seeds.
#include <algorithm>
#include <cmath>

#include "app/results/figures/panels.hpp"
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

  double edge(double bin) const {
    const double at = is_log ? std::pow(1.35, bin) : bin * width;
    return is_whole ? std::ceil(at) : at;
  }

  std::vector<Datum> density(const Tally& tally) const {
    std::map<double, double> bins;
    double total = 0;
    for (const auto& [degree, nodes] : tally) {
      total += static_cast<double>(nodes);
      if (is_log && degree <= 0) continue;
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

/// Logarithmic, unless the degrees are alike or many of them are not positive.
Panel degree_panel(const DegreeTallies& tallies, const std::string& name, const std::string& title) {
  Tally all = tallies.before;
  add_counts(all, tallies.after);
  double not_positive = 0;
  double total = 0;
  for (const auto& [degree, nodes] : all) {
    total += static_cast<double>(nodes);
    not_positive += degree <= 0 ? static_cast<double>(nodes) : 0;
  }
  const double least = all.begin()->first;
  const double most = all.rbegin()->first;
  Binning binning{
      not_positive < 0.005 * total && most > 5 * least,
      std::ranges::all_of(all, [](const auto& entry) { return entry.first == std::floor(entry.first); }),
      most > least ? (most - least) / 80 : 1};
  if (binning.is_whole) binning.width = std::ceil(binning.width);
  const bool compares = !tallies.before.empty();
  return {.title = title,
          .x = {.label = name + " κ",
                .is_log = binning.is_log,
                .sign_matters = least < 0 && !binning.is_log,
                .is_whole = binning.is_whole},
          .y = {"P(κ)", true},
          .layers = {{Mark::rings, blue, "before", binning.density(tallies.before)},
                     {Mark::points, compares ? vermilion : blue, compares ? "after" : "",
                      binning.density(tallies.after)}}};
}

}  // namespace

Panels degree_panels(const Request& request) {
  const std::vector<Indices> groups = request.keys.groups(request.keys.varied());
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
    const std::string title = request.keys.describe(groups[group][0]);
    panels.push_back(degree_panel(in, are_alike ? "degree" : "in-degree", title));
    if (!are_alike) panels.push_back(degree_panel(out, "out-degree", title));
  }
  return panels;
}

}  // namespace syncscape::plot
