#include "sim/exponents/transverse_exponent.hpp"

#include <algorithm>
#include <map>

#include "networks/components.hpp"
#include "sim/exponents/tangent_growth.hpp"
#include "sim/kernels/x86_links.hpp"
#include "support/group_by.hpp"

namespace syncscape {
namespace {

/// The links that a pass over the nodes in this order takes, if a vector of nodes waits for its longest row.
std::size_t padded_links(const Network& network, const Indices& order) {
  std::size_t links = 0;
  for (std::size_t first = 0; first < order.size(); first += widest_vector) {
    std::size_t longest = 0;
    for (std::size_t k = first; k < std::min(order.size(), first + widest_vector); ++k)
      longest = std::max(longest, network.sources_of(order[k]).size());
    links += widest_vector * longest;
  }
  return links;
}

/// No exponent depends on the numbering. Where links become machine code, and rows differ much in length, the
/// nodes are therefore sorted by that.
std::optional<Network> with_sorted_rows(const Network& network) {
  if (network.links() > most_emitted_terms) return {};
  const Indices given = all_indices(network.nodes());
  Indices order = given;
  std::ranges::stable_sort(order, std::greater(),
                           [&](std::size_t node) { return network.sources_of(node).size(); });
  // Neighbours in the given order often have neighbours as their senders, which is worth some padding.
  if (5 * padded_links(network, order) >= 4 * padded_links(network, given)) return {};
  std::vector<Node> number(order.size());
  for (std::size_t k = 0; k < order.size(); ++k) number[order[k]] = static_cast<Node>(k);
  std::vector<Link> links = list_links(network);
  for (Link& link : links) link = {number[link.source], number[link.target], link.weight};
  return make_network(network.nodes(), links);
}

}  // namespace

std::vector<Exponent> transverse_exponents(const Unit& unit, const Network& network,
                                           std::span<const double> strengths, const Averaging& averaging,
                                           int threads, const ProgressReport& progress,
                                           Checkpointer checkpointer) {
  std::vector<CoupledNetwork> networks;
  for (const double strength : strengths) networks.push_back({&unit, averaging, &network, strength});
  return transverse_exponents(networks, threads, progress, std::move(checkpointer));
}

std::vector<Exponent> transverse_exponents(std::span<const CoupledNetwork> networks, int threads,
                                           const ProgressReport& progress, Checkpointer checkpointer) {
  std::map<const Network*, std::optional<Network>> sorted;
  std::vector<TangentSubject> subjects;
  for (const auto& [unit, averaging, given, strength] : networks) {
    const auto [entry, is_new] = sorted.try_emplace(given);
    std::optional<Network>& copy = entry->second;
    if (is_new) copy = with_sorted_rows(*given);
    const Network* network = copy ? &*copy : given;
    if (subjects.empty() || *subjects.back().unit != *unit || subjects.back().averaging != averaging)
      subjects.push_back({unit, averaging});
    std::vector<TangentSystem>& systems = subjects.back().systems;
    if (systems.empty() || systems.back().network != network)
      systems.push_back({TangentForm::network, network, root_node(*network)});
    systems.back().couplings.emplace_back(strength);
  }
  std::vector<Exponent> exponents;
  for (const auto& own : tangent_growth(subjects, threads, progress, std::move(checkpointer)))
    exponents.insert(exponents.end(), own.begin(), own.end());
  return exponents;
}

}  // namespace syncscape
