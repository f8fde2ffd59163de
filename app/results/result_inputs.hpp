// The scenario, the sweep, the files and the networks of a result: all that is needed to repeat its study.
#pragma once

#include "app/results/result.hpp"
#include "app/scenario/plan.hpp"

namespace syncscape {

/// The array that holds each swept key.
std::vector<std::string> sweep_names(const Sweep& sweep);

class InputWriter {
 public:
  /// Stores what all points share, and adds the axis `point`, and `node` if there is a network.
  InputWriter(ResultWriter& file, const Plan& plan);

  /// Consecutive points, all in order.
  void add(std::size_t first, std::span<const SweepPoint> points);

 private:
  void add_network(const Network& network, std::size_t number);

  ResultWriter& file_;
  const Plan& plan_;
  std::vector<std::string> sweep_names_;  ///< for each swept key
  std::vector<bool> is_numeric_;
  NetworkNumbers networks_;
  std::size_t links_ = 0;
  std::size_t labels_ = 0;
};

}  // namespace syncscape
