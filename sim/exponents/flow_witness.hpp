// The witness "zero_exponent" on a lone unit's orbit. The linearized equations must carry the direction of
// the flow: over each step, F changes by the integral of DF F + ∂F/∂t, and likewise H. A step that has jumped
// over a steep switch leaves a change that the slopes do not explain.
#pragma once

#include "sim/exponents/stage_function.hpp"
#include "sim/exponents/variable_scales.hpp"
#include "sim/stepping/tableau.hpp"

namespace syncscape {

/// How a rate or a signal changed in a step.
struct Change {
  double unexplained;  ///< by the slopes
  double explainable;  ///< the step times the largest slope that was seen

  /// Whether a smooth function would have been followed better than this.
  bool is_missed(double tolerated) const { return std::abs(unexplained) > 0.02 * explainable + tolerated; }
  /// For a step that is missed and cannot be shortened: whether it holds a jump rather than a kink.
  bool is_jump() const { return std::abs(unexplained) > 2 * explainable; }
};

/// The error of the state changes the rates by about the tolerance times their size. This is well above that.
inline double share_of_rates_in_doubt(double tolerance) { return std::max(10 * tolerance, 1e-9); }

/// Whether a step has moved the state, by this share of its units, further than its error could.
inline bool is_real_move(double move, double tolerance) { return move > 100 * tolerance; }

class FlowWitness {
 public:
  /// Its size lets it come back in a register.
  struct alignas(4) Finding {
    bool is_missed = false;
    bool rates_jump = false;    ///< if the step cannot be shortened
    bool signal_jumps = false;  ///< likewise
  };

  /// `times` will hold those of the stages, and like the unit must outlive the witness.
  FlowWitness(const Unit& unit, const LaneValues& times, double tolerance);

  /// Takes the states at the dopri5 stages of a step, as [variable][8], with the weight and share of each;
  /// see VariableScales.
  Finding look(const double* states, double step, std::span<const double> weights,
               std::span<const double> shares);

  /// Counts the step last looked at as part of the orbit.
  void accept(double step, std::span<const double> weights);

  /// Notes by what share of its units a step, also one of the transient, has moved the state.
  void note_move(double move) { largest_move_ = std::max(0.999 * largest_move_, move); }

  bool is_driven() const { return is_driven_; }
  /// The steps so far in which the unit was not at rest.
  std::size_t moves() const { return moves_; }
  /// By how much the logarithm of the carried vector has strayed from that of F.
  double drift() const { return drift_; }

  void archive(auto& io) { io(records_, longest_step_, largest_move_, moves_, drift_); }

 private:
  struct Programs;
  static Programs compile_programs(Model model);
  FlowWitness(const Unit& unit, const LaneValues& times, double tolerance, const Programs& programs);

  std::size_t dimension_;
  double tolerance_;
  bool is_driven_;
  const Tableau::Row& stage_weights_ = dopri5_tableau().weights.back();
  StageFunction changes_;        ///< gives each watched function and then its slope in time
  StageFunction sizes_;          ///< gives the size of the terms of each
  std::vector<double> records_;  ///< the largest size of each watched function; the rates come first
  std::vector<double> unexplained_;
  double longest_step_ = 0;
  double largest_move_ = 0;  ///< of late, in the variables' units
  std::size_t moves_ = 0;
  double drift_ = 0;
};

}  // namespace syncscape
