// A program with room for its constants and temporaries. Each thread needs its own.
#pragma once

#include "sim/kernels/kernels.hpp"

namespace syncscape {

class ProgramRunner {
 public:
  explicit ProgramRunner(Program program);
  ProgramRunner(ProgramRunner&&) = default;

  void set_input(std::size_t input, Operand operand) { slots_[input] = operand; }
  void set_output(std::size_t output, double* values) {
    slots_[program_.inputs + output] = Operand::whole(values);
  }

  /// At most one block.
  void run(std::size_t begin, std::size_t end) const {
    run_(program_.instructions, slots_.data(), begin, end);
  }

 private:
  Program program_;
  std::vector<LaneValues> constants_;
  Buffer temporaries_;
  std::vector<Operand> slots_;
  decltype(Kernels::run_program) run_ = kernels().run_program;
};

}  // namespace syncscape
