// A validation case as its file gives it: commands to run, and claims about what they print.
#pragma once

#include <optional>

#include "app/scenario/value.hpp"
#include "support/embedded_file.hpp"

namespace syncscape {

/// The files of validation/cases.
std::span<const EmbeddedFile> validation_cases();

enum class Relation : std::uint8_t { expected, at_least, at_most, above, below };

/// The key that asks for each relation.
inline constexpr std::array<std::string_view, 5> relation_keys{"expected", "at_least", "at_most", "above",
                                                               "below"};

/// Why a published figure is not reached, and the values that this explains.
struct KnownDifference {
  std::string reason;
  double from;
  double to;
};

/// Each Value is a formula.
struct Check {
  std::string claim;
  std::string source;
  Value value;
  Relation relation = Relation::expected;
  Value target;
  Value tolerance;
  Value where;
  List labels;  ///< names that tell one compared value from another
  std::optional<KnownDifference> differs;
};

struct CaseStudy {
  std::vector<std::string> command;  ///< its name and options, without a subject
  std::string scenario;
  /// The arguments of --set for each call of the command. The points of all calls make one list.
  std::vector<std::vector<std::string>> calls;
  Table values;  ///< named formulas, in order
  std::vector<Check> checks;
};

struct Case {
  std::string name;
  std::string title;
  std::vector<CaseStudy> studies;  ///< those of the set that was asked for
};

/// `source` names the text in messages.
Case read_case(std::string name, std::string_view text, const std::string& source, bool full);

}  // namespace syncscape
