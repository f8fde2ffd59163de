// The job of `lyapunov`: the spectrum at one point.
#include "app/study/job_type.hpp"
#include "sim/exponents/lyapunov_spectrum.hpp"

namespace syncscape {

std::span<const JobType> lyapunov_jobs() {
  static constexpr JobType type{
      .kind = JobKind::lyapunov,
      .count = once_a_point,
      .cut =
          [](const WantedRuns& wanted) {
            return wanted.sharing([](const SweepPoint& point) { return &point; });
          },
      .cost =
          [](const SweepPoint& first, std::size_t /*runs*/) {
            return averaging_evaluations(first) * evaluation_cost(first.simulation, 1);
          },
      .compute =
          [](JobInput& input) {
            const SweepPoint& point = *input.points[0];
            const std::size_t count = count_exponents(input.plan.request, point.simulation);
            return std::vector{encode_fields(
                LyapunovResult{lyapunov_spectrum(point.simulation, count, point.averaging, input.threads,
                                                 input.progress, std::move(input.checkpointer))})};
          }};
  return {&type, 1};
}

}  // namespace syncscape
