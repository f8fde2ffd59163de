#include "models/functions.hpp"

#include <map>
#include <numbers>

namespace syncscape {
namespace {

using Terms = std::span<const Term>;

/// Unlike the operators of Term, these keep a NaN beside a 0.
Term plain_quotient(Term a, Term b) { return a.apply(Operation::divide, b.node); }
Term plain_product(Term a, Term b) { return a.apply(Operation::multiply, b.node); }

template <Operation operation>
Term reciprocal_of(Terms x) {
  return plain_quotient(x[0].number(1), x[0].apply(operation));
}

Term sign_of(Terms x) {
  const Term zero = x[0].number(0);
  const Term positive = zero.apply(Operation::less, x[0].node);
  return positive - x[0].apply(Operation::less, zero.node);
}

Term heaviside_of(Terms x) { return x[0].number(0).apply(Operation::less_equal, x[0].node); }

Term logarithm_of(Term x, double log_of_base) {
  const Term natural = x.apply(Operation::log);
  return natural / x.number(log_of_base);
}

/// Its 0/0 is taken out like any other, unless it is one of plain numbers.
Term exprel_of(Terms x) {
  return x[0].is_zero() ? x[0].number(1) : plain_quotient(x[0].apply(Operation::expm1), x[0]);
}

const std::map<std::string, Function, std::less<>>& function_table() {
  using enum Operation;
  static const std::map<std::string, Function, std::less<>> table{
      {"abs", {abs}},
      {"acos", {acos}},
      {"arccos", {acos}},
      {"arcsin", {asin}},
      {"arctan", {atan}},
      {"arctan2", {atan2}},
      {"asin", {asin}},
      {"atan", {atan}},
      {"atan2", {atan2}},
      {"ceil", {.build = [](Terms x) { return -(-x[0]).apply(floor); }}},
      {"cos", {cos}},
      {"cosh", {cosh}},
      {"cot", {.build = reciprocal_of<tan>}},
      {"coth", {.build = reciprocal_of<tanh>}},
      {"erf", {erf}},
      {"exp", {exp}},
      {"expm1", {expm1}},
      {"exprel", {.build = exprel_of}},
      {"floor", {floor}},
      {"heav", {.build = heaviside_of}},
      {"heaviside", {.build = heaviside_of}},
      {"if", {select}},
      {"ln", {log}},
      {"log", {log}},
      {"log10", {.build = [](Terms x) { return logarithm_of(x[0], std::numbers::ln10); }}},
      {"log1p", {log1p}},
      {"log2", {.build = [](Terms x) { return logarithm_of(x[0], std::numbers::ln2); }}},
      {"max", {max}},
      {"min", {min}},
      {"mod", {.arguments = 2, .build = [](Terms x) { return modulo(x[0], x[1]); }}},
      {"pow", {power}},
      {"sech", {.build = reciprocal_of<cosh>}},
      {"sgn", {.build = sign_of}},
      {"sign", {.build = sign_of}},
      {"sin", {sin}},
      {"sinh", {sinh}},
      {"sqrt", {sqrt}},
      {"tan", {tan}},
      {"tanh", {tanh}}};
  return table;
}

}  // namespace

Term Function::operator()(Terms given) const {
  if (build != nullptr) return build(given);
  return given[0].apply(operation, arguments > 1 ? given[1].node : 0, arguments > 2 ? given[2].node : 0);
}

const Function* find_function(std::string_view name) {
  const auto entry = function_table().find(name);
  return entry == function_table().end() ? nullptr : &entry->second;
}

std::vector<std::string> function_names() {
  std::vector<std::string> names;
  for (const auto& entry : function_table()) names.push_back(entry.first);
  return names;
}

Term modulo(Term a, Term m) { return a - plain_product(plain_quotient(a, m).apply(Operation::floor), m); }

}  // namespace syncscape
