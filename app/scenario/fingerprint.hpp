// What makes two studies the same one: what was asked for, their settings, their files and their networks.
#pragma once

#include <string>

#include "app/scenario/plan.hpp"

namespace syncscape {

/// As TOML. Results and work folders store it under the name `identity`.
std::string study_fingerprint(const Plan& plan);

/// A fingerprint of format 1 does not say which keys the user gave. This adds them.
std::string with_given_keys(const std::string& fingerprint, const Settings& given);

struct StudyComparison {
  /// A clause on what the user has changed; empty if nothing.
  std::string difference;
  /// The earlier values of keys that the user leaves to a default which is now another. A default that only
  /// the plan has is not among them, since a later release has more keys.
  Table earlier_defaults;

  bool is_same() const { return difference.empty() && earlier_defaults.empty(); }
};

/// Compares the plan with the study that had this fingerprint.
StudyComparison compare_study(const std::string& fingerprint, const Plan& plan);

/// The plan with the defaults that its study began with, and a warning for each that has changed since.
Plan with_earlier_defaults(Plan plan, Scenario scenario, const std::string& fingerprint);

}  // namespace syncscape
