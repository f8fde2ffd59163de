// One factor on the inputs of each node, so that all λ_i are equal.
//
// Scaling keeps the strongly connected components, and each must come to have one eigenvalue. A lone node has
// its in-degree. For a larger component, simple fractions are tried. A common factor then takes each
// component to the λ at which the most links stay as they are.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "networks/components.hpp"
#include "networks/design/fraction_search.hpp"
#include "networks/design/optimal_parts.hpp"
#include "networks/spectra/block.hpp"
#include "networks/spectra/whole_weights.hpp"
#include "networks/synchronizability.hpp"
#include "networks/transforms.hpp"

namespace syncscape {
namespace {

/// The component alone. One more node stands for all that sends to it, which leaves its eigenvalues as they
/// are.
Network with_stand_in(const LaplacianBlock& block) {
  if (block.rows_sum_to_zero) return block.inside;
  std::vector<Link> links = list_links(block.inside);
  const auto stand_in = static_cast<Node>(block.size());
  for (Node node = 0; node < stand_in; ++node) {
    double outside = block.diagonal[node];
    for (const double weight : block.inside.weights_of(node)) outside -= weight;
    links.push_back({stand_in, node, outside});
  }
  return make_network(block.size() + 1, links);
}

std::vector<Scaling> find_scalings(const LaplacianBlock& block) {
  const Network part = with_stand_in(block);
  std::vector<Scaling> found;
  const bool is_small = block.size() <= 30 && std::ranges::all_of(part.weights, [](double weight) {
                          return weight == std::floor(weight) && std::abs(weight) <= 1e4;
                        });
  if (is_small) {
    found = search_fractions(part, block.size());
  } else if (const std::optional<Spectrum> spectrum = laplacian_spectrum(part);
             spectrum && assess(part, *spectrum).optimal.value_or(false)) {
    found.push_back({std::vector<double>(block.size(), 1), spectrum->eigenvalues.front().real()});
  }
  return found;
}

class WeightPlanner {
 public:
  explicit WeightPlanner(const Network& network)
      : network_(network),
        whole_(with_whole_weights_if_short(network)),
        components_(strong_components(network).list),
        scalings_(components_.size()) {}

  Optimized plan() {
    // The source comes last, since a pair of nodes there can follow any λ that the others ask for.
    for (std::size_t part = components_.size(); part-- > 0;) {
      if (part == 0 && components_[0].nodes.size() == 1) break;
      if (std::optional<Optimized> refusal = add_component(part)) return std::move(*refusal);
    }
    const double eigenvalue =
        std::ranges::max_element(kept_, {}, [](const auto& entry) { return entry.second; })->first;
    Network result = network_;
    for (std::size_t part = 0; part < components_.size(); ++part) scale(part, eigenvalue, result);
    return {.network = std::move(result), .is_final = is_complete_};
  }

 private:
  /// Sums of whole numbers that should be equal are equal.
  static Network with_whole_weights_if_short(const Network& network) {
    const std::optional<double> denominator = common_denominator(network);
    return denominator ? with_whole_weights(network, *denominator) : network;
  }

  std::optional<Optimized> add_component(std::size_t part) {
    const std::vector<Node>& nodes = components_[part].nodes;
    const LaplacianBlock block = laplacian_block(whole_, nodes);
    const std::string name = node_name(network_, nodes[0]);
    std::vector<Scaling>& scalings = scalings_[part];
    if (nodes.size() == 1) {
      if (block.diagonal[0] <= 0)
        return Optimized{{}, fmt::format("the inputs of node {} do not have a positive sum", name), true};
      scalings.push_back({{1}, block.diagonal[0]});
    } else if (part > 0 && std::ranges::min(block.inside.weights) > 0) {
      // By Perron and Frobenius, the least eigenvalue of such a block is simple.
      return Optimized{{},
                       fmt::format("node {} lies on a cycle of positive links below the source, and no "
                                   "factors give that equal eigenvalues",
                                   name),
                       true};
    } else {
      scalings = find_scalings(block);
      const bool is_source_pair = part == 0 && nodes.size() == 2 && std::ranges::min(block.diagonal) > 0;
      if (is_source_pair) scalings = pair_scalings(block.diagonal[0], block.diagonal[1]);
      is_complete_ = is_complete_ && is_source_pair;
    }
    if (scalings.empty()) {
      return Optimized{{},
                       fmt::format("no simple factors were found that give equal eigenvalues to the {} "
                                   "strongly connected nodes around node {}",
                                   nodes.size(), name)};
    }
    std::map<double, std::size_t> kept;
    for (const Scaling& scaling : scalings) {
      for (std::size_t member = 0; member < nodes.size(); ++member) {
        const double eigenvalue = scaling.keeps_at(member);
        kept[eigenvalue] = std::max(kept[eigenvalue], links_kept(part, scaling, eigenvalue));
      }
    }
    for (const auto& [eigenvalue, links] : kept) kept_[eigenvalue] += links;
    return std::nullopt;
  }

  /// The eigenvalue of a pair is the sum of its two weights.
  std::vector<Scaling> pair_scalings(double first, double second) const {
    std::vector<Scaling> scalings{{{1, 1}, first + second}};
    for (const auto& [eigenvalue, links] : kept_) {
      if (eigenvalue > first) scalings.push_back({{1, (eigenvalue - first) / second}, eigenvalue});
      if (eigenvalue > second) scalings.push_back({{(eigenvalue - second) / first, 1}, eigenvalue});
    }
    return scalings;
  }

  std::size_t links_kept(std::size_t part, const Scaling& scaling, double eigenvalue) const {
    std::size_t links = 0;
    for (std::size_t member = 0; member < scaling.factors.size(); ++member) {
      if (scaling.keeps_at(member) == eigenvalue)
        links += network_.sources_of(components_[part].nodes[member]).size();
    }
    return links;
  }

  void scale(std::size_t part, double eigenvalue, Network& result) const {
    if (scalings_[part].empty()) return;
    const Scaling& scaling = *std::ranges::max_element(
        scalings_[part], {}, [&](const Scaling& other) { return links_kept(part, other, eigenvalue); });
    for (std::size_t member = 0; member < scaling.factors.size(); ++member) {
      if (scaling.keeps_at(member) == eigenvalue) continue;
      const Node node = components_[part].nodes[member];
      for (std::size_t k = result.row_start[node]; k < result.row_start[node + 1]; ++k)
        result.weights[k] = result.weights[k] * scaling.factors[member] * eigenvalue / scaling.eigenvalue;
    }
  }

  const Network& network_;
  Network whole_;
  std::vector<Component> components_;
  std::vector<std::vector<Scaling>> scalings_;
  std::map<double, std::size_t> kept_;  ///< for each λ, the links that keep their weight
  bool is_complete_ = true;
};

}  // namespace

Optimized optimal_by_weights(const Network& network) { return WeightPlanner(network).plan(); }

}  // namespace syncscape
