#include "sim/kernels/machine_code.hpp"

#include <algorithm>
#include <string>
#include <unordered_map>

#include "sim/kernels/x86_emitter.hpp"

namespace syncscape {
namespace {

/// Emitting more would take longer than most studies, and the code would not stay in the caches.
constexpr std::size_t most_instructions = 20'000;

/// Equal for passes that give equal code.
std::string code_key(const Pass& pass, const Kernels& kernels) {
  std::string key;
  const auto add = [&](auto... values) {
    (key.append(reinterpret_cast<const char*>(&values), sizeof values), ...);
  };
  const Program& program = pass.program;
  add(kernels.machine_width, program.inputs, program.outputs, program.constants.size());
  for (const auto [array, extent, offset] : pass.addresses) add(array, extent, offset);
  for (const double value : program.constants) add(value);
  for (const auto& [operation, result, arguments] : program.instructions) add(operation, result, arguments);
  return key;
}

}  // namespace

MachineCode machine_code_for(const Pass& pass, const Kernels& kernels) {
  constexpr std::size_t furthest_offset = (INT32_MAX - max_lanes * sizeof(double)) / sizeof(double);
  if (kernels.machine_width == 0 || pass.program.instructions.size() > most_instructions ||
      std::ranges::any_of(pass.addresses,
                          [](const Address& address) { return address.offset > furthest_offset; }))
    return {};
  // The batches of a study mostly ask for the same few passes.
  constexpr std::size_t most_remembered = 512;
  thread_local std::unordered_map<std::string, MachineCode> remembered;
  if (remembered.size() >= most_remembered) remembered.clear();
  const auto [entry, is_new] = remembered.try_emplace(code_key(pass, kernels));
  if (is_new) entry->second = emit_x86(pass, kernels);
  return entry->second;
}

}  // namespace syncscape
