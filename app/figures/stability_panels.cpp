// The master stability function, on the real axis and over the complex plane, with a network's ε̄ λ_i.
#include <algorithm>
#include <cmath>

#include "app/figures/grid.hpp"
#include "app/figures/panels.hpp"
#include "app/figures/scales.hpp"
#include "app/study/fitted_points.hpp"
#include "validation/prediction.hpp"

namespace syncscape::plot {
namespace {

using Numbers = std::vector<std::complex<double>>;

Averaging shortened(Averaging averaging, double share) {
  averaging.time = std::ceil(share * averaging.time);
  return averaging;
}

class StabilityCurve {
 public:
  StabilityCurve(const Subject& subject, std::size_t index, double share_of_time = 1)
      : point_(FittedPoints(subject.points)[index]),
        compute_(subject.command == Command::msf ? point_.simulation.unit : point_.orbit_unit(),
                 shortened(point_.averaging, share_of_time), subject.threads) {
    if (subject.command != Command::msf) return;
    const std::vector<double> parts = subject.stored_row("a", index);
    const std::vector<double> values = subject.stored_row("exponent", index);
    for (std::size_t k = 0; k < values.size() && !std::isnan(parts.at(2 * k)); ++k)
      known_[key({parts[2 * k], parts.at(2 * k + 1)})] = values[k];
  }

  bool is_map() const { return compute_.is_map(); }

  std::vector<double> operator()(const Numbers& arguments) {
    Numbers missing = arguments;
    std::erase_if(missing, [&](std::complex<double> a) { return known_.contains(key(a)); });
    const std::vector<Exponent> found = compute_(missing);
    for (std::size_t k = 0; k < missing.size(); ++k) known_[key(missing[k])] = found[k].value;
    std::vector<double> values;
    for (const std::complex<double> a : arguments) values.push_back(known_.at(key(a)));
    return values;
  }

  /// A real a that lies a little beyond the last threshold, by a short survey.
  double reach() const {
    const std::vector<double> radii = survey_strengths(point_.msf_limit, is_map());
    const std::vector<Exponent> values = compute_.coarse()(Numbers(radii.begin(), radii.end()));
    for (std::size_t k = radii.size() - 1; k > 1; --k) {
      const bool is_stable = values[k].value < 0;
      if (is_stable != (values[k - 1].value < 0))
        return is_stable ? std::max(3 * radii[k], point_.msf_limit / 10) : 1.2 * radii[k];
    }
    return point_.msf_limit / 10;
  }

 private:
  /// Λ is the same at conjugates.
  static std::pair<double, double> key(std::complex<double> a) { return {a.real(), std::abs(a.imag())}; }

