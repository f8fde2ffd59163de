// Up to 32 tangent vectors that follow one orbit.
//
// Each lane covers a step of the orbit in as many equal parts as its own error asks for. A
// batch attempts the numbers that its lanes need in rising order, and a lane keeps only the outcome of its
// own. So the lanes share the orbit and its Jacobians, and yet none depends on another.
#pragma once

#include <complex>
#include <memory>

#include "sim/exponents/orbit.hpp"
#include "sim/stepping/step_runner.hpp"

namespace syncscape {

struct TangentSystem {
  TangentForm form;
  const Network* network = nullptr;
  /// The node whose tangent is subtracted from all, which removes the synchronous direction.
  std::size_t root = SIZE_MAX;
  /// For each tangent: ε̄ of a network, or a of a mode.
  std::vector<std::complex<double>> couplings;
};

/// All that a step needs besides the tangents. Batches of one system, layout and method take turns in it, so
/// that it stays in the cache.
struct TangentWorkspace {
  /// `tangent` is the linearization in the system's form.
  TangentWorkspace(const Model& tangent, const TangentSystem& system, std::size_t lanes, TangentMethod chosen,
                   int threads);

  std::size_t root;
  TangentMethod method;
  VectorField field;
  std::optional<StepRunner> stepper;  ///< for a flow
  StepEnds ends;
  const void* last_user = nullptr;  ///< whose couplings the field has
};

class TangentBatch {
 public:
  /// The orbit must outlive it.
  TangentBatch(std::shared_ptr<TangentWorkspace> workspace, std::span<const std::complex<double>> couplings,
               Orbit& orbit, const Averaging& averaging);
  TangentBatch(const TangentBatch&) = delete;
  TangentBatch& operator=(const TangentBatch&) = delete;

  /// Covers the orbit's last step, after which this share of the whole orbit is done.
  void follow(double share_done);

  /// The number of real values in one tangent.
  std::size_t unknowns() const { return rules_.layout.components * rules_.layout.nodes; }
  /// ln max |v| in the variables' units, with all rescaling undone.
  double log_size(std::size_t lane) const;
  /// The sum of the relative errors that its steps have estimated.
  double summed_error(std::size_t lane) const { return rules_.tolerance * lanes_.errors[lane]; }
  /// So far, with those that were rejected.
  double parts_taken(std::size_t lane) const { return lanes_.parts_taken[lane]; }
  const Failure& failure(std::size_t lane) const { return failures_[lane]; }
  /// Whether any lane has neither failed nor vanished.
  bool is_alive() const;

  /// Between two steps of the orbit.
  void archive(Archive& io);

 private:
  void iterate();
  /// Returns the attempt that comes next.
  TangentAttempt cover(TangentAttempt attempt);
  void note_failures();

  TangentLanes lanes_;
  LaneValues real_couplings_{};
  LaneValues imaginary_couplings_{};
  std::shared_ptr<TangentWorkspace> workspace_;
  Orbit& orbit_;
  TangentRules rules_;
  double spare_parts_;  ///< that a lane may take over the whole orbit
  Buffer tangents_;     ///< see TangentPart::kept
  std::array<Failure, max_lanes> failures_{};
  double steps_taken_ = 0;
  const Kernels& kernels_ = kernels();
};

}  // namespace syncscape
