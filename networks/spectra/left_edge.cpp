// The search for the left edge, by filters of rising degree. Each round tells the next where the edge lies.
#include "networks/spectra/left_edge.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "networks/spectra/chebyshev.hpp"
#include "networks/spectra/rescaling.hpp"

namespace syncscape {
namespace {

/// Multiplications that one round may take, which is some tens of seconds.
constexpr double most_work_of_round = 3e10;
/// An edge with a larger error is kept only if rescaling does not improve it.
constexpr double well_conditioned_error = 1e-9;

/// C(λ) = (λ − μ)(λ − μ̄) / ((λ − σ)(λ − σ̄)) to some power, or (λ − μ) / (λ − σ) if σ is real. The pole σ lies
/// `distance` to the left of `place` and μ as far to its right, so |C| > 1 exactly left of the line through
/// it.
std::optional<Filter> cayley_filter(const LaplacianBlock& block, const Elimination& elimination,
                                    std::complex<double> place, double distance, std::size_t power) {
  const bool is_real = place.imag() < distance;
  const std::complex<double> pole(place.real() - distance, is_real ? 0 : place.imag());
  // In partial fractions C = 1 + Re(weight / (λ − σ)).
  const std::complex<double> weight =
      is_real ? -2 * distance : -4 * distance * std::complex(1.0, distance / place.imag());
  std::optional<LinearMap> inverse = shifted_inverse(block, elimination, pole, weight);
  if (!inverse) return std::nullopt;
  const auto apply = [&block, power, inverse = std::move(*inverse),
                      change = std::vector<double>(block.size())](std::span<const double> vector,
                                                                  std::span<double> image) mutable {
    std::ranges::copy(vector, image.begin());
    for (std::size_t k = 0; k < power; ++k) {
      inverse(image, change);
      for (std::size_t row = 0; row < image.size(); ++row) image[row] += change[row];
    }
    remove_constant(block, image);
  };
  const auto level = [=](std::span<const Eigenmode> modes) {
    const double inward = std::clamp(least_real_part(modes) - place.real(), 0.0, distance);
    return std::pow((distance - inward) / (distance + inward),
                    static_cast<double>(is_real ? power : 2 * power));
  };
  return Filter{apply, level};
}

class LeftEdgeSearch {
 public:
  LeftEdgeSearch(const LaplacianBlock& block, const ComplexValues& survey,
                 std::optional<Elimination>& elimination)
      : block_(block),
        balanced_(block),
        survey_(survey),
        elimination_(elimination),
        leftmost_(std::ranges::min(survey, {}, real_part)),
        right_(std::ranges::max(survey, {}, real_part).real()) {}

  std::vector<Eigenmode> run() {
    const bool found = accept(left_edge_if_normal(block_)) || by_plain_iteration() ||
                       by_polynomials({16}, 64) ||
                       (is_cheap_to_invert(block_, elimination()) && in_discs()) ||
                       by_polynomials({64}, 80) || by_balancing() || by_polynomials({256}, 80) ||
                       in_discs() || by_cayley_transforms() || by_polynomials({1024, 4096}, 120);
    if (found && modes_.front().error > well_conditioned_error && !in_discs()) by_balancing();
    return std::move(modes_);
  }

 private:
  static double real_part(std::complex<double> value) { return value.real(); }

  /// An edge that stands apart, as that of a hub does, needs no filter. Seen from far to the right, the most
  /// distant eigenvalues are those of least real part.
  bool by_plain_iteration() {
    const double distance = 10 * std::max(right_ - leftmost_.real(), 1e-6);
    const ChebyshevPolynomial line{leftmost_.real() + distance, distance, distance, 1};
    const auto level = [&](std::span<const Eigenmode> modes) {
      return line.least_beyond(least_real_part(modes));
    };
    return accept(filtered_modes(block_, {line.of(block_), level}, 48));
  }

  bool by_polynomials(std::initializer_list<std::size_t> degrees, std::size_t steps) {
    for (const std::size_t degree : degrees) {
      if (degree > 256 && static_cast<double>(degree * steps) * product_cost(block_) > most_work_of_round)
        break;
      // Close to the edge the survey is too rough to shape the ellipse.
      ComplexValues places = seen_;
      std::ranges::copy_if(survey_, std::back_inserter(places), [&](std::complex<double> place) {
        return place.real() - leftmost_.real() > std::abs(place.imag()) / 2;
      });
      const ChebyshevPolynomial polynomial =
          left_edge_polynomial(places, leftmost_.real(), right_, degree, degree * steps);
      const auto level = [&](std::span<const Eigenmode> modes) {
        return polynomial.least_beyond(std::min(least_real_part(modes), polynomial.centre));
      };
      if (try_filter({polynomial.of(balanced_.block()), level}, steps)) return true;
    }
    return false;
  }

