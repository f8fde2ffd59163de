// Expressions compiled to a straight line of instructions, which sim/kernels runs on vectors.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "models/expression.hpp"

namespace syncscape {

struct Instruction {
  Operation operation;
  std::uint32_t result;
  std::array<std::uint32_t, 3> arguments;

  std::span<const std::uint32_t> used_arguments() const {
    return std::span(arguments).first(argument_count(operation));
  }
};

/// Instructions name slots, which are numbered: inputs, outputs, constants, temporaries.
struct Program {
  std::size_t inputs = 0;
  std::size_t outputs = 0;
  std::vector<double> constants;
  std::size_t temporaries = 0;
  std::vector<Instruction> instructions;
};

/// Any expression can be an input; it is then read rather than computed. All symbols must be inputs.
Program compile(const ExpressionGraph& graph, std::span<const Expression> inputs,
                std::span<const Expression> outputs);

/// The same for nodes that are already instructions. It keeps their order, and fuses no product.
Program compile_as_written(std::vector<ExpressionNode> nodes, std::span<const Expression> inputs,
                           std::span<const Expression> outputs);

}  // namespace syncscape
