// What the user chose to see in a figure.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace syncscape::plot {

/// Whatever is empty is chosen to suit the subject.
struct Choice {
  std::vector<std::string> kinds;
  std::vector<std::string> quantities;
  std::vector<std::string> axes;  ///< swept keys
  std::optional<std::size_t> point;
  std::optional<std::size_t> run;
  std::string variable;
  std::string time;  ///< FROM:TO
};

}  // namespace syncscape::plot
