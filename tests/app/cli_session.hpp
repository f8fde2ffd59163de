// The program as a user meets it: arguments in, text and a status out.
#pragma once

#include "app/results/result.hpp"
#include "app/scenario/value.hpp"
#include "tests/fixtures.hpp"

namespace syncscape {

using Words = std::vector<std::string>;

struct Outcome {
  int status;
  std::string out;
  std::string errors;
};

Outcome call(const Words& arguments);

/// The points of a command's JSON. Paths are JSON pointers below "points", such as "0/measured/exponent".
class Report {
 public:
  /// Adds --json, and throws unless the command succeeds.
  explicit Report(Words arguments);

  double number(const std::string& path) const;
  /// A string as it is, and anything else as JSON.
  std::string text(const std::string& path) const;
  std::size_t size(const std::string& path = "") const;

 private:
  struct Document;
  std::shared_ptr<const Document> document_;
};

/// `run` on this scenario, in the current folder, with these --set arguments.
Report run_scenario(const std::string& scenario, const Words& overrides = {});
/// The text of one of scenarios/.
std::string example(const std::string& name);

/// The names of the arrays in which two results differ by even a bit.
Words differences(const Result& first, const Result& second);
Words differences(const std::string& first_result, const std::string& second_result);

}  // namespace syncscape
