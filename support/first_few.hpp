// A long list, shortened for a sentence.
#pragma once

#include <algorithm>

#include "support/text.hpp"

namespace syncscape {

/// name(0), name(1), ... up to `most` of them, and how many more there are.
template <class Name>
std::string first_few(std::size_t count, std::size_t most, const Name& name) {
  std::vector<std::string> names(std::min(count, most));
  for (std::size_t k = 0; k < names.size(); ++k) names[k] = name(k);
  return join(names, ", ") + (count > most ? " and " + std::to_string(count - most) + " more" : "");
}

}  // namespace syncscape
