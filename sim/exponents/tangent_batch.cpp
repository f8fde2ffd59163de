#include "sim/exponents/tangent_batch.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "support/random.hpp"

namespace syncscape {
namespace {

Layout tangent_layout(const TangentSystem& system, const Model& tangent) {
  const std::size_t lanes = lanes_for(system.couplings.size());
  if (system.network == nullptr) return {tangent.dimension(), 1, std::max(widest_vector, lanes)};
  return {tangent.dimension(), system.network->nodes(), lanes};
}

/// A stiff tangent is given up, since it would hold back the study for hours. A small one costs little, and
/// may take more parts.
double spare_parts(const Layout& layout, const Averaging& averaging) {
  if (averaging.is_survey) return 2e6;
  return std::max(2e7, 6e8 / static_cast<double>(layout.components * layout.nodes + 3));
}

}  // namespace

TangentBatch::TangentBatch(const Linearization& linearization, const TangentSystem& system,
                           const OrbitView& orbit, const Averaging& averaging, int threads)
    : TangentBatch(linearization, system, orbit, averaging, threads, linearization.tangent(system.form)) {}

TangentBatch::TangentBatch(const Linearization& linearization, const TangentSystem& system,
                           const OrbitView& orbit, const Averaging& averaging, int threads,
                           const Model& tangent)
    : rules_{tangent_layout(system, tangent),
             system.couplings.size(),
             system.root,
             averaging.tolerance,
             orbit.weights,
             orbit.shares},
      spare_parts_(spare_parts(rules_.layout, averaging)),
      field_(tangent, system.network, rules_.layout, threads),
      tangents_(rules_.layout.buffer()),
      ends_(rules_.layout) {
  const Layout& layout = rules_.layout;
  const std::size_t entries = linearization.entries().outputs;
  field_.set_stage_parameters(entries, orbit.entries);
  if (!tangent.is_map) method_.emplace(dopri5_tableau(), field_, StepUse::tangent);
  // Idle lanes repeat the last.
  for (std::size_t i = 0; i < max_lanes; ++i) {
    const std::complex<double> coupling =
        system.couplings[std::min(i % layout.lanes, system.couplings.size() - 1)];
    field_.strength()[i] = field_.parameter(entries)[i] = coupling.real();
    field_.parameter(entries + 1)[i] = coupling.imag();
  }
  RandomStream random(averaging.seed, Purpose::tangent, averaging.orbit);
  std::vector<double> direction(unknowns());
  for (std::size_t i = 0; i < direction.size(); ++i)
    direction[i] = random.normal() / orbit.weights[i % orbit.weights.size()];
  for (std::size_t lane = 0; lane < layout.lanes; ++lane) write_lane(layout, lane, direction, tangents_);
  lanes_.size.fill(1);
  lanes_.wanted_step.fill(infinity);
  kernels_.normalize_tangents(rules_, tangents_.data(), lanes_);
}

void TangentBatch::note_failures(double time) {
  for_lanes(std::exchange(lanes_.given_up, 0), [&](std::size_t lane) {
    const bool is_undefined = std::isnan(lanes_.size[lane]) || std::isnan(lanes_.worst_ratio[lane]);
    failures_[lane] = {is_undefined ? FailureKind::undefined : FailureKind::stalled, time};
  });
}

void TangentBatch::iterate(double time) {
  field_(tangents_, ends_.after);
  std::swap(tangents_, ends_.after);
  kernels_.normalize_tangents(rules_, tangents_.data(), lanes_);
  if (lanes_.given_up != 0) note_failures(time);
}

void TangentBatch::begin(double step, double time, double share_done) {
  time_ = time;
  rules_.step = step;
  rules_.budget = 300 * ++steps_taken_ + spare_parts_ * share_done + 1e5;
  attempt_ = kernels_.begin_tangents(rules_, lanes_);
  if (lanes_.given_up != 0) note_failures(time_);
}

void TangentBatch::cover(double part) {
  if (part > 0) std::swap(ends_.before, ends_.after);
  const Buffer& before = part > 0 ? ends_.before : tangents_;
  if (method_) {
    if (rules_.layout.nodes == 1) method_->limit_to(attempt_.lanes);
    // The last rates of the part before do not follow a tangent that was recentred or rescaled.
    method_->step_tangents(before, rules_.step / attempt_.parts, ends_.after, ends_.error, ends_.rates_after);
  }
  const PartOutcome outcome =
      kernels_.review_part(rules_,
                           {tangents_.data(), before.data(), ends_.after.data(), ends_.error.data(), attempt_,
                            part == 0, part + 1 == attempt_.parts},
                           lanes_);
  attempt_ = outcome.next;
  if (outcome.keeps_after) std::swap(tangents_, ends_.after);
  if (lanes_.given_up != 0) note_failures(time_);
}

double TangentBatch::log_size(std::size_t lane) const {
  return std::log(lanes_.size[lane]) + std::numbers::ln2 * lanes_.doublings[lane];
}

bool TangentBatch::is_alive() const {
  return std::ranges::any_of(std::span(lanes_.size).first(rules_.runs), [](double size) { return size > 0; });
}

void TangentBatch::archive(Archive& io) {
  io(tangents_, lanes_.size, lanes_.doublings, lanes_.wanted_step, lanes_.parts_taken, lanes_.errors,
     failures_, steps_taken_);
}

}  // namespace syncscape
