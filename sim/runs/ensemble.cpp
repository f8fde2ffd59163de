#include "sim/runs/ensemble.hpp"

#include <algorithm>
#include <cmath>

namespace syncscape {

namespace {

std::array<double, 2> wilson_interval(double share, double count) {
  constexpr double z = 1.959963984540054;
  const double weight = z * z / count;
  const double centre = (share + weight / 2) / (1 + weight);
  const double reach = std::sqrt(weight * share * (1 - share) + weight * weight / 4) / (1 + weight);
  return {share == 0 ? 0 : centre - reach, share == 1 ? 1 : centre + reach};
}

}  // namespace

Measured summarize_runs(std::span<const RunSummary> runs, const Exponent& exponent, double resolution,
                        double duration, std::span<const Attractor> attractors) {
  Measured measured{.exponent = exponent, .runs = runs.size()};
  std::vector<const Exponent*> exponents(runs.size(), &exponent);
  for (const Attractor& attractor : attractors) {
    for (const std::size_t run : attractor.runs) exponents.at(run) = &attractor.exponent;
  }
  RunningMean slope;
  RunningMean synchronizing_slope;
  RunningMean squares;
  RunningMean final_squares;
  RunningMean sync_time;
  std::map<std::string, RunningMean> observed;
  double block_variance = 0;
  for (const RunSummary& run : runs) {
    measured.stiff_rate = std::max(measured.stiff_rate, run.stiff_rate);
    if (run.failure) {
      if (measured.diverged++ == 0) measured.first_failure = run.failure;
      continue;
    }
    if (!std::isnan(run.decay_slope)) slope.add(run.decay_slope);
    squares.add(run.mean_square);
    for (const auto& [name, number] : run.observed) observed[name].add(number);
    measured.first_error = std::fmax(measured.first_error, run.first_error);
    measured.size = std::fmax(measured.size, run.size);

    block_variance += run.mean_square_se * run.mean_square_se;
    final_squares.add(run.final_error * run.final_error);
    measured.peak_gain = std::fmax(measured.peak_gain, run.peak_gain);
    const Exponent& own = *exponents[&run - runs.data()];
    const int sign = own.clear_sign(resolution);
    // A run too short for the slowest mode to decay can show no trend, and decides nothing.
    const bool is_too_short = sign < 0 && -own.value * duration < 1;
    if (run.final_error == 0 && sign > 0) {
      ++measured.locked_by_rounding;
    } else if (!std::isnan(run.sync_time)) {
      sync_time.add(run.sync_time);
      if (!std::isnan(run.decay_slope)) synchronizing_slope.add(run.decay_slope);
      if (run.ends_turns_apart) ++measured.turns_apart;
    } else if (is_too_short || (run.is_converging && sign <= 0)) {
      ++measured.undecided;
    }
  }
  measured.decay_slope = (synchronizing_slope.count() > 0 ? synchronizing_slope : slope).mean();
  measured.error = std::sqrt(squares.mean());
  // The scatter of a few runs can be small by chance, and blocks miss what differs between runs.
  const double square_se = std::fmax(squares.count() > 1 ? squares.standard_error() : not_a_number,
                                     std::sqrt(block_variance) / static_cast<double>(squares.count()));
  measured.error_se = measured.error == 0 ? 0 : square_se / (2 * measured.error);
  measured.final_error = std::sqrt(final_squares.mean());
  measured.sync_time = sync_time.mean();
  const auto count = static_cast<double>(runs.size());
  measured.synchronized_fraction = static_cast<double>(sync_time.count()) / count;
  measured.synchronized_interval = {
      wilson_interval(measured.synchronized_fraction, count)[0],
      wilson_interval(static_cast<double>(sync_time.count() + measured.undecided) / count, count)[1]};
  for (const auto& [name, numbers] : observed) measured.observed[name] = numbers.mean();
  return measured;
}

}  // namespace syncscape
