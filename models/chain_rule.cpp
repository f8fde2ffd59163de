#include "models/chain_rule.hpp"

#include <numbers>
#include <stdexcept>

namespace syncscape {
namespace {

/// factor × slope, which is 0 with the factor even if the slope is not finite.
Term annihilating(Term factor, Term slope, bool is_needed) {
  const Term product = factor * slope;
  return is_needed && !factor.is_constant() && !product.is_constant()
             ? choose(factor, product, factor.number(0))
             : product;
}

/// Whether a^b can have an infinite slope at a = 0.
bool is_root(Term exponent) { return !exponent.is_constant() || (*exponent.graph)[exponent.node].value < 1; }

Term slope_of_product(const Dual& a, const Dual& b) {
  // If both factors are steep, as in √x √x, neither term can be dropped.
  const bool drops = a.is_steep != b.is_steep;
  const Term second = annihilating(a.value, b.slope, drops && b.is_steep);
  return annihilating(b.value, a.slope, drops && a.is_steep) + second;
}

Term slope_of_quotient(Term f, const Dual& a, const Dual& b) {
  const Term slope = (a.slope - annihilating(f, b.slope, b.is_steep)) / b.value;
  if (!(b.grows || b.is_raised) || a.grows || b.slope.is_zero()) return slope;
  // Long before the divisor or its slope overflows, the quotient is flat.
  const Term flat = a.slope / b.value;
  if (b.grows) return choose(where_within(b.value, 1e100), slope, flat);
  // A power can be huge merely by its units of measure, or together with the dividend.
  return choose(where_within(b.value, 1e280), slope, choose(where_within(a.value, 1e140), flat, slope));
}

Term slope_of_power(Term f, const Dual& a, const Dual& b) {
  using enum Operation;
  const Term by_exponent = b.slope * annihilating(f, a.value.apply(log), !b.slope.is_zero());
  const Term lowered = a.value.apply(power, (b.value - f.number(1)).node);
  return annihilating(a.slope, annihilating(b.value, lowered, true), is_root(b.value)) + by_exponent;
}

Term slope_by_rule(Term f, const Dual& first, const Dual& second, Term dc) {
  using enum Operation;
  const Term zero = f.number(0);
  const Term one = f.number(1);
  const Term a = first.value;
  const Term b = second.value;
  const Term da = first.slope;
  const Term db = second.slope;
  switch (f.operation()) {
    case negate: return -da;
    case abs: return choose(a.apply(less, zero.node), -da, da);
    case sqrt: return da.is_constant() ? da / (f + f) : choose(da, da / (f + f), zero);
    case exp: return annihilating(f, da, first.is_wild);
    case log: return da / a;
    case expm1: return annihilating(a.apply(exp), da, first.is_wild);
    case log1p: return da / (one + a);
    case erf:
      return annihilating(f.number(2 * std::numbers::inv_sqrtpi) * (-(a * a)).apply(exp), da, first.is_wild);
    case sin: return da * a.apply(cos);
    case cos: return -(da * a.apply(sin));
    case tan: return da * (one + f * f);
    case asin: return da / (one - a * a).apply(sqrt);
    case acos: return -(da / (one - a * a).apply(sqrt));
    case atan: {
      const Term slope = da / (one + a * a);
      return first.grows ? choose(where_within(a, 1e100), slope, zero) : slope;
    }
    case sinh: return da * a.apply(cosh);
    case cosh: return da * a.apply(sinh);
    case tanh: return annihilating(one - f * f, da, first.is_wild);
    case add: return da + db;
    case subtract: return da - db;
    case multiply: return slope_of_product(first, second);
    case divide: return slope_of_quotient(f, first, second);
    case power: return slope_of_power(f, first, second);
    case atan2: return (b * da - a * db) / (a * a + b * b);
    case min: return choose(a.apply(less_equal, b.node), da, db);
    case max: return choose(a.apply(less_equal, b.node), db, da);
    case select: return db.is_zero() && dc.is_zero() ? zero : choose(a, db, dc);
    case floor:
    case less:
    case less_equal: return zero;
    default: throw std::logic_error("this operation exists only in compiled programs");
  }
}

}  // namespace

Dual chain_rule(Term f, const Dual& a, const Dual& b, const Dual& c) {
  using enum Operation;
  Dual result{f, slope_by_rule(f, a, b, c.slope)};
  if (result.slope.is_constant()) return result;
  const Operation operation = f.operation();
  const bool raises = operation == power && !a.slope.is_zero() && is_root(b.value);
  const bool passes_a = operation != select;
  result.is_steep = (passes_a && a.is_steep) || b.is_steep || c.is_steep || raises || operation == sqrt ||
                    operation == asin || operation == acos;
  result.is_wild = (passes_a && a.is_wild) || b.is_wild || c.is_wild || operation == exp ||
                   operation == sinh || operation == cosh || operation == log || operation == expm1 ||
                   operation == log1p || operation == power || (operation == divide && !b.slope.is_zero());
  const bool is_polynomial =
      operation == add || operation == subtract || operation == multiply || operation == negate;
  result.is_raised = operation == power ? !a.is_wild : is_polynomial && (a.is_raised || b.is_raised);
  return result;
}

}  // namespace syncscape
