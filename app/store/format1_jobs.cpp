#include "app/store/format1_jobs.hpp"

#include "app/study/job_results.hpp"
#include "sim/runs/error_series.hpp"
#include "support/archive.hpp"
#include "validation/response.hpp"

namespace syncscape {
namespace {

/// Spells out every layout, so that none follows a struct as it changes.
class Format1Reader {
 public:
  explicit Format1Reader(std::string_view bytes) : io_(bytes) {}

  std::string result_of(JobKind kind) {
    switch (kind) {
      case JobKind::simulation: return encode_fields(run_summary());
      case JobKind::exponent: return encode_fields(exponent());
      case JobKind::response: return encode_fields(predicted_error());
      case JobKind::theory: return encode_fields(theory());
      default: return encode_fields(stable_range());
    }
  }

 private:
  template <class Plain>
  Plain next() {
    Plain value{};
    io_(value);
    return value;
  }

  Failure failure() {
    Failure found;
    io_(found.kind, found.time);
    return found;
  }

  Exponent exponent() {
    Exponent found;
    io_(found.value, found.se);
    found.orbit_failure = failure();
    found.tangent_failure = failure();
    return found;
  }

  RunSummary run_summary() {
    RunSummary run{failure()};
    io_(run.decay_slope, run.mean_square, run.mean_square_se, run.final_error, run.peak_gain, run.sync_time,
        run.first_error, run.size, run.observed["order_parameter"], run.observed["frequency_spread"],
        run.stiff_rate);
    return run;
  }

  PredictedError predicted_error() {
    PredictedError error;
    io_(error.rms, error.se, error.is_erratic);
    return error;
  }

  StableRange stable_range() {
    StableRange range;
    for (auto left = next<std::size_t>(); left > 0; --left) {
      Interval& interval = range.intervals.emplace_back();
      for (Threshold* end : {&interval.from, &interval.to}) io_(end->strength, end->se, end->slope);
    }
    io_(range.searched_to, range.best_strength, range.best_exponent);
    return range;
  }

  std::optional<Spectrum> spectrum() {
    if (!next<bool>()) return {};
    Spectrum found;
    io_(found.eigenvalues, found.exact, found.uncertainty, found.longest_chain, found.sources,
        found.sensitivity, found.largest_jordan_block, found.partial);
    return found;
  }

  TheoryResult theory() {
    TheoryResult found;
    found.spectra.own = spectrum();
    found.spectra.before = spectrum();
    if (next<bool>()) {
      Predicted& predicted = found.theory.predicted.emplace();
      predicted.exponent = exponent();
      io_(predicted.stable, predicted.superstable, predicted.unit_exponent);
      predicted.range = stable_range();
      io_(predicted.cost);
    }
    NamedNumbers& numbers = found.theory.numbers;
    io_(numbers["error_function"], numbers["worst_error"], numbers["least_error_strength"],
        found.theory.worst_error_is_unbounded, found.theory.is_too_large_for_worst_error);
    return found;
  }

  Archive io_;
};

}  // namespace

FinishedJob read_format1_job(std::string_view bytes) {
  FinishedJob finished;
  std::vector<std::array<std::size_t, 2>> runs;
  Archive{bytes}(finished.job.kind, finished.job.part, runs, finished.results);
  for (const auto& [point, run] : runs) finished.job.runs.push_back({point, run});
  for (std::string& result : finished.results) result = Format1Reader(result).result_of(finished.job.kind);
  return finished;
}

}  // namespace syncscape
