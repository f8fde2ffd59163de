// The keys that a study varies.
#pragma once

#include "app/scenario/value.hpp"

namespace syncscape {

inline constexpr std::size_t most_points = 1'000'000;

struct SweepAxis {
  std::string path;
  Value as_written;
  std::vector<double> range;  ///< empty if the values are listed
  bool is_whole = false;      ///< of the range

  std::size_t size() const;
  Value operator[](std::size_t index) const;
};

using Sweep = std::vector<SweepAxis>;

/// Adds the axis, or those below `path` if the value is a table of keys. A later axis replaces an earlier
/// one.
void add_axes(Sweep& sweep, const std::string& path, const Value& value);

/// Throws if there are too many.
std::size_t count_points(const Sweep& sweep);

/// The swept keys at one point. The last axis changes fastest.
Table swept_values(const Sweep& sweep, std::size_t point);

/// `count` values from one end to the other, rounded to 15 digits so that 0.3 is the 0.3 that a user would
/// type.
std::vector<double> spaced_values(double from, double to, std::size_t count, bool logarithmic);

}  // namespace syncscape
