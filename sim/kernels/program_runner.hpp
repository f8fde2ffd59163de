// A program with room for its constants and temporaries. Each thread needs its own.
#pragma once

#include "sim/kernels/kernels.hpp"

namespace syncscape {

class ProgramRunner {
 public:
  explicit ProgramRunner(Program program);
  ProgramRunner(ProgramRunner&&) = default;

  void set_input(std::size_t input, Operand operand) { slots_[input] = operand; }
  /// The next two are for whole arrays, which is what a slot holds until it is set otherwise.
  void set_inputs(const double* values, std::size_t count, std::size_t stride) {
    for (std::size_t k = 0; k < count; ++k) slots_[k].data = Operand::whole(values + k * stride).data;
  }
  void set_outputs(double* values, std::size_t stride) {
    for (std::size_t k = 0; k < program_.outputs; ++k) slots_[program_.inputs + k].data = values + k * stride;
  }

  std::span<const Operand> inputs(std::size_t count) const { return std::span(slots_).first(count); }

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
