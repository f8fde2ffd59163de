// Explicit Runge-Kutta methods as tables of coefficients.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace syncscape {

/// Stage s takes the rates k_s at x + h Σ_j weights[s][j] k_j and t + h fractions[s].
struct Tableau {
  static constexpr std::size_t most_stages = 16;
  using Row = std::array<double, most_stages>;

  int order = 0;
  /// The method is stable while the step times the fastest rate of decay is below this.
  double stable_reach = 0;
  /// This stage is at the state after the step, and serves as stage 0 of the next. Any later ones serve only
  /// the dense output.
  std::size_t end_stage = 0;
  Row fractions{};
  std::vector<Row> weights;
  /// The error's estimate is h Σ_j e_j k_j. A second one is of lower order.
  std::vector<Row> errors;
  /// The state at the fraction θ of a step is Hermite's cubic through its ends, plus
  /// h θ² (1 − θ)² Σ_j (d0_j + θ (d1_j + (1 − θ) (d2_j + θ d3_j))) k_j. These are the d, if there are any.
  std::vector<Row> dense;

  /// That state is x + h Σ_j w_j k_j, with w_j = θ (t_0 + (1 − θ) (t_1 + θ (t_2 + ...))). The factors θ and
  /// 1 − θ take turns, which is exact at both ends of the step. These are the t of a stage.
  std::vector<double> dense_terms(std::size_t stage) const;
};

const Tableau& heun_tableau();
const Tableau& rk4_tableau();
const Tableau& dopri5_tableau();
const Tableau& dop853_tableau();
/// Only for linear equations. It has no dense output.
const Tableau& stiff_tableau();

}  // namespace syncscape
