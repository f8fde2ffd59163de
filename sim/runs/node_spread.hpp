// How far the nodes lie apart in each variable, for every lane of a batch.
#pragma once

#include <optional>

#include "models/model.hpp"
#include "sim/kernels/program_runner.hpp"

namespace syncscape {

struct NodeSpread {
  double variance;
  double origin;  ///< the value at node 0
  double mean;    ///< for a variable on a line
};

/// On a circle the differences go the short way round to the circular mean, which does not depend on how the
/// nodes are numbered. In synchrony the variance is exactly 0.
class SpreadMeter {
 public:
  SpreadMeter(const Model& model, const Layout& layout);

  void measure(const Buffer& state, LaneSet wanted);

  /// Of a lane that was wanted.
  NodeSpread spread(std::size_t variable, std::size_t lane) const {
    const Variable& own = variables_[variable];
    const NodeSums& sums = own.sums;
    const double offset = sums.sum[lane] * per_node_;
    return {(own.scattered >> lane & 1U) != 0 ? own.round_circle[lane]
                                              : (sums.squares[lane] - sums.sum[lane] * offset) * per_node_,
            sums.origin[lane], sums.origin[lane] + offset};
  }

  /// The variance of one lane if whole turns do not count. It is exact only near synchrony.
  double variance_within_turn(const double* values, std::size_t lane, double turn) const;

 private:
  struct Variable {
    NodeSums sums{};
    LaneValues round_circle{};  ///< the variances of the lanes that are scattered
    double period = 0;          ///< 0 on a line
    LaneSet scattered = 0;
  };

  /// Σ cos and Σ sin of the angles.
  std::array<LaneValues, 2> sum_directions(const double* values, double period);

  void measure_round_circle(const double* values, Variable& variable);

  Layout layout_;
  double per_node_;
  std::vector<Variable> variables_;
  std::optional<ProgramRunner> directions_;
  Buffer components_;
  const Kernels& kernels_ = kernels();
};

}  // namespace syncscape
