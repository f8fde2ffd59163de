// The operations that equations are made of.
#pragma once

#include <cstdint>

namespace syncscape {

/// A NaN argument always gives NaN, except in the branch that `select` does not take.
enum class Operation : std::uint8_t {
  constant,
  symbol,
  // One argument.
  copy,
  negate,
  abs,
  floor,
  sqrt,
  exp,
  log,
  expm1,
  log1p,
  erf,
  sin,
  cos,
  tan,
  asin,
  acos,
  atan,
  sinh,
  cosh,
  tanh,
  // Two arguments.
  add,
  subtract,
  multiply,
  divide,
  power,
  atan2,
  min,
  max,
  less,        ///< 1 or 0
  less_equal,  ///< 1 or 0
  // Three arguments.
  select,             ///< a ≠ 0 ? b : c
  multiply_add,       ///< a b + c, rounded once
  multiply_subtract,  ///< a b − c
  subtract_product,   ///< c − a b
};

int argument_count(Operation operation);

/// The operation on plain numbers, by the C library.
double apply(Operation operation, double a, double b = 0, double c = 0);

}  // namespace syncscape
