// The long checks of the design methods against Nishikawa and Motter, PNAS 107, 10342. The arguments name the
// checks to make, and none means all. The exit status is 1 if one misses its target.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <functional>
#include <map>
#include <numeric>

#include "networks/design/least_spread_networks.hpp"
#include "networks/design/link_changes.hpp"
#include "networks/design/negative_links.hpp"
#include "networks/design/perturbation.hpp"
#include "networks/generators/generators.hpp"
#include "networks/synchronizability.hpp"
#include "support/statistics.hpp"
#include "tests/networks/brute_force.hpp"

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

bool check_pruned() {
  constexpr std::size_t nodes = 10;
  constexpr std::uint64_t seeds = 100;
  std::size_t on_curve = 0;
  for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
    const std::vector<Link> order = pruning_order(nodes, seed);
    bool stays = order.size() == (nodes - 1) * (nodes - 1);
    for (std::size_t removed = 0; removed <= order.size(); ++removed) {
      const Synchronizability figures = figures_of(pruned_network(nodes, std::span(order).first(removed)));
      stays = stays && std::abs(figures.spread - figures.min_spread) < 1e-12;
    }
    on_curve += stays ? 1 : 0;
  }
  fmt::print("  n = {}: {} of {} seeds stay on σ_min down to a tree\n", nodes, on_curve, seeds);
  return on_curve == seeds;
}

/// One of each class of digraphs that differ only in the numbering of the nodes.
std::vector<Network> all_digraphs(std::size_t nodes) {
  const std::vector<Link> pairs = list_links(complete_network(nodes));
  std::vector<bool> is_seen(std::size_t{1} << pairs.size());
  std::vector<Network> digraphs;
  for (std::size_t set = 0; set < is_seen.size(); ++set) {
    if (is_seen[set]) continue;
    std::vector<Link> links;
    for (std::size_t k = 0; k < pairs.size(); ++k) {
      if ((set >> k & 1U) != 0) links.push_back(pairs[k]);
    }
    digraphs.push_back(make_network(nodes, links));
    std::vector<std::size_t> number(nodes);
    std::iota(number.begin(), number.end(), 0);
    do {
      std::size_t image = 0;
      for (const Link& link : links) {
        const std::size_t source = number[link.source];
        const std::size_t target = number[link.target];
        image |= std::size_t{1} << (target * (nodes - 1) + source - (source > target ? 1 : 0));
      }
      is_seen[image] = true;
    } while (std::ranges::next_permutation(number).found);
  }
  return digraphs;
}

bool matches_brute_force(std::span<const Network> digraphs, Means means, std::string_view name) {
  std::size_t mended = 0;
  std::size_t better = 0;
  std::size_t worse = 0;
  for (const Network& network : digraphs) {
    WeightRows rows(network.nodes(), std::vector<double>(network.nodes()));
    for (const Link& link : list_links(network)) rows[link.target][link.source] = link.weight;
    // In sixths: 1, 1/3, 1/2, 2/3, 3/2, 2 and 3.
    const std::size_t fewest =
        means == Means::weights ? fewest_scaled(rows, {6, 2, 3, 4, 9, 12, 18}) : fewest_edits(rows, means);
    const Optimized result = make_optimal(network, means, 1);
    const std::size_t changes = result.network && result.confirmation == Confirmation::exact
                                    ? changed_links(network, *result.network).size()
                                    : no_way;
    mended += changes < no_way ? 1 : 0;
    better += changes < fewest ? 1 : 0;
    if (changes <= fewest) continue;
    ++worse;
    fmt::print("  brute force needs only {} changes for", fewest);
    for (const Link& link : list_links(network)) fmt::print(" {}→{}", link.source, link.target);
    fmt::print("\n");
  }
  fmt::print("  {}: {} of {} digraphs end optimal; {} with more changes than brute force, {} with fewer\n",
             name, mended, digraphs.size(), worse, better);
  return worse == 0;
}