  SweepPoint point_;
  MasterStability compute_;
  std::map<std::pair<double, double>, double> known_;
};

/// About `count` round values that cover the stretch.
std::vector<double> round_values(double from, double to, double count) {
  const double step = round_step((to - from) / count);
  const double first = std::floor(from / step);
  const double last = std::ceil(to / step);
  return spaced_values(first * step, last * step, static_cast<std::size_t>(last - first) + 1, false);
}

std::vector<double> parts_of(const Numbers& numbers, bool imaginary) {
  std::vector<double> parts;
  for (const std::complex<double> a : numbers) parts.push_back(imaginary ? a.imag() : a.real());
  return parts;
}

/// The real parts that were asked for, or else enough to show the thresholds and the modes.
std::vector<double> real_parts(const Subject& subject, double reach, const Numbers& modes, double count) {
  std::vector<double> parts = parts_of(subject.grid, false);
  if (are_several(parts)) return grid_lines(parts, static_cast<std::size_t>(20 * count));
  parts = parts_of(modes, false);
  parts.insert(parts.end(), {0, reach / 1.1});
  return round_values(1.1 * std::ranges::min(parts), 1.1 * std::ranges::max(parts), count);
}

Axis exponent_axis(const Subject& subject) {
  return {.label = "Λ(a)", .floor = subject.exponent_floor(), .sign_matters = true};
}

/// Their key, with the setting that they belong to.
std::string modes_title(const Request& request) {
  const std::string setting = request.keys.describe(request.choice.point.value_or(0));
  return "ε̄λ_i" + (setting.empty() ? "" : " at " + setting);
}

}  // namespace

std::vector<std::complex<double>> scaled_eigenvalues(const Request& request) {
  const SweepPoint point = request.subject.points[request.choice.point.value_or(0)];
  if (!point.network) return {};
  Numbers modes =
      request.subject.spectra_at(request.choice.point.value_or(0)).own.value_or(Spectrum()).eigenvalues;
  for (std::complex<double>& mode : modes) mode *= point.simulation.strength;
  modes.erase(std::unique(modes.begin(), modes.end()), modes.end());
  return modes;
}

bool are_real(std::span<const std::complex<double>> numbers) {
  return std::ranges::all_of(numbers, [](std::complex<double> a) { return a.imag() == 0; });
}

Panels real_axis_panels(const Request& request) {
  const Subject& subject = request.subject;
  const SweptKeys keys = request.keys.of_unit();
  const Indices units = keys.examples(most_curves);
  Numbers modes = scaled_eigenvalues(request);
  std::erase_if(modes, [](std::complex<double> a) { return a.imag() != 0; });
  const bool has_grid = are_several(parts_of(subject.grid, false));
  double reach = 0;
  for (std::size_t k = 0; !has_grid && k < units.size(); ++k)
    reach = std::max(reach, StabilityCurve(subject, units[k]).reach());
  const std::vector<double> reals = real_parts(subject, reach, modes, 200);
  Panel panel{.x = {.label = "a", .from = reals.front(), .to = reals.back()}, .y = exponent_axis(subject)};
  std::erase_if(modes,
                [&](std::complex<double> a) { return a.real() < reals.front() || a.real() > reals.back(); });
  for (std::size_t k = 0; k < units.size(); ++k) {
    StabilityCurve curve(subject, units[k]);
    const auto add = [&](Layer layer, const Numbers& arguments) {
      const std::vector<double> values = curve(arguments);
      for (std::size_t j = 0; j < values.size(); ++j) layer.data.push_back({arguments[j].real(), values[j]});
      panel.layers.push_back(std::move(layer));
    };
    add({Mark::line, curve_colour(k, units.size()), units.size() > 1 ? keys.describe(units[k]) : ""},
        {reals.begin(), reals.end()});
    if (k > 0) continue;
    Numbers shown;
    for (const std::size_t mode : evenly_chosen(modes.size(), 128)) shown.push_back(modes[mode]);
    add({Mark::points, units.size() > 1 ? black : vermilion, modes_title(request)}, shown);
  }
  return {panel};
}

Panels plane_panels(const Request& request) {
  const Subject& subject = request.subject;
  const std::size_t point = request.choice.point.value_or(0);
  // A grid that nobody asked for has thousands of values, and needs them only to the eye's accuracy.
  StabilityCurve curve(subject, point, are_real(subject.grid) ? 0.25 : 1);
  const Numbers modes = scaled_eigenvalues(request);
  const double count = curve.is_map() ? 120 : 80;
  const bool has_grid = are_several(parts_of(subject.grid, false));
  Grid grid{grid_lines(real_parts(subject, has_grid ? 0 : curve.reach(), modes, count)),
            parts_of(subject.grid, true)};
  if (!are_several(grid.y)) {
    double height = 0.44 * (grid.x.back() - grid.x.front());
    for (const std::complex<double> mode : modes) height = std::max(height, 1.15 * mode.imag());
    grid.y = round_values(-height, height, count);
  } else if (std::ranges::min(grid.y) == 0) {
    for (const double y : grid_lines(grid.y)) grid.y.push_back(0 - y);
  }
  grid.y = grid_lines(grid.y);
  Numbers arguments;
  for (const double y : grid.y) {
    for (const double x : grid.x) arguments.emplace_back(x, y);
  }
  grid.values = curve(arguments);

  Panel panel{modes.empty() ? request.keys.describe(point) : "", {"Re a"}, {"Im a"}, exponent_axis(subject)};
  Layer marks{Mark::points, black, modes_title(request)};
  for (const std::complex<double> mode : modes) marks.data.push_back({mode.real(), mode.imag()});
  panel.layers = {grid_cells(grid, panel),
                  {Mark::strokes, black, "Λ = 0", grid_contour(grid, 0)},
                  {Mark::rings, white, "", marks.data},
                  marks};
  return {panel};
}

}  // namespace syncscape::plot
