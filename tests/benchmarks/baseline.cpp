#include "tests/benchmarks/baseline.hpp"

#include <boost/numeric/odeint/stepper/runge_kutta4.hpp>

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

}  // namespace syncscape
