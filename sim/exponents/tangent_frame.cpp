#include "sim/exponents/tangent_frame.hpp"

#include <Eigen/LU>
#include <cmath>
#include <utility>

#include "support/random.hpp"
#include "support/statistics.hpp"

namespace syncscape {

TangentFrame::TangentFrame(const Layout& state, std::size_t count, std::uint64_t seed)
    : state_(state), seed_(seed), vectors_(state.components * state.nodes, count), log_growth_(count) {}

void TangentFrame::read(const Buffer& values, std::span<const double> weights) {
  double* entry = vectors_.data();
  const double* row = &values[state_.size()];
  for (Eigen::Index vector = 0; vector < vectors_.cols(); ++vector) {
    for (std::size_t variable = 0; variable < state_.components; ++variable, row += state_.stride()) {
      for (std::size_t node = 0; node < state_.nodes; ++node) *entry++ = row[node] * weights[variable];
    }
  }
}

void TangentFrame::write(Buffer& values, std::span<const double> weights) const {
  const double* entry = vectors_.data();
  double* row = &values[state_.size()];
  for (Eigen::Index vector = 0; vector < vectors_.cols(); ++vector) {
    for (std::size_t variable = 0; variable < state_.components; ++variable, row += state_.stride()) {
      for (std::size_t node = 0; node < state_.nodes; ++node) row[node] = *entry++ / weights[variable];
    }
  }
}

void TangentFrame::draw(Eigen::Index vector) {
  RandomStream random(seed_, Purpose::tangent, 0, vector);
  for (double& value : vectors_.col(vector)) value = random.normal();
}

/// Returns the length that is left. A pass that removes most of the vector leaves its own rounding behind,
/// and so needs another.
double TangentFrame::remove_earlier(Eigen::Index vector) {
  constexpr int most_passes = 12;
  auto own = vectors_.col(vector);
  const auto length_now = [&] {
    const double length = own.norm();
    return length > 1e-140 && length < 1e140 ? length : own.stableNorm();
  };
  double length = length_now();
  for (int pass = 0; vector > 0 && pass < most_passes; ++pass) {
    for (Eigen::Index earlier = 0; earlier < vector; ++earlier)
      own -= vectors_.col(earlier).dot(own) * vectors_.col(earlier);
    const double before = std::exchange(length, length_now());
    if (!(length < before / 16)) return length;
  }
  return vector > 0 ? 0 : length;
}

void TangentFrame::start_at_random(Buffer& values, std::span<const double> weights) {
  for (Eigen::Index vector = 0; vector < vectors_.cols(); ++vector) draw(vector);
  write(values, weights);
  orthonormalize(values, weights);
}

double TangentFrame::orthonormalize(Buffer& values, std::span<const double> weights) {
  read(values, weights);
  double growth = 0;
  for (Eigen::Index vector = 0; vector < vectors_.cols(); ++vector) {
    double length = remove_earlier(vector);
    const double logarithm = std::log(length);
    log_growth_[vector] += logarithm;
    growth += logarithm;
    // A map can collapse a direction altogether.
    if (length == 0) {
      draw(vector);
      length = remove_earlier(vector);
    }
    if (length > 0) vectors_.col(vector) /= length;
  }
  write(values, weights);
  return growth;
}

void TangentFrame::write_axes(Buffer& values, std::span<const double> weights) {
  vectors_.setIdentity();
  write(values, weights);
}

double TangentFrame::log_volume(const Buffer& values, std::span<const double> weights) {
  read(values, weights);
  const Eigen::PartialPivLU<Eigen::Ref<Eigen::MatrixXd>> factors(vectors_);
  const auto pivots = factors.matrixLU().diagonal().array().abs();
  return pivots.minCoeff() > 1e-8 * pivots.maxCoeff() ? pivots.log().sum() : not_a_number;
}

}  // namespace syncscape
