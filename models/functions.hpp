// The functions that equations can call without defining them.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "models/term.hpp"

namespace syncscape {

/// It is one operation, or is built from several.
struct Function {
  Operation operation = Operation::copy;
  std::size_t arguments = argument_count(operation);
  Term (*build)(std::span<const Term>) = nullptr;

  Term operator()(std::span<const Term> given) const;
};

/// Null if there is none of that name.
const Function* find_function(std::string_view name);
std::vector<std::string> function_names();

/// a − m floor(a/m), which has the sign of m.
Term modulo(Term a, Term m);

}  // namespace syncscape
