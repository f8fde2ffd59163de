// All that theory says of a unit on a network, for several strengths and mismatches at once.
#pragma once

#include <optional>
#include <span>

#include "validation/prediction.hpp"

namespace syncscape {

struct PointTheory {
  std::optional<Predicted> predicted;
  /// Further numbers for the results. A one-dimensional map with H = F and exactly one parameter that differs
  /// between nodes has error_function Ω̃, worst_error Ω, and least_error_strength, the ε̄ at which both are
  /// least.
  NamedNumbers numbers;
  bool worst_error_is_unbounded = false;
  bool is_too_large_for_worst_error = false;

  SYNCSCAPE_NAMED_FIELDS(predicted, numbers, worst_error_is_unbounded, is_too_large_for_worst_error)
};

/// Simulations that have one network and one synchronous orbit.
struct TheoryQuestion {
  std::vector<const Simulation*> simulations;
  const Unit& synchronous;
  const Averaging& averaging;
  const Spectrum& spectrum;
  Thresholds thresholds;
  std::shared_ptr<Predictor> predictor;  ///< of that orbit
};

/// For each question, one for each simulation.
std::vector<std::vector<PointTheory>> predict_points(std::span<const TheoryQuestion> questions, int threads,
                                                     const ProgressReport& progress);

}  // namespace syncscape
