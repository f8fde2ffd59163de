// Simple fractions are tried on as many nodes at a time as the size allows. One more factor is solved for:
// equal eigenvalues need (n − 1) tr L² = (tr L)², which is quadratic in it.
#include "networks/design/fraction_search.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>

#include "networks/design/optimal_parts.hpp"
#include "support/work_scope.hpp"

namespace syncscape {
namespace {

/// Of a factor that is solved for, in the units that make every simple fraction whole.
constexpr std::int64_t most_denominator = 100;
/// Keeps tr L² and m² within 64 bits.
constexpr double most_scaled_inputs = 5e7;

/// The factor 1, in the units that make every fraction with a denominator up to `most` whole.
std::int64_t common_unit(std::int64_t most) { return most == 1 ? 1 : std::lcm(most, common_unit(most - 1)); }

/// The fractions p / q ≠ 1 with p, q ≤ most.
std::vector<std::int64_t> simple_fractions(std::int64_t most) {
  std::vector<std::int64_t> fractions;
  for (std::int64_t above = 1; above <= most; ++above) {
    for (std::int64_t below = 1; below <= most; ++below) {
      if (above != below && std::gcd(above, below) == 1)
        fractions.push_back(common_unit(most) * above / below);
    }
  }
  return fractions;
}

class FractionSearch {
 public:
  FractionSearch(const Network& part, std::size_t members, std::int64_t most)
      : original_(to_whole_matrix(part)),
        matrix_(part.nodes()),
        unit_(common_unit(most)),
        fractions_(simple_fractions(most)),
        factors_(members) {
    for (std::size_t member = 0; member < members; ++member) set_factor(member, unit_);
  }

  std::vector<Scaling> run(std::size_t most_changes) {
    extend(0, 0, std::min(most_changes, factors_.size() - 1));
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
      if (factors_[member] == static_cast<double>(unit_)) solve_for(member);
    }
    for (std::size_t member = first; member < factors_.size() && changes < most_changes; ++member) {
      for (const std::int64_t factor : fractions_) {
        throw_if_stopped();
        set_factor(member, factor);
        extend(member + 1, changes + 1, most_changes);
      }
      set_factor(member, unit_);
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
    const auto unit = static_cast<double>(unit_);
    const double square = (modes - 1) * degree * degree;
    const double half_linear = modes * (unit * degree * degree + returns) - total * degree;
    const double constant = modes * static_cast<double>(matrix_.square_trace) - total * total;
    const double discriminant = half_linear * half_linear - square * constant;
    if (square == 0 || discriminant < 0) return;
    const double root = std::sqrt(discriminant);
    if (root != std::floor(root)) return;
    try_factor(member, unit + (root - half_linear) / square);
    if (root > 0) try_factor(member, unit - (root + half_linear) / square);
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
  std::int64_t unit_;
  std::vector<std::int64_t> fractions_;
  std::vector<double> factors_;
  std::vector<Scaling> found_;
};

}  // namespace

std::vector<Scaling> search_fractions(const Network& part, std::size_t members) {
  if (members > 5) return FractionSearch(part, members, 4).run(members == 6 ? 5 : members <= 12 ? 3 : 2);
  std::vector<Scaling> found = FractionSearch(part, members, 6).run(4);
  // Finer fractions have a larger unit, which only light weights leave room for.
  if (std::ranges::all_of(part.weights, [](double weight) { return std::abs(weight) <= 100; }))
    std::ranges::move(FractionSearch(part, members, 9).run(2), std::back_inserter(found));
  return found;
}

}  // namespace syncscape
