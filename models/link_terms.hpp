// Writes a link G(x_i, x_j) as Σ_k u_k(x_i) w_k(x_j) where it can, as sin(θ_j − θ_i) can be. Then each node
// computes its w_k once, and the links cost no more than those of a signal.
#pragma once

#include <map>
#include <optional>

#include "models/model.hpp"

namespace syncscape {

/// Both are in the model's own symbols.
struct LinkTerm {
  Expression receiver;
  Expression sender;
};

class LinkSeparator {
 public:
  using Terms = std::optional<std::vector<LinkTerm>>;

  explicit LinkSeparator(Model& model);

  /// Of one of the model's links. Leaves out the terms that do not depend on the sender. Nothing if the link
  /// does not separate, or if it matters which way round a circle the sender lies.
  Terms operator()(Expression link);

 private:
  struct Ends {
    bool receiver = false;
    bool sender = false;
  };

  Ends ends_of(Expression id);
  /// Here a term's sender is still in the sender's symbols.
  Terms products(Expression id);
  Terms find_products(Expression id);
  Terms times(const Terms& a, const Terms& b);
  Terms angle_sum(Operation function, const Terms& angle);

  ExpressionGraph& graph_;
  Substitution in_synchrony_;
  Expression one_;
  std::vector<bool> is_aperiodic_;
  std::vector<Ends> ends_;  ///< that each node depends on
  std::map<Expression, Terms> known_;
  int depth_ = 0;
};

/// Whether all of them do.
bool links_separate(Model model);

}  // namespace syncscape
