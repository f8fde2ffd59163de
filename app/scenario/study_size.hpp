// How large a study is, gathered point by point.
#pragma once

#include "app/scenario/sweep_point.hpp"

namespace syncscape {

/// Numbers the networks of points that are taken in order. One that returns after thousands of others gets a
/// new number.
class NetworkNumbers {
 public:
  /// The number, and whether it is new.
  std::pair<std::size_t, bool> number(const SweepPoint& point);
  std::size_t count() const { return count_; }

 private:
  std::map<std::uint64_t, std::size_t> recent_;
  std::size_t count_ = 0;
};

/// A stretch of a sweep that fits in memory at once.
struct Part {
  std::size_t first;  ///< point
  std::size_t size;
};

std::vector<Part> parts_from(std::span<const std::size_t> firsts, std::size_t points);

struct StudySize {
  /// `arguments` counts the values of Λ that each point will hold.
  void add(const SweepPoint& point, std::size_t arguments);

  std::size_t points = 0;
  // The greatest of any point.
  std::size_t runs = 0;
  std::size_t nodes = 0;
  Sampling longest;
  std::vector<std::string> variables;  ///< of all points together

  // Totals.
  double run_count = 0;
  double error_values = 0;
  double state_values = 0;
  double node_values = 0;  ///< of parameters and eigenvalues
  NetworkNumbers networks;
  std::size_t links = 0;
  std::size_t labels = 0;
  std::uint64_t network_checksum = 0;
  bool has_mended_labels = false;

  /// The first point of each.
  std::vector<std::size_t> parts;
  Footprint last_part;
};

}  // namespace syncscape
