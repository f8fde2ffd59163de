#include "sim/runs/fitted_values.hpp"

#include <cmath>
#include <numbers>

#include "sim/runs/unit_slopes.hpp"

namespace syncscape {
namespace {

struct Band {
  double least;
  double aim;
  double most;
};

/// A band with NaN in it, which is that of a scale that does not exist, moves nothing.
double moved_into(const Band& band, double start) {
  if (!(start < band.least || start > band.most) || !(band.aim > 0 && std::isfinite(band.aim)) || start == 0)
    return start;
  int power = static_cast<int>(std::lround(std::log10(band.aim) - std::log10(start)));
  if (times_power_of_ten(start, power) < band.least) ++power;
  return times_power_of_ten(start, power);
}

/// 1, 2 or 5 times a power of ten.
double round_below(double value) {
  const int power = static_cast<int>(std::floor(std::log10(value) + 1e-9));
  const double digits = times_power_of_ten(value, -power) * (1 + 1e-9);
  return times_power_of_ten(digits >= 5 ? 5 : digits >= 2 ? 2 : 1, power);
}

/// Heun's method feeds an oscillation at the rate ω⁴h³/8, which can outweigh a weak damping.
double step_that_keeps_damping(const Eigen::MatrixXd& slopes, double step) {
  const auto exponent = [&](double length) {
    const Eigen::MatrixXd change = length * slopes;
    const auto identity = Eigen::MatrixXd::Identity(slopes.rows(), slopes.cols());
    return log_spectral_radius(identity + change + change.lazyProduct(change) / 2, 48) / length;
  };
  const double exact = exponent(step / 256);
  while (exact * step < -1e-7 && std::abs(exponent(step) - exact) > -0.01 * exact) step *= 0.8;
  return step;
}

bool sends_own_map(const Model& model) {
  return model.is_map && std::ranges::equal(model.signals, model.rates, {}, &Signal::value);
}

}  // namespace

double coupling_bound(const Network& network, double strength) {
  double most_input = 0;
  for (std::size_t node = 0; node < network.nodes(); ++node) {
    double input = 0;
    for (const double weight : network.weights_of(node)) input += std::abs(weight);
    most_input = std::max(most_input, input);
  }
  double bound = 2 * most_input;  // Gershgorin's
  // Without negative links, no network exceeds the complete one of its heaviest weight.
  if (network.links() > 0 && std::ranges::min(network.weights) > 0)
    bound = std::min(bound, static_cast<double>(network.nodes()) * std::ranges::max(network.weights));
  return std::abs(strength) * bound;
}

ScaleFit::ScaleFit(const Model& model, const UnitScales& scales, double coupling)
    : model_(model),
      scales_(scales),
      coupling_(coupling),
      coupling_rate_(model.is_map || coupling == 0 ? 0 : coupling_rate(scales, coupling)),
      quick_(scales.quick_time),
      slow_(scales.slow_time),
      stride_(model.is_map ? 1 : scales.stride) {
  if (!std::isnan(quick_) || !(coupling_rate_ > 0)) return;
  slow_ = stride_ = 1 / coupling_rate_;
  quick_ = 2 * std::numbers::pi * slow_;
}

double ScaleFit::transient(double start) const {
  if (scales_.diverges || std::isnan(slow_)) return start;
  const double needed = std::fmax(scales_.settling_time, std::isnan(scales_.slow_time) ? 0 : 2 * slow_);
  const double aim = std::min(std::max(2 * needed, 15 * slow_), 1e5 * stride_);
  const double most = model_.is_map ? infinity : std::max(2e5 * stride_, 30 * needed);
  return moved_into({std::min(needed, 3e4 * stride_), start > most ? std::max(aim, needed) : aim, most},
                    start);
}

double ScaleFit::averaging_time(double start, double given_limit) const {
  if (scales_.diverges) return start;
  // A unit with no time scale, such as an even rotation, leaves only that of the strongest coupling.
  if (std::isnan(slow_))
    return model_.is_map || !(given_limit > 0) ? start
                                               : moved_into({0, 1e5 / given_limit, 1e7 / given_limit}, start);
  const double most = model_.is_map ? infinity : std::max(std::min(5e6 * stride_, 1e6 * slow_), 100 * slow_);
  if (start > most) return moved_into({0, std::clamp(5e5 * stride_, 30 * slow_, 3000 * slow_), most}, start);
  // Strong coupling shortens the tangent's steps, and then a longer time may cost too much.
  const double pull = model_.is_map ? 0 : std::max(coupling_rate_, coupling_rate(scales_, given_limit) / 10);
  const double stride = std::min(stride_, 3 / pull);
  return moved_into({std::min(100 * slow_, 1.5e5 * stride), std::min(3000 * slow_, 5e5 * stride), most},
                    start);
}

double ScaleFit::msf_limit(double start, double averaging_time) const {
  if (!(scales_.gain > 0) || sends_own_map(model_)) return start;
  const auto in_units_of = [&](double rate, const Band& band) {
    const double a = rate / scales_.gain;
    return moved_into({band.least * a, band.aim * a, band.most * a}, start);
  };
  if (model_.is_map) return in_units_of(std::max(1.0, scales_.rate), {2, 30, 1000});
  // Without a time of its own a unit has a Λ that is in proportion to a, and the limit only sets the cost.
  if (std::isnan(scales_.quick_time)) return in_units_of(1 / averaging_time, {1e3, 1e5, 1e7});
  // A quick drive or variable must not raise the limit to where the tangent's steps take for ever.
  const double affordable = 1e7 / averaging_time;
  const double aim = std::max(400 / quick_, 5 * scales_.rate);
  const double most = std::max(1500 / quick_, 20 * scales_.rate);
  const bool is_low = start * scales_.gain < most;
  return in_units_of(1,
                     {std::min(30 / quick_, affordable / 4), is_low ? std::min(aim, affordable) : aim, most});
}

double ScaleFit::longest_step(int order) const {
  // With z = step × rate, Heun's method makes the error under noise too low by z²/8, here 0.5%.
  const double reach = order > 2 ? 1 : 0.2;
  const double steps_a_cycle = order > 2 ? 30 : 100;
  double step = std::fmin(reach / (scales_.rate + coupling_rate_), scales_.quick_time / steps_a_cycle);
  if (order > 2 || scales_.rest.empty() || !(scales_.rate > 0) || scales_.rest.size() > 16) return step;
  for (const double a : {0.0, coupling_}) {
    step = step_that_keeps_damping(
        square_matrix(scales_.unit_slopes) - a * square_matrix(scales_.signal_slopes), step);
  }
  return step;
}

double ScaleFit::step(double start, double longest) {
  if (!(longest > 0 && std::isfinite(longest))) return start;
  if (start > longest) return round_below(longest);
  return start < longest / 300 ? round_below(longest / 3) : start;
}

Sampling ScaleFit::sampling(const Sampling& start) const {
  if (scales_.diverges || std::isnan(slow_)) return start;
  const double most = model_.is_map ? infinity : std::max(1e7 * stride_, 100 * slow_);
  const double duration = moved_into({3 * slow_, 40 * slow_, most}, start.duration);
  if (model_.is_map) return {duration, start.interval};
  // Sparse samples are often wanted, and do no harm to a run of a suitable length.
  const double sparsest = duration != start.duration       ? quick_
                          : std::isnan(scales_.quick_time) ? infinity
                                                           : 30 * slow_;
  return {duration, moved_into({quick_ / 10000, quick_ / 30, sparsest}, start.interval)};
}

double ScaleFit::steps_in(double time) const { return stride_ > 0 ? time / stride_ : 0; }

double fitted_spread(double start, double size) {
  constexpr double usual_share = 1e-4;
  // A model's file may mean its value as it stands, or may only ask for offsets smaller than usual.
  for (const double share : {usual_share, start}) {
    if (start >= share * size / 21 && start <= share * size * 21) return start;
  }
  const int decade = static_cast<int>(std::floor(std::log10(size) + 1e-9));
  return times_power_of_ten(std::clamp(start, 1e-8, usual_share), decade);
}

double dividing_step(double step, double interval) {
  const double steps = interval / step;
  return std::abs(steps - std::round(steps)) <= 1e-12 * steps ? step : interval / std::ceil(steps);
}

}  // namespace syncscape
