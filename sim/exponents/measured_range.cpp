#include "sim/exponents/measured_range.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "sim/exponents/transverse_exponent.hpp"
#include "sim/field/vector_field.hpp"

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

  std::vector<Exponent> operator()(std::span<const double> strengths, const Averaging& averaging,
                                   double sign = 1) {
    std::map<double, Exponent>& known = known_[averaging];
    std::vector<double> missing;
    for (const double strength : strengths) {
      if (known.try_emplace(sign * strength).second) missing.push_back(sign * strength);
    }
    // They share an orbit, as far as the memory allows.
    constexpr std::size_t most_values = 20'000'000;
    const std::size_t most_together =
        std::max<std::size_t>(1, most_values / run_size(*unit_.model, network_).values);
    for (std::span<const double> rest = missing; !rest.empty();) {
      const std::size_t size = std::min(rest.size(), most_together);
      const std::vector<Exponent>& answer = ask(rest.first(size), averaging);
      for (std::size_t k = 0; k < size; ++k) known[rest[k]] = answer[k];
      rest = rest.subspan(size);
    }
    std::vector<Exponent> exponents(strengths.size());
    std::ranges::transform(strengths, exponents.begin(),
                           [&](double strength) { return known[sign * strength]; });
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
  std::map<Averaging, std::map<double, Exponent>> known_;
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
  const auto value = [&](std::size_t k) { return without_infinity(values[k].value); };
  const double part = (strength - strengths[above - 1]) / (strengths[above] - strengths[above - 1]);
  return {std::lerp(value(above - 1), value(above), part), std::fmax(values[above].se, 0)};
}

class MeasuredCurve final : public StrengthCurve {
 public:
  MeasuredCurve(Measurements& measure, const Averaging& averaging, double first_limit, bool is_map)
      : measure_(measure), averaging_(averaging), first_limit_(first_limit), is_map_(is_map) {}

  RoughCurve survey(SearchReach reach) override {
    std::vector<double> strengths = survey_strengths(first_limit_, is_map_, reach.extensions);
    const double ratio = strengths[2] / strengths[1];
    const std::vector<Exponent> values = measure_(strengths, for_survey(averaging_, is_map_), reach.sign);
    strengths.resize(
        std::ranges::find_if(values, [](const Exponent& exponent) { return std::isnan(exponent.value); }) -
        values.begin());
    return {[=](double strength) { return between_surveyed(strengths, values, strength); },
            strengths.size() >= 2 ? strengths.back() : 0, ratio, first_limit_};
  }

  StableRange search(SearchReach reach, const std::optional<KnownExponent>& known) override {
    const RoughCurve rough = survey(reach);
    if (rough.last_strength == 0) return {};
    StableRange range = search_thresholds(
        rough, [&](std::span<const double> at) { return measure_(at, averaging_, reach.sign); }, is_map_,
        averaging_.resolution(), known);
    sharpen_thresholds(range, rough.first_limit, [&](std::span<const double> at, std::size_t orbits) {
      constexpr std::uint64_t first_orbit = 16;  // past those that predictions follow
      std::vector<std::vector<Exponent>> values(orbits);
      Averaging other = averaging_;
      for (std::size_t k = 0; k < orbits; ++k) {
        other.orbit = first_orbit + k;
        values[k] = measure_(at, other, reach.sign);
      }
      return values;
    });
    return range;
  }

 private:
  Measurements& measure_;
  const Averaging& averaging_;
  double first_limit_;
  bool is_map_;
};

}  // namespace

std::vector<StableRange> measure_stable_ranges(const Unit& unit, const Network& network,
                                               const Averaging& averaging, SearchLimit limit,
                                               std::span<const double> own, int threads,
                                               const ProgressReport& progress, Checkpointer checkpointer) {
  const bool is_map = unit.model->is_map;
  const double first_limit = network.links() > 0 ? limit.size / largest_input(network) : limit.size;
  Measurements measure(unit, network, threads, progress, checkpointer);
  MeasuredCurve curve(measure, averaging, first_limit, is_map);
  RangeFinder finder(curve, first_limit, limit.is_open, is_map, averaging.resolution());
  const std::vector<Exponent> exponents = measure(own, averaging);
  std::vector<StableRange> ranges(own.size());
  for (std::size_t k = 0; k < own.size(); ++k) ranges[k] = finder.confirmed({own[k], exponents[k]});
  if (progress) progress(measure.share_left());
  return ranges;
}

}  // namespace syncscape
