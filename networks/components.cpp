#include "networks/components.hpp"

#include <algorithm>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>
#include <numeric>

#include "networks/spanning_tree.hpp"

namespace syncscape {

Components strong_components(const Network& network) {
  // Tarjan's method numbers a component after all that it reaches, so the edges here point upstream.
  std::vector<std::pair<Node, Node>> upstream;
  upstream.reserve(network.links());
  for (Node node = 0; node < network.nodes(); ++node) {
    for (const Node source : network.sources_of(node)) upstream.emplace_back(node, source);
  }
  const boost::compressed_sparse_row_graph<> graph(boost::edges_are_sorted, upstream.begin(), upstream.end(),
                                                   network.nodes());
  Components components{{}, std::vector<std::size_t>(network.nodes())};
  components.list.resize(boost::strong_components(
      graph, boost::make_iterator_property_map(components.of_node.begin(), get(boost::vertex_index, graph))));

  for (Node node = 0; node < network.nodes(); ++node) {
    components.list[components.of_node[node]].nodes.push_back(node);
  }
  for (Component& component : components.list) {
    for (const Node node : component.nodes) {
      for (const Node source : network.sources_of(node)) {
        const Component& sender = components.list[components.of_node[source]];
        if (&sender == &component) continue;
        component.is_source = false;
        component.depth = std::max(component.depth, sender.depth + 1);
      }
    }
  }
  return components;
}

// Floods downstream from each node that is still dry. Each source holds exactly one of those starts, and any
// other start is reached from a later one. That is much quicker than finding all components.
std::size_t count_sources(const Network& network) {
  std::vector<std::size_t> first_output(network.nodes() + 2);
  for (const Node source : network.sources) ++first_output[source + 2];
  std::partial_sum(first_output.begin(), first_output.end(), first_output.begin());
  std::vector<Node> outputs(network.links());
  for (Node node = 0; node < network.nodes(); ++node) {
    for (const Node source : network.sources_of(node)) outputs[first_output[source + 1]++] = node;
  }
  const auto dry_starts = [&](const std::vector<Node>& candidates) {
    std::vector<Node> starts;
    std::vector<Node> flooded;
    std::vector<bool> is_wet(network.nodes());
    const auto flood = [&](Node node) {
      if (!is_wet[node]) flooded.push_back(node);
      is_wet[node] = true;
    };
    std::size_t next = 0;
    for (const Node start : candidates) {
      if (!is_wet[start]) starts.push_back(start);
      for (flood(start); next < flooded.size(); ++next) {
        const Node node = flooded[next];
        for (std::size_t k = first_output[node]; k < first_output[node + 1]; ++k) flood(outputs[k]);
      }
    }
    return starts;
  };
  std::vector<Node> candidates(network.nodes());
  std::iota(candidates.begin(), candidates.end(), 0);
  candidates = dry_starts(candidates);
  std::ranges::reverse(candidates);
  return dry_starts(candidates).size();
}

Node root_node(const Network& network) {
  return std::ranges::min(strong_components(network).list.front().nodes, {},
                          [&](Node node) { return network.sources_of(node).size(); });
}

}  // namespace syncscape
