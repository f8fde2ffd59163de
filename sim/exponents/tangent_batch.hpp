// Up to 32 tangent vectors that follow one orbit.
//
// Each lane covers a step of the orbit in 2^level equal parts, at the level that its own error asks for. A
// batch visits the levels that its lanes need in rising order, and a lane keeps only the outcome of its own.
// So the lanes share the orbit and its Jacobians, and yet none depends on another.
#pragma once

#include <complex>

#include "sim/exponents/exponent.hpp"
#include "sim/exponents/linearization.hpp"
#include "sim/field/vector_field.hpp"
#include "sim/stepping/runge_kutta.hpp"

namespace syncscape {

struct TangentSystem {
  TangentForm form;
  const Network* network = nullptr;
  /// The node whose tangent is subtracted from all, which removes the synchronous direction.
  std::size_t root = SIZE_MAX;
  /// For each lane: ε̄ of a network, or a of a mode.
  std::vector<std::complex<double>> couplings;
};

/// For each of the unit's variables; see VariableScales. The orbit keeps them up to date.
struct TangentScales {
  std::span<const double> weights;
  std::span<const double> shares;
};

class TangentBatch {
 public:
  static constexpr int no_level = 64;

  TangentBatch(const Linearization& linearization, const TangentSystem& system, const TangentScales& scales,
               const Averaging& averaging, int threads);

  /// One step of a map.
  void iterate(const double* entries, double time);

  /// Starts on a step of the orbit that has this length and ends at this time, with this share of the whole
  /// orbit done.
  void begin(double step, double time, double share_done);
  /// The lowest level at which a lane has yet to cover the step, or no_level.
  int level() const { return level_; }
  /// Covers one part at that level. False, and the level moves on, once that level's lanes are done or
  /// rejected.
  bool cover(const double* entries, std::size_t part);

  /// The number of real values in one tangent.
  std::size_t unknowns() const { return layout_.components * layout_.nodes; }
  /// ln max |v| in the variables' units, with all rescaling undone.
  double log_size(std::size_t lane) const;
  const Failure& failure(std::size_t lane) const { return lanes_[lane].failure; }
  /// Whether any lane has neither failed nor vanished.
  bool is_alive() const;

  /// Between two steps of the orbit.
  void archive(auto& io) { io(tangents_, lanes_, steps_taken_); }

 private:
  struct Lane {
    double size = 1;
    double doublings = 0;  ///< taken out by rescaling
    double wanted_step = infinity;
    double parts_taken = 0;
    int level = no_level;
    Failure failure;
    // Of the attempt at the present level:
    double trial_doublings = 0;
    double worst_ratio = 0;
    int rejections = 0;  ///< in this step of the orbit

    bool is_alive() const { return !failure && size > 0; }
    void archive(auto& io) {
      io(size, doublings, wanted_step, parts_taken, failure, trial_doublings, worst_ratio);
    }
  };

  TangentBatch(const Linearization& linearization, const TangentSystem& system, const TangentScales& scales,
               const Averaging& averaging, int threads, const Model& tangent);
  void stage(const Buffer& state, Buffer& rates, std::size_t stage);
  void take_scales();
  void normalize(Buffer& state, bool size_is_known);
  void choose_level(Lane& lane, int at_least) const;
  void finish_level();

  const Linearization& linearization_;
  Layout layout_;
  std::size_t root_;
  Averaging averaging_;
  VectorField field_;
  StepEnds ends_;
  Buffer tangents_;  ///< at the start of the orbit's step, or at its end in lanes that have covered it
  Buffer error_;
  DormandPrince method_;
  std::vector<Lane> lanes_;
  TangentScales scales_;
  std::vector<double> weights_;  ///< for each component
  std::vector<double> shares_;
  TangentTolerance tolerance_;
  LaneValues sizes_{};
  const double* entries_ = nullptr;
  std::vector<std::size_t> stale_entries_;  ///< at first all, and then those that vary
  bool has_all_entries_ = false;
  double step_ = 0;
  double time_ = 0;
  double steps_taken_ = 0;
  double budget_ = 0;  ///< of parts, for each lane
  int level_ = no_level;
};

}  // namespace syncscape
