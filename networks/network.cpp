#include "networks/network.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace syncscape {

Network make_network(std::size_t nodes, std::span<const Link> links, LinkTally* tally) {
  std::vector<std::size_t> row_end(nodes + 1);
  for (const Link& link : links) ++row_end[link.target + 1];
  std::partial_sum(row_end.begin(), row_end.end(), row_end.begin());
  std::vector<Link> sorted(links.size());
  for (const Link& link : links) sorted[row_end[link.target]++] = link;

  Network network;
  network.sources.reserve(links.size());
  network.weights.reserve(links.size());
  LinkTally counts;
  auto next = sorted.begin();
  for (std::size_t node = 0; node < nodes; ++node) {
    const auto end = sorted.begin() + static_cast<std::ptrdiff_t>(row_end[node]);
    // Sorting by weight too makes the sum of repeats independent of their order in a file.
    std::sort(next, end, [](const Link& a, const Link& b) {
      return std::pair(a.source, a.weight) < std::pair(b.source, b.weight);
    });
    while (next != end) {
      Link merged = *next;
      for (++next; next != end && next->source == merged.source; ++next) {
        merged.weight += next->weight;
        counts.repeats += merged.source == node ? 0 : 1;
      }
      if (merged.weight == 0) continue;
      if (merged.source == node) {
        ++counts.self_loops;
      } else {
        network.sources.push_back(merged.source);
        network.weights.push_back(merged.weight);
      }
    }
    network.row_start.push_back(network.links());
  }
  if (tally != nullptr) *tally = counts;
  return network;
}

Network connect(std::size_t nodes, std::vector<Link> links, bool directed) {
  const std::size_t given = links.size();
  for (std::size_t k = 0; k < given && !directed; ++k) {
    links.push_back({links[k].target, links[k].source, links[k].weight});
  }
  return make_network(nodes, links);
}

std::vector<Link> list_links(const Network& network) {
  std::vector<Link> links;
  links.reserve(network.links());
  for (Node target = 0; target < network.nodes(); ++target) {
    for (std::size_t k = network.row_start[target]; k < network.row_start[target + 1]; ++k) {
      links.push_back({network.sources[k], target, network.weights[k]});
    }
  }
  return links;
}

double link_weight(const Network& network, Node source, Node target) {
  const std::span<const Node> sources = network.sources_of(target);
  const auto found = std::ranges::lower_bound(sources, source);
  return found != sources.end() && *found == source ? network.weights_of(target)[found - sources.begin()] : 0;
}

bool all_weights_are(const Network& network, double weight) {
  return std::ranges::all_of(network.weights, [&](double other) { return other == weight; });
}

bool is_symmetric(const Network& network) {
  // Rows are visited in order, so the mirror of each link must be the next unread one in its row.
  std::vector<std::size_t> unread = network.row_start;
  for (Node target = 0; target < network.nodes(); ++target) {
    for (std::size_t k = network.row_start[target]; k < network.row_start[target + 1]; ++k) {
      const Node source = network.sources[k];
      const std::size_t mirror = unread[source]++;
      if (mirror == network.row_start[source + 1] || network.sources[mirror] != target ||
          network.weights[mirror] != network.weights[k]) {
        return false;
      }
    }
  }
  return true;
}

double total_weight(const Network& network) {
  long double sum = 0;
  long double size = 0;
  for (const double weight : network.weights) {
    sum += weight;
    size += std::abs(weight);
  }
  return std::abs(sum) <= std::numeric_limits<double>::epsilon() * size ? 0 : static_cast<double>(sum);
}

double mean_input(const Network& network) {
  return total_weight(network) / static_cast<double>(network.nodes());
}

}  // namespace syncscape
