// A unit: its equations F and the signal H that it sends.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "models/expression.hpp"
#include "models/substitution.hpp"
#include "models/tokens.hpp"

namespace syncscape {

/// One component of H, or of a link G(x_i, x_j).
struct Signal {
  std::size_t variable;  ///< whose equation receives it
  Expression value;
  double period = 0;  ///< if not 0, its differences go the short way round a circle
};

/// A unit that has sums over its inputs inside its equations: F(x_i, u), with u_k = ε̄ Σ_j A_ij G_k(x_i, x_j).
struct SummedInputs {
  std::vector<Expression> symbols;  ///< u
  std::vector<Expression> links;    ///< G
  std::vector<Expression> rates;    ///< F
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

  std::vector<Signal> links;               ///< in place of signals
  std::vector<Expression> sender_symbols;  ///< for links: the variables and the parameters of node j
  /// If there are any, they say how a network moves. The rates are then those in synchrony, and the links
  /// have the right slopes there. See summed_inputs.hpp.
  std::optional<SummedInputs> inputs;

  std::vector<double> periods;  ///< of the first variables; 0 for one on a line
  bool wraps = true;            ///< differences on a circle go the short way round

  std::size_t dimension() const { return variables.size(); }
  const std::vector<Signal>& couplings() const { return links.empty() ? signals : links; }
  double period(std::size_t variable) const { return variable < periods.size() ? periods[variable] : 0; }
  double wrap_period(std::size_t variable) const { return wraps ? period(variable) : 0; }
};

/// What H is if no components are listed.
enum class ImpliedSignal : std::uint8_t {
  by_kind,  ///< F for a map; a flow has none
  state,    ///< H(x) = x
};

struct SignalSource {
  std::string variable;  ///< or a summed input
  SourceText expression;
};

struct PeriodSource {
  std::string variable;
  double period;
  Place place;
};

struct ModelSource {
  SourceText equations;
  std::vector<std::string> parameters;
  std::vector<SignalSource> signals;
  ImpliedSignal implied_signal = ImpliedSignal::by_kind;
  std::vector<SignalSource> links;
  std::vector<PeriodSource> periods;
  bool wraps = true;
};

Model parse_model(const ModelSource& source);

std::vector<Expression> values_of(std::span<const Signal> signals);

/// The G that a network sums, if it has links.
std::vector<Expression> summed_links(const Model& model);

/// The places of all the rates and couplings.
std::vector<Expression*> results_of(Model& model);

/// Gives a part of a link with the sender equal to the receiver.
Substitution synchrony_substitution(Model& model);

}  // namespace syncscape
