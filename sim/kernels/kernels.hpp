// The only code that is compiled once for each instruction set.
//
// On one instruction set a run's bits do not depend on the layout. Every sum has one order, and every lane
// is computed without regard to its neighbours. Ranges begin at a multiple of 32 and end at a multiple of 8.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "models/program.hpp"
#include "sim/kernels/lane_control.hpp"
#include "support/errors.hpp"

namespace syncscape {

/// The most elements that a program or a coupling kernel handles in one call, so that temporaries stay in
/// cache.
inline constexpr std::size_t block_size = 256;

/// What a slot of a program refers to.
struct alignas(32) Operand {
  double* data = nullptr;
  std::size_t block_mask = 0;  ///< a block that begins at element i is at data + (i & block_mask)
  std::size_t step = 0;        ///< from one group of 32 elements to the next

  // A program writes only to its outputs and temporaries, so inputs may be const.
  static Operand whole(const double* values) { return {const_cast<double*>(values), SIZE_MAX, max_lanes}; }
  static Operand per_lane(const double* values) { return {const_cast<double*>(values), 0, 0}; }
  static Operand one_block(const double* values) { return {const_cast<double*>(values), 0, max_lanes}; }
};

inline constexpr std::size_t slice_rows = 16;

/// Sliced ELLPACK: 16 rows at a time, column by column. Padding has weight 0, or is a node's link to itself.
struct Slice {
  std::size_t first_source;
  std::size_t first_weight;
  /// For each four rows, the columns that they or any later rows need.
  std::array<std::uint32_t, slice_rows / 4> columns;
  std::uint8_t weight_step;  ///< from one column to the next; 0 if all have the same weights
  bool shared;               ///< a column has one source for all rows, rather than one for each
  bool is_sorted;            ///< its rows are those that LinkArrays::rows lists, all from the same block
};

/// The links, in the form that suits the number of lanes: rows for several, slices for one.
struct LinkArrays {
  const std::size_t* row_start = nullptr;
  const Slice* slices = nullptr;
  const std::uint32_t* sources = nullptr;
  const double* weights = nullptr;
  double background = 0;  ///< a further weight between every two nodes
  const std::uint32_t* rows = nullptr;
};

/// Of the differences from node 0, which vanish exactly in synchrony. The lanes are not repeated beyond one
/// vector.
struct NodeSums {
  LaneValues origin;
  LaneValues sum;
  LaneValues squares;
};

/// One component of the signal.
struct Sent {
  NodeSums sums{};  ///< read only for a background
  const double* values = nullptr;
  double period = 0;  ///< if not 0, differences go the short way round
};

/// Smaller values are about to underflow, and no accuracy is asked of them.
inline constexpr double least_size = 1e-280;

/// A component's scale is max_i |x_i| + f, where f is a 16th of its peak. A step passes if each error is
/// below `relative` times that scale, and below `relative` times s + (64 s)² / f, where s is the value's own
/// size. So a value that passes through 0 is not held to more than the others, and one that becomes tiny
/// keeps its relative accuracy. Errors must also differ between nodes by at most `differences` times what the
/// states do, each as a share of its scale. A variable on a circle has one radian for f, and is never tiny.
struct Tolerance {
  double relative = 0;
  double differences = 0;
  std::span<const double> periods;  ///< of the first components; 0 for one on a line
  bool wraps = true;                ///< values on either side of a circle's cut are close
  std::span<LaneValues> peaks;      ///< of each component; judging raises them to the state before the step
  const double* slack = nullptr;    ///< for each value, an error that does not count; may be null
  /// A variable that drifts, or swings far from 0, is larger than what happens to it. So its scale is at most
  /// `move_factor` times its largest move in a step, though never cut to less than `least_share` of itself.
  std::span<LaneValues> moves;  ///< of each component, raised by judging; empty for no such limit
  double move_factor = 0;
  double least_share = 1;
};

/// The two ends of a step, and the estimate of its error.
struct StepValues {
  const double* before;
  const double* after;
  const double* error;
};

/// Of each lane's step. Both are NaN if anything is not finite.
struct StepError {
  LaneValues ratio;  ///< the largest error as a multiple of what is tolerated
  LaneValues size;   ///< max |x| after it
};

struct Kernels {
  std::string_view name;
  /// The values in a vector of machine code; 0 if programs are interpreted.
  std::size_t machine_width;
  /// Of the elementary function that the interpreter calls for an operation, on such vectors; 0 if there is
  /// none.
  std::uintptr_t (*function_address)(Operation operation);

