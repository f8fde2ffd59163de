// The long checks of the design methods against Nishikawa and Motter, PNAS 107, 10342. The arguments name the
// checks to make, and none means all. The exit status is 1 if one misses its target.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <functional>
#include <map>

#include "networks/design/least_spread_networks.hpp"
#include "networks/design/negative_links.hpp"
#include "networks/generators/generators.hpp"
#include "networks/synchronizability.hpp"
#include "support/statistics.hpp"

namespace syncscape {
namespace {

/// Processor time, which other work on the machine does not add to.
class Stopwatch {
 public:
  double seconds() const { return static_cast<double>(std::clock() - start_) / CLOCKS_PER_SEC; }

 private:
  std::clock_t start_ = std::clock();
};

Synchronizability figures_of(const Network& network) {
  const std::optional<Spectrum> spectrum = laplacian_spectrum(network);
  if (!spectrum) throw std::runtime_error("a network has no spectrum");
  return assess(network, *spectrum);
}

const char* show_weights(WeightSet weights) {
  return weights == zero_one_weights ? "{0, 1}" : weights == signed_weights ? "{0, ±1}" : "{±1}";
}

/// Compares a search with σ_min at every m from `first` on.
bool follows_curve(std::size_t nodes, WeightSet weights, std::int64_t first,
                   const std::function<Network(std::int64_t)>& search) {
  const Stopwatch watch;
  std::size_t count = 0;
  std::size_t signed_optima = 0;
  double lowest = infinity;
  double highest = -infinity;
  for (std::int64_t total = first; total <= static_cast<std::int64_t>(nodes * (nodes - 1));
       total += weights.step) {
    const Network network = search(total);
    const Synchronizability figures = figures_of(network);
    const double excess = figures.spread - least_spread(nodes, static_cast<double>(total), weights);
    lowest = std::min(lowest, excess);
    highest = std::max(highest, excess);
    if (excess > 1e-3) fmt::print("  missed at m = {} by {:.3g}\n", total, excess);
    ++count;
    signed_optima += figures.optimal.value_or(false) && std::ranges::min(network.weights) < 0 ? 1 : 0;
  }
  fmt::print(
      "  n = {}, {}: {} values of m, σ − σ_min from {:.1g} to {:.1g}, {} optimal with negative links, {:.1f} "
      "s\n",
      nodes, show_weights(weights), count, lowest, highest, signed_optima, watch.seconds());
  return lowest > -1e-12 && highest <= 1e-3;
}

bool check_minimal_spread() {
  const Stopwatch watch;
  const Network network = minimal_spread_network(100'000, 1'000'000);
  const double seconds = watch.seconds();
  const Synchronizability figures = figures_of(network);
  fmt::print("  n = 10⁵, m = 10⁶: built in {:.3f} s; σ = {:.9g}, σ_min = {:.9g}\n", seconds, figures.spread,
             figures.min_spread);
  return seconds < 1 && std::abs(figures.spread / figures.min_spread - 1) < 1e-9;
}

bool check_exhaustive() {
  bool passed = true;
  for (const auto& [nodes, weights] :
       {std::pair(6U, zero_one_weights), std::pair(5U, signed_weights), std::pair(6U, plus_minus_weights)}) {
    passed &= follows_curve(nodes, weights, weights.step, [size = nodes, set = weights](std::int64_t total) {
      return exhaustive_network(size, total, set).network;
    });
  }
  return passed;
}

bool check_annealed() {
  bool passed = true;
  for (const std::size_t nodes : {10U, 11U, 12U}) {
    for (const WeightSet weights : {zero_one_weights, signed_weights, plus_minus_weights}) {
      passed &=
          follows_curve(nodes, weights, least_synchronizing_weight(nodes, weights), [&](std::int64_t total) {
            std::optional<SearchResult> found =
                annealed_network(nodes, total, weights, default_effort(nodes), 1);
            if (!found) throw std::runtime_error("annealing met no network that can synchronize");
            return std::move(found->network);
          });
    }
  }
  return passed;
}

struct RuleTarget {
  double Synchronizability::* figure;
  double least_fall;  ///< of the mean, in percent
  bool must_synchronize;
};

/// On the 20 scale-free networks of the paper's Figs. 3C and S4C at γ = 2.6.
bool check_rule(RuleTarget target, const std::function<Turning(const Network&, std::uint64_t)>& rule) {
  constexpr std::uint64_t networks = 20;
  RunningMean fall;
  std::vector<double> falls;
  std::size_t synchronizing = 0;
  double slowest = 0;
  for (std::uint64_t seed = 1; seed <= networks; ++seed) {
    const Network network = scale_free_network(1000, {2.6, 5, 999}, false, seed);
    const Stopwatch watch;
    const Turning turning = rule(network, seed);
    slowest = std::max(slowest, watch.seconds());
    const Synchronizability after = figures_of(with_turned_links(network, turning, turning.kept));
    synchronizing += after.can_synchronize ? 1 : 0;
    const double percent = 100 * (1 - after.*target.figure / figures_of(network).*target.figure);
    // A network that cannot synchronize has no eigenratio, and counts as no gain.
    falls.push_back(std::isnan(percent) ? 0 : percent);
    fall.add(falls.back());
  }
  fmt::print(
      "  fall {:.1f}% ± {:.1f}%, from {:.1f}% to {:.1f}%; {} of {} can synchronize; slowest {:.2f} s\n",
      fall.mean(), std::sqrt(fall.variance()), std::ranges::min(falls), std::ranges::max(falls),
      synchronizing, networks, slowest);
  return fall.mean() >= target.least_fall && (!target.must_synchronize || synchronizing == networks) &&
         slowest < 30;
}

bool check_directed() {
  return check_rule({&Synchronizability::spread, 60, false}, [](const Network& network, std::uint64_t seed) {
    return turn_directed(network, mean_input(network), Senders::earliest, seed);
  });
}

bool check_keep_stable() {
  return check_rule({&Synchronizability::spread, 45, true}, [](const Network& network, std::uint64_t seed) {
    return turn_directed_stably(network, 0.5, seed).value_or(StableTurning{}).turning;
  });
}

bool check_degree() {
  return check_rule({&Synchronizability::eigenratio, 25, false}, [](const Network& network, std::uint64_t) {
    return turn_by_degree(network, 1.7 * mean_input(network));
  });
}

bool check_eigenvector() {
  return check_rule({&Synchronizability::eigenratio, 45, true},
                    [](const Network& network, std::uint64_t) { return turn_by_eigenvector(network, 0.2); });
}

int run_checks(std::vector<std::string> names) {
  const std::map<std::string, bool (*)()> checks{{"minimal_spread", check_minimal_spread},
                                                 {"exhaustive", check_exhaustive},
                                                 {"annealed", check_annealed},
                                                 {"negative_directed", check_directed},
                                                 {"keep_stable", check_keep_stable},
                                                 {"negative_degree", check_degree},
                                                 {"negative_eigenvector", check_eigenvector}};
  if (names.empty()) {
    for (const auto& check : checks) names.push_back(check.first);
  }
  bool passed = true;
  for (const std::string& name : names) {
    if (!checks.contains(name)) {
      fmt::print(stderr, "There is no check '{}'. Choose among:\n", name);
      for (const auto& check : checks) fmt::print(stderr, "  {}\n", check.first);
      return 2;
    }
    fmt::print("{}\n", name);
    const Stopwatch watch;
    const bool met = checks.at(name)();
    fmt::print("  target {}, {:.1f} s in all\n", met ? "met" : "MISSED", watch.seconds());
    std::fflush(stdout);
    passed = passed && met;
  }
  return passed ? 0 : 1;
}

}  // namespace
}  // namespace syncscape

int main(int count, char** arguments) try {
  return syncscape::run_checks({arguments + 1, arguments + count});
} catch (const std::exception& failure) {
  std::fputs(failure.what(), stderr);
  return 1;
}
