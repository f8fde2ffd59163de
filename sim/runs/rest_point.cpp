#include "sim/runs/rest_point.hpp"

#include <cmath>
#include <utility>

#include "support/work_scope.hpp"

namespace syncscape {
namespace {

/// Linear equations are followed for 2^this short steps. Anything slower counts as conserved.
constexpr int doublings_to_the_end = 32;

using Positions = std::vector<Eigen::Index>;

/// The variables that F reads, and for which `keep` holds.
template <class Keep>
Positions bound_variables(const UnitSlopes& slopes, std::size_t dimension, const Keep& keep) {
  Positions bound;
  for (std::size_t k = 0; k < dimension; ++k) {
    if (!slopes.is_free(k) && keep(k)) bound.push_back(static_cast<Eigen::Index>(k));
  }
  return bound;
}

Positions bound_variables(const UnitSlopes& slopes, std::size_t dimension) {
  return bound_variables(slopes, dimension, [](std::size_t /*variable*/) { return true; });
}

/// One step of v' = DF v + F, as a matrix that acts on (v, 1).
struct LinearStep {
  LinearStep(const LocalSlopes& local, const Positions& kept, bool is_map)
      : size(std::ssize(kept)), matrix(Eigen::MatrixXd::Zero(size + 1, size + 1)) {
    matrix.topLeftCorner(size, size) = local.unit(kept, kept);
    matrix.topRightCorner(size, 1) = local.change(kept);
    if (is_map) {
      matrix(size, size) = 1;
      return;
    }
    length = 0.25 / spectral_radius(matrix.topLeftCorner(size, size));
    const Eigen::MatrixXd generator = length * matrix;
    const Eigen::MatrixXd identity = matrix.setIdentity();
    for (int order = 12; order > 0; --order)
      matrix = (identity + generator.lazyProduct(matrix) / order).eval();
  }

  Eigen::MatrixXd without_forcing() const { return matrix.topLeftCorner(size, size); }

  Eigen::Index size;
  Eigen::MatrixXd matrix;
  double length = 1;
};

}  // namespace

std::optional<std::vector<double>> find_rest(const UnitSlopes& slopes, std::vector<double> state, double time,
                                             std::span<const double> peaks) {
  constexpr int most_rounds = 16;
  const Positions moving = bound_variables(slopes, state.size(), [&](std::size_t k) { return peaks[k] > 0; });
  double rate = 0;
  for (int round = 0; round < most_rounds; ++round) {
    throw_if_stopped();
    const LocalSlopes local = slopes.at(state, time);
    // Where the slopes vanish together with the rates, as in x' = −x³, no time scale belongs to the point.
    const double last_rate = std::exchange(rate, slopes.is_map() ? 1 : spectral_radius(local.unit));
    if (rate < 1e-6 * last_rate) return std::nullopt;
    if (local.change(moving).isZero(0)) return state;
    LinearStep step(local, moving, slopes.is_map());
    for (int k = 0; k < doublings_to_the_end; ++k) step.matrix = step.matrix.lazyProduct(step.matrix).eval();
    if (!step.matrix.allFinite()) return std::nullopt;
    bool has_arrived = std::abs(rate - last_rate) <= 1e-3 * rate;
    for (Eigen::Index row = 0; row < step.size; ++row) {
      const double move = step.matrix(row, step.size);
      double& value = state[moving[row]] += move;
      const double rounding = 1e-12 * peaks[moving[row]];
      if (std::abs(value) <= rounding && std::abs(value) <= 0.1 * std::abs(move)) value = 0;
      has_arrived = has_arrived && std::abs(move) <= 1e-6 * std::abs(value) + rounding;
    }
    if (has_arrived && round >= 3) return state;
  }
  return std::nullopt;
}

double exponent_at_rest(const UnitSlopes& slopes, std::span<const double> rest, double time) {
  const LinearStep step(slopes.at(rest, time), bound_variables(slopes, rest.size()), slopes.is_map());
  const double growth = log_spectral_radius(step.without_forcing(), 48);
  return std::abs(growth) > std::ldexp(1.0, -doublings_to_the_end) ? growth / step.length : 0;
}

std::vector<double> spread_at_rest(const UnitSlopes& slopes, std::span<const double> rest,
                                   std::span<const double> noise) {
  const Positions bound = bound_variables(slopes, rest.size());
  const LinearStep step(slopes.at(rest, 0), bound, slopes.is_map());
  Eigen::MatrixXd passage = step.without_forcing();
  Eigen::MatrixXd covariance = Eigen::MatrixXd::Zero(step.size, step.size);
  for (Eigen::Index k = 0; k < step.size; ++k)
    covariance(k, k) = step.length * noise[bound[k]] * noise[bound[k]];
  for (int k = 0; k < doublings_to_the_end; ++k) {
    covariance += passage.lazyProduct(covariance).eval().lazyProduct(passage.transpose()).eval();
    passage = passage.lazyProduct(passage).eval();
  }
  std::vector<double> spreads(rest.size());
  for (Eigen::Index k = 0; k < step.size; ++k) spreads[bound[k]] = std::sqrt(covariance(k, k));
  return spreads;
}

double linear_reach(const UnitSlopes& slopes, std::vector<double> point, std::size_t variable) {
  const Eigen::ArrayXXd usual = slopes.at(point, 0).unit;
  const double centre = point[variable];
  for (int power = -100; power <= 100; ++power) {
    const double reach = std::pow(10.0, power);
    point[variable] = centre + reach;
    const Eigen::ArrayXXd change = slopes.at(point, 0).unit.array() - usual;
    if ((usual != 0 && change.abs() > usual.abs() / 2).any()) return reach;
  }
  return 0;
}

}  // namespace syncscape
