#include <fmt/format.h>

#include "sim/kernels/kernels.hpp"
#include "support/text.hpp"
#include "support/work_scope.hpp"

namespace syncscape {

const Kernels& kernels() {
  static const std::vector<const Kernels*> available = available_kernels();
  return *available[work_conditions().instruction_set];
}

std::size_t find_instruction_set(std::string_view name, const Place& named_at) {
  std::vector<std::string> names;
  for (const Kernels* available : available_kernels()) {
    if (available->name == name) return names.size();
    names.emplace_back(available->name);
  }
  throw InputError(named_at, fmt::format("this processor cannot run '{}'", name),
                   fmt::format("A study keeps to one instruction set. Take another machine, or start it with "
                               "SYNCSCAPE_ISA set to one of: {}.",
                               join(names, ", ")));
}

}  // namespace syncscape
