// What jobs find, as bytes. The lists of fields here are a stored format: see docs/architecture.md.
#pragma once

#include "app/study/job.hpp"
#include "app/study/point_result.hpp"
#include "app/study/spectrum_cache.hpp"
#include "support/archive.hpp"

namespace syncscape {

struct Theory {
  Spectra spectra;
  std::optional<Predicted> predicted;
  WorstCase worst_case;
};

/// A stretch of one run's samples.
struct SampleBlock {
  RunAddress run;
  bool holds_states = false;
  std::size_t first = 0;
  std::vector<double> values;  ///< [sample], or [sample][node][variable]
};

struct FinishedJob {
  Job job;
  /// For each of its runs, by the kind of job: a RunSummary, an Exponent, a PredictedError, a Theory or a
  /// StableRange.
  std::vector<std::string> found;
};

/// Those of one part of a sweep.
class JobResults {
 public:
  void add(FinishedJob finished) {
    for (std::size_t k = 0; k < finished.job.runs.size(); ++k)
      found_[{finished.job.kind, finished.job.runs[k]}] = std::move(finished.found.at(k));
  }
  bool has(JobKind kind, RunAddress run) const { return found_.contains({kind, run}); }
  const std::string& at(JobKind kind, RunAddress run) const {
    if (has(kind, run)) return found_.at({kind, run});
    throw std::runtime_error("some of the saved work is missing\n  Run the study again with --resume.");
  }

 private:
  std::map<std::pair<JobKind, RunAddress>, std::string> found_;
};

inline void archive_fields(Archive& io, SampleBlock& block) {
  io(block.run, block.holds_states, block.first, block.values);
}
inline void archive_fields(Archive& io, FinishedJob& finished) { io(finished.job, finished.found); }

inline void archive_fields(Archive& io, RunSummary& run) {
  io(run.failure, run.decay_slope, run.mean_square, run.mean_square_se, run.final_error, run.peak_gain,
     run.sync_time, run.first_error, run.size, run.observed["order_parameter"],
     run.observed["frequency_spread"], run.stiff_rate);
}

inline void archive_fields(Archive& io, PredictedError& error) { io(error.rms, error.se, error.is_erratic); }

inline void archive_fields(Archive& io, Interval& interval) {
  for (Threshold* end : {&interval.from, &interval.to}) io(end->strength, end->se, end->slope);
}

inline void archive_fields(Archive& io, StableRange& range) {
  io(range.intervals, range.searched_to, range.best_strength, range.best_exponent);
}

inline void archive_fields(Archive& io, Spectrum& spectrum) {
  io(spectrum.eigenvalues, spectrum.exact, spectrum.uncertainty, spectrum.longest_chain, spectrum.sources,
     spectrum.sensitivity, spectrum.largest_jordan_block, spectrum.partial);
}

inline void archive_fields(Archive& io, Predicted& predicted) {
  io(predicted.exponent, predicted.stable, predicted.superstable, predicted.unit_exponent, predicted.range,
     predicted.cost);
}

inline void archive_fields(Archive& io, Theory& theory) {
  WorstCase& worst = theory.worst_case;
  io(theory.spectra.own, theory.spectra.before, theory.predicted, worst.gain, worst.error,
     worst.least_strength, worst.is_unbounded, worst.too_large);
}

}  // namespace syncscape
