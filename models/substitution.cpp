#include "models/substitution.hpp"

#include <algorithm>

namespace syncscape {

Substitution::Substitution(ExpressionGraph& graph, std::span<const Expression> from,
                           std::span<const Expression> to)
    : graph_(&graph) {
  for (std::size_t k = 0; k < from.size(); ++k) replaced_[from[k]] = to[k];
}

Expression Substitution::operator()(Expression expression) {
  std::vector<Expression> unseen;
  const auto reach = [&](Expression part) {
    if (replaced_.try_emplace(part, part).second) unseen.push_back(part);
  };
  reach(expression);
  for (std::size_t next = 0; next < unseen.size();)
    std::ranges::for_each((*graph_)[unseen[next++]].used_arguments(), reach);
  std::ranges::sort(unseen);
  for (const Expression id : unseen) {
    ExpressionNode node = (*graph_)[id];
    if (node.used_arguments().empty()) continue;
    for (std::size_t k = 0; k < node.used_arguments().size(); ++k)
      node.arguments[k] = replaced_[node.arguments[k]];
    replaced_[id] = graph_->make(node.operation, node.arguments[0], node.arguments[1], node.arguments[2]);
  }
  return replaced_[expression];
}

}  // namespace syncscape
