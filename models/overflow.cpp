#include "models/overflow.hpp"

#include <algorithm>
#include <map>

namespace syncscape {
namespace {

/// mantissa × exp(exponent), where only the exponential can overflow.
struct Scaled {
  Term mantissa;
  Term exponent;
};

/// The term with the larger exponent sets that of the sum.
Scaled scaled_sum(Operation sign, const Scaled& a, const Scaled& b) {
  if (a.exponent == b.exponent) return {a.mantissa.apply(sign, b.mantissa.node), a.exponent};
  const Term gap = a.exponent - b.exponent;
  const Term a_leads = where_positive(gap);
  const Term ratio = choose(a_leads, -gap, gap).apply(Operation::exp);
  const Term led_by_a = a.mantissa.apply(sign, (b.mantissa * ratio).node);
  const Term led_by_b = (a.mantissa * ratio).apply(sign, b.mantissa.node);
  return {choose(a_leads, led_by_a, led_by_b), choose(a_leads, a.exponent, b.exponent)};
}

class OverflowAvoider {
 public:
  explicit OverflowAvoider(Changing& changing) : changing_(changing) {}

  std::optional<Term> operator()(Term term) {
    using enum Operation;
    if (term.operation() == log && grows(term.argument(0))) {
      const auto [mantissa, exponent] = scaled(term.argument(0));
      return mantissa.apply(log) + exponent;
    }
    if (term.operation() == log1p && grows(term.argument(0))) {
      const auto [mantissa, exponent] = scaled(term.argument(0));
      return choose(where_within(term.argument(0), 1e20), term, mantissa.apply(log) + exponent);
    }
    if (term.operation() == power && grows(term.argument(0))) return from_scaled(term);
    if (!is_product(term)) return std::nullopt;
    const Fraction fraction = as_fraction(term);
    const auto side_grows = [&](const std::vector<Term>& side) {
      return std::ranges::any_of(side, [&](Term factor) { return grows(factor); });
    };
    if (side_grows(fraction.above) && side_grows(fraction.below)) return from_scaled(term);
    return term.operation() == divide ? without_inner_pole(term) : std::nullopt;
  }

 private:
  /// How far down the deepest exponential lies, or 0 if there is none. Quotients pass it on from either side.
  int depth(Term term) {
    constexpr int deepest = 200;
    for (auto id = static_cast<Expression>(depths_.size()); id <= term.node; ++id) {
      const Term part{term.graph, id};
      const int arguments = argument_count(part.operation());
      const int a = arguments > 0 ? depths_[part.argument(0).node] : 0;
      const int b = arguments > 1 ? depths_[part.argument(1).node] : 0;
      const bool is_source =
          (grows_exponentially(part.operation(), false, false) || is_power_of_number(part)) &&
          changing_(part);
      const bool passes_on =
          grows_exponentially(part.operation(), a > 0 || part.operation() == Operation::divide, b > 0) &&
          std::max(a, b) > 0 && std::max(a, b) < deepest;
      depths_.push_back(is_source ? 1 : passes_on ? 1 + std::max(a, b) : 0);
      grows_.push_back(is_source ||
                       (passes_on && grows_exponentially(part.operation(), grows_[part.argument(0).node],
                                                         arguments > 1 && grows_[part.argument(1).node])));
    }
    return depths_[term.node];
  }

  bool grows(Term term) { return depth(term) > 0 && grows_[term.node]; }

  static bool is_power_of_number(Term term) {
    return term.operation() == Operation::power && (*term.graph)[term.argument(0).node].value > 0;
  }

  Term from_scaled(Term term) {
    const Scaled parts = scaled_by_rule(term);
    const Term value = parts.mantissa * parts.exponent.apply(Operation::exp);
    known_.emplace(value.node, parts);
    return value;
  }

  Scaled scaled(Term term) {
    if (const auto known = known_.find(term.node); known != known_.end()) return known->second;
    // A bounded term of a sum, such as a sigmoid, is left whole.
    const bool is_opened =
        grows(term) || (depth(term) > 0 && (is_product(term) || term.operation() == Operation::negate));
    if (!is_opened) return {term, term.number(0)};
    const Scaled parts = scaled_by_rule(term);
    return known_.emplace(term.node, parts).first->second;
  }

