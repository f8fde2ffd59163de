// The scenario, the sweep, the files and the networks of a result: all that is needed to repeat its study.
#pragma once

#include "app/scenario/plan.hpp"
#include "app/store/hdf5_file.hpp"

namespace syncscape {

class InputWriter {
 public:
  /// Stores what all points share, and adds the axes `point` and `node`.
  InputWriter(Hdf5File& file, const Plan& plan);

  /// Consecutive points, all in order.
  void add(std::size_t first, std::span<const SweepPoint> points);

 private:
  void add_network(const Network& network, std::size_t number);

  Hdf5File& file_;
  const Plan& plan_;
  std::vector<bool> is_numeric_;  ///< for each swept key
  NetworkNumbers networks_;
  std::size_t links_ = 0;
  std::size_t labels_ = 0;
};

}  // namespace syncscape
