#include "models/program.hpp"

#include <limits>
#include <stdexcept>

namespace syncscape {
namespace {

constexpr std::uint32_t no_slot = std::numeric_limits<std::uint32_t>::max();

enum class Products : std::uint8_t { fused, as_written };

class Compiler {
 public:
  Compiler(std::vector<ExpressionNode> nodes, std::span<const Expression> inputs,
           std::span<const Expression> outputs, Products products)
      : nodes_(std::move(nodes)),
        needed_(nodes_.size()),
        slots_(nodes_.size(), no_slot),
        uses_(nodes_.size()) {
    program_.inputs = inputs.size();
    program_.outputs = outputs.size();
    for (const Expression input : inputs) slots_[input] = next_slot_++;
    find_needed(outputs);
    for (const Expression output : outputs) ++uses_[output];
    next_slot_ += static_cast<std::uint32_t>(outputs.size());
    place_constants();
    first_temporary_ = next_slot_;
    for_each_needed([&](Expression node) {
      for (const Expression argument : nodes_[node].used_arguments()) ++uses_[argument];
    });
    if (products == Products::fused) for_each_needed([&](Expression node) { fuse_product(nodes_[node]); });
    emit_all(outputs);
    program_.temporaries = next_slot_ - first_temporary_;
  }

  Program take() { return std::move(program_); }

 private:
  template <class Visit>
  void for_each_needed(const Visit& visit) {
    for (Expression node = 0; node < nodes_.size(); ++node) {
      if (needed_[node]) visit(node);
    }
  }

  void find_needed(std::span<const Expression> outputs) {
    for (const Expression output : outputs) needed_[output] = true;
    for (std::size_t node = nodes_.size(); node-- > 0;) {
      if (slots_[node] != no_slot) needed_[node] = false;
      if (!needed_[node]) continue;
      for (const Expression argument : nodes_[node].used_arguments()) needed_[argument] = true;
    }
  }

  void place_constants() {
    for_each_needed([&](Expression node) {
      if (nodes_[node].operation == Operation::symbol) throw std::logic_error("a symbol has no input");
      if (nodes_[node].operation != Operation::constant) return;
      program_.constants.push_back(nodes_[node].value);
      slots_[node] = next_slot_++;
      needed_[node] = false;
    });
  }

  /// Folds a product that nothing else uses into the sum or difference above it.
  void fuse_product(ExpressionNode& node) {
    using enum Operation;
    if (node.operation != add && node.operation != subtract) return;
    for (const int side : {1, 0}) {
      const Expression product = node.arguments[side];
      if (!needed_[product] || nodes_[product].operation != multiply || uses_[product] != 1) continue;
      const Operation difference = side == 0 ? multiply_subtract : subtract_product;
      const auto& factors = nodes_[product].arguments;
      node = {node.operation == add ? multiply_add : difference,
              {factors[0], factors[1], node.arguments[1 - side]}};
      needed_[product] = false;
      return;
    }
  }

  void emit_all(std::span<const Expression> outputs) {
    const auto output_slot = [&](std::size_t k) { return static_cast<std::uint32_t>(program_.inputs + k); };
    for (std::size_t k = 0; k < outputs.size(); ++k) {
      if (slots_[outputs[k]] == no_slot) slots_[outputs[k]] = output_slot(k);
    }
    for_each_needed([&](Expression node) { emit(node); });
    for (std::size_t k = 0; k < outputs.size(); ++k) {
      if (slots_[outputs[k]] == output_slot(k)) continue;
      program_.instructions.push_back({Operation::copy, output_slot(k), {slots_[outputs[k]]}});
    }
  }

  void emit(Expression node) {
    Instruction instruction{nodes_[node].operation};
    std::size_t position = 0;
    for (const Expression argument : nodes_[node].used_arguments()) {
      const std::uint32_t slot = slots_[argument];
      instruction.arguments[position++] = slot;
      if (--uses_[argument] == 0 && slot >= first_temporary_) free_.push_back(slot);
    }
    if (slots_[node] == no_slot) {
      if (free_.empty()) free_.push_back(next_slot_++);
      slots_[node] = free_.back();
      free_.pop_back();
    }
    instruction.result = slots_[node];
    program_.instructions.push_back(instruction);
  }

  std::vector<ExpressionNode> nodes_;
  std::vector<bool> needed_;  ///< by an instruction of its own
  std::vector<std::uint32_t> slots_;
  std::vector<std::size_t> uses_;
  std::vector<std::uint32_t> free_;
  std::uint32_t next_slot_ = 0;
  std::uint32_t first_temporary_ = 0;
  Program program_;
};

}  // namespace

Program compile(const ExpressionGraph& graph, std::span<const Expression> inputs,
                std::span<const Expression> outputs) {
  std::vector<ExpressionNode> nodes(graph.size());
  for (Expression node = 0; node < graph.size(); ++node) nodes[node] = graph[node];
  return Compiler(std::move(nodes), inputs, outputs, Products::fused).take();
}

Program compile_as_written(std::vector<ExpressionNode> nodes, std::span<const Expression> inputs,
                           std::span<const Expression> outputs) {
  return Compiler(std::move(nodes), inputs, outputs, Products::as_written).take();
}

}  // namespace syncscape