  Scaled scaled_term(Term term) { return grows(term) ? scaled(term) : Scaled{term, term.number(0)}; }

  Scaled scaled_by_rule(Term f) {
    using enum Operation;
    const Term a = f.argument(0);
    const Term b = f.argument(1);
    const Term one = f.number(1);
    const Term half = f.number(0.5);
    if (f.operation() == exp) return {one, a};
    if (f.operation() == expm1) {
      const Term rises = where_positive(a);
      return {choose(rises, -(-a).apply(expm1), f), choose(rises, a, f.number(0))};
    }
    if (is_power_of_number(f)) return {one, b * a.apply(log)};
    if (f.operation() == cosh || f.operation() == sinh) {
      const auto [mantissa, exponent] = scaled_sum(add, {half, a}, {half, -a});
      return {f.operation() == cosh ? mantissa : mantissa * a.apply(tanh), exponent};
    }
    if (is_sum(f)) {
      const Scaled first = scaled_term(a);
      return scaled_sum(f.operation(), first, scaled_term(b));
    }
    const auto [mantissa, exponent] = scaled(a);
    if (f.operation() == negate) return {-mantissa, exponent};
    if (f.operation() == sqrt) return {mantissa.apply(sqrt), exponent * half};
    if (f.operation() == power) return {mantissa.apply(power, b.node), exponent * b};
    const Scaled other = scaled(b);
    return {mantissa.apply(f.operation(), other.mantissa.node),
            f.operation() == multiply ? exponent + other.exponent : exponent - other.exponent};
  }

  /// Whether the term is divided by a variable, or is a power of one that is.
  bool has_inner_pole(Term term, bool may_be_power = true) {
    const auto is_variable = [&](Term factor) {
      const Term base = factor.operation() == Operation::power ? factor.argument(0) : factor;
      return base.operation() == Operation::symbol && changing_(base);
    };
    const Fraction fraction = as_fraction(term);
    return std::ranges::any_of(fraction.below, is_variable) ||
           std::ranges::any_of(fraction.above, [&](Term factor) {
             return may_be_power && factor.operation() == Operation::power &&
                    has_inner_pole(factor.argument(0), false);
           });
  }

  Term reciprocal(Term term) {
    Fraction fraction = as_fraction(term);
    std::swap(fraction.above, fraction.below);
    std::erase_if(fraction.below, [&](Term factor) {
      if (factor.operation() != Operation::power || !has_inner_pole(factor.argument(0), false)) return false;
      fraction.above.push_back(
          reciprocal(factor.argument(0)).apply(Operation::power, factor.argument(1).node));
      return true;
    });
    return fraction.value();
  }

  /// Where one term T of the divisor is huge, a / (c + T) = a h / (1 + c h) with h = 1 / T.
  std::optional<Term> without_inner_pole(Term quotient) {
    std::vector<SignedTerm> terms = as_terms(quotient.argument(1));
    const auto poles =
        std::ranges::stable_partition(terms, [&](const auto& term) { return !has_inner_pole(term.term); });
    if (terms.size() == 1 || poles.size() != 1) return std::nullopt;
    const SignedTerm pole = terms.back();
    Term others = quotient.number(0);
    for (const auto& [term, is_negative] : std::span(terms).first(terms.size() - 1))
      others = is_negative ? others - term : others + term;
    const Term h = pole.is_negative ? -reciprocal(pole.term) : reciprocal(pole.term);
    const Term one = h.number(1);
    const Term divisor = one + others * h;
    const Term cleared = quotient.argument(0) * h / divisor;
    return choose(where_within(pole.term, 1e20), quotient, cleared);
  }

  Changing& changing_;
  std::vector<int> depths_;
  std::vector<bool> grows_;
  std::map<Expression, Scaled> known_;
};

}  // namespace

bool grows_exponentially(Operation operation, bool a_grows, bool b_grows) {
  using enum Operation;
  switch (operation) {
    case exp:
    case expm1:
    case sinh:
    case cosh: return true;
    case negate:
    case sqrt:
    case power:
    case divide: return a_grows;
    case add:
    case subtract:
    case multiply: return a_grows || b_grows;
    default: return false;
  }
}

void avoid_overflow(ExpressionGraph& graph, std::span<Expression> results, Changing& changing) {
  rewrite(graph, results, OverflowAvoider(changing));
}

}  // namespace syncscape
