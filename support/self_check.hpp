// A witness that was consulted about a number. It does not share the weakness of what computed the number.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "support/named_fields.hpp"

namespace syncscape {

struct SelfCheck {
  std::string name;  ///< as `checks` reports it
  bool passed = true;
  std::string cause;  ///< if it failed, sentences that name the cause and the key that helps

  SYNCSCAPE_NAMED_FIELDS(name, passed, cause)
};

using SelfChecks = std::vector<SelfCheck>;

/// Keeps each name once. A check has failed if it failed anywhere.
inline void add_checks(const SelfChecks& more, SelfChecks& checks) {
  for (const SelfCheck& check : more) {
    const auto known = std::ranges::find(checks, check.name, &SelfCheck::name);
    if (known == checks.end()) {
      checks.push_back(check);
    } else if (known->passed) {
      *known = check;
    }
  }
}

}  // namespace syncscape
