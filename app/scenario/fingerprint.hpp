// What makes two studies the same one: their settings, their files and their networks.
#pragma once

#include "app/scenario/plan.hpp"

namespace syncscape {

/// As TOML.
std::string study_fingerprint(const Plan& plan);

/// A clause on how the plan differs from the study that had this identity; empty if it does not. A default
/// that only the plan has is no difference, since a later release has more keys.
std::string difference_from(const std::string& identity, const Plan& plan);

}  // namespace syncscape
