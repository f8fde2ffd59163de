#include "models/divided_difference.hpp"

#include <cmath>
#include <numbers>

namespace syncscape {
namespace {

/// Beyond it, cancellation costs a first-order quotient one digit, and its slope two.
constexpr double series_radius = 0.125;

/// Σ coefficient(k) z^k for k from 0 to `degree`.
template <class Coefficient>
Term power_series(Term z, int degree, const Coefficient& coefficient) {
  Term sum = z.number(coefficient(degree));
  for (int k = degree - 1; k >= 0; --k) {
    const Term higher = z * sum;
    sum = higher + z.number(coefficient(k));
  }
  return sum;
}

double inverse_factorial(int n) { return n < 2 ? 1 : inverse_factorial(n - 1) / n; }

}  // namespace

Term DividedDifference::at_root(Term f) {
  if (f == pivot_) return root_;
  if (!contains(f, pivot_)) return f;
  if (const auto known = values_.find(f.node); known != values_.end()) return known->second;
  Term value = f.number(0);
  if (!vanishes(f)) {
    const Term a = at_root(f.argument(0));
    const Term b = argument_count(f.operation()) == 2 ? at_root(f.argument(1)) : a;
    value = a.apply(f.operation(), argument_count(f.operation()) == 2 ? b.node : 0);
  }
  return values_.emplace(f.node, value).first->second;
}

Term DividedDifference::operator()(Term f) {
  if (f == pivot_) return f.number(1);
  if (!contains(f, pivot_)) return f.number(0);
  if (const auto known = differences_.find(f.node); known != differences_.end()) return known->second;
  const Term difference = by_rule(f);
  return differences_.emplace(f.node, difference).first->second;
}

std::optional<Term> DividedDifference::nearness() const {
  if (small_.empty()) return std::nullopt;
  Term largest = small_[0].apply(Operation::abs);
  for (const Term z : small_) {
    const Term size = z.apply(Operation::abs);
    if (size != largest) largest = largest.apply(Operation::max, size.node);
  }
  return where_positive(largest.number(series_radius) - largest);
}

Term DividedDifference::nonzero_at_root(Term f) {
  is_valid_ = is_valid_ && !vanishes(f);
  return at_root(f);
}

Term DividedDifference::exp_series(Term z) {
  small_.push_back(z);
  return power_series(z, 9, [](int k) { return inverse_factorial(k + 1); });
}

Term DividedDifference::log_series(Term z) {
  small_.push_back(z * z.number(4));
  return power_series(z, 10, [](int k) { return (k % 2 == 0 ? 1.0 : -1.0) / (k + 1); });
}

Term DividedDifference::by_rule(Term f) {
  using enum Operation;
  DividedDifference& divided = *this;
  const Term one = f.number(1);
  const Term a = f.argument(0);
  const Term b = f.argument(1);
  const Term da = divided(a);
  switch (f.operation()) {
    case negate: return -da;
    case add: return da + divided(b);
    case subtract: return da - divided(b);
    case multiply: {
      // The term with a factor that is 0 at the root drops out.
      const auto [first, second] = vanishes(b) ? std::pair(b, a) : std::pair(a, b);
      const Term leading = divided(first) * second;
      const Term first_at_root = at_root(first);
      return leading + first_at_root * divided(second);
    }
    case divide: {
      nonzero_at_root(b);
      const Term f0 = at_root(f);
      return (da - f0 * divided(b)) / b;
    }
    case sqrt: return da / (f + nonzero_at_root(f));
    case exp: {
      const Term factor = da * at_root(f);
      return factor * exp_series(a - at_root(a));
    }
    case log: {
      const Term a0 = nonzero_at_root(a);
      const Term series = log_series(a / a0 - one);
      return da / a0 * series;
    }
    case expm1: return divided(a.apply(exp));
    case log1p: return divided((one + a).apply(log));
    case erf: {
      // The series is about 0.
      is_valid_ = is_valid_ && vanishes(a);
      small_.push_back(a);
      return da * power_series(-(a * a), 6, [](int k) {
               return 2 * std::numbers::inv_sqrtpi * inverse_factorial(k) / (2 * k + 1);
             });
    }
    case power: return of_power(f, a, b);
    case tan: nonzero_at_root(a.apply(cos)); [[fallthrough]];
    case sin:
    case cos:
    case sinh:
    case cosh:
    case tanh: return da * of_wave(f, a);
    case atan: {
      // atan a − atan a₀ = atan w, with w = z / (1 + a a₀).
      const Term z = a - at_root(a);
      const Term scale = one + a * at_root(a);
      const Term w = z / scale;
      small_.insert(small_.end(), {z, w + w});
      const Term series = power_series(-(w * w), 6, [](int k) { return 1.0 / (2 * k + 1); });
      return da / scale * series;
    }
    case asin:
    case acos: {
      const Term angle = divided((a / (one - a * a).apply(sqrt)).apply(atan));
      return f.operation() == asin ? angle : -angle;
    }
    default: is_valid_ = false; return one;
  }
}

/// (f(a) − f(a₀)) / (a − a₀) for the circular and hyperbolic functions.
Term DividedDifference::of_wave(Term f, Term a) {
  using enum Operation;
  const Operation function = f.operation();
  const bool is_circular = function == sin || function == cos || function == tan;
  const auto with_sign = [&](Term term) { return is_circular ? -term : term; };
  const Term z = a - at_root(a);
  small_.push_back(z);
  const Term square = with_sign(z * z);
  // sin z / z and (cos z − 1) / z, or the same of sinh and cosh.
  const Term odd = power_series(square, 5, [](int k) { return inverse_factorial(2 * k + 1); });
  const Term even =
      with_sign(z * power_series(square, 5, [](int k) { return inverse_factorial(2 * k + 2); }));
  const Term f0 = at_root(f);
  if (function == tan || function == tanh) {
    const Term one = f.number(1);
    const Term tangent = odd / (one + z * even);
    return tangent * (one - with_sign(f * f0));
  }
  const Term slope = function == cos ? -at_root(a.apply(sin))
                                     : at_root(a.apply(function == sin    ? cos
                                                       : function == sinh ? cosh
                                                                          : sinh));
  const Term leading = slope * odd;
  return leading + f0 * even;
}

Term DividedDifference::of_power(Term f, Term a, Term b) {
  if (contains(b, pivot_)) return (*this)((b * a.apply(Operation::log)).apply(Operation::exp));
  // a^b = a₀^b exp(b log(1 + u)), with u = a / a₀ − 1.
  const Term a0 = nonzero_at_root(a);
  const Term ratio = a / a0;
  const Term u = ratio - f.number(1);
  const Term rate = b * log_series(u);
  const Term growth = rate * exp_series(rate * u);
  const Term factor = (*this)(a) / a0;
  return factor * growth * at_root(f);
}

}  // namespace syncscape
