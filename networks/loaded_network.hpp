// A network, with how it came to be.
#pragma once

#include <memory>
#include <string>

#include "networks/design/design_step.hpp"
#include "networks/network.hpp"
#include "support/named_fields.hpp"

namespace syncscape {

struct LoadedNetwork {
  Network network;
  std::string reading;                    ///< what was understood
  std::vector<std::string> warnings;      ///< what was assumed
  std::shared_ptr<const Network> before;  ///< null unless a transform followed
  std::vector<DesignStep> design;         ///< one for each design method that took part
  bool has_mended_labels = false;         ///< some held characters that not every format can

  SYNCSCAPE_NAMED_FIELDS(network, reading, warnings, before, design, has_mended_labels)
};

}  // namespace syncscape
