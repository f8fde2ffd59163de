#include "networks/transforms.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "networks/components.hpp"
#include "networks/spectra/block.hpp"

namespace syncscape {

Network reversed(const Network& network) {
  std::vector<Link> links = list_links(network);
  for (Link& link : links) std::swap(link.source, link.target);
  Network result = make_network(network.nodes(), links);
  result.labels = network.labels;
  return result;
}

Network largest_component(const Network& network, Connection connection) {
  std::vector<Link> links = list_links(network);
  for (Link& link : links) link.weight = 1;  // so that opposite links cannot cancel
  const Components components =
      strong_components(connect(network.nodes(), std::move(links), connection == Connection::strong));
  const auto largest = std::ranges::max_element(components.list, {}, [](const Component& part) {
    return std::pair(part.nodes.size(), -std::int64_t{part.nodes.front()});
  });
  if (largest->nodes.size() == network.nodes()) return network;
  Network result = laplacian_block(network, largest->nodes).inside;
  for (const Node node : largest->nodes) result.labels.push_back(node_name(network, node));
  return result;
}

Network with_normalized_inputs(Network network, const Place& asked_at) {
  for (Node node = 0; node < network.nodes(); ++node) {
    long double sum = 0;
    long double size = 0;
    for (const double weight : network.weights_of(node)) {
      sum += weight;
      size += std::abs(weight);
    }
    if (size > 0 && sum <= unit_rounding * size) {
      throw InputError(
          asked_at,
          fmt::format("the inputs of node {} sum to {:.4g}, so no positive factor brings them to 1",
                      node_name(network, node), sum < -unit_rounding * size ? static_cast<double>(sum) : 0),
          "Leave out normalize_inputs, or change the negative links.");
    }
    for (std::size_t k = network.row_start[node]; k < network.row_start[node + 1]; ++k) {
      network.weights[k] /= static_cast<double>(sum);
    }
  }
  return network;
}

std::string node_name(const Network& network, Node node) {
  return network.labels.empty() ? std::to_string(node) : network.labels[node];
}

}  // namespace syncscape
