// The job of `network`: the spectrum of one network, for all points that have it.
#include "app/study/job_type.hpp"

namespace syncscape {

std::span<const JobType> network_jobs() {
  static constexpr JobType type{
      .kind = JobKind::spectrum,
      .count = once_a_point,
      .cut =
          [](const WantedRuns& wanted) {
            return wanted.sharing([](const SweepPoint& point) { return point.network; });
          },
      .cost =
          [](const SweepPoint& first, std::size_t /*runs*/) {
            const std::size_t nodes = first.network->network.nodes();
            const auto dense = static_cast<double>(std::min(nodes, largest_dense_block));
            return static_cast<double>(nodes) * dense * dense;
          },
      .compute =
          [](JobInput& input) {
            const TheoryResult result{input.caches.spectra(input.points[0]->network)};
            input.progress(1);
            return std::vector(input.points.size(), encode_fields(result));
          }};
  return {&type, 1};
}

}  // namespace syncscape
