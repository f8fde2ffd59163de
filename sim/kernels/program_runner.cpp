#include "sim/kernels/program_runner.hpp"

namespace syncscape {

ProgramRunner::ProgramRunner(Program program)
    : program_(std::move(program)),
      constants_(program_.constants.size()),
      temporaries_(program_.temporaries * block_size),
      slots_(program_.inputs + program_.outputs, Operand::whole(nullptr)) {
  for (std::size_t k = 0; k < constants_.size(); ++k) {
    constants_[k].fill(program_.constants[k]);
    slots_.push_back(Operand::per_lane(constants_[k]));
  }
  for (std::size_t k = 0; k < program_.temporaries; ++k) {
    slots_.push_back(Operand::one_block(&temporaries_[k * block_size]));
  }
}

}  // namespace syncscape
