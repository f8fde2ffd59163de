#include "networks/spectra/arnoldi.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <numbers>

#include "networks/spectra/lapack.hpp"
#include "support/random.hpp"
#include "support/statistics.hpp"

namespace syncscape {
namespace {

/// An eigenvalue at the very rim of an excluded region is missed once in this many starts.
constexpr double excluding_gain = 1e4;
/// Values of f that differ by less than this share count as one.
constexpr double filter_resolution = 1e-7;

struct RitzPair {
  std::complex<double> value;
  Eigen::VectorXcd coordinates;  ///< of length 1
  double residual;               ///< with F
  /// The Ritz vector's share in the start. With standard normal entries that is about the condition number.
  double share;
};

class Arnoldi {
 public:
  Arnoldi(const LaplacianBlock& block, const LinearMap& map, std::span<const double> start,
          std::size_t most_steps)
      : block_(block),
        map_(map),
        basis_(block.size(), std::min(most_steps, block.modes()) + 1),
        hessenberg_(Eigen::MatrixXd::Zero(basis_.cols(), basis_.cols())) {
    std::ranges::copy(start, column(0).begin());
    remove_constant(block_, column(0));
    start_length_ = basis_.col(0).norm();
    basis_.col(0) /= start_length_;
    log_divisor_ = std::log(start_length_);
  }

  Eigen::Index steps() const { return steps_; }
  bool can_go_on() const { return !ended_ && steps_ + 1 < basis_.cols(); }
  double remainder() const { return hessenberg_(steps_, steps_ - 1); }
  double log_divisor() const { return log_divisor_; }
  std::span<double> column(Eigen::Index index) { return {basis_.col(index).data(), block_.size()}; }

  void step() {
    map_(column(steps_), column(steps_ + 1));
    auto next = basis_.col(steps_ + 1);
    const auto earlier = basis_.leftCols(steps_ + 1);
    double length = next.norm();
    ended_ = !std::isfinite(length);
    if (ended_) return;
    const double negligible = 1e-30 * length;
    // Gram-Schmidt is repeated for as long as it cancels much, since what is left is then partly rounding.
    for (double before = 2 * length; length < 0.7 * before && length > negligible; length = next.norm()) {
      before = length;
      const Eigen::VectorXd overlaps = earlier.transpose() * next;
      next.noalias() -= earlier * overlaps;
      remove_constant(block_, column(steps_ + 1));
      hessenberg_.col(steps_).head(steps_ + 1) += overlaps;
    }
    ++steps_;
    hessenberg_(steps_, steps_ - 1) = length;
    log_divisor_ += std::log(std::max(length, negligible));
    ended_ = length <= negligible;
    if (!ended_) next /= length;
  }

  /// By falling size, and without those below the real axis.
  std::vector<RitzPair> ritz_pairs() const {
    const auto order = static_cast<lapack_int>(steps_);
    Eigen::MatrixXd matrix = hessenberg_.topLeftCorner(steps_, steps_);
    Eigen::MatrixXd left(steps_, steps_);
    Eigen::MatrixXd right(steps_, steps_);
    Eigen::VectorXd real(steps_);
    Eigen::VectorXd imaginary(steps_);
    call_lapack([&] {
      return LAPACKE_dgeev(LAPACK_COL_MAJOR, 'V', 'V', order, matrix.data(), order, real.data(),
                           imaginary.data(), left.data(), order, right.data(), order);
    });
    std::vector<RitzPair> pairs;
    for (Eigen::Index k = 0; k < steps_; ++k) {
      if (imaginary[k] < 0) continue;
      const auto unpacked = [&](const Eigen::MatrixXd& packed) {
        Eigen::VectorXcd vector = packed.col(k).cast<std::complex<double>>();
        if (imaginary[k] > 0) vector.imag() = packed.col(k + 1);
        return vector;
      };
      const Eigen::VectorXcd own = unpacked(right);
      const Eigen::VectorXcd dual = unpacked(left);
      pairs.push_back({{real[k], imaginary[k]},
                       own,
                       remainder() * std::abs(own[steps_ - 1]),
                       start_length_ * std::abs(dual[0]) / std::abs(dual.dot(own))});
    }
    std::ranges::stable_sort(pairs, {}, [](const RitzPair& pair) { return -std::abs(pair.value); });
    return pairs;
  }

