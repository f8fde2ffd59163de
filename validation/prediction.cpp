#include "validation/prediction.hpp"

#include <algorithm>
#include <cmath>

#include "validation/unlisted_modes.hpp"

namespace syncscape {
namespace {

/// The worst mode at one strength, as far as it is known.
struct ModeSearch {
  double strength;
  const StabilityMap* map;
  ModeKnowledge modes;
  WorstMode known;
  WorstMode possible;

  bool is_open(double resolution) const {
    const Exponent& exponent = known.exponent;
    return possible.exponent.value - exponent.value >
           std::max({exponent.se, resolution, 0.01 * std::abs(exponent.value)});
  }
};

/// For each search, its known modes and then its possible ones.
std::vector<ModeChoice> choose_modes(const MasterStability& msf, std::span<const ModeSearch> searches) {
  std::vector<ModeChoice> choices;
  for (const ModeSearch& search : searches) {
    for (const Eigenvalues* modes : {&search.modes.known(), &search.modes.possible()})
      choices.push_back({search.strength, search.map->of_modes(*modes).candidates(std::abs(search.strength),
                                                                                  most_candidates(msf))});
  }
  return choices;
}

/// Where an unlisted mode could be the worst, this looks for the eigenvalues that really lie there.
void find_worst_modes(MasterStability& msf, const Network& network, std::span<ModeSearch> searches,
                      const ProgressReport& progress) {
  constexpr int most_rounds = 4;
  std::map<std::pair<double, double>, Eigenvalues> nearest;
  for (int round = 0, learnt = 1; learnt > 0; ++round) {
    const std::vector<WorstMode> worst =
        worst_modes(msf, choose_modes(msf, searches), round == 0 ? progress : ProgressReport());
    learnt = 0;
    for (std::size_t k = 0; k < searches.size(); ++k) {
      ModeSearch& search = searches[k];
      search.known = worst[2 * k];
      search.possible = worst[2 * k + 1];
      if (round == most_rounds || !search.is_open(msf.averaging().resolution())) continue;
      const std::complex<double> place = search.possible.eigenvalue;
      const auto [entry, is_new] = nearest.try_emplace({place.real(), place.imag()});
      if (is_new) entry->second = eigenvalues_near(network, place, 12);
      if (entry->second.empty()) continue;
      search.modes.learn(place, entry->second);
      ++learnt;
    }
  }
}

/// Widens the error until it covers what unlisted modes could do. If they could change the sign, there is no
/// value.
void allow_for_unlisted_modes(const ModeSearch& search, double resolution, Predicted& predicted) {
  Exponent& exponent = predicted.exponent;
  if (search.modes.possible().empty() || std::isnan(exponent.value)) return;
  const double most = search.possible.exponent.value;
  SelfCheck& check = predicted.checks.emplace_back(SelfCheck{"unlisted_modes"});
  if (!std::isnan(most) && !search.is_open(resolution)) return;
  predicted.bounds = {exponent.value, most};
  const double gap = most - exponent.value;
  if (most < 0 || (exponent.value > 0 && gap < exponent.value / 2)) {
    exponent.se = std::hypot(exponent.se, gap / 2);
  } else if (exponent.clear_sign(resolution) > 0 && gap > 0) {
    exponent.value += gap / 2;
    exponent.se = std::hypot(exponent.se, gap / 4);
  } else {
    exponent.value = exponent.se = not_a_number;
    check = {check.name, false,
             "There is no predicted exponent, since eigenvalues that could not be found may decide its sign. "
             "The measured "
             "exponent (measure.exponent) needs none."};
  }
}

double least_stable_strength(const StableRange& range) {
  const auto first = std::ranges::find_if(range.intervals,
                                          [](const Interval& interval) { return interval.to.strength > 0; });
  return first != range.intervals.end() ? std::max(first->from.strength, 0.0) : not_a_number;
}

}  // namespace

void prepare(std::span<const Inquiry> inquiries, int threads, const ProgressReport& progress) {
  std::vector<MasterStability::Request> requests;
  for (const Inquiry& inquiry : inquiries) {
    requests.push_back(inquiry.coarse->request_of([&](MasterStability& coarse) {
      inquiry.precise->request_of([&](MasterStability& precise) { inquiry.search(precise, coarse); });
    }));
  }
  MasterStability::learn(requests, threads, part_of(progress, 0.2));
  requests.clear();
  for (const Inquiry& inquiry : inquiries) {
    requests.push_back(inquiry.precise->request_of(
        [&](MasterStability& precise) { inquiry.search(precise, *inquiry.coarse); }));
  }
  MasterStability::learn(requests, threads, part_of(progress, 0.8));
}

Predictor::Predictor(const Unit& unit, const Averaging& averaging, SearchLimit limit, int threads)
    : precise_(unit, averaging, threads), coarse_(precise_.coarse()), limit_(limit), threads_(threads) {}

std::vector<Predicted> Predictor::predict(const Network& network, const Spectrum& spectrum,
                                          std::span<const double> strengths, const ProgressReport& progress,
                                          Thresholds thresholds) {
  return predict_by(precise_, coarse_, network, spectrum, strengths, progress, thresholds);
}

Inquiry Predictor::prediction_inquiry(const Network& network, const Spectrum& spectrum,
                                      std::vector<double> strengths) {
  return {&precise_, &coarse_,
          [this, &network, &spectrum, own = std::move(strengths)](MasterStability& precise,
                                                                  MasterStability& coarse) {
            predict_by(precise, coarse, network, spectrum, own, {}, Thresholds::from_one_orbit);
          }};
}

Inquiry Predictor::real_axis_inquiry(Arguments riders) {
  return {&precise_, &coarse_, [this, riders](MasterStability& precise, MasterStability& coarse) {
            real_axis_by(precise, coarse, riders, {}, Thresholds::from_one_orbit);
          }};
}

std::vector<Predicted> Predictor::predict_by(MasterStability& precise, MasterStability& coarse,
                                             const Network& network, const Spectrum& spectrum,
                                             std::span<const double> strengths,
                                             const ProgressReport& progress, Thresholds thresholds) const {
  const double resolution = precise.averaging().resolution();
  const ModeKnowledge modes(spectrum);
  PredictedCurve curve(precise, coarse, modes.known_and_possible(), limit_.size, thresholds, threads_,
                       progress);
  RangeFinder finder(curve, curve.first_limit(), limit_.is_open, precise.is_map(), resolution);
  std::vector<ModeSearch> searches;
  searches.reserve(strengths.size());
  for (const double strength : strengths)
    searches.push_back({strength, &curve.map(finder.reach_of(strength)), modes});
  curve.take_along(arguments_of(choose_modes(precise, searches)));
  for (const double strength : strengths) finder.around(strength);
  find_worst_modes(precise, network, searches, curve.next_progress(1));

  const double weight = total_weight(network);
  std::vector<Predicted> predictions;
  for (const ModeSearch& search : searches) {
    Predicted& predicted = predictions.emplace_back(
        Predicted{.exponent = search.known.exponent, .unit_exponent = search.map->at_zero().value});
    allow_for_unlisted_modes(search, resolution, predicted);
    const Exponent& exponent = predicted.exponent;
    predicted.stable = exponent.clear_sign(resolution) < 0;
    predicted.superstable = precise.is_map() && exponent.value < superstable_exponent;
    if (!std::isnan(exponent.value)) predicted.limiting_eigenvalue = search.known.eigenvalue;
    // What spoils the orbit spoils all values of Λ, even if the short survey did not meet it.
    if (exponent.orbit_failure || exponent.objections != 0) continue;
    curve.repeat_with(search.modes.known_and_possible());
    predicted.range = finder.confirmed({search.strength, exponent});
    predicted.cost = least_stable_strength(predicted.range) * weight;
  }
  return predictions;
}

StableRange Predictor::real_axis(Arguments riders, const ProgressReport& progress) {
  return real_axis_by(precise_, coarse_, riders, progress, Thresholds::pooled);
}

StableRange Predictor::real_axis_by(MasterStability& precise, MasterStability& coarse, Arguments riders,
                                    const ProgressReport& progress, Thresholds thresholds) const {
  PredictedCurve curve(precise, coarse, {1}, limit_.size, thresholds, threads_, progress);
  curve.take_along({riders.begin(), riders.end()});
  RangeFinder finder(curve, limit_.size, limit_.is_open, precise.is_map(), precise.averaging().resolution());
  finder.around(0);
  const std::vector<Exponent> values = precise(riders);
  std::vector<KnownExponent> known;
  for (std::size_t k = 0; k < riders.size(); ++k) {
    if (riders[k].imag() == 0) known.push_back({riders[k].real(), values[k]});
  }
  StableRange range = finder.beside(known);
  if (const ProgressReport rest = curve.next_progress(1)) rest(1);
  return range;
}

}  // namespace syncscape
