#include "sim/exponents/cut_watch.hpp"

#include <cmath>
#include <utility>

#include "models/traits.hpp"

namespace syncscape {

CutWatch::CutWatch(const Unit& unit, const Layout& layout)
    : unit_(unit),
      layout_(layout),
      is_aperiodic_(!unit.model->is_map && jumps_at_cut(*unit.model, unit.parameters)),
      turns_(is_aperiodic_ ? layout.size() : 0) {}

bool CutWatch::finds_jump(const Buffer& turns, const double* state, double time) {
  bool jumps = false;
  for (std::size_t variable = 0; is_aperiodic_ && variable < layout_.components; ++variable) {
    for (std::size_t node = 0; node < layout_.nodes; ++node) {
      const std::size_t i = layout_.index(variable, node, 0);
      if (std::exchange(turns_[i], turns[i]) != turns[i] && jumps_beside(state, node, variable, time))
        jumps = true;
    }
  }
  return jumps;
}

/// A formula that is not periodic, such as a pulse in the middle of the turn, can still meet itself at the
/// cut.
bool CutWatch::jumps_beside(const double* state, std::size_t node, std::size_t variable, double time) const {
  const Model& model = *unit_.model;
  const auto values_at = [&](double share_of_turn) {
    std::vector<double> values(model.graph.size());
    values[model.symbols.back()] = time;
    for (std::size_t k = 0; k + 1 < model.symbols.size(); ++k) {
      const double value = k == variable           ? share_of_turn * model.period(k)
                           : k < model.dimension() ? state[layout_.index(k, node, 0)]
                                                   : unit_.parameters[k - model.dimension()];
      values[model.symbols[k]] = value;
      if (!model.links.empty()) values[model.sender_symbols[k]] = value;
    }
    model.graph.evaluate(values);
    return values;
  };
  const std::array values{values_at(0), values_at(1), values_at(0.29), values_at(0.53)};
  const auto jumps = [&](Expression result) {
    const double start = values[0][result];
    const double change = std::max(std::abs(values[2][result] - start), std::abs(values[3][result] - start));
    return std::abs(values[1][result] - start) > 5e-3 * change + 1e-12 * std::abs(start);
  };
  return std::ranges::any_of(model.rates, jumps) ||
         std::ranges::any_of(model.couplings(), [&](const Signal& coupling) {
           return coupling.period == 0 && jumps(coupling.value);
         });
}

}  // namespace syncscape