  void (*run_program)(std::span<const Instruction> program, const Operand* slots, std::size_t begin,
                      std::size_t end);

  /// block[i − begin] = Σ_j A_ij (signal_j − signal_i), j ascending. The range is one of the blocks.
  void (*couple)(const LinkArrays& links, const Layout& layout, const Sent& sent, std::size_t begin,
                 std::size_t end, double* block);

  /// values += scale[lane] term. A null term is 1.
  void (*add_scaled)(const LaneValues& scale, const double* term, std::size_t size, double* values);
  /// Sets the other values to 0.
  void (*keep_finite)(std::size_t size, double* values);
  void (*copy_lanes)(const Layout& layout, LaneSet lanes, const double* from, double* to);

  /// Over the nodes of one component; the short way round if `period` is not 0.
  void (*sum_nodes)(const Layout& layout, const double* values, double period, NodeSums& sums);

  /// max |x| over nodes and components; NaN if any is not finite.
  void (*largest)(const Layout& layout, const double* state, LaneValues& size);

  void (*judge_step)(const Layout& layout, const StepValues& step, const Tolerance& tolerance,
                     StepError& judged);

  /// Chooses each lane's step. If no lane is running, nothing changes.
  BegunSteps (*begin_steps)(const StepRules& rules, const StepControl& control, Clocks& clocks);
  /// Moves the clocks of the lanes whose step is accepted, and proposes the next steps.
  DecidedSteps (*decide_steps)(const StepRules& rules, const StepError& judged, StepControl& control,
                               Clocks& clocks);
  /// The live lanes that have reached their `times`. If there are any, `fractions` receives where in its step
  /// each did so, and 1 for the others.
  LaneSet (*find_due)(std::size_t lanes, const Clocks& clocks, const LaneValues& times,
                      LaneValues& fractions);

  /// Chooses each lane's parts for a step of the orbit, and returns the attempt with the fewest.
  TangentAttempt (*begin_tangents)(const TangentRules& rules, TangentLanes& lanes);
  /// Judges a part, and normalizes the tangents after it. An attempt ends with its last part, or once all its
  /// lanes have failed. Returns the attempt that comes next, which is the same one if it goes on.
  TangentAttempt (*review_part)(const TangentRules& rules, const TangentPart& part, TangentLanes& lanes);
  /// Subtracts the root, finds the sizes and rescales. A tangent that is not finite is given up.
  void (*normalize_tangents)(const TangentRules& rules, double* values, TangentLanes& lanes);

  /// Brings each value into [0, period), and adds the whole periods that it lost to `turns`.
  void (*reduce)(double period, std::size_t size, double* values, double* turns);

  /// Moves each value towards 0 by up to 2^−47 max(period, |before|, |value|), but at most 2^−20 max(period,
  /// |value|), by a hash of its lane's key and of its own leading 24 bits.
  void (*dither)(const std::array<std::uint64_t, max_lanes>& keys, const double* before, double period,
                 std::size_t size, double* values);
};

/// Those that this processor can run, the fastest first. Each that runs machine code is followed by one that
/// interprets, to the same bits.
std::vector<const Kernels*> available_kernels();

/// Those that this thread's WorkConditions name.
const Kernels& kernels();

/// The place of an instruction set among the available kernels. Throws an InputError if it is not there.
std::size_t find_instruction_set(std::string_view name, const Place& named_at = {});

}  // namespace syncscape
