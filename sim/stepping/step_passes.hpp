// Builds the passes of a Runge-Kutta step from a tableau and a field.
//
// Where nodes are coupled, a stage is one pass: it sums each node's inputs, takes the rates, and forms the
// next stage's state. Without coupling the whole step is one pass, and the stages stay in registers.
#pragma once

#include "sim/field/vector_field.hpp"
#include "sim/stepping/tableau.hpp"

namespace syncscape {

enum StepArray : std::uint8_t {
  before_array = first_free_array,
  rates_before_array,
  after_array,
  rates_after_array,
  error_array,   ///< it also holds stages' states on the way, and then the dense output
  stages_array,  ///< as many whole batches as are needed
  step_array,
  began_array,
  kicks_array,
  kick_scale_array,
  fractions_array,
  dense_weights_array,
};

enum class StepUse : std::uint8_t {
  plain,
  sampled,  ///< it keeps the stages for the dense output
  kicked,   ///< kicks times their scale are added to each stage's state
  tangent,  ///< all lanes have one step and no time, and the rates at the ends are not handed on
};

struct StepPasses {
  // See Tableau.
  int order = 0;
  double stable_reach = 0;
  Tableau::Row fractions{};
  bool has_coarse_error = false;

  std::vector<FieldPass> step;
  std::size_t stored_batches = 0;  ///< in stages_array; a second estimate of the error is the first
  /// For a tangent, step_array must hold these times the step.
  std::vector<double> weights;
  // For a step that is sampled:
  std::vector<FieldPass> dense_stages;
  std::optional<ProgramRunner> dense_weights;  ///< runs over the lanes; a small batch needs none
  FieldPass dense_output;
  /// For one node. Its arrays begin at a lane, whose state it gives at eight places of the step.
  std::optional<ProgramRunner> lane_output;
};

StepPasses build_step_passes(const Tableau& tableau, const VectorField& field, StepUse use);

}  // namespace syncscape
