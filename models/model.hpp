// A unit: its equations F and the signal H that it sends.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "models/expression.hpp"
#include "models/tokens.hpp"

namespace syncscape {

/// One component of H.
struct Signal {
  std::size_t variable;  ///< whose equation receives it
  Expression value;
};

struct Model {
  bool is_map = false;
  std::vector<std::string> variables;
  std::vector<std::string> parameters;
  std::vector<std::string> unused_parameters;

  ExpressionGraph graph;
  std::vector<Expression> symbols;  ///< the variables, then the parameters, then t
  std::vector<Expression> rates;    ///< F; for a map, the next state
  std::vector<Signal> signals;      ///< in the order of the variables

  std::size_t dimension() const { return variables.size(); }
};

/// What H is if no components are listed.
enum class ImpliedSignal : std::uint8_t {
  by_kind,  ///< F for a map; a flow has none
  state,    ///< H(x) = x
};

struct SignalSource {
  std::string variable;
  SourceText expression;
};

struct ModelSource {
  SourceText equations;
  std::vector<std::string> parameters;
  std::vector<SignalSource> signals;
  ImpliedSignal implied_signal = ImpliedSignal::by_kind;
};

Model parse_model(const ModelSource& source);

/// Whether F or H may jump as the state changes. Linearizing a flow misses the effect of a jump.
bool may_jump(const Model& model);

}  // namespace syncscape