  bool in_discs() {
    if (std::exchange(tried_discs_, true) || !can_invert()) return false;
    FilteredModes found = left_edge_in_discs(block_, elimination(), leftmost_.real() - 0.01);
    // Estimates from there say nothing about the edge elsewhere.
    return found.complete && accept(std::move(found));
  }

  /// Each balancing lets the estimate come nearer to the true edge, where the next one does better.
  bool by_balancing() {
    // Rescaling brings back the eigenvalue 0, which must not be taken for the edge.
    if ((block_.rows_sum_to_zero && leftmost_.real() > -0.01) || !is_cheap_to_invert(block_, elimination()))
      return false;
    for (int pass = 0; pass < 8 && balanced_.balance_inverse(elimination(), leftmost_ - 1e-4); ++pass) {
      seen_.clear();
      certain_.clear();
      if (by_polynomials({32}, 64)) return true;
    }
    return false;
  }

  /// Where eigenvalues crowd along a curve that touches the line, their distance from it grows as the square
  /// of their distance along it. A polynomial then needs a degree of the order n², and this of the order n.
  bool by_cayley_transforms() {
    constexpr std::size_t steps = 100;
    if (!can_invert()) return false;
    for (std::size_t power = 4; power <= 1024; power *= 2) {
      const auto solutions = static_cast<double>(power * steps);
      if (4 * solutions * elimination().solve_cost > most_work_of_round) break;
      // A distant pole damps the far eigenvalues better, and a near one parts those at the edge. Both
      // improve.
      const double distance = 20 * std::pow(power, 0.2) * (right_ - leftmost_.real()) / solutions;
      const std::optional<Filter> filter =
          cayley_filter(balanced_.block(), elimination(), leftmost_, distance, power);
      if (filter && try_filter(*filter, steps)) return true;
    }
    return false;
  }

  const Elimination& elimination() {
    if (!elimination_) elimination_ = plan_elimination(block_);
    return *elimination_;
  }
  bool can_invert() { return elimination().factor_cost <= most_work_of_round / 10; }

  bool try_filter(const Filter& filter, std::size_t steps) {
    return accept(balanced_.restored(filtered_modes(balanced_.block(), filter, steps)));
  }

  /// Keeps the modes if they are complete, and otherwise learns where the edge lies.
  bool accept(FilteredModes found) {
    if (found.complete) {
      modes_ = std::move(found.modes);
      std::ranges::stable_sort(modes_, {}, [](const Eigenmode& mode) { return mode.value.real(); });
      leftmost_ = modes_.front().value;
      return true;
    }
    for (const Eigenmode& mode : found.modes) certain_.push_back(mode.value);
    if (found.estimates.empty()) return false;
    seen_.insert(seen_.end(), found.estimates.begin(), found.estimates.end());
    found.estimates.insert(found.estimates.end(), certain_.begin(), certain_.end());
    // An estimate far to the right of the last one means that the filter brought out another side.
    const std::complex<double> farthest = leftmost_ + (right_ - leftmost_.real()) / 20;
    found.estimates.push_back(farthest);
    leftmost_ = std::ranges::min(found.estimates, {}, real_part);
    return false;
  }

  const LaplacianBlock& block_;
  RescaledBlock balanced_;
  const ComplexValues& survey_;
  std::optional<Elimination>& elimination_;
  std::complex<double> leftmost_;  ///< the best estimate so far
  double right_;
  ComplexValues seen_;     ///< what the filters have brought out
  ComplexValues certain_;  ///< those of them that are eigenvalues
  bool tried_discs_ = false;
  std::vector<Eigenmode> modes_;
};

}  // namespace

std::vector<Eigenmode> left_edge(const LaplacianBlock& block, const ComplexValues& survey,
                                 std::optional<Elimination>& elimination) {
  return LeftEdgeSearch(block, survey, elimination).run();
}

}  // namespace syncscape
