// Gathers the samples of a batch, and hands them in by the block.
#pragma once

#include "app/scenario/plan.hpp"
#include "app/study/dispatcher.hpp"
#include "sim/runs/batch.hpp"

namespace syncscape {

/// The most values in a block, and in a chunk of the result.
inline constexpr std::size_t error_block_values = 4096;
inline constexpr std::size_t state_block_values = 32768;

class SampleBuffer {
 public:
  SampleBuffer(const Job& job, Dispatcher& dispatcher)
      : job_(job), dispatcher_(dispatcher), errors_(job.runs.size()), states_(errors_) {}

  SampleSink sink(const Plan& plan) {
    SampleSink sink;
    if (plan.stores_error)
      sink.error = [this](std::size_t run, double error) { add(run, false, {&error, 1}); };
    if (plan.stores_states)
      sink.state = [this](std::size_t run, std::span<const double> state) { add(run, true, state); };
    return sink;
  }

  void flush() {
    for (std::size_t run = 0; run < job_.runs.size(); ++run) {
      close_block(run, false);
      close_block(run, true);
    }
    hand_in();
  }

  /// Only after a flush.
  void archive(Archive& io) {
    for (std::size_t run = 0; run < job_.runs.size(); ++run) io(errors_[run].first, states_[run].first);
  }

 private:
  struct Series {
    std::size_t first = 0;
    std::size_t samples = 0;
    std::vector<double> values;
  };

  void add(std::size_t run, bool is_state, std::span<const double> sample) {
    Series& series = (is_state ? states_ : errors_)[run];
    series.values.insert(series.values.end(), sample.begin(), sample.end());
    ++series.samples;
    if (series.values.size() + sample.size() <= (is_state ? state_block_values : error_block_values)) return;
    close_block(run, is_state);
    if (closed_.size() > 8 * state_block_values) hand_in();
  }

  void close_block(std::size_t run, bool is_state) {
    Series& series = (is_state ? states_ : errors_)[run];
    if (series.samples == 0) return;
    SampleBlock block{job_.runs[run], is_state, series.first, std::exchange(series.values, {})};
    closed_(block);
    series.first += std::exchange(series.samples, 0);
  }

  void hand_in() {
    if (closed_.size() > 0) dispatcher_.add_samples(job_, closed_.take());
  }

  const Job& job_;
  Dispatcher& dispatcher_;
  std::vector<Series> errors_;
  std::vector<Series> states_;
  Archive closed_;
};

}  // namespace syncscape
