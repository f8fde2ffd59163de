// Strongly connected components.
#pragma once

#include <vector>

#include "networks/network.hpp"

namespace syncscape {

struct Component {
  std::vector<Node> nodes;  ///< ascending
  bool is_source = true;    ///< no link enters it
  std::size_t depth = 1;    ///< components on the longest chain that ends here
};

struct Components {
  std::vector<Component> list;  ///< links run only from earlier to later ones, so the first is a source
  std::vector<std::size_t> of_node;
};

Components strong_components(const Network& network);

/// A node that nothing outside its component feeds, with the fewest inputs there. Deviations are taken from
/// it, because subtracting the mean would carry rounding upstream, from where a long chain amplifies it
/// without end.
Node root_node(const Network& network);

}  // namespace syncscape
