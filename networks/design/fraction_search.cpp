// Simple fractions are tried on as many nodes at a time as the size allows. One more factor is solved for:
// equal eigenvalues need (n − 1) tr L² = (tr L)², which is quadratic in it.
#include "networks/design/fraction_search.hpp"

#include <cmath>
#include <numeric>

#include "networks/design/optimal_parts.hpp"

namespace syncscape {
namespace {

/// The factor 1, in the units that make every simple fraction whole.
constexpr std::int64_t unit_factor = 60;
/// Of a factor that is solved for, in those units.
constexpr std::int64_t most_denominator = 100;
/// Keeps tr L² and m² within 64 bits.
constexpr double most_scaled_inputs = 5e7;

/// The fractions p / q ≠ 1 with p, q ≤ most ≤ 6.
std::vector<std::int64_t> simple_fractions(std::int64_t most) {
  std::vector<std::int64_t> fractions;
  for (std::int64_t above = 1; above <= most; ++above) {
    for (std::int64_t below = 1; below <= most; ++below) {
      if (above != below && std::gcd(above, below) == 1) fractions.push_back(unit_factor * above / below);
    }
  }
  return fractions;
}

class FractionSearch {
 public:
  FractionSearch(const Network& part, std::size_t members)
      : original_(to_whole_matrix(part)),
        matrix_(part.nodes()),
        fractions_(simple_fractions(members <= 5 ? 6 : 4)),
        factors_(members) {
    for (std::size_t member = 0; member < members; ++member) set_factor(member, unit_factor);
  }

  std::vector<Scaling> run() {
    const std::size_t members = factors_.size();
    extend(0, 0, members <= 6 ? members - 1 : members <= 12 ? 3 : 2);
    return std::move(found_);
  }

 private:
  void set_factor(std::size_t member, std::int64_t factor) {
    factors_[member] = static_cast<double>(factor);
    for (std::size_t source = 0; source < matrix_.nodes; ++source)
      matrix_.add(member, source, factor * original_.at(member, source) - matrix_.at(member, source));
  }

  void keep_if_optimal(const WholeMatrix& matrix, const std::vector<double>& factors) {
    if (is_optimal(matrix))
      found_.push_back({factors, static_cast<double>(matrix.total) / static_cast<double>(matrix.nodes - 1)});
  }

  void extend(std::size_t first, std::size_t changes, std::size_t most_changes) {
    keep_if_optimal(matrix_, factors_);
    // Only ratios matter, so one node keeps its factor.
    for (std::size_t member = 0; member < factors_.size() && changes + 1 < factors_.size(); ++member) {
      if (factors_[member] == unit_factor) solve_for(member);
    }
    for (std::size_t member = first; member < factors_.size() && changes < most_changes; ++member) {
      for (const std::int64_t factor : fractions_) {
        set_factor(member, factor);
        extend(member + 1, changes + 1, most_changes);
      }
      set_factor(member, unit_factor);
    }
  }

  /// Raising the member's factor by x adds x d to tr L, and 2 x (d L_ii + returns) + x² d² to tr L².
  void solve_for(std::size_t member) {
    double returns = 0;
    for (std::size_t other = 0; other < matrix_.nodes; ++other)
      returns += static_cast<double>(original_.at(member, other) * matrix_.at(other, member));
    const auto modes = static_cast<double>(matrix_.nodes - 1);
    const auto degree = static_cast<double>(original_.inputs[member]);
    const auto total = static_cast<double>(matrix_.total);
    const double square = (modes - 1) * degree * degree;
    const double half_linear = modes * (unit_factor * degree * degree + returns) - total * degree;
    const double constant = modes * static_cast<double>(matrix_.square_trace) - total * total;
    const double discriminant = half_linear * half_linear - square * constant;
    if (square == 0 || discriminant < 0) return;
    const double root = std::sqrt(discriminant);
    if (root != std::floor(root)) return;
    try_factor(member, unit_factor + (root - half_linear) / square);
    if (root > 0) try_factor(member, unit_factor - (root + half_linear) / square);
  }

  /// Rounding only proposes the fraction. Integers decide.
  void try_factor(std::size_t member, double factor) {
    for (std::int64_t denominator = 1; denominator <= most_denominator && factor > 1e-3; ++denominator) {
      const double numerator = factor * static_cast<double>(denominator);
      if (std::abs(numerator - std::round(numerator)) > 1e-9) continue;
      std::vector<double> factors = factors_;
      for (double& other : factors) other *= static_cast<double>(denominator);
      factors[member] = std::round(numerator);
      return try_factors(factors);
    }
  }

  void try_factors(const std::vector<double>& factors) {
    WholeMatrix scaled(matrix_.nodes);
    for (std::size_t row = 0; row < factors.size(); ++row) {
      double inputs = 0;
      for (std::size_t source = 0; source < scaled.nodes; ++source) {
        const double weight = factors[row] * static_cast<double>(original_.at(row, source));
        inputs += std::abs(weight);
        if (inputs > most_scaled_inputs) return;
        scaled.add(row, source, static_cast<std::int64_t>(weight));
      }
    }
    keep_if_optimal(scaled, factors);
  }

  WholeMatrix original_;
  WholeMatrix matrix_;
  std::vector<std::int64_t> fractions_;
  std::vector<double> factors_;
  std::vector<Scaling> found_;
};

}  // namespace

std::vector<Scaling> search_fractions(const Network& part, std::size_t members) {
  return FractionSearch(part, members).run();
}

}  // namespace syncscape
