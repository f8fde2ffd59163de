// What `run` prints: measured beside predicted, or a table with a row for each point of a sweep.
#pragma once

#include "app/results/text_layout.hpp"

namespace syncscape {

class RunSummaryText {
 public:
  explicit RunSummaryText(const Plan& plan) : plan_(plan), table_(plan) {}

  /// The points come in order.
  void add(const SweepPoint& point, const PointResult& result);
  std::string text() const;

 private:
  const Plan& plan_;
  SweepTable table_;
  std::string only_point_;
  std::vector<Row> shared_range_;  ///< empty unless all points so far have it
  std::size_t points_ = 0;
};

}  // namespace syncscape
