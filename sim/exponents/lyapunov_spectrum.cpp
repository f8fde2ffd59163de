#include "sim/exponents/lyapunov_spectrum.hpp"

#include <Eigen/QR>
#include <algorithm>
#include <cmath>

#include "models/variational.hpp"
#include "sim/exponents/block_average.hpp"
#include "sim/stepping/start.hpp"
#include "support/random.hpp"

namespace syncscape {
namespace {

/// The tangent vectors, which follow the state in a buffer of one lane.
class Frame {
 public:
  Frame(const Layout& state, std::size_t count)
      : state_(state), vectors_(state.components * state.nodes, count), log_growth_(count) {}

  void start_at_random(Buffer& values, std::uint64_t seed) {
    RandomStream random(seed, Purpose::tangent);
    for_each_entry(values, [&](double& stored, double& /*entry*/) { stored = random.normal(); });
    orthonormalize(values);
  }

  void orthonormalize(Buffer& values) {
    for_each_entry(values, [](double& stored, double& entry) { entry = stored; });
    factors_.compute(vectors_);
    for (Eigen::Index k = 0; k < vectors_.cols(); ++k)
      log_growth_[k] += std::log(std::abs(factors_.matrixQR()(k, k)));
    vectors_.setIdentity();
    factors_.householderQ().applyThisOnTheLeft(vectors_, workspace_);
    for_each_entry(values, [](double& stored, double& entry) { stored = entry; });
  }

  const std::vector<double>& log_growth() const { return log_growth_; }

  void archive(Archive& io) { io(log_growth_); }

 private:
  template <class Visit>
  void for_each_entry(Buffer& values, const Visit& visit) {
    double* entry = vectors_.data();
    for (std::size_t row = state_.components; row < state_.components * (1 + log_growth_.size()); ++row) {
      for (std::size_t node = 0; node < state_.nodes; ++node)
        visit(values[state_.index(row, node, 0)], *entry++);
    }
  }

  Layout state_;
  Eigen::MatrixXd vectors_;
  Eigen::HouseholderQR<Eigen::MatrixXd> factors_;
  Eigen::RowVectorXd workspace_;
  std::vector<double> log_growth_;
};

}  // namespace

std::vector<Exponent> lyapunov_spectrum(const Simulation& simulation, std::size_t count,
                                        const Averaging& averaging, int threads,
                                        const ProgressReport& progress, Checkpointer checkpointer) {
  const FlushSubnormals flush;
  const Model& model = *simulation.unit.model;
  Simulation quiet = simulation;
  quiet.mismatch_and_noise.noise.clear();
  quiet.stepping = {.tolerance = averaging.tolerance / 10, .max_step = averaging.max_step};
  if (!quiet.network) quiet.initial = {.spread = 0};
  const std::array runs{Run{&quiet, 0}};
  const Layout base{model.dimension(), quiet.network ? quiet.network->nodes() : 1, 1};
  BatchStart batch = start_batch(runs, base);
  if (batch.failures[0]) return std::vector<Exponent>(count, {.orbit_failure = batch.failures[0]});

  // The frame aligns for at least as long as an orbit takes to settle, however short the average is.
  const double alignment = std::max({averaging.alignment(), simulation.unit.transient, 50.0});
  const std::vector<double> ends = block_ends(alignment, averaging.time, model.is_map);
  const Layout layout{base.components * (1 + count), base.nodes, 1};
  VectorField field(with_tangents(model, count), quiet.network.get(), layout, threads);
  set_lanes(runs, field);
  Frame frame(base, count);
  batch.start.state.resize(layout.buffer().size());
  batch.start.end = ends.back();
  frame.start_at_random(batch.start.state, averaging.seed);
  const auto stepper = make_stepper(quiet.unit, quiet.stepping, field, std::move(batch.start));

  // Error control limits what a step does to a vector, so a count of steps is a measure of growth.
  const std::size_t steps_between = model.is_map ? 1 : 4;
  std::vector<std::vector<double>> logs(count);
  ProgressMeter meter(progress);
  const auto fields = [&](Archive& io) { io(*stepper, frame, logs); };
  checkpointer.restore(fields);
  for (const double end : std::span(ends).subspan(logs[0].size())) {
    for (std::size_t step = 1; stepper->advance(end) && !stepper->failure(0); ++step) {
      if (step % steps_between != 0 && stepper->time(0) < end) continue;
      stepper->change_state([&](Buffer& values) { frame.orthonormalize(values); });
      meter.reach(stepper->time(0) / ends.back());
      checkpointer.offer(fields);
    }
    for (std::size_t k = 0; k < count; ++k) logs[k].push_back(frame.log_growth()[k]);
  }
  meter.reach(1);
  if (stepper->failure(0)) return std::vector<Exponent>(count, {.orbit_failure = stepper->failure(0)});
  std::vector<Exponent> exponents(count);
  std::ranges::transform(logs, exponents.begin(),
                         [&](const auto& log_sizes) { return average_growth(ends, log_sizes); });
  std::ranges::stable_sort(exponents, std::greater(), &Exponent::value);
  return exponents;
}

}  // namespace syncscape
