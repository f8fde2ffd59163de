// The programs that evaluate a model on a network.
#pragma once

#include "models/model.hpp"
#include "models/program.hpp"

namespace syncscape {

/// A quantity whose differences are summed over each node's inputs: a variable, or else an output of
/// `signals`.
struct Channel {
  bool computed;
  std::size_t index;
  double period;  ///< 0 for plain differences
};

struct FieldPrograms {
  Model model;  ///< with all that the programs added to its graph
  std::vector<Channel> channels;
  std::vector<Expression> pairwise;  ///< links that do not separate
  bool uses_time = false;
  bool uses_input_weight = false;
  /// From the model's symbols.
  Program signals;
  /// From those, ε̄, Σ_j A_ij, the sum of each channel and each pairwise link, and the computed signals.
  Program rates;
};

FieldPrograms compile_field(const Model& model, bool coupled);

}  // namespace syncscape
