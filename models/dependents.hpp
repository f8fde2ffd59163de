// The graph read upwards: which nodes use a node.
#pragma once

#include "models/expression.hpp"

namespace syncscape {

/// Covers the nodes that `results` need. A walk costs what it finds, however large the graph is.
class Dependents {
 public:
  Dependents(const ExpressionGraph& graph, std::span<const Expression> results);

  /// A node that uses another twice is listed twice.
  std::span<const Expression> users(Expression node) const;

  /// Calls `follow(node, reach)` once for `start`, and once for each node that it passes to `reach`.
  /// Returns those nodes without `start`, in no order.
  template <class Follow>
  std::vector<Expression> walk(Expression start, const Follow& follow) {
    std::vector<Expression> found;
    const auto reach = [&](Expression node) {
      if (!is_found_[node]) found.push_back(node);
      is_found_[node] = true;
    };
    follow(start, reach);
    for (std::size_t next = 0; next < found.size();) follow(found[next++], reach);
    for (const Expression node : found) is_found_[node] = false;
    return found;
  }

 private:
  std::vector<std::size_t> starts_;  ///< of each node's users
  std::vector<Expression> users_;
  std::vector<bool> is_found_;
};

}  // namespace syncscape
