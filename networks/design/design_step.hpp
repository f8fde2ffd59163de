// What one design method has to tell about its work. Parts that do not apply to a method stay empty.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "networks/design/link_changes.hpp"
#include "networks/design/perturbation.hpp"

namespace syncscape {

struct DesignStep {
  std::string name;
  std::string note;  ///< sentences for the reader
  std::optional<std::vector<LinkChange>> changes;
  std::vector<std::string> labels;  ///< of the nodes at that step, if they have any
  std::optional<bool> succeeded;    ///< the method reached its aim, and exact arithmetic confirms it
  std::optional<bool> proven;       ///< no other choice does better
  std::optional<std::size_t> examined;
  std::optional<double> floor;
  std::optional<std::array<DegreeCounts, 2>> degrees;  ///< before and after
  std::optional<PerturbationLaw> perturbation;
};

}  // namespace syncscape
