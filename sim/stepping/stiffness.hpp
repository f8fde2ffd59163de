// Tells when stability, rather than the tolerance, holds an adaptive run to small steps.
#pragma once

#include <cstdint>

namespace syncscape {

/// A stiff run that needs more steps than this is given up.
inline constexpr double most_stiff_steps = 1e8;

inline constexpr const char* stiffness_remedy =
    "A looser time.tolerance will not help: lower coupling.strength, bring the model's time scales closer "
    "together, or shorten time.duration.";

/// For one run.
class StiffnessWatch {
 public:
  /// The method is stable while the step times the fastest rate of decay is below `reach`.
  explicit StiffnessWatch(double reach) : stable_reach_(reach) {}

  /// Takes an occasional estimate of the fastest rate, and of the `pace` |f| / |x| at which the state moves.
  bool can_go_on(double rate, double pace, double step, double time_left);
  /// Whether the last estimate found the steps at the limit.
  bool is_at_limit() const { return probes_in_a_row_ > 0; }
  /// 0 unless the run was found to be stiff.
  double rate() const { return rate_; }
  void archive(auto& io) { io(probes_in_a_row_, rate_); }

 private:
  double stable_reach_;
  std::uint64_t probes_in_a_row_ = 0;
  double rate_ = 0;
};

}  // namespace syncscape
