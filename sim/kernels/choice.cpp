#include <fmt/core.h>

#include "sim/kernels/kernels.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

const Kernels*& current_kernels() {
  static const Kernels* current = available_kernels().front();
  return current;
}

}  // namespace

const Kernels& kernels() { return *current_kernels(); }

void use_kernels(const Kernels& chosen) { current_kernels() = &chosen; }

void use_instruction_set(std::string_view name, const Place& named_at) {
  std::vector<std::string> names;
  for (const Kernels* available : available_kernels()) {
    if (available->name == name) return use_kernels(*available);
    names.emplace_back(available->name);
  }
  throw InputError(named_at, fmt::format("this processor cannot run '{}'", name),
                   fmt::format("A study keeps to one instruction set. Take another machine, or start it with "
                               "SYNCSCAPE_ISA set to one of: {}.",
                               join(names, ", ")));
}

}  // namespace syncscape
