#include "sim/exponents/lyapunov_spectrum.hpp"

#include "sim/exponents/nearby_orbits.hpp"
#include "sim/exponents/spectrum_average.hpp"

namespace syncscape {

std::vector<std::vector<Exponent>> lyapunov_spectra(std::span<const SpectrumSubject> subjects,
                                                    std::size_t count, int threads,
                                                    const ProgressReport& progress,
                                                    Checkpointer checkpointer) {
  std::vector<RetryPlan> plans;
  for (const SpectrumSubject& subject : subjects) {
    const Simulation& simulation = *subject.simulation;
    RetryPlan& plan = plans.emplace_back(RetryPlan{.count = count,
                                                   .averaging = subject.averaging,
                                                   .is_map = simulation.unit.model->is_map,
                                                   .is_joint = true});
    plan.average = [&](const Attempt& attempt, std::span<const std::size_t> /*numbers*/, Checkpointer piece) {
      return average_spectra({&subject, 1}, count, attempt, threads, {}, std::move(piece))[0];
    };
    plan.from_nearby_orbits = [&](std::size_t number, const Averages& from, const Averaging& stretch) {
      return number == 0 && !simulation.network ? parting_rate(simulation.unit, 0, from, stretch)
                                                : Exponent{};
    };
  }
  return average_with_retries(
      plans,
      [&](Checkpointer piece) {
        return average_spectra(subjects, count, {}, threads, progress, std::move(piece));
      },
      std::move(checkpointer));
}

}  // namespace syncscape
