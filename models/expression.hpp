// Expressions as one graph in which equal subexpressions are the same node.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "models/operation.hpp"

namespace syncscape {

/// A node of an ExpressionGraph. A node's arguments have smaller numbers than itself.
using Expression = std::uint32_t;

struct ExpressionNode {
  Operation operation = Operation::constant;
  std::array<Expression, 3> arguments{};
  double value = 0;  ///< of a constant

  std::span<const Expression> used_arguments() const {
    return std::span(arguments).first(argument_count(operation));
  }
};

class ExpressionGraph {
 public:
  Expression constant(double value);
  /// An unknown that differs from all earlier ones.
  Expression new_symbol();
  /// Simplifies, but never so that a NaN is lost: 0·x and x − x stay as they are.
  Expression make(Operation operation, Expression a, Expression b = 0, Expression c = 0);

  const ExpressionNode& operator[](Expression expression) const { return nodes_[expression]; }
  std::size_t size() const { return nodes_.size(); }
  bool equals(Expression expression, double value) const;

  /// Which nodes the values of `results` need, when those of `known` are given.
  std::vector<bool> needed_for(std::span<const Expression> results,
                               std::span<const Expression> known = {}) const;

  /// Which nodes are among `parts`, or are computed from one of them.
  std::vector<bool> depending_on(std::span<const Expression> parts) const;

  /// `values` has an entry for each node. Given those of the symbols, it fills in the rest, slowly.
  void evaluate(std::span<double> values) const;

 private:
  Expression intern(const ExpressionNode& node);
  std::optional<Expression> simplify(Operation operation, Expression a, Expression b);
  std::optional<Expression> simplify_power(Expression base, double exponent);

  std::vector<ExpressionNode> nodes_;
  std::map<std::tuple<Operation, std::array<Expression, 3>, std::uint64_t>, Expression> known_;
};

}  // namespace syncscape
