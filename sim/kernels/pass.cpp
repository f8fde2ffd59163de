#include "sim/kernels/pass.hpp"

#include <bit>
#include <stdexcept>

namespace syncscape {

Expression PassBuilder::add(const ExpressionNode& node) {
  nodes_.push_back(node);
  return static_cast<Expression>(nodes_.size() - 1);
}

Expression PassBuilder::constant(double value) {
  const auto [entry, is_new] = constants_.try_emplace(std::bit_cast<std::uint64_t>(value));
  if (is_new) entry->second = add({Operation::constant, {}, value});
  return entry->second;
}

Expression PassBuilder::load(Address address) {
  const auto [entry, is_new] = loads_.try_emplace(address);
  if (is_new) entry->second = add({Operation::symbol});
  return entry->second;
}

Values PassBuilder::load(Address first, std::size_t count, std::size_t stride) {
  Values values(count);
  for (Expression& value : values) {
    value = load(first);
    first.offset += stride;
  }
  return values;
}

Expression PassBuilder::make(Operation operation, Expression a, Expression b, Expression c) {
  return add({operation, {a, b, c}});
}

Values PassBuilder::call(const Program& program, const Values& inputs) {
  if (inputs.size() != program.inputs) throw std::logic_error("a program is called with the wrong inputs");
  Values slots = inputs;
  slots.resize(program.inputs + program.outputs);
  for (const double value : program.constants) slots.push_back(constant(value));
  slots.resize(slots.size() + program.temporaries);
  for (const auto& [operation, result, arguments] : program.instructions) {
    const auto [a, b, c] = arguments;
    slots[result] = operation == Operation::copy ? slots[a] : make(operation, slots[a], slots[b], slots[c]);
  }
  const auto outputs = std::span(slots).subspan(program.inputs, program.outputs);
  return {outputs.begin(), outputs.end()};
}

void PassBuilder::store(Address address, Expression value) { stores_.emplace_back(address, value); }

void PassBuilder::store(Address first, const Values& values, std::size_t stride) {
  for (const Expression value : values) {
    store(first, value);
    first.offset += stride;
  }
}

Pass PassBuilder::finish() {
  Pass pass;
  Values inputs;
  Values outputs;
  for (const auto& [address, value] : loads_) {
    pass.addresses.push_back(address);
    inputs.push_back(value);
  }
  for (const auto& [address, value] : stores_) {
    pass.addresses.push_back(address);
    outputs.push_back(value);
  }
  pass.program = compile_as_written(std::move(nodes_), inputs, outputs);
  *this = {};
  return pass;
}

}  // namespace syncscape
