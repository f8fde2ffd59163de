// Odeint defines the methods that it has. Its stepper makes one step of length 1 on a state that holds the
// weight of each stage, and every state that it hands to the system is then a row of the tableau.
#include "sim/stepping/tableau.hpp"

#include <boost/numeric/odeint/algebra/array_algebra.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta4_classic.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_dopri5.hpp>

#include "sim/stepping/dop853_tableau.hpp"

namespace syncscape {
namespace {

namespace odeint = boost::numeric::odeint;
using StageRow = Tableau::Row;

/// As Odeint's system, it notes each stage and answers with that stage's unit vector.
struct StageRecorder {
  void operator()(const StageRow& state, StageRow& rates, double time) const {
    const std::size_t stage = tableau.end_stage = tableau.weights.size();
    tableau.weights.push_back(state);
    tableau.fractions[stage] = time;
    rates = {};
    rates[stage] = 1;
  }

  Tableau& tableau;
};

Tableau trace_rk4() {
  Tableau tableau{.order = 4};
  StageRow state{};
  odeint::runge_kutta4_classic<StageRow>().do_step(StageRecorder{tableau}, state, 0.0, 1.0);
  StageRecorder{tableau}(StageRow(state), state, 1);
  return tableau;
}

Tableau trace_dopri5() {
  Tableau tableau{.order = 5, .stable_reach = 3.3, .errors = {{}}, .dense = {{}, {}}};
  const StageRow before{};
  StageRow first{};
  StageRow after{};
  StageRow last{};
  odeint::runge_kutta_dopri5<StageRow> method;
  StageRecorder{tableau}(before, first, 0);
  method.do_step(StageRecorder{tableau}, before, first, 0.0, after, last, 1.0, tableau.errors[0]);

  // What the dense output adds to the cubic is linear in θ once θ² (1 − θ)² is taken out.
  const auto beyond_cubic = [&](double done, std::size_t k) {
    StageRow within{};
    method.calc_state(done, within, before, first, 0.0, after, last, 1.0);
    const double left = 1 - done;
    const double cubic =
        done * (after[k] + left * (first[k] - after[k] + done * (2 * after[k] - first[k] - last[k])));
    return (within[k] - cubic) / (done * done * left * left);
  };
  for (std::size_t k = 0; k <= tableau.end_stage; ++k) {
    tableau.dense[1][k] = 2 * (beyond_cubic(0.75, k) - beyond_cubic(0.25, k));
    tableau.dense[0][k] = beyond_cubic(0.25, k) - tableau.dense[1][k] / 4;
  }
  return tableau;
}

}  // namespace

std::vector<double> Tableau::dense_terms(std::size_t stage) const {
  const double whole = weights[end_stage][stage];
  const double first = stage == 0 ? 1 : 0;
  const double last = stage == end_stage ? 1 : 0;
  std::vector terms{whole, first - whole, 2 * whole - first - last};
  for (const Row& row : dense) terms.push_back(row[stage]);
  return terms;
}

const Tableau& heun_tableau() {
  static const Tableau tableau{
      .order = 2, .end_stage = 2, .fractions = {0, 1, 1}, .weights = {{}, {1}, {0.5, 0.5}}};
  return tableau;
}

const Tableau& rk4_tableau() {
  static const Tableau tableau = trace_rk4();
  return tableau;
}

const Tableau& dopri5_tableau() {
  static const Tableau tableau = trace_dopri5();
  return tableau;
}

/// Odeint's own method of order 8, Fehlberg's, has no dense output, and its error estimate is 0 wherever the
/// rates depend on t alone.
const Tableau& dop853_tableau() {
  static const Tableau tableau{.order = 8,
                               .stable_reach = 6.3,
                               .end_stage = dop853::step_stages,
                               .fractions = dop853::fractions,
                               .weights = {dop853::stage_weights.begin(), dop853::stage_weights.end()},
                               .errors = {dop853::fifth_order_error, dop853::third_order_error},
                               .dense = {dop853::dense_weights.begin(), dop853::dense_weights.end()}};
  return tableau;
}

}  // namespace syncscape
