// The job of `lyapunov`: the spectrum at one point, or at a few that differ in the parameters of a lone unit.
#include "app/study/job_type.hpp"
#include "sim/exponents/lyapunov_spectrum.hpp"

namespace syncscape {

std::span<const JobType> lyapunov_jobs() {
  static constexpr JobType type{
      .kind = JobKind::lyapunov,
      .count = once_a_point,
      .cut =
          [](const WantedRuns& wanted) {
            return side_by_side(
                wanted, wanted.sharing([](const SweepPoint& point) { return &point; }),
                [&](const RunList& job) { return !wanted.point_of(job[0]).simulation.network; });
          },
      .cost =
          [](const SweepPoint& first, std::size_t runs) {
            return averaging_evaluations(first) * evaluation_cost(first.simulation, 1) *
                   static_cast<double>(runs);
          },
      .compute =
          [](JobInput& input) {
            std::vector<SpectrumSubject> subjects;
            subjects.reserve(input.points.size());
            for (const SweepPoint* point : input.points)
              subjects.push_back({&point->simulation, point->averaging});
            const std::size_t count = count_exponents(input.plan.request, *subjects[0].simulation);
            std::vector<LyapunovResult> results;
            for (std::vector<Exponent>& spectrum : lyapunov_spectra(
                     subjects, count, input.threads, input.progress, std::move(input.checkpointer)))
              results.push_back({std::move(spectrum)});
            return encode_each(results);
          }};
  return {&type, 1};
}

}  // namespace syncscape
