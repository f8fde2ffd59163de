// Runs a pass, as machine code if it can, and otherwise by the interpreter. Both give the same bits.
#pragma once

#include "sim/kernels/kernels.hpp"
#include "sim/kernels/machine_code.hpp"

namespace syncscape {

/// Each thread needs its own.
class ProgramRunner {
 public:
  explicit ProgramRunner(Pass pass);

  /// Over the elements from `begin` up to `end`, and perhaps others, from the multiple of 32 before to the
  /// multiple of 8 after. If the pass reads a block, they must be the start of one.
  void run(const Arrays& arrays, std::size_t begin, std::size_t end) {
    if (code_.function != nullptr) [[likely]]
      return code_.function(arrays.data(), begin, end, width_);
    interpret(arrays, begin, end);
  }

  /// Over the `wanted` of so many lanes, and perhaps others, in the elements up to `end`.
  void run_lanes(const Arrays& arrays, std::size_t lanes, LaneSet wanted, std::size_t end) {
    if (code_.function == nullptr || lanes <= width_) return run(arrays, 0, end);
    for (std::size_t lane = 0; lane < lanes; lane += width_) {
      if ((wanted >> lane & first_lanes(width_)) != 0) code_.function(arrays.data(), lane, end, lanes);
    }
  }

  bool is_machine_code() const { return code_.function != nullptr; }

 private:
  void interpret(const Arrays& arrays, std::size_t begin, std::size_t end);

  const Kernels* kernels_ = &kernels();
  std::size_t width_ = kernels_->machine_width;
  MachineCode code_;
  // For the interpreter:
  Pass pass_;
  std::vector<LaneValues> repeated_;  ///< the constants, and then the uniform inputs
  Buffer temporaries_;
  std::vector<Operand> slots_;
};

}  // namespace syncscape
