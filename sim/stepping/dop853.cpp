// DOP853 on Odeint's generic Runge-Kutta stepper. Odeint's own method of order 8, Fehlberg's, has no dense
// output, and its error estimate is 0 wherever the rates depend on t alone.
#include <algorithm>
#include <boost/numeric/odeint/stepper/explicit_generic_rk.hpp>
#include <cmath>
#include <utility>

#include "sim/stepping/dop853_tableau.hpp"
#include "sim/stepping/odeint_algebra.hpp"

namespace syncscape {
namespace {

using dop853::all_stages;
using dop853::Row;
using dop853::step_stages;
using GenericStepper =
    boost::numeric::odeint::explicit_generic_rk<step_stages, DormandPrince853::order, Buffer, double, Buffer,
                                                double, for_odeint::Algebra, for_odeint::Operations,
                                                boost::numeric::odeint::initially_resizer>;

/// The others have no weight in the dense output.
constexpr std::array<std::size_t, max_terms> dense_stages{0, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

template <std::size_t count>
boost::array<double, count> first_of(const Row& row) {
  boost::array<double, count> result{};
  std::copy_n(row.begin(), count, result.begin());
  return result;
}

template <std::size_t... row>
GenericStepper::coef_a_type lower_triangle(std::index_sequence<row...> /*rows*/) {
  return GenericStepper::coef_a_type(first_of<row + 1>(dop853::stage_weights[row + 1])...);
}

}  // namespace

struct DormandPrince853::Stages {
  Stages(const Layout& layout, int threads, StageRates stage_rates)
      : method(lower_triangle(std::make_index_sequence<step_stages - 1>()),
               first_of<step_stages>(dop853::stage_weights[step_stages]),
               first_of<step_stages>(dop853::fractions), {layout, threads}),
        rates(std::move(stage_rates)),
        scratch(layout.buffer()) {}

  /// base + step Σ_k weights[k] values[k].
  void combine(const double* base, const Row& weights, Buffer& result) {
    Combination sum{.base = base};
    for (std::size_t k = 0; k < all_stages; ++k) sum.add(weights[k], values[k]);
    method.algebra().evaluate(sum, result);
  }

  GenericStepper method;
  StageRates rates;
  Buffer scratch;
  std::array<const double*, all_stages> values{};  ///< Odeint holds those of the step
  std::array<Buffer, all_stages - step_stages - 1> dense_values;
  bool has_dense_values = false;
};

DormandPrince853::DormandPrince853(const Layout& layout, int threads, StageRates rates)
    : stages_(std::make_unique<Stages>(layout, threads, std::move(rates))) {}

DormandPrince853::~DormandPrince853() = default;

void DormandPrince853::step(StepEnds& ends, Buffer& error) {
  Stages& stages = *stages_;
  stages.values[0] = ends.rates_before.data();
  std::size_t next = 1;
  const auto stage = [&](const Buffer& state, Buffer& rates, double fraction) {
    stages.rates(state, rates, fraction);
    stages.values[next++] = rates.data();
  };
  stages.method.algebra().begin_step(ends);
  stages.method.do_step(stage, ends.before, ends.rates_before, 0.0, ends.after, 1.0);
  stage(ends.after, ends.rates_after, 1);
  stages.combine(nullptr, dop853::fifth_order_error, error);
  stages.has_dense_values = false;
}

void DormandPrince853::judge(const Layout& layout, const StepEnds& ends, const Buffer& error,
                             const Tolerance& tolerance, StepError& judged) {
  StepError coarse;
  stages_->combine(nullptr, dop853::third_order_error, stages_->scratch);
  DormandPrince::judge(layout, ends, stages_->scratch, tolerance, coarse);
  DormandPrince::judge(layout, ends, error, tolerance, judged);
  for (std::size_t lane = 0; lane < layout.lanes; ++lane) {
    // e_5² / √(e_5² + e_3² / 100) goes as the step to the power 8.
    double& fine = judged.ratio[lane];
    const double excess = 0.1 * coarse.ratio[lane] / fine;
    if (fine > 0) fine /= std::sqrt(1 + excess * excess);
  }
}

void DormandPrince853::weigh(const StepEnds& /*ends*/, std::size_t position, double fraction,
                             Interpolation& interpolation) {
  const double rest = 1 - fraction;
  const auto& [d0, d1, d2, d3] = dop853::dense_weights;
  interpolation.count = dense_stages.size();
  for (std::size_t term = 0; term < dense_stages.size(); ++term) {
    const std::size_t k = dense_stages[term];
    const double whole = dop853::stage_weights[step_stages][k];
    const double first = k == 0 ? 1 : 0;
    const double last = k == step_stages ? 1 : 0;
    const double beyond_cubic = d0[k] + fraction * (d1[k] + rest * (d2[k] + fraction * d3[k]));
    interpolation.weights[term][position] =
        fraction *
        (whole + rest * (first - whole + fraction * (2 * whole - first - last + rest * beyond_cubic)));
  }
}

void DormandPrince853::prepare_dense_output(const StepEnds& ends, Interpolation& interpolation) {
  Stages& stages = *stages_;
  if (std::exchange(stages.has_dense_values, true)) return;
  for (std::size_t k = step_stages + 1; k < all_stages; ++k) {
    Buffer& rates = stages.dense_values[k - step_stages - 1];
    rates.resize(ends.before.size());
    stages.combine(ends.before.data(), dop853::stage_weights[k], stages.scratch);
    stages.rates(stages.scratch, rates, dop853::fractions[k]);
    stages.values[k] = rates.data();
  }
  interpolation.base = ends.before.data();
  for (std::size_t term = 0; term < dense_stages.size(); ++term)
    interpolation.terms[term] = stages.values[dense_stages[term]];
}

}  // namespace syncscape