  /// Of B, and not below the real axis.
  Eigenmode mode_of(const RitzPair& pair) const {
    const Eigen::VectorXd real = basis_.leftCols(steps_) * pair.coordinates.real().eval();
    const Eigen::VectorXd imaginary = basis_.leftCols(steps_) * pair.coordinates.imag().eval();
    ComplexValues vector(block_.size());
    for (Eigen::Index row = 0; row < real.size(); ++row) vector[row] = {real[row], imaginary[row]};
    Eigenmode mode = fitted_mode(block_, std::move(vector));
    if (mode.value.imag() < 0) {
      mode.value = std::conj(mode.value);
      for (std::complex<double>& entry : mode.vector) entry = std::conj(entry);
    }
    // Rounding can split a repeated real eigenvalue into a pair.
    if (mode.value.imag() < accepted_residual / 100) mode.value.imag(0);
    return mode;
  }

 private:
  const LaplacianBlock& block_;
  const LinearMap& map_;
  Eigen::MatrixXd basis_;
  Eigen::MatrixXd hessenberg_;
  Eigen::Index steps_ = 0;
  double start_length_;
  double log_divisor_;
  bool ended_ = false;
};

void include_factors(KrylovPolynomial& polynomial, const std::vector<RitzPair>& pairs, double log_divisor) {
  for (const RitzPair& pair : pairs) {
    polynomial.roots.push_back(pair.value);
    if (pair.value.imag() > 0) polynomial.roots.push_back(std::conj(pair.value));
  }
  polynomial.log_divisor += log_divisor;
}

/// Whether π excludes all of |θ| ≥ level but tiny discs round the known roots. If that region holds no other
/// root, |π| is least on its rim, and there beside a root.
bool excludes_all_but(const KrylovPolynomial& polynomial, const ComplexValues& known, double level) {
  const auto is_known = [&](std::complex<double> place) {
    return std::ranges::any_of(known, [&](auto root) {
      return std::abs(std::complex(place.real(), std::abs(place.imag())) - root) <=
             filter_resolution * std::abs(root);
    });
  };
  ComplexValues rim;
  for (const std::complex<double> root : polynomial.roots) {
    // Beside a much larger value, rounding would hide those at the level.
    if (std::abs(root) > 1e7 * level || (std::abs(root) >= level && !is_known(root))) return false;
    rim.push_back(std::polar(level, std::arg(root)));
  }
  constexpr int arcs = 128;
  for (int k = 0; k <= arcs; ++k) rim.push_back(std::polar(level, std::numbers::pi * k / arcs));
  for (const std::complex<double> root : known) {
    const std::complex<double> beside = root * (1 + 2 * filter_resolution);
    if (std::abs(beside) >= level) rim.push_back(beside);
  }
  return std::ranges::all_of(rim, [&](auto place) { return is_known(place) || polynomial.excludes(place); });
}

FilteredModes modes_so_far(const LaplacianBlock& block, const Filter& filter, const Arnoldi& arnoldi) {
  const std::vector<RitzPair> pairs = arnoldi.ritz_pairs();
  FilteredModes found;
  ComplexValues known;
  for (const RitzPair& pair : pairs) {
    if (!(pair.residual <= 1e-7 * std::abs(pair.value))) continue;
    Eigenmode mode = arnoldi.mode_of(pair);
    const double misfit = residual(block, mode);
    if (!(misfit <= accepted_residual)) continue;
    mode.error = std::fmin(std::max(misfit, unit_rounding) * std::max(pair.share, 1.0), 1);
    known.push_back(pair.value);
    found.modes.push_back(std::move(mode));
  }
  if (!found.modes.empty()) {
    KrylovPolynomial polynomial;
    include_factors(polynomial, pairs, arnoldi.log_divisor());
    found.complete = excludes_all_but(polynomial, known, filter.level(found.modes));
  }
  if (found.complete || arnoldi.can_go_on()) return found;
  for (std::size_t k = 0; k < std::min<std::size_t>((pairs.size() + 1) / 2, 12); ++k)
    found.estimates.push_back(arnoldi.mode_of(pairs[k]).value);
  return found;
}

FilteredModes iterate_until_complete(const LaplacianBlock& block, const Filter& filter,
                                     const std::vector<double>& start, std::size_t most_steps) {
  Arnoldi arnoldi(block, filter.apply, start, most_steps);
  FilteredModes found;
  while (!found.complete && arnoldi.can_go_on()) {
    const Eigen::Index next_look = arnoldi.steps() + std::max<Eigen::Index>(4, arnoldi.steps() / 4);
    while (arnoldi.steps() < next_look && arnoldi.can_go_on()) arnoldi.step();
    if (arnoldi.steps() > 0) found = modes_so_far(block, filter, arnoldi);
  }
  return found;
}

}  // namespace

bool KrylovPolynomial::excludes(std::complex<double> place) const {
  double log_gain = -log_divisor;
  for (const std::complex<double> root : roots) log_gain += std::log(std::norm(place - root)) / 2;
  return log_gain >= std::log(excluding_gain);
}

std::vector<double> random_vector(const LaplacianBlock& block) {
  RandomStream random(0, Purpose::probe);
  std::vector<double> vector(block.size());
  for (double& entry : vector) entry = random.normal();
  return vector;
}

KrylovPolynomial survey_spectrum(const LaplacianBlock& block, std::size_t degree) {
  constexpr std::size_t steps_between_restarts = 24;
  const LinearMap product = [&](auto vector, auto image) { multiply(block, vector, image); };
  KrylovPolynomial polynomial;
  std::vector<double> start = random_vector(block);
  for (bool exhausted = false; !exhausted && polynomial.roots.size() < degree;) {
    Arnoldi arnoldi(block, product, start, steps_between_restarts);
    while (!exhausted && arnoldi.can_go_on()) {
      arnoldi.step();
      exhausted = arnoldi.remainder() <= accepted_residual / 1000;
    }
    include_factors(polynomial, arnoldi.ritz_pairs(), arnoldi.log_divisor());
    std::ranges::copy(arnoldi.column(arnoldi.steps()), start.begin());
  }
  return polynomial;
}

FilteredModes filtered_modes(const LaplacianBlock& block, const Filter& filter, std::size_t most_steps) {
  return iterate_until_complete(block, filter, random_vector(block), most_steps);
}

FilteredModes modes_within(const LaplacianBlock& block, const std::vector<double>& vector,
                           std::size_t steps) {
  // No search is complete down to the level 0.
  const Filter plain{[&](auto from, auto image) { multiply(block, from, image); }, [](auto) { return 0.0; }};
  return iterate_until_complete(block, plain, vector, steps);
}

double least_real_part(std::span<const Eigenmode> modes) {
  double least = infinity;
  for (const Eigenmode& mode : modes) least = std::min(least, mode.value.real());
  return least;
}

void remove_repeated_modes(std::vector<Eigenmode>& modes) {
  std::vector<Eigenmode> different;
  for (Eigenmode& mode : modes) {
    const auto is_same = [&](const Eigenmode& other) {
      return std::abs(mode.value - other.value) <=
             accepted_residual + 10 * std::min(mode.error + other.error, 1e-8);
    };
    if (std::ranges::none_of(different, is_same)) different.push_back(std::move(mode));
  }
  modes = std::move(different);
}

}  // namespace syncscape
