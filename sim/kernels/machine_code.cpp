#include "sim/kernels/machine_code.hpp"

#include <algorithm>
#include <string>
#include <unordered_map>

#include "sim/kernels/x86_emitter.hpp"

namespace syncscape {
namespace {

/// Emitting more would take longer than most studies, and the code would not stay in the caches.
constexpr std::size_t most_instructions = 20'000;

/// The bytes of all that some code depends on.
struct CodeKey {
  void add(const auto&... values) { (add_all(&values, 1), ...); }
  void add_all(const auto* values, std::size_t count) {
    bytes.append(reinterpret_cast<const char*>(values), count * sizeof *values);
  }

  std::string bytes;
};

/// The batches of a study mostly ask for the same code. Each thread has a memory for each type of `emit`.
auto remembered_code(CodeKey key, std::size_t most_remembered, const auto& emit) {
  thread_local std::unordered_map<std::string, decltype(emit())> remembered;
  if (const auto known = remembered.find(key.bytes); known != remembered.end()) return known->second;
  if (remembered.size() >= most_remembered) remembered.clear();
  return remembered[std::move(key.bytes)] = emit();
}

}  // namespace

MachineCode machine_code_for(const Pass& pass, const Kernels& kernels) {
  constexpr std::size_t furthest_offset = (INT32_MAX - max_lanes * sizeof(double)) / sizeof(double);
  if (kernels.machine_width == 0 || pass.program.instructions.size() > most_instructions ||
      std::ranges::any_of(pass.addresses,
                          [](const Address& address) { return address.offset > furthest_offset; }))
    return {};
  const Program& program = pass.program;
  CodeKey key;
  key.add(kernels.machine_width, program.inputs, program.outputs, program.constants.size());
  for (const auto [array, extent, offset] : pass.addresses) key.add(array, extent, offset);
  key.add_all(program.constants.data(), program.constants.size());
  for (const auto& [operation, result, arguments] : program.instructions)
    key.add(operation, result, arguments);
  return remembered_code(std::move(key), 512, [&] { return emit_x86(pass, kernels); });
}

std::vector<LinkCode> machine_code_for(const LinkArrays& links, const Layout& layout,
                                       const Kernels& kernels) {
  if (kernels.machine_width == 0) return {};
  const std::size_t count = links.row_start[layout.nodes];
  const std::size_t vectors = std::max<std::size_t>(1, layout.lanes / kernels.machine_width);
  if ((count + layout.nodes) * vectors > most_emitted_terms) return {};
  CodeKey key;
  key.add(kernels.machine_width, layout.nodes, layout.lanes, links.background);
  key.add_all(links.row_start, layout.nodes + 1);
  key.add_all(links.sources, count);
  key.add_all(links.weights, count);
  return remembered_code(std::move(key), 4, [&] {
    std::vector<LinkCode> code;
    for (std::size_t begin = 0; begin < layout.stride(); begin += block_size) {
      code.push_back(emit_x86_links(links, layout, begin, kernels));
      if (code.back().function == nullptr) return std::vector<LinkCode>();
    }
    return code;
  });
}

}  // namespace syncscape
