#include "sim/kernels/program_runner.hpp"

#include <algorithm>

namespace syncscape {

ProgramRunner::ProgramRunner(Pass pass) : code_(machine_code_for(pass, *kernels_)) {
  if (is_machine_code()) return;
  pass_ = std::move(pass);
  const Program& program = pass_.program;
  repeated_.resize(program.constants.size() +
                   std::ranges::count(pass_.addresses, Extent::uniform, &Address::extent));
  for (std::size_t k = 0; k < program.constants.size(); ++k) repeated_[k].fill(program.constants[k]);
  temporaries_.resize(program.temporaries * block_size);
  slots_.resize(pass_.addresses.size() + program.constants.size() + program.temporaries);
}

void ProgramRunner::interpret(const Arrays& arrays, std::size_t begin, std::size_t end) {
  const Program& program = pass_.program;
  Operand* slot = slots_.data();
  LaneValues* uniform = repeated_.data() + program.constants.size();
  for (const auto [array, extent, offset] : pass_.addresses) {
    const double* values = arrays[array] + offset;
    if (extent == Extent::uniform) {
      // The array of an input that the pass does not use may be missing.
      if (arrays[array] != nullptr) uniform->fill(*values);
      values = (uniform++)->data();
    }
    *slot++ = extent == Extent::element ? Operand::whole(values)
              : extent == Extent::block ? Operand::one_block(values)
                                        : Operand::per_lane(values);
  }
  for (std::size_t k = 0; k < program.constants.size(); ++k) *slot++ = Operand::per_lane(repeated_[k].data());
  for (std::size_t k = 0; k < program.temporaries; ++k)
    *slot++ = Operand::one_block(&temporaries_[k * block_size]);
  end = (end + widest_vector - 1) / widest_vector * widest_vector;
  for (begin -= begin % max_lanes; begin < end; begin += block_size)
    kernels_->run_program(program.instructions, slots_.data(), begin, std::min(end, begin + block_size));
}

}  // namespace syncscape
