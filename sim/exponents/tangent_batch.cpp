#include "sim/exponents/tangent_batch.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "sim/stepping/stepper.hpp"
#include "support/random.hpp"

namespace syncscape {
namespace {

constexpr int deepest_level = 30;

double power_of_two(int level) {
  return static_cast<double>(std::uint64_t{1} << static_cast<unsigned>(level));
}

std::size_t stage_at(double fraction) {
  std::size_t stage = 0;
  while (DormandPrince::stage_fractions[stage] < fraction - 1e-3) ++stage;
  return stage;
}

}  // namespace

TangentBatch::TangentBatch(const Linearization& linearization, const TangentSystem& system,
                           const TangentScales& scales, const Averaging& averaging, int threads)
    : TangentBatch(linearization, system, scales, averaging, threads, linearization.tangent(system.form)) {}

TangentBatch::TangentBatch(const Linearization& linearization, const TangentSystem& system,
                           const TangentScales& scales, const Averaging& averaging, int threads,
                           const Model& tangent)
    : linearization_(linearization),
      layout_{tangent.dimension(), system.network != nullptr ? system.network->nodes() : 1,
              system.network != nullptr ? lanes_for(system.couplings.size())
                                        : std::max(widest_vector, lanes_for(system.couplings.size()))},
      root_(system.root),
      averaging_(averaging),
      field_(tangent, system.network, layout_, threads),
      ends_(layout_),
      tangents_(layout_.buffer()),
      error_(layout_.buffer()),
      method_(layout_, threads,
              [this](const Buffer& state, Buffer& rates, double fraction) {
                stage(state, rates, stage_at(fraction));
              }),
      lanes_(system.couplings.size()),
      scales_(scales),
      weights_(layout_.components),
      shares_(layout_.components),
      tolerance_{averaging.tolerance, weights_, shares_},
      stale_entries_(linearization.entries().outputs) {
  std::iota(stale_entries_.begin(), stale_entries_.end(), 0);
  for (std::size_t i = 0; i < max_lanes; ++i) {
    const std::complex<double> coupling = system.couplings[std::min(i % layout_.lanes, lanes_.size() - 1)];
    field_.strength()[i] = field_.parameter(stale_entries_.size())[i] = coupling.real();
    field_.parameter(stale_entries_.size() + 1)[i] = coupling.imag();
  }
  RandomStream random(averaging.seed, Purpose::tangent, averaging.orbit);
  std::vector<double> direction(layout_.nodes * layout_.components);
  take_scales();
  for (std::size_t i = 0; i < direction.size(); ++i)
    direction[i] = random.normal() / weights_[i % layout_.components];
  for (std::size_t lane = 0; lane < layout_.lanes; ++lane) write_lane(layout_, lane, direction, tangents_);
  normalize(tangents_, false);
  for (std::size_t lane = 0; lane < lanes_.size(); ++lane) lanes_[lane].size = sizes_[lane];
}

void TangentBatch::stage(const Buffer& state, Buffer& rates, std::size_t stage) {
  for (const std::size_t entry : stale_entries_)
    field_.parameter(entry).fill(entries_[entry * widest_vector + stage]);
  if (!std::exchange(has_all_entries_, true)) {
    std::erase_if(stale_entries_, [&](std::size_t entry) { return !linearization_.varies(entry); });
  }
  field_(state, rates);
}

/// A complex tangent has each variable twice.
void TangentBatch::take_scales() {
  const std::size_t variables = scales_.weights.size();
  for (std::size_t first = 0; first < layout_.components; first += variables) {
    for (std::size_t k = 0; k < variables; ++k) {
      weights_[first + k] = scales_.weights[k];
      shares_[first + k] = scales_.shares[k];
    }
  }
}

/// Subtracts the root, and rescales by a power of two, which is exact, any lane that has grown or shrunk far.
void TangentBatch::normalize(Buffer& state, bool size_is_known) {
  LaneValues scale;
  scale.fill(1);
  if (root_ < layout_.nodes) kernels().recentre(layout_, root_, scale, state.data());
  if (root_ < layout_.nodes || !size_is_known)
    kernels().largest_weighted(layout_, state.data(), weights_, sizes_);
  bool rescales = false;
  for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
    const double size = sizes_[lane];
    if (!(size > 0x1p30 || (size < 0x1p-30 && size > 0))) continue;
    const int doublings = std::ilogb(size);
    scale[lane] = std::ldexp(1.0, -doublings);
    sizes_[lane] *= scale[lane];
    lanes_[lane].trial_doublings += doublings;
    rescales = true;
  }
  if (!rescales) return;
  scale.repeat(layout_.lanes);
  kernels().recentre(layout_, SIZE_MAX, scale, state.data());
}

