// Programs run on power series, one order at a time. The recurrences are those of Jorba and Zou, Exp. Math.
// 14, 99 (2005).
#pragma once

#include <map>

#include "sim/kernels/pass_chain.hpp"

namespace syncscape {

/// A function with a kink or a jump keeps to the branch on which its series begins.
class PowerSeries {
 public:
  using Series = std::uint32_t;
  using Term = PassChain::Term;
  /// None stands for 0.
  using Coefficient = std::optional<Term>;

  /// The arithmetic goes to the chain's pass in hand.
  explicit PowerSeries(PassChain& chain) : chain_(chain) {}

  /// Its coefficients must be given by `extend`, before anything needs them.
  Series input();
  void extend(Series input, Coefficient next);
  Series fixed(Term value);

  /// Returns the outputs.
  std::vector<Series> call(const Program& program, std::span<const Series> inputs);

  /// Computes what is not yet known of it.
  Coefficient coefficient(Series series, std::size_t order);

 private:
  /// A share of a function's derivative: slope × d(argument).
  struct Slope {
    Series argument;
    Series slope;
  };

  struct Node {
    Operation operation = Operation::symbol;
    std::array<Series, 3> arguments{};
    bool is_fixed = false;
    std::vector<Coefficient> coefficients;
    std::vector<Coefficient> times_order;  ///< those of the derivative, one place later
    std::optional<Term> reciprocal;        ///< of the first coefficient, or 0 where that is 0
    std::optional<std::vector<Slope>> slopes;
  };

  Series make(Operation operation, Series a, Series b = 0, Series c = 0);
  Series number(double value);
  Series over(Series numerator, Series denominator);
  std::vector<Slope> slopes_of(Series function);

  Term first_of(Series series);
  Term reciprocal_of(Series series);
  Coefficient times_order(Series series, std::size_t order);
  Coefficient later_coefficient(Series series, std::size_t order);
  Coefficient by_chain_rule(Series function, std::size_t order);
  /// start ± Σ a_j b_(order − j), from j = `first` on.
  Coefficient convolve(Series a, Series b, std::size_t order, Coefficient start, bool subtracts,
                       std::size_t first = 0);
  Coefficient add_product(Coefficient sum, Coefficient a, Coefficient b, bool subtracts = false);
  Coefficient negated(Coefficient value);
  Coefficient choose(Term condition, Coefficient if_true, Coefficient otherwise);

  PassChain& chain_;
  std::deque<Node> nodes_;
  std::map<std::pair<Operation, std::array<Series, 3>>, Series> known_;
};

}  // namespace syncscape
