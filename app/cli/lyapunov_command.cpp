#include <fmt/core.h>

#include <ostream>

#include "app/cli/progress_bar.hpp"
#include "app/cli/study_options.hpp"
#include "app/results/json_output.hpp"
#include "app/results/records.hpp"
#include "app/results/text_layout.hpp"
#include "sim/lyapunov_spectrum.hpp"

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
  if (!simulation.disorder.noise.empty())
    notes.emplace_back("The exponents are those of the system without its noise.");
  explain_jumps(*simulation.unit.model, notes);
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

std::string lyapunov_summary(const Plan& plan, std::span<const std::vector<Exponent>> spectra) {
  std::vector<Row> rows = plan.sweep.empty() ? std::vector<Row>() : sweep_rows(plan);
  for (std::size_t point = 0; point < spectra.size(); ++point) {
    for (std::size_t k = 0; k < spectra[point].size(); ++k) {
      const Row cells{fmt::format("exponent {}", k + 1), show(spectra[point][k].value, spectra[point][k].se)};
      if (plan.sweep.empty()) {
        rows.push_back(cells);
        continue;
      }
      rows[point + 1].push_back(cells[1]);
      if (rows[0].size() < rows[point + 1].size()) rows[0].push_back(cells[0]);
    }
  }
  return aligned(rows);
}

}  // namespace

void lyapunov_command(const StudyOptions& study, std::size_t count, const Console& console) {
  const Plan plan = prepare(study, Needs::dynamics, console);
  std::vector<std::vector<Exponent>> spectra;
  spectra.reserve(plan.points.size());
  for (const Point& point : plan.points) spectra.emplace_back(count_exponents(point.simulation, count));
  std::vector<Notes> notes(spectra.size());
  {
    ProgressBar bar(console);
    const ProgressReport each = part_of(bar.report(), 1 / static_cast<double>(spectra.size()));
    run_tasks(spectra.size(), study.threads, [&](std::size_t k) {
      const Point& point = plan.points[k];
      spectra[k] =
          lyapunov_spectrum(point.simulation, spectra[k].size(), point.averaging, study.threads, each);
      notes[k] = lyapunov_notes(point.simulation, spectra[k]);
    });
  }
  if (!study.json) {
    console.out << lyapunov_summary(plan, spectra) << show_notes(notes);
    return;
  }
  write_json(console.out, spectra.size(), [&](std::size_t point) {
    Table record = point_record(plan, point, notes[point]);
    record.push_back({"lyapunov", lyapunov_record(spectra[point])});
    return record;
  });
}

}  // namespace syncscape
