#include "models/common_zero.hpp"

#include <algorithm>
#include <cmath>

#include "models/divided_difference.hpp"

namespace syncscape {
namespace {

/// A node, and a value of it at which some factor may be 0.
struct Guess {
  Term pivot;
  Term root;
  bool operator==(const Guess&) const = default;
};

/// The values of f's arguments that give it the value y.
std::vector<Guess> solve_for_arguments(Term f, Term y) {
  using enum Operation;
  const Term a = f.argument(0);
  const Term b = f.argument(1);
  switch (f.operation()) {
    case negate: return {{a, -y}};
    case add: return {{a, y - b}, {b, y - a}};
    case subtract: return {{a, y + b}, {b, a - y}};
    case multiply:
      return a == b ? std::vector<Guess>{{a, y.apply(sqrt)}} : std::vector<Guess>{{a, y / b}, {b, y / a}};
    case divide: return y.is_zero() ? std::vector<Guess>{{a, y}} : std::vector<Guess>{{a, y * b}, {b, a / y}};
    case power:
      if (f.graph->equals(y.node, 1)) return {{a, y}, {b, y.number(0)}};
      return {{a, y.apply(power, (y.number(1) / b).node)}};
    case sqrt: return {{a, y * y}};
    case exp: return {{a, y.apply(log)}};
    case log: return {{a, y.apply(exp)}};
    case expm1: return {{a, y.apply(log1p)}};
    case log1p: return {{a, y.apply(expm1)}};
    case sin: return {{a, y.apply(asin)}};
    case cos: return {{a, y.apply(acos)}};
    case tan: return {{a, y.apply(atan)}};
    default: return {};
  }
}

/// Zeros of the factors, and of the arguments of their functions. Those at plain numbers come first.
std::vector<Guess> guess_zeros(const Fraction& fraction) {
  constexpr std::size_t most_guesses = 96;
  ExpressionGraph& graph = *fraction.below[0].graph;
  const std::size_t size = graph.size();
  const Term zero = fraction.below[0].number(0);
  std::vector<Guess> guesses;
  const auto add = [&](const Guess& guess) {
    const bool is_possible = !guess.pivot.is_constant() && std::isfinite(graph[guess.root.node].value);
    if (is_possible && std::ranges::count(guesses, guess) == 0) guesses.push_back(guess);
  };
  for (const auto* side : {&fraction.below, &fraction.above}) {
    for (const Term factor : *side) add({factor, zero});
  }
  for (Expression id = 0; id < size; ++id) {
    if (graph[id].used_arguments().size() == 1) add({{&graph, graph[id].arguments[0]}, zero});
  }
  for (std::size_t next = 0; next < guesses.size() && guesses.size() < most_guesses; ++next)
    std::ranges::for_each(solve_for_arguments(guesses[next].pivot, guesses[next].root), add);
  std::erase_if(guesses, [](const Guess& guess) { return contains(guess.root, guess.pivot); });
  std::ranges::stable_partition(guesses, &Term::is_constant, &Guess::root);
  return guesses;
}

class Canceller {
 public:
  Canceller(const Fraction& fraction, Samples& samples, const Guess& guess)
      : fraction_(fraction), guess_(guess), divided_(samples, guess.pivot, guess.root) {
    result_.reduced.is_negative = result_.rest.is_negative = fraction.is_negative;
  }

  /// For a zero that the two sides share whatever the parameters are.
  std::optional<Cancellation> cancel() {
    if (std::ranges::none_of(fraction_.above, [&](Term factor) { return is_zero_at_root(factor); }))
      return std::nullopt;
    const int below = reduce(&Fraction::below);
    if (below <= 0) return std::nullopt;
    const int above = reduce(&Fraction::above);
    if (above < below || !divided_.is_valid()) return std::nullopt;
    result_.reduced.above.insert(result_.reduced.above.end(), above - below, guess_.pivot - guess_.root);
    result_.nearness = divided_.nearness();
    return result_;
  }

