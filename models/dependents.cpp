#include "models/dependents.hpp"

#include <numeric>

namespace syncscape {

Dependents::Dependents(const ExpressionGraph& graph, std::span<const Expression> results)
    : starts_(graph.size() + 1), is_found_(graph.size()) {
  const std::vector<bool> needed = graph.needed_for(results);
  const auto for_each_use = [&](const auto& visit) {
    for (Expression user = 0; user < graph.size(); ++user) {
      if (!needed[user]) continue;
      for (const Expression argument : graph[user].used_arguments()) visit(argument, user);
    }
  };
  for_each_use([&](Expression argument, Expression /*user*/) { ++starts_[argument]; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  users_.resize(starts_.back());
  for_each_use([&](Expression argument, Expression user) { users_[--starts_[argument]] = user; });
}

std::span<const Expression> Dependents::users(Expression node) const {
  if (node >= is_found_.size()) return {};
  return std::span(users_).subspan(starts_[node], starts_[node + 1] - starts_[node]);
}

}  // namespace syncscape
