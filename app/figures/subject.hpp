// What a figure is drawn from.
#pragma once

#include <complex>
#include <map>

#include "app/figures/choice.hpp"
#include "app/results/result.hpp"
#include "app/scenario/plan.hpp"
#include "app/study/spectrum_cache.hpp"

namespace syncscape::plot {

struct Subject {
  Command command;
  Sweep sweep;
  SweepPoints points;
  int threads = 1;

  // Of `run`.
  bool has_errors = false;
  bool has_states = false;
  std::size_t runs = 0;

  std::vector<std::complex<double>> grid;  ///< that `msf` was asked for
  const Result* result = nullptr;          ///< null before the work is done, or if none is made

  /// Of `network` without a result: a value for each point, under the names that a result uses.
  std::map<std::string, std::vector<double>> columns;
  std::shared_ptr<SpectrumCache> spectra = std::make_shared<SpectrumCache>();

  /// NaN throughout if there is no such column.
  std::vector<double> column(const std::string& name) const;

  /// One point's values in an array of the result, with the last axis changing fastest.
  std::vector<double> stored_row(const std::string& name, std::size_t point) const;

  /// Exponents up to this stand for −∞. Only maps have such a level, since the time of a flow has a unit.
  double exponent_floor() const;

  /// From the result if that holds them, and else computed.
  Spectra spectra_at(std::size_t point) const;

  /// Adds the numbers in the next point's record of its network.
  void add_network(const Table& record, const std::string& prefix = "network_");
};

/// Before the work has begun.
Subject subject_of(const Plan& plan, int threads);
Subject subject_of(const std::shared_ptr<const Result>& result, int threads);

/// Throws an InputError if it is not FROM:TO.
std::pair<double, double> chosen_times(const Choice& choice);

}  // namespace syncscape::plot
