// What a figure is drawn from.
#pragma once

#include <complex>
#include <map>

#include "app/figures/choice.hpp"
#include "app/scenario/plan.hpp"
#include "app/store/hdf5_result.hpp"
#include "app/study/spectrum_cache.hpp"

namespace syncscape::plot {

/// The command whose findings are drawn.
enum class Origin : std::uint8_t { run, msf, network };

struct Subject {
  Origin origin;
  Sweep sweep;
  SweepPoints points;
  int threads = 1;

  // Of `run`.
  bool has_errors = false;
  bool has_states = false;
  std::size_t runs = 0;
  const ResultReader* result = nullptr;

  /// Of `network`: a value for each point, under the names that a result uses.
  std::map<std::string, std::vector<double>> columns;
  std::shared_ptr<SpectrumCache> spectra = std::make_shared<SpectrumCache>();

  // Of `msf`: the grid that was asked for, and Λ on it at some points.
  std::vector<std::complex<double>> grid;
  std::map<std::size_t, std::vector<Exponent>> grid_values;

  /// NaN throughout if there is no such column.
  std::vector<double> column(const std::string& name) const;
  /// Adds the numbers in the next point's record of its network.
  void add_network(const Table& record, const std::string& prefix = "network_");
  /// The last of the values are those on the grid. What is not kept is computed again if it is shown.
  void add_grid_values(std::size_t point, std::span<const Exponent> values);
};

/// Before the work has begun.
Subject subject_of(const Plan& plan, Origin origin, int threads);
Subject subject_of(const ResultReader& result, int threads);

/// Throws an InputError if it is not FROM:TO.
std::pair<double, double> chosen_times(const Choice& choice);

}  // namespace syncscape::plot
