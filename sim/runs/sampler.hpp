// Takes the samples of the runs in a batch, each as its own clock passes them.
#pragma once

#include "sim/runs/batch.hpp"
#include "sim/runs/node_spread.hpp"
#include "sim/runs/phase_series.hpp"

namespace syncscape {

/// What has been seen of one run. It outlives the batch, since a run can move on to another.
struct RunRecord {
  RunRecord(const Run& of_run, std::size_t its_number);

  /// Leaves out what only the stepper knows.
  RunSummary summary() const;
  void archive(Archive& io);

  const Run& run;
  std::size_t number;  ///< by which the sink knows it
  ErrorSeries series;
  std::optional<PhaseSeries> phases;  ///< of the first variable on a circle
};

class Sampler {
 public:
  /// There is a record for each of the stepper's runs. All must outlive the sampler.
  Sampler(std::vector<RunRecord*> records, const Layout& layout, Stepper& stepper, const SampleSink& sink);

  /// Before the first step.
  void take_start();
  /// After each step. Returns how many samples there were.
  std::size_t take_due();

 private:
  /// Over the variables of one lane.
  struct Sums {
    double variance;
    double within_turns;
    double worst_share;  ///< squared
    double size;
  };

  void take(LaneSet due, const Buffer& state);
  void add_variable(const Simulation& simulation, std::size_t variable, const Buffer& state, std::size_t lane,
                    Sums& sums) const;
  void record(std::size_t lane, const ErrorSample& sample, const Buffer& state);
  void record_phases(PhaseSeries& phases, std::size_t lane, const Buffer& state);

  std::vector<RunRecord*> records_;
  const Model& model_;
  Layout layout_;
  Stepper& stepper_;
  const SampleSink& sink_;
  SpreadMeter meter_;
  std::size_t phase_;  ///< the first variable on a circle
  std::vector<double> unwound_;
  std::vector<double> state_;
  LaneValues next_{};
  LaneValues fractions_{};
  const Kernels& kernels_ = kernels();
};

}  // namespace syncscape
