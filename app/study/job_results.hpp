// What jobs find. By the kind of job, each run has:
//   simulation: RunSummary     exponent: Exponent     response: PredictedError     thresholds: StableRange
//   theory, spectrum: TheoryResult     msf_range, msf_values: MsfResult     lyapunov: LyapunovResult
//   attractors: a vector of Attractor
#pragma once

#include <map>
#include <stdexcept>

#include "app/study/job.hpp"
#include "app/study/spectrum_cache.hpp"
#include "support/field_codec.hpp"
#include "validation/point_theory.hpp"

namespace syncscape {

struct TheoryResult {
  Spectra spectra;
  PointTheory theory;

  SYNCSCAPE_NAMED_FIELDS(spectra, theory)
};

struct MsfResult {
  StableRange range;
  std::vector<std::complex<double>> arguments;
  std::vector<Exponent> values;

  SYNCSCAPE_NAMED_FIELDS(range, arguments, values)
};

struct LyapunovResult {
  std::vector<Exponent> exponents;

  SYNCSCAPE_NAMED_FIELDS(exponents)
};

/// The results of the finished jobs of one part of a sweep.
class JobResults {
 public:
  void add(FinishedJob finished) {
    for (std::size_t k = 0; k < finished.job.runs.size(); ++k)
      found_[{finished.job.kind, finished.job.runs[k]}] = std::move(finished.results.at(k));
  }

  void erase(JobKind kind, RunAddress run) { found_.erase({kind, run}); }
  bool has(JobKind kind, RunAddress run) const { return found_.contains({kind, run}); }

  template <class Found>
  Found get(JobKind kind, RunAddress run) const {
    if (has(kind, run)) return decoded<Found>(found_.at({kind, run}));
    throw std::runtime_error("some of the saved work is missing\n  Run the study again with --resume.");
  }

 private:
  std::map<std::pair<JobKind, RunAddress>, std::string> found_;
};

}  // namespace syncscape