  /// For one that they share if parameters agree, as in (V − a) / (1 − exp(b − V)). The nearness tests that.
  std::optional<Cancellation> cancel_if_parameters_agree(const std::function<bool(Term)>& changes) {
    if (reduce(&Fraction::below) != 1 || reduce(&Fraction::above) != 0) return std::nullopt;
    const std::optional<Term> nearness = divided_.nearness();
    if (!nearness || !divided_.is_valid()) return std::nullopt;
    for (std::size_t k = 0; k < fraction_.above.size(); ++k) {
      const Term factor = fraction_.above[k];
      if (!contains(factor, guess_.pivot)) continue;
      const Term slope = divided_(factor);
      const Term offset = divided_.at_root(factor);
      if (!divided_.is_valid() || changes(slope) || offset.is_constant() || changes(offset)) continue;
      const Term rounding = (slope * guess_.root * slope.number(4e-15)).apply(Operation::abs);
      const Term allowed = rounding + slope.number(1e-300);
      const Term agree = where_positive(allowed - offset.apply(Operation::abs));
      result_.nearness = choose(agree, *nearness, agree);
      result_.depends_on_parameters = true;
      result_.reduced.above[k] = slope;
      result_.vanishing.above.push_back(factor);
      result_.rest.above.erase(result_.rest.above.begin() + static_cast<std::ptrdiff_t>(k));
      return result_;
    }
    return std::nullopt;
  }

 private:
  bool is_zero_at_root(Term f) { return divided_.vanishes(f) && contains(f, guess_.pivot); }

  /// Returns the order of the zero of one side, or −1 if that is not found.
  int reduce(std::vector<Term> Fraction::* side) {
    constexpr int highest_order = 4;
    int total = 0;
    for (const Term factor : fraction_.*side) {
      Term reduced = factor;
      int order = 0;
      for (; is_zero_at_root(reduced) && divided_.is_valid(); ++order) {
        if (order == highest_order) return -1;
        reduced = divided_(reduced);
      }
      if (order > 0 && divided_.vanishes(reduced)) return -1;
      (result_.reduced.*side).push_back(reduced);
      ((order > 0 ? result_.vanishing : result_.rest).*side).push_back(factor);
      total += order;
    }
    return total;
  }

  const Fraction& fraction_;
  Guess guess_;
  DividedDifference divided_;
  Cancellation result_;
};

bool sides_share_a_symbol(const Fraction& fraction) {
  const ExpressionGraph& graph = *fraction.below[0].graph;
  const auto parts_of = [&](const std::vector<Term>& side) {
    std::vector<Expression> nodes(side.size());
    std::ranges::transform(side, nodes.begin(), &Term::node);
    return graph.needed_for(nodes);
  };
  const std::vector<bool> above = parts_of(fraction.above);
  const std::vector<bool> below = parts_of(fraction.below);
  for (Expression id = 0; id < graph.size(); ++id) {
    if (above[id] && below[id] && graph[id].operation == Operation::symbol) return true;
  }
  return false;
}

}  // namespace

std::optional<Cancellation> cancel_common_zero(const Fraction& fraction, Excerpt& excerpt,
                                               Changing& changing) {
  if (!sides_share_a_symbol(fraction)) return std::nullopt;
  Samples samples(*fraction.below[0].graph);
  std::vector<Guess> zeros = guess_zeros(fraction);
  std::erase_if(zeros, [&](const Guess& guess) {
    Samples at_root(samples, guess.pivot, guess.root);
    return std::ranges::none_of(fraction.below, [&](Term factor) { return at_root.vanishes(factor); });
  });
  for (const Guess& zero : zeros) {
    if (auto found = Canceller(fraction, samples, zero).cancel()) return found;
  }
  const auto changes = [&](Term term) { return excerpt.changes(term, changing); };
  for (const Guess& zero : zeros) {
    // 1 + c exp(V) has a zero only if c is negative, and nobody means it to be.
    bool always_exists = true;
    for (std::size_t point = 0; point < Samples::count; ++point)
      always_exists = always_exists && std::isfinite(samples.value(zero.root, point));
    if (!always_exists || !changes(zero.pivot) || changes(zero.root)) continue;
    if (auto found = Canceller(fraction, samples, zero).cancel_if_parameters_agree(changes)) return found;
  }
  return std::nullopt;
}

}  // namespace syncscape
