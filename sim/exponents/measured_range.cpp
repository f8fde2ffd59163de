#include "sim/exponents/measured_range.hpp"

#include <algorithm>
#include <cmath>

#include "sim/exponents/transverse_exponent.hpp"
#include "sim/kernels/lanes.hpp"

namespace syncscape {
namespace {

/// The search always asks the same questions in the same order, so the answers so far are all of its state.
class Measurements {
 public:
  Measurements(const Unit& unit, const Network& network, int threads, const ProgressReport& progress,
               Checkpointer& checkpointer)
      : unit_(unit), network_(network), threads_(threads), progress_(progress), checkpointer_(checkpointer) {
    checkpointer.restore([&](Archive& io) { io(answers_, unfinished_); });
  }

  std::vector<Exponent> operator()(std::span<const double> strengths, const Averaging& averaging) {
    std::vector<Exponent> exponents;
    while (!strengths.empty()) {
      const std::size_t size = batch_size(strengths.size(), network_.nodes() * unit_.model->dimension(), 1);
      const std::vector<Exponent>& answer = ask(strengths.first(size), averaging);
      exponents.insert(exponents.end(), answer.begin(), answer.end());
      strengths = strengths.subspan(size);
    }
    return exponents;
  }

  double share_left() const { return share_left_; }

 private:
  const std::vector<Exponent>& ask(std::span<const double> strengths, const Averaging& averaging) {
    if (asked_ == answers_.size()) {
      const auto save = [&](std::string state) {
        checkpointer_.save([&](Archive& io) { io(answers_, state); });
      };
      // How many questions there will be is not known.
      const double share = share_left_ / 6;
      share_left_ -= share;
      answers_.push_back(transverse_exponents(unit_, network_, strengths, averaging, threads_,
                                              part_of(progress_, share),
                                              checkpointer_.for_piece(std::exchange(unfinished_, {}), save)));
    }
    return answers_[asked_++];
  }

  const Unit& unit_;
  const Network& network_;
  int threads_;
  const ProgressReport& progress_;
  Checkpointer& checkpointer_;
  std::vector<std::vector<Exponent>> answers_;
  std::string unfinished_;
  std::size_t asked_ = 0;
  double share_left_ = 1;
};

double largest_input(const Network& network) {
  double largest = 0;
  for (std::size_t node = 0; node < network.nodes(); ++node) {
    double input = 0;
    for (const double weight : network.weights_of(node)) input += std::abs(weight);
    largest = std::max(largest, input);
  }
  return largest;
}

/// Straight lines between the survey's values.
Exponent between_surveyed(std::span<const double> strengths, std::span<const Exponent> values,
                          double strength) {
  const std::size_t above =
      std::upper_bound(strengths.begin() + 1, strengths.end() - 1, strength) - strengths.begin();
  const auto value = [&](std::size_t k) { return std::max(values[k].value, lowest_exponent); };
  const double part = (strength - strengths[above - 1]) / (strengths[above] - strengths[above - 1]);
  return {std::lerp(value(above - 1), value(above), part), std::fmax(values[above].se, 0)};
}

}  // namespace

StableRange measure_stable_range(const Unit& unit, const Network& network, const Averaging& averaging,
                                 double limit, int threads, const ProgressReport& progress,
                                 Checkpointer checkpointer) {
  const bool is_map = unit.model->is_map;
  Measurements measure(unit, network, threads, progress, checkpointer);
  std::vector<double> strengths =
      survey_strengths(network.links() > 0 ? limit / largest_input(network) : limit, is_map);
  const double ratio = strengths[2] / strengths[1];
  const std::vector<Exponent> surveyed = measure(strengths, for_survey(averaging, is_map));
  strengths.resize(
      std::ranges::find_if(surveyed, [](const Exponent& exponent) { return std::isnan(exponent.value); }) -
      surveyed.begin());

  StableRange range;
  if (strengths.size() >= 2) {
    const RoughCurve rough{[&](double strength) { return between_surveyed(strengths, surveyed, strength); },
                           strengths.back(), ratio};
    range = search_thresholds(
        rough, [&](std::span<const double> at) { return measure(at, averaging); }, is_map,
        averaging.resolution());
  }
  sharpen_thresholds(range, [&](std::span<const double> at, std::size_t orbits) {
    constexpr std::uint64_t first_orbit = 16;  // past those that predictions follow
    std::vector<std::vector<Exponent>> values(orbits);
    Averaging other = averaging;
    for (std::size_t k = 0; k < orbits; ++k) {
      other.orbit = first_orbit + k;
      values[k] = measure(at, other);
    }
    return values;
  });
  if (progress) progress(measure.share_left());
  return range;
}

}  // namespace syncscape
