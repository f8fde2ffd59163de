#include "validation/error_function.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "networks/components.hpp"

namespace syncscape {
namespace {

bool is_constant(const std::vector<double>& values) {
  return std::ranges::adjacent_find(values, std::not_equal_to()) == values.end();
}

double spectral_norm(const Eigen::MatrixXd& matrix) {
  const Eigen::MatrixXd square = matrix.transpose() * matrix;
  return std::sqrt(Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(square, Eigen::EigenvaluesOnly)
                       .eigenvalues()
                       .maxCoeff());
}

/// For a function with one minimum.
double golden_section(const auto& function, double low, double high, double precision) {
  constexpr double part = std::numbers::phi - 1;
  double inner = std::lerp(low, high, part);
  double at_inner = function(inner);
  while (std::abs(high - low) > precision * std::abs(high + low)) {
    const double probe = std::lerp(high, low, part);
    const double at_probe = function(probe);
    if (at_probe < at_inner) {
      high = std::exchange(inner, probe);
      at_inner = at_probe;
    } else {
      low = std::exchange(high, probe);
    }
  }
  return inner;
}

}  // namespace

ErrorFunction::ErrorFunction(const MapSlopes& slopes, const Network& network, const Spectrum& spectrum)
    : slopes_(slopes),
      network_(network),
      spectrum_(spectrum),
      is_symmetric_(is_symmetric(network)),
      has_constant_slopes_(is_constant(slopes.by_state) && is_constant(slopes.by_parameter)) {}

double ErrorFunction::radius(double strength) const {
  double largest = 0;
  for (const std::complex<double> value : spectrum_.eigenvalues)
    largest = std::max(largest, std::abs(1.0 - strength * value));
  return largest;
}

bool ErrorFunction::is_unbounded(double strength) const { return radius(strength) * slopes_.steepest >= 1; }

bool ErrorFunction::can_compute() const {
  return !slopes_.by_parameter.empty() &&
         (is_symmetric_ ||
          network_.nodes() <= (has_constant_slopes_ ? most_with_constant_slopes : most_with_varying_slopes));
}

double ErrorFunction::over_steps(double strength, std::size_t steps) const {
  if (is_unbounded(strength)) return infinity;
  if (!is_symmetric_) return for_matrix(strength, steps);
  double largest = 0;
  double done = not_a_number;
  for (const std::complex<double> value : spectrum_.eigenvalues) {
    if (std::abs(value.real() - done) <= 1e-12 * std::abs(done)) continue;
    done = value.real();
    largest = std::max(largest, for_mode(1 - strength * done, steps));
  }
  return largest;
}

/// The first tenth of the steps is left out of the supremum, as a transient.
double ErrorFunction::for_mode(double multiplier, std::size_t steps) const {
  if (has_constant_slopes_)
    return std::abs(multiplier * slopes_.by_parameter[0] / (1 - multiplier * slopes_.by_state[0]));
  double error = 0;
  double largest = 0;
  for (std::size_t t = 0; t < steps; ++t) {
    error = multiplier * (slopes_.by_state[t] * error + slopes_.by_parameter[t]);
    if (t >= steps / 10) largest = std::max(largest, std::abs(error));
  }
  return largest;
}

double ErrorFunction::for_matrix(double strength, std::size_t steps) const {
  const auto nodes = static_cast<Eigen::Index>(network_.nodes());
  Eigen::MatrixXd mixing = Eigen::MatrixXd::Identity(nodes, nodes);
  for (const Link& link : list_links(network_)) {
    mixing(link.target, link.source) += strength * link.weight;
    mixing(link.target, link.target) -= strength * link.weight;
  }
  // Differences from the root keep a chain's matrix triangular, and the mean is taken out last.
  mixing = (mixing.rowwise() - mixing.row(root_node(network_))).eval();
  const auto without_mean = [](const Eigen::MatrixXd& matrix) -> Eigen::MatrixXd {
    return matrix.rowwise() - matrix.colwise().mean();
  };

  if (has_constant_slopes_) {
    const Eigen::MatrixXd system = Eigen::MatrixXd::Identity(nodes, nodes) - slopes_.by_state[0] * mixing;
    return std::abs(slopes_.by_parameter[0]) *
           spectral_norm(without_mean(system.partialPivLu().solve(mixing)));
  }
  Eigen::MatrixXd error = Eigen::MatrixXd::Zero(nodes, nodes);
  double largest = 0;
  for (std::size_t t = 0; t < steps; ++t) {
    error *= slopes_.by_state[t];
    error.diagonal().array() += slopes_.by_parameter[t];
    error = mixing * error;
    if (t < steps / 10) continue;
    // The Frobenius norm bounds the spectral one, and is far cheaper.
    const Eigen::MatrixXd centred = without_mean(error);
    if (centred.norm() > largest) largest = std::max(largest, spectral_norm(centred));
  }
  return largest;
}

double ErrorFunction::least_between(double from, double to) const {
  // The radius is convex in ε̄, so Ω̃ is finite on one stretch, around the radius's own minimum.
  const double centre = golden_section([&](double strength) { return radius(strength); }, from, to, 1e-9);
  if (is_unbounded(centre)) return not_a_number;
  for (double* end : {&from, &to}) {
    for (int halvings = 30; is_unbounded(*end); --halvings)
      *end = std::lerp(*end, centre, std::ldexp(1.0, -halvings));
  }
  const bool is_costly = !is_symmetric_ && (network_.nodes() > 50 || !has_constant_slopes_);
  const std::size_t steps = std::min(slopes_.by_state.size(), is_costly ? std::size_t{2000} : SIZE_MAX);
  return golden_section([&](double strength) { return over_steps(strength, steps); }, from, to,
                        is_costly ? 1e-4 : 1e-8);
}

}  // namespace syncscape
