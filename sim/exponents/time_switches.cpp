#include "sim/exponents/time_switches.hpp"

namespace syncscape {

TimeSwitches::TimeSwitches(const Unit& unit, const MismatchAndNoise* mismatch)
    : model_(*unit.model), mismatch_(mismatch), values_(model_.graph.size()) {
  std::vector<Expression> variables;
  for (const auto* symbols : {&model_.symbols, &model_.sender_symbols}) {
    if (symbols->empty()) continue;
    for (std::size_t k = 0; k < model_.dimension(); ++k) variables.push_back((*symbols)[k]);
    for (std::size_t k = 0; k < unit.parameters.size(); ++k)
      values_[(*symbols)[model_.dimension() + k]] = unit.parameters[k];
  }
  const std::vector<bool> follows_state = model_.graph.depending_on(variables);
  const std::vector<bool> follows_time = model_.graph.depending_on({&model_.symbols.back(), 1});
  for (Expression id = 0; id < model_.graph.size(); ++id) {
    const ExpressionNode& node = model_.graph[id];
    using enum Operation;
    const bool is_switch = node.operation == floor || node.operation == less || node.operation == less_equal;
    if (is_switch && follows_time[id] && !follows_state[id]) switches_.push_back(id);
  }
}

bool TimeSwitches::flip_between(double from, double to) {
  if (switches_.empty()) return false;
  const auto positions_at = [&](double time) {
    values_[model_.symbols.back()] = time;
    model_.graph.evaluate(values_);
    std::vector<double> positions(switches_.size());
    std::ranges::transform(switches_, positions.begin(), [&](Expression id) { return values_[id]; });
    return positions;
  };
  if (mismatch_ == nullptr || mismatch_->parameters.empty()) return positions_at(from) != positions_at(to);
  for (std::size_t node = 0; node < mismatch_->parameters.begin()->second.size(); ++node) {
    for (const auto& [parameter, of_nodes] : mismatch_->parameters) {
      for (const auto* symbols : {&model_.symbols, &model_.sender_symbols}) {
        if (!symbols->empty()) values_[(*symbols)[model_.dimension() + parameter]] = of_nodes[node];
      }
    }
    if (positions_at(from) != positions_at(to)) return true;
  }
  return false;
}

}  // namespace syncscape
