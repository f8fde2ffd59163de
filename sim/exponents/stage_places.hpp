// Where the stages of a tangent's step lie within a step of its orbit.
#pragma once

#include "sim/exponents/tangent_method.hpp"
#include "sim/kernels/lanes.hpp"

namespace syncscape {

struct alignas(64) StagePlaces {
  std::array<double, widest_vector> fractions;
  /// Of dopri5's dense output there, as [stage of the orbit][place].
  std::array<double, 7 * widest_vector> weights;
};

/// In one of `parts` equal parts of the step, which is a power of two. They last until this thread asks
/// again.
const StagePlaces& stage_places(TangentMethod method, std::size_t part, std::size_t parts);

}  // namespace syncscape
