#include "sim/exponents/orbit_batch.hpp"

#include "sim/stepping/start.hpp"
#include "support/random.hpp"

namespace syncscape {

OrbitBatch::OrbitBatch(std::span<const OrbitSubject> subjects, const Linearization& linearization,
                       const Attempt& attempt, double end)
    : field_(*subjects[0].unit->model, nullptr,
             {subjects[0].unit->model->dimension(), 1, lanes_for_lone(subjects.size())}) {
  const Layout& layout = field_.layout();
  const Unit& first = *subjects[0].unit;
  StepperStart start{layout.buffer(), attempt.start.empty() ? -first.transient : attempt.origin, end,
                     subjects.size()};
  std::vector<std::vector<double>> points;
  // Idle lanes repeat the last orbit.
  for (std::size_t lane = 0; lane < layout.lanes; ++lane) {
    const auto& [unit, averaging] = subjects[std::min(lane, subjects.size() - 1)];
    for (std::size_t k = 0; k < unit->parameters.size(); ++k)
      field_.parameter(k).set(layout.lanes, lane, unit->parameters[k]);
    // Every orbit starts where the first run does, and so finds the same attractor if there are several.
    // Different steps, or a different dither, then let chaos part them.
    points.push_back(attempt.start.empty() ? point_in_box(*unit, averaging.seed, 0, 0) : attempt.start);
    for (std::size_t place = lane; place < layout.stride(); place += layout.lanes)
      write_lane(layout, place, points.back(), start.state);
    start.caution[lane] = 2e-4 * static_cast<double>(averaging.orbit);
    start.dither_keys[lane] = RandomStream(averaging.seed, Purpose::dither, 0, 2 + averaging.orbit).bits();
  }
  const Averaging& averaging = subjects[0].averaging;
  stepper_ = make_stepper(first, {.tolerance = averaging.tolerance, .max_step = averaging.max_step}, field_,
                          std::move(start));
  for (std::size_t lane = 0; lane < subjects.size(); ++lane)
    orbits_.push_back(std::make_unique<Orbit>(*subjects[lane].unit, linearization, averaging,
                                              StepperLane(*stepper_, lane), std::move(points[lane]),
                                              attempt.origin));
}

}  // namespace syncscape
