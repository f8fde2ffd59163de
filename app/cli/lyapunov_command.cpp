#include <fmt/core.h>

#include <ostream>

#include "app/cli/point_output.hpp"
#include "app/cli/study_options.hpp"
#include "app/results/json_output.hpp"
#include "app/results/records.hpp"
#include "app/results/text_layout.hpp"
#include "sim/exponents/lyapunov_spectrum.hpp"

namespace syncscape {
namespace {

std::size_t count_exponents(const Simulation& simulation, std::size_t asked) {
  constexpr std::size_t most_by_default = 30;
  constexpr std::size_t most_exponents = 500;
  const std::size_t all =
      simulation.unit.model->dimension() * (simulation.network ? simulation.network->nodes() : 1);
  if (asked == 0) return all <= most_by_default ? all : 10;
  if (asked <= std::min(all, most_exponents)) return asked;
  throw InputError({fmt::format("--count {}", asked)},
                   all < most_exponents ? fmt::format("this system has only {} exponents", all)
                                        : fmt::format("the limit is {} exponents", most_exponents),
                   "Ask for fewer.");
}

Notes lyapunov_notes(const Simulation& simulation, std::span<const Exponent> exponents) {
  Notes notes;
  if (exponents[0].orbit_failure) {
    notes.push_back(
        fmt::format("There are no exponents: {}.", describe_failure(exponents[0].orbit_failure, true)));
  }
  if (!simulation.mismatch_and_noise.noise.empty())
    notes.emplace_back("The exponents are those of the system without its noise.");
  explain_jumps(simulation.unit, notes);
  return notes;
}

Table lyapunov_record(std::span<const Exponent> exponents) {
  List values;
  List errors;
  for (const Exponent& exponent : exponents) {
    values.emplace_back(exponent.value);
    errors.emplace_back(exponent.se);
  }
  return {{"exponents", std::move(values)}, {"se", std::move(errors)}};
}

std::vector<Row> lyapunov_cells(std::span<const Exponent> exponents) {
  std::vector<Row> cells(exponents.size());
  for (std::size_t k = 0; k < cells.size(); ++k)
    cells[k] = {fmt::format("exponent {}", k + 1), show(exponents[k].value, exponents[k].se)};
  return cells;
}

}  // namespace

void lyapunov_command(const StudyOptions& study, std::size_t count, const Console& console) {
  const Plan plan = prepare(study, Needs::dynamics, console);
  for (std::size_t k = 0; count > 0 && k < plan.points.size(); ++k)
    count_exponents(plan.points[k].simulation, count);
  std::vector<std::vector<Exponent>> spectra;
  const auto compute = [&](std::span<const SweepPoint> points, const ProgressReport& progress) {
    spectra.resize(points.size());
    run_tasks(points.size(), study.threads, [&](std::size_t k) {
      const Simulation& simulation = points[k].simulation;
      spectra[k] =
          lyapunov_spectrum(simulation, count_exponents(simulation, count), points[k].averaging,
                            study.threads, part_of(progress, 1 / static_cast<double>(points.size())));
    });
  };
  SweepTable table(plan);
  for_parts(plan, console, compute, [&](std::size_t index, std::size_t k, const SweepPoint& point) {
    const Notes notes = lyapunov_notes(point.simulation, spectra[k]);
    if (!study.json) return table.add(lyapunov_cells(spectra[k]), notes);
    Table record = point_record(plan, index, notes);
    record.push_back({"lyapunov", lyapunov_record(spectra[k])});
    console.out << json_piece(record, index, plan.points.size());
  });
  if (!study.json)
    console.out << (plan.sweep.empty() ? aligned(lyapunov_cells(spectra[0])) : table.text()) << table.notes();
}

}  // namespace syncscape
