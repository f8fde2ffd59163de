#include "tests/benchmarks/baseline.hpp"

#include <boost/numeric/odeint/stepper/controlled_runge_kutta.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta4.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_dopri5.hpp>
#include <cmath>

namespace syncscape {

void baseline_rossler(const Network& network, double strength, double step, std::size_t steps,
                      std::vector<double>& state) {
  const std::size_t nodes = network.nodes();
  const std::size_t* row_start = network.row_start.data();
  const Node* sources = network.sources.data();
  const double* weights = network.weights.data();
  const auto rates = [=](const std::vector<double>& now, std::vector<double>& rate, double /*time*/) {
    for (std::size_t i = 0; i < nodes; ++i) {
      const double x = now[3 * i];
      const double y = now[3 * i + 1];
      const double z = now[3 * i + 2];
      double input = 0;
      for (std::size_t k = row_start[i]; k < row_start[i + 1]; ++k)
        input += weights[k] * (now[std::size_t{3} * sources[k]] - x);
      rate[3 * i] = -y - z + strength * input;
      rate[3 * i + 1] = x + 0.2 * y;
      rate[3 * i + 2] = 0.2 + z * (x - 9);
    }
  };
  boost::numeric::odeint::runge_kutta4<std::vector<double>> stepper;
  for (std::size_t k = 0; k < steps; ++k) stepper.do_step(rates, state, static_cast<double>(k) * step, step);
}

double baseline_master_stability(std::complex<double> a, const std::array<double, 3>& start, double time,
                                 double tolerance) {
  namespace odeint = boost::numeric::odeint;
  using State = std::array<double, 9>;  // the orbit, and the real and imaginary parts of the tangent
  const auto rates = [a](const State& s, State& rate, double /*time*/) {
    rate = {-s[1] - s[2],
            s[0] + 0.2 * s[1],
            0.2 + s[2] * (s[0] - 9),
            -s[4] - s[5] - a.real() * s[3] + a.imag() * s[6],
            s[3] + 0.2 * s[4],
            s[2] * s[3] + (s[0] - 9) * s[5],
            -s[7] - s[8] - a.real() * s[6] - a.imag() * s[3],
            s[6] + 0.2 * s[7],
            s[2] * s[6] + (s[0] - 9) * s[8]};
  };
  using Controlled = odeint::controlled_runge_kutta<odeint::runge_kutta_dopri5<State>>;
  Controlled stepper(Controlled::error_checker_type(tolerance, tolerance));
  State state{start[0], start[1], start[2], 1, 0, 0, 0, 1, 0};
  State rate{};
  rates(state, rate, 0);
  double now = -time / 10;
  double step = 0.01;
  double growth = 0;
  double began = 0;
  for (double next = now + 1; now < time; next = now + 1) {
    const bool counts = now >= 0;
    while (now < next) stepper.try_step(rates, state, rate, now, step);
    double size = 0;
    for (std::size_t k = 3; k < state.size(); ++k) size += state[k] * state[k];
    size = std::sqrt(size);
    for (std::size_t k = 3; k < state.size(); ++k) {
      state[k] /= size;
      rate[k] /= size;
    }
    if (counts) growth += std::log(size);
    if (!counts) began = now;
  }
  return growth / (now - began);
}

}  // namespace syncscape
