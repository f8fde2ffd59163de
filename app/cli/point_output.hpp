// For the commands that print their results and store none.
#pragma once

#include <functional>
#include <span>

#include "app/cli/progress_bar.hpp"
#include "app/scenario/plan.hpp"

namespace syncscape {

/// Computes and prints one part of the sweep at a time, so that memory does not grow with it.
inline void for_parts(
    const Plan& plan, const Console& console,
    const std::function<void(std::span<const SweepPoint>, const ProgressReport&)>& compute,
    const std::function<void(std::size_t index, std::size_t within_part, const SweepPoint&)>& print) {
  ProgressBar bar(console);
  for (const Part& part : parts_from(plan.size.parts, plan.points.size())) {
    const std::vector<SweepPoint> points = plan.points.stretch(part.first, part.size);
    compute(points,
            part_of(bar.report(), static_cast<double>(part.size) / static_cast<double>(plan.points.size())));
    bar.clear();
    for (std::size_t k = 0; k < part.size; ++k) print(part.first + k, k, points[k]);
  }
}

}  // namespace syncscape
