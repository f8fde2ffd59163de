#include "sim/exponents/tangent_batch.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "support/random.hpp"

namespace syncscape {
namespace {

Layout tangent_layout(const Model& tangent, const TangentSystem& system, std::size_t lanes) {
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

TangentWorkspace::TangentWorkspace(const Model& tangent, const TangentSystem& system, std::size_t lanes,
                                   TangentMethod chosen, int threads)
    : root(system.root),
      method(chosen),
      field(tangent, system.network, tangent_layout(tangent, system, lanes), threads),
      ends(field.layout()) {
  field.take_stage_parameters(tangent.parameters.size() - 2);
  if (!tangent.is_map) stepper.emplace(build_step_passes(tableau_of(method), field, StepUse::tangent), field);
}

TangentBatch::TangentBatch(std::shared_ptr<TangentWorkspace> workspace,
                           std::span<const std::complex<double>> couplings, Orbit& orbit,
                           const Averaging& averaging)
    : workspace_(std::move(workspace)),
      orbit_(orbit),
      rules_{workspace_->field.layout(), couplings.size(), workspace_->root,
             averaging.tolerance,        orbit.weights(),  orbit.shares()},
      spare_parts_(spare_parts(rules_.layout, averaging)),
      tangents_(rules_.layout.buffer()) {
  const Layout& layout = rules_.layout;
  // Idle lanes repeat the last.
  for (std::size_t i = 0; i < max_lanes; ++i) {
    const std::complex<double> coupling = couplings[std::min(i % layout.lanes, couplings.size() - 1)];
    real_couplings_[i] = coupling.real();
    imaginary_couplings_[i] = coupling.imag();
  }
  RandomStream random(averaging.seed, Purpose::tangent, averaging.orbit);
  std::vector<double> direction(unknowns());
  for (std::size_t i = 0; i < direction.size(); ++i)
    direction[i] = random.normal() / rules_.weights[i % rules_.weights.size()];
  for (std::size_t lane = 0; lane < layout.lanes; ++lane) write_lane(layout, lane, direction, tangents_);
  lanes_.size.fill(1);
  lanes_.wanted_step.fill(infinity);
  kernels_.normalize_tangents(rules_, tangents_.data(), lanes_);
}

void TangentBatch::note_failures() {
  for_lanes(std::exchange(lanes_.given_up, 0), [&](std::size_t lane) {
    const bool is_undefined = std::isnan(lanes_.size[lane]) || std::isnan(lanes_.worst_ratio[lane]);
    failures_[lane] = {is_undefined ? FailureKind::undefined : FailureKind::stalled, orbit_.time()};
  });
}

void TangentBatch::follow(double share_done) {
  if (std::exchange(workspace_->last_user, this) != this) {
    VectorField& field = workspace_->field;
    const std::size_t parameters = field.model().parameters.size();
    field.strength() = field.parameter(parameters - 2) = real_couplings_;
    field.parameter(parameters - 1) = imaginary_couplings_;
  }
  if (workspace_->stepper) {
    rules_.step = orbit_.step();
    rules_.budget = 300 * ++steps_taken_ + spare_parts_ * share_done + 1e5;
    for (TangentAttempt attempt = kernels_.begin_tangents(rules_, lanes_); attempt.lanes != 0;)
      attempt = cover(attempt);
  } else {
    iterate();
  }
  if (lanes_.given_up != 0) note_failures();
}

void TangentBatch::iterate() {
  workspace_->field.set_stage_parameters(orbit_.entries(TangentMethod::plain, 0, 1));
  workspace_->field(tangents_, workspace_->ends.after);
  std::swap(tangents_, workspace_->ends.after);
  kernels_.normalize_tangents(rules_, tangents_.data(), lanes_);
}

TangentAttempt TangentBatch::cover(TangentAttempt attempt) {
  StepRunner& stepper = *workspace_->stepper;  // NOLINT(bugprone-unchecked-optional-access): it is a flow
  StepEnds& ends = workspace_->ends;
  if (rules_.layout.nodes == 1) stepper.limit_to(attempt.lanes);
  const auto parts = static_cast<std::size_t>(attempt.parts);
  const double length = parts == 1 ? rules_.step : rules_.step / attempt.parts;
  for (std::size_t part = 0;; ++part) {
    const Buffer& before = part > 0 ? ends.before : tangents_;
    // The last rates of the part before do not follow a tangent that was recentred or rescaled.
    stepper.step_tangents(before, length, orbit_.entries(workspace_->method, part, parts), ends);
    const TangentAttempt next =
        kernels_.review_part(rules_,
                             {tangents_.data(), before.data(), ends.after.data(), ends.error.data(), attempt,
                              part == 0, part + 1 == parts},
                             lanes_);
    if (next.keeps_after) std::swap(tangents_, ends.after);
    if (next.parts != attempt.parts) return next;
    std::swap(ends.before, ends.after);
  }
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
