// Up to 32 tangent vectors that follow one orbit.
//
// Each lane covers a step of the orbit in as many equal parts as its own error asks for. A
// batch attempts the numbers that its lanes need in rising order, and a lane keeps only the outcome of its
// own. So the lanes share the orbit and its Jacobians, and yet none depends on another.
#pragma once

#include <complex>

#include "sim/exponents/exponent.hpp"
#include "sim/exponents/linearization.hpp"
#include "sim/stepping/runge_kutta.hpp"
#include "support/archive.hpp"

namespace syncscape {

struct TangentSystem {
  TangentForm form;
  const Network* network = nullptr;
  /// The node whose tangent is subtracted from all, which removes the synchronous direction.
  std::size_t root = SIZE_MAX;
  /// For each lane: ε̄ of a network, or a of a mode.
  std::vector<std::complex<double>> couplings;
};

/// What the orbit keeps up to date for its tangents.
struct OrbitView {
  const double* entries;  ///< see Orbit::find_entries
  /// For each of the unit's variables; see VariableScales.
  std::span<const double> weights;
  std::span<const double> shares;
};

class TangentBatch {
 public:
  TangentBatch(const Linearization& linearization, const TangentSystem& system, const OrbitView& orbit,
               const Averaging& averaging, int threads);

  /// One step of a map.
  void iterate(double time);

  /// Starts on a step of the orbit that has this length and ends at this time, with this share of the whole
  /// orbit done.
  void begin(double step, double time, double share_done);
  /// The fewest in which a lane has yet to cover the step; infinite if none has.
  double parts() const { return attempt_.parts; }
  /// Covers one of those parts. Their number moves on once their lanes are done or rejected.
  void cover(double part);

  /// The number of real values in one tangent.
  std::size_t unknowns() const { return rules_.layout.components * rules_.layout.nodes; }
  /// ln max |v| in the variables' units, with all rescaling undone.
  double log_size(std::size_t lane) const;
  /// The sum of the relative errors that its steps have estimated.
  double summed_error(std::size_t lane) const { return rules_.tolerance * lanes_.errors[lane]; }
  const Failure& failure(std::size_t lane) const { return failures_[lane]; }
  /// Whether any lane has neither failed nor vanished.
  bool is_alive() const;

  /// Between two steps of the orbit.
  void archive(Archive& io);

 private:
  TangentBatch(const Linearization& linearization, const TangentSystem& system, const OrbitView& orbit,
               const Averaging& averaging, int threads, const Model& tangent);
  void note_failures(double time);

  TangentRules rules_;
  double spare_parts_;  ///< that a lane may take over the whole orbit
  VectorField field_;
  std::optional<RungeKutta> method_;  ///< for a flow
  Buffer tangents_;                   ///< see TangentPart::kept
  StepEnds ends_;
  TangentLanes lanes_;
  std::array<Failure, max_lanes> failures_{};
  double time_ = 0;
  double steps_taken_ = 0;
  TangentAttempt attempt_;
  const Kernels& kernels_ = kernels();
};

}  // namespace syncscape
