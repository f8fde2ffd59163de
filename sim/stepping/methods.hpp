// Every method of stepping a flow, declared once. The choices of time.method come from this table.
#pragma once

#include <memory>
#include <span>
#include <string_view>

namespace syncscape {

class Stepper;
class VectorField;
struct StepperStart;
struct Stepping;

using StepperMaker = std::unique_ptr<Stepper>(const Stepping& stepping, VectorField& field,
                                              StepperStart start);

struct Method {
  std::string_view name;
  StepperMaker* make;
  int order;  ///< at the default tolerance
  /// Evaluations of the rates in a step. For an adaptive method: in a unit of time, over
  /// tolerance^(−1/order).
  double cost;
  bool is_adaptive = false;  ///< it reads the tolerance, and not the step
  bool takes_noise = false;
  bool needs_separable_links = false;  ///< see LinkSeparator
};

/// The first is the default, and the first that takes noise is the default with noise.
std::span<const Method> methods();

/// Throws a std::logic_error if there is none of that name.
const Method* find_method(std::string_view name);

}  // namespace syncscape