/// Beyond five nodes there is no judge, so this only counts.
void count_successes(std::size_t nodes, Means means, std::string_view name) {
  constexpr std::uint64_t networks = 20;
  const Stopwatch watch;
  std::size_t mended = 0;
  std::size_t proven = 0;
  for (std::uint64_t seed = 1; seed <= networks; ++seed) {
    const Optimized result = make_optimal(random_network(nodes, 3 * nodes, true, seed), means, 1);
    mended += result.network ? 1 : 0;
    proven += result.is_final ? 1 : 0;
  }
  fmt::print("  {}, n = {}, m = 3n: {} of {} end optimal; {} answers are proven; {:.1f} s\n", name, nodes,
             mended, networks, proven, watch.seconds());
}

constexpr std::array all_means{std::pair(Means::removal, "removal"), std::pair(Means::negative, "negative"),
                               std::pair(Means::weights, "weights")};

bool check_make_optimal() {
  std::vector<Network> digraphs;
  for (std::size_t nodes = 2; nodes <= 5; ++nodes)
    std::ranges::move(all_digraphs(nodes), std::back_inserter(digraphs));
  bool passed = true;
  for (const auto& [means, name] : all_means) passed &= matches_brute_force(digraphs, means, name);
  return passed;
}

bool check_larger_optimal() {
  for (const auto& [means, name] : all_means) {
    for (const std::size_t nodes : {6U, 8U, 12U, 20U}) count_successes(nodes, means, name);
  }
  return true;
}

/// A directed path of k + 1 nodes has one Jordan block of size k.
bool check_perturb() {
  bool passed = true;
  for (const std::size_t size : {2U, 3U, 5U, 10U, 20U}) {
    std::vector<double> products;
    for (std::uint64_t seed = 1; seed <= 21; ++seed) {
      const Network direction = random_direction(complete_network(size + 1), seed);
      const std::optional<PerturbationLaw> law =
          measure_perturbation(tree_network(size + 1, 1, true), direction);
      products.push_back(law ? law->exponent * static_cast<double>(size) : 0);
    }
    std::ranges::sort(products);
    fmt::print("  k = {}: k × exponent has median {:.4f}, from {:.4f} to {:.4f}\n", size, products[10],
               products.front(), products.back());
    passed = passed && std::abs(products[10] - 1) < 0.02;
  }
  return passed;
}

struct RuleTarget {
  double Synchronizability::* figure;
  double least_fall;  ///< of the mean, in percent
  bool must_synchronize;
};

using Rule = std::function<Turning(const Network&, std::uint64_t)>;

/// On 20 scale-free networks, as in the paper's Figs. 3C and S4C.
bool measure_rule(RuleTarget target, const Rule& rule, double gamma) {
  constexpr std::uint64_t networks = 20;
  RunningMean fall;
  std::vector<double> falls;
  std::size_t synchronizing = 0;
  double slowest = 0;
  for (std::uint64_t seed = 1; seed <= networks; ++seed) {
    const Network network = scale_free_network(1000, {gamma, 5, 999}, false, seed);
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
      "  γ = {}: fall {:.1f}% ± {:.1f}%, from {:.1f}% to {:.1f}%; {} of {} can synchronize; slowest {:.2f} "
      "s\n",
      gamma, fall.mean(), std::sqrt(fall.variance()), std::ranges::min(falls), std::ranges::max(falls),
      synchronizing, networks, slowest);
  return fall.mean() >= target.least_fall && (!target.must_synchronize || synchronizing == networks) &&
         slowest < 30;
}

/// Only γ = 2.6 has a target. The others show the trend.
bool check_rule(RuleTarget target, const Rule& rule) {
  measure_rule(target, rule, 2.1);
  const bool met = measure_rule(target, rule, 2.6);
  measure_rule(target, rule, 5);
  return met;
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
                                                 {"pruned", check_pruned},
                                                 {"make_optimal", check_make_optimal},
                                                 {"make_optimal_larger", check_larger_optimal},
                                                 {"perturb", check_perturb},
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
