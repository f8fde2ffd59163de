// What one design method has to tell about its work. Parts that do not apply to a method stay empty.
#pragma once

#include <optional>
#include <string>

#include "networks/design/link_changes.hpp"
#include "networks/design/perturbation.hpp"
#include "networks/synchronizability.hpp"
#include "support/named_fields.hpp"

namespace syncscape {

/// The network at one point along a sequence of changes.
struct DesignStage {
  std::size_t changed_links;
  double total_weight;
  std::optional<Synchronizability> figures;

  SYNCSCAPE_NAMED_FIELDS(changed_links, total_weight, figures)
};

struct DesignStep {
  std::string name;
  std::string note;           ///< sentences for the reader
  std::string safer_setting;  ///< the advice if the result turns out unable to synchronize
  std::optional<std::vector<LinkChange>> changes;
  std::optional<bool> succeeded;  ///< the method reached its aim, and exact arithmetic confirms it
  std::optional<bool> proven;     ///< no other choice does better
  std::optional<std::size_t> examined;
  std::optional<double> floor;  ///< in units of the original mean in-degree
  std::vector<DesignStage> progress;
  std::optional<PerturbationLaw> perturbation;

  SYNCSCAPE_NAMED_FIELDS(name, note, safer_setting, changes, succeeded, proven, examined, floor, progress,
                         perturbation)
};

}  // namespace syncscape
