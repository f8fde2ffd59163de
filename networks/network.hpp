// A signed, weighted, directed network. A_ij is the link from j to i.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "support/named_fields.hpp"

namespace syncscape {

using Node = std::uint32_t;

struct Link {
  Node source;
  Node target;
  double weight = 1;
};

/// The rows of A, compressed. Within a row the sources ascend; no weight is 0 and none is on the diagonal.
struct Network {
  std::vector<std::size_t> row_start{0};
  std::vector<Node> sources;
  std::vector<double> weights;
  std::vector<std::string> labels;  ///< empty if the nodes have only numbers

  std::size_t nodes() const { return row_start.size() - 1; }
  std::size_t links() const { return sources.size(); }
  std::span<const Node> sources_of(std::size_t node) const {
    return std::span(sources).subspan(row_start[node], row_start[node + 1] - row_start[node]);
  }
  std::span<const double> weights_of(std::size_t node) const {
    return std::span(weights).subspan(row_start[node], row_start[node + 1] - row_start[node]);
  }
  bool operator==(const Network&) const = default;

  SYNCSCAPE_NAMED_FIELDS(row_start, sources, weights, labels)
};

/// What make_network did not keep as it was given.
struct LinkTally {
  std::size_t self_loops = 0;
  std::size_t repeats = 0;
};

/// Repeated links add up. Self-loops are dropped, since they cancel in diffusive coupling.
Network make_network(std::size_t nodes, std::span<const Link> links, LinkTally* tally = nullptr);

/// If not `directed`, every link also runs the other way.
Network connect(std::size_t nodes, std::vector<Link> links, bool directed);

std::vector<Link> list_links(const Network& network);
bool is_symmetric(const Network& network);

/// A_ij.
double link_weight(const Network& network, Node source, Node target);
bool all_weights_are(const Network& network, double weight);

/// m = Σ A_ij; exactly 0 if the weights cancel to within their rounding.
double total_weight(const Network& network);

/// d = m / n.
double mean_input(const Network& network);

}  // namespace syncscape