void TangentBatch::iterate(const double* entries, double time) {
  take_scales();
  entries_ = entries;
  stage(tangents_, ends_.after, 0);
  std::swap(tangents_, ends_.after);
  normalize(tangents_, false);
  for (std::size_t index = 0; index < lanes_.size(); ++index) {
    Lane& lane = lanes_[index];
    if (!lane.is_alive()) continue;
    lane.size = sizes_[index];
    lane.doublings = lane.trial_doublings;
    if (std::isnan(lane.size)) lane.failure = {FailureKind::undefined, time};
  }
}

void TangentBatch::choose_level(Lane& lane, int at_least) const {
  lane.level = at_least;
  while (lane.level <= deepest_level && step_ > lane.wanted_step * power_of_two(lane.level)) ++lane.level;
  if (lane.level <= deepest_level && lane.parts_taken + power_of_two(lane.level) <= budget_) return;
  lane.failure = {std::isnan(lane.worst_ratio) ? FailureKind::undefined : FailureKind::stalled, time_};
  lane.level = no_level;
}

void TangentBatch::begin(double step, double time, double share_done) {
  take_scales();
  step_ = step;
  time_ = time;
  ++steps_taken_;
  // A stiff tangent is given up, since it would hold back the study for hours.
  budget_ = 300 * steps_taken_ + (averaging_.is_survey ? 2e6 : 2e7) * share_done + 1e5;
  level_ = no_level;
  for (Lane& lane : lanes_) {
    lane.rejections = 0;
    if (lane.is_alive()) choose_level(lane, 0);
    level_ = std::min(level_, lane.level);
  }
}

bool TangentBatch::cover(const double* entries, std::size_t part) {
  if (part == 0) {
    ends_.before = tangents_;
    ends_.step.fill(step_ / power_of_two(level_));
    for (std::size_t index = 0; index < lanes_.size(); ++index) {
      sizes_[index] = lanes_[index].size;
      lanes_[index].trial_doublings = lanes_[index].doublings;
      lanes_[index].worst_ratio = 0;
      // No step gives relative accuracy to a component that sets out from nothing at a kink.
      tolerance_.least_share[index] = lanes_[index].rejections >= 3 ? 1 : 0;
    }
    if (layout_.lanes == 1) tolerance_.least_share.repeat(1);
    sizes_.repeat(layout_.lanes);
  } else {
    std::swap(ends_.before, ends_.after);
  }

  // The last rates of the part before do not follow a tangent that was recentred or rescaled.
  entries_ = entries;
  stage(ends_.before, ends_.rates_before, 0);
  method_.step(ends_, error_);
  LaneValues ratios;
  kernels().judge_tangent(layout_, {ends_.before.data(), ends_.after.data(), error_.data()}, tolerance_,
                          ratios, sizes_);
  normalize(ends_.after, true);
  if (layout_.lanes == 1) sizes_.repeat(1);

  bool any_passing = false;
  for (std::size_t index = 0; index < lanes_.size(); ++index) {
    Lane& lane = lanes_[index];
    if (lane.level != level_ || !(lane.worst_ratio <= 1)) continue;
    if (!(ratios[index] <= lane.worst_ratio)) lane.worst_ratio = ratios[index];
    ++lane.parts_taken;
    any_passing = any_passing || lane.worst_ratio <= 1;
  }
  if (any_passing && static_cast<double>(part + 1) < power_of_two(level_)) return true;
  finish_level();
  return false;
}

void TangentBatch::finish_level() {
  const int finished = std::exchange(level_, no_level);
  const bool all_pass = std::ranges::all_of(
      lanes_, [&](const Lane& lane) { return lane.level == finished && lane.worst_ratio <= 1; });
  if (all_pass) std::swap(tangents_, ends_.after);
  for (std::size_t index = 0; index < lanes_.size(); ++index) {
    Lane& lane = lanes_[index];
    if (lane.level == finished) {
      // Steps come only in halvings, so the usual margin of safety would cost more than a rare rejection.
      const double factor = step_factor(lane.worst_ratio, DormandPrince::order);
      // A sliver of a step, such as the orbit takes to arrive somewhere, is no reason for short ones.
      lane.wanted_step =
          std::max(1.2 * ends_.step[0] * factor, finished == 0 && factor > 4 ? lane.wanted_step : 0);
      if (lane.worst_ratio <= 1) {
        if (!all_pass) copy_lane(layout_, index, ends_.after, tangents_);
        lane.size = sizes_[index];
        lane.doublings = lane.trial_doublings;
        lane.level = no_level;
      } else {
        ++lane.rejections;
        choose_level(lane, finished + 1);
      }
    }
    level_ = std::min(level_, lane.level);
  }
}

double TangentBatch::log_size(std::size_t lane) const {
  return std::log(lanes_[lane].size) + std::numbers::ln2 * lanes_[lane].doublings;
}

bool TangentBatch::is_alive() const { return std::ranges::any_of(lanes_, &Lane::is_alive); }

}  // namespace syncscape
