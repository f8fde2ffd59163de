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
  /// Of the widest search, which stands for all points if they have one unit and one network.
  std::vector<Row> shared_range_;
  double widest_reach_ = 0;
  bool is_range_shared_ = true;
  std::optional<std::tuple<decltype(theory_key(SweepPoint())), std::uint64_t, double>> subject_;
};

}  // namespace syncscape
