#include "networks/components.hpp"

#include <algorithm>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>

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

Node root_node(const Network& network) {
  return std::ranges::min(strong_components(network).list.front().nodes, {},
                          [&](Node node) { return network.sources_of(node).size(); });
}

}  // namespace syncscape
