#include "networks/spectra/outline.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "support/statistics.hpp"

namespace syncscape {
namespace {

/// The roots, and in each of many columns the lowest place above which the survey excludes everything.
ComplexValues rim_of_survey(const KrylovPolynomial& survey, SpectrumBox box) {
  ComplexValues rim = survey.roots;
  constexpr int columns = 64;
  for (int column = 0; column <= columns; ++column) {
    const double real =
        std::lerp(box.left, box.right, std::pow(std::sin(std::numbers::pi / 2 * column / columns), 2));
    double clear = box.top;
    for (const double descent : {0.9, 0.99}) {
      while (clear > 1e-4 * box.top && survey.excludes({real, descent * clear})) clear *= descent;
    }
    rim.emplace_back(real, clear);
  }
  return rim;
}

/// Removes what lies above the line Im = height + slope Re.
void cut_polygon(ComplexValues& corners, double height, double slope) {
  const auto excess = [&](std::complex<double> place) {
    return place.imag() - height - slope * place.real();
  };
  ComplexValues kept;
  for (std::size_t k = 0; k < corners.size(); ++k) {
    const std::complex<double> from = corners[k];
    const std::complex<double> to = corners[(k + 1) % corners.size()];
    if (excess(from) <= 0) kept.push_back(from);
    if (excess(from) * excess(to) < 0)
      kept.push_back(from + (to - from) * (excess(from) / (excess(from) - excess(to))));
  }
  corners = std::move(kept);
}

/// Even steps of direction, and then ever steeper ones, since a ring's least eigenvalues hug the imaginary
/// axis.
std::vector<double> side_slopes(double aspect) {
  std::vector<double> slopes{0};
  constexpr double step = std::numbers::pi / 16;
  for (double angle = 7 * step; angle > 1e-7; angle = std::max(angle - step, angle / 2))
    slopes.insert(slopes.end(), {aspect / std::tan(angle), -aspect / std::tan(angle)});
  return slopes;
}

}  // namespace

ComplexValues upper_hull(ComplexValues points) {
  if (points.empty()) return {};
  std::ranges::sort(points, {}, [](auto point) { return std::pair(point.real(), point.imag()); });
  const std::complex<double> left = points.front().real();
  const std::complex<double> right = points.back().real();
  std::erase_if(points, [](auto point) { return point.imag() <= 0; });
  points.push_back(right);
  ComplexValues hull{left};
  for (const std::complex<double> point : points) {
    // Andrew's monotone chain: the path may turn only clockwise.
    while (hull.size() > 1) {
      const std::complex<double> before = hull[hull.size() - 2];
      if (hull.back().real() == point.real() && hull.back().imag() > point.imag()) break;
      if ((std::conj(hull.back() - before) * (point - before)).imag() < 0) break;
      hull.pop_back();
    }
    hull.push_back(point);
  }
  return hull;
}

ComplexValues spectrum_outline(const LaplacianBlock& block, const KrylovPolynomial& survey, SpectrumBox box) {
  std::vector<std::pair<double, double>> discs(block.size());
  double widest = 0;
  for (std::size_t row = 0; row < block.size(); ++row) {
    discs[row] = {block.diagonal[row], gershgorin_radius(block, row)};
    widest = std::max(widest, discs[row].second);
  }
  box.top = std::min(box.top, widest);
  const ComplexValues rim = rim_of_survey(survey, box);
  box.top = std::min(box.top, std::ranges::max(rim, {}, [](auto place) { return place.imag(); }).imag());

  ComplexValues corners{box.left, {box.left, box.top}, {box.right, box.top}, box.right};
  if (box.right <= box.left) return upper_hull(std::move(corners));
  for (const double slope : side_slopes(std::min(2 * box.top / (box.right - box.left), 1.0))) {
    double by_survey = -infinity;
    for (const std::complex<double> place : rim)
      by_survey = std::max(by_survey, place.imag() - slope * place.real());
    const double secant = std::hypot(1.0, slope);
    double by_discs = -infinity;
    for (const auto& [centre, radius] : discs)
      by_discs = std::max(by_discs, radius * secant - slope * centre);
    cut_polygon(corners, std::min(by_survey, by_discs) + 8 * unit_rounding * secant * block.norm, slope);
  }
  corners.insert(corners.end(), {box.left, box.right});
  return upper_hull(std::move(corners));
}

}  // namespace syncscape
