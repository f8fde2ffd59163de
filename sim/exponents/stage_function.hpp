// Functions of a lone unit's state, at the dopri5 stages of one step of its orbit.
#pragma once

#include "sim/kernels/program_runner.hpp"
#include "sim/stepping/simulation.hpp"

namespace syncscape {

class StageFunction {
 public:
  /// The program is of the unit's symbols. `times` will hold those of the stages. It and the unit must
  /// outlive this.
  StageFunction(const Program& program, const Unit& unit, const LaneValues& times)
      : runner_(stage_pass(program, unit)),
        values_(program.outputs * widest_vector),
        arrays_{nullptr, unit.parameters.data(), times.data(), values_.data()} {}
  StageFunction(const StageFunction&) = delete;
  StageFunction& operator=(const StageFunction&) = delete;

  /// Takes the states as [variable][8].
  void evaluate(const double* states) { evaluate(states, values_.data()); }
  /// Writes to another place than values().
  void evaluate(const double* states, double* values) {
    arrays_[0] = states;
    arrays_[3] = values;
    runner_.run(arrays_, 0, widest_vector);
  }

  /// As [output][8]. They stay in one place.
  const double* values() const { return values_.data(); }
  std::size_t size() const { return values_.size(); }

 private:
  static Pass stage_pass(const Program& program, const Unit& unit) {
    PassBuilder pass;
    Values symbols = pass.load({0}, unit.model->dimension(), widest_vector);
    append(symbols, pass.load({1, Extent::uniform}, unit.parameters.size(), 1));
    symbols.push_back(pass.load({2}));
    pass.store({3}, pass.call(program, symbols), widest_vector);
    return pass.finish();
  }

  ProgramRunner runner_;
  Buffer values_;
  Arrays arrays_;
};

}  // namespace syncscape
