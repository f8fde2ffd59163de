#include "models/operation.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "support/statistics.hpp"

namespace syncscape {

int argument_count(Operation operation) {
  if (operation < Operation::copy) return 0;
  if (operation < Operation::add) return 1;
  return operation < Operation::select ? 2 : 3;
}

double apply(Operation operation, double a, double b, double c) {
  using enum Operation;
  if (std::isnan(a) || (argument_count(operation) == 2 && std::isnan(b))) return not_a_number;
  switch (operation) {
    case copy: return a;
    case negate: return -a;
    case abs: return std::abs(a);
    case floor: return std::floor(a);
    case sqrt: return std::sqrt(a);
    case exp: return std::exp(a);
    case log: return std::log(a);
    case expm1: return std::expm1(a);
    case log1p: return std::log1p(a);
    case erf: return std::erf(a);
    case sin: return std::sin(a);
    case cos: return std::cos(a);
    case tan: return std::tan(a);
    case asin: return std::asin(a);
    case acos: return std::acos(a);
    case atan: return std::atan(a);
    case sinh: return std::sinh(a);
    case cosh: return std::cosh(a);
    case tanh: return std::tanh(a);
    case add: return a + b;
    case subtract: return a - b;
    case multiply: return a * b;
    case divide: return a / b;
    case power: return std::pow(a, b);
    case atan2: return std::atan2(a, b);
    case min: return std::min(a, b);
    case max: return std::max(a, b);
    case less: return a < b ? 1 : 0;
    case less_equal: return a <= b ? 1 : 0;
    case select: return a != 0 ? b : c;
    case multiply_add: return std::fma(a, b, c);
    case multiply_subtract: return std::fma(a, b, -c);
    case subtract_product: return std::fma(-a, b, c);
    case constant:
    case symbol: break;
  }
  throw std::logic_error("a leaf of an expression is not an operation");
}

}  // namespace syncscape
