#include "sim/exponents/carried_flow.hpp"

#include <cmath>
#include <utility>

#include "models/derivative.hpp"
#include "models/variational.hpp"

namespace syncscape {
namespace {

void add_divergence(const Model& given, Model& model) {
  using enum Operation;
  ExpressionGraph& graph = model.graph;
  Differentiator rates(graph, given.rates);
  Differentiator couplings(graph, values_of(given.couplings()));
  Expression of_unit = graph.constant(0);
  Expression of_coupling = of_unit;
  for (std::size_t variable = 0; variable < given.dimension(); ++variable) {
    for (const auto [row, slope] : rates.by(given.symbols[variable])) {
      if (row == variable) of_unit = graph.make(add, of_unit, slope);
    }
    for (const auto [row, slope] : couplings.by(given.symbols[variable])) {
      if (given.couplings()[row].variable == variable) of_coupling = graph.make(add, of_coupling, slope);
    }
  }

  const std::size_t integral = model.dimension();
  const auto place = static_cast<std::ptrdiff_t>(integral);
  model.variables.emplace_back();
  model.symbols.insert(model.symbols.begin() + place, graph.new_symbol());
  if (given.links.empty()) {
    model.parameters.emplace_back();
    const Expression input = *model.symbols.insert(model.symbols.end() - 1, graph.new_symbol());
    of_unit = graph.make(subtract, of_unit, graph.make(multiply, input, of_coupling));
  } else {
    model.sender_symbols.insert(model.sender_symbols.begin() + place, graph.new_symbol());
    model.links.push_back({integral, of_coupling});
  }
  model.rates.push_back(of_unit);
}

}  // namespace

Model with_witnesses(const Model& model, std::size_t count, bool integrates_divergence) {
  Model whole = with_tangents(model, count + 1);
  // The direction of a driven flow has the further component t' = 1.
  const auto add_to = [&](Expression& sum, Expression term) {
    sum = whole.graph.make(Operation::add, sum, term);
  };
  const Expression time = model.symbols.back();
  for (const auto [row, slope] : Differentiator(whole.graph, model.rates).by(time))
    add_to(whole.rates[(count + 1) * model.dimension() + row], slope);
  std::vector<Signal>& couplings = model.links.empty() ? whole.signals : whole.links;
  for (const auto [row, slope] : Differentiator(whole.graph, values_of(model.couplings())).by(time))
    add_to(couplings[(count + 1) * model.couplings().size() + row].value, slope);
  if (integrates_divergence) add_divergence(model, whole);
  return whole;
}

CarriedFlow::CarriedFlow(const Simulation& simulation, VectorField& field, std::size_t count,
                         double tolerance)
    : field_(field),
      layout_(field.layout()),
      first_((count + 1) * layout_.size()),
      tolerance_(tolerance),
      time_switches_(simulation.unit, &simulation.mismatch_and_noise),
      gaps_(layout_.size()),
      slopes_(layout_.size()) {}

void CarriedFlow::restart(const Buffer& rates, Buffer& values) {
  std::copy_n(rates.begin(), layout_.size(), &values[first_]);
  std::ranges::fill(gaps_, 0);
}

void CarriedFlow::note_slopes(const Buffer& rates) {
  std::copy_n(&rates[first_], layout_.size(), slopes_.begin());
}

CarriedFlow::Step CarriedFlow::look(StepperLane& lane, const Buffer& scales) {
  const double step = lane.step();
  longest_step_ = std::max(longest_step_, step);
  const Buffer& values = lane.state();
  const Buffer& rates = lane.rates();
  const double in_doubt = share_of_rates_in_doubt(tolerance_);
  const std::size_t stride = layout_.stride();
  bool has_sizes = false;
  bool is_missed = false;
  bool jumps = false;
  for (std::size_t variable = 0; variable < layout_.components; ++variable) {
    for (std::size_t i = variable * stride; i < variable * stride + layout_.nodes; ++i) {
      const Change change{rates[i] - values[first_ + i] - gaps_[i],
                          step * std::max(std::abs(slopes_[i]), std::abs(rates[first_ + i]))};
      const double usual = scales[i] / longest_step_;
      if (!change.is_missed(in_doubt * usual)) continue;
      if (!std::exchange(has_sizes, true)) {
        field_.time().fill(lane.time());
        field_.bound_rounding(values.data(), LaneValues{}, Rounded::state, term_sizes_);
      }
      if (!change.is_missed(in_doubt * (usual + term_sizes_[i]))) continue;
      is_missed = true;
      jumps = jumps || change.is_jump();
    }
  }
  if (is_missed) {
    if (time_switches_.flip_between(lane.began(), lane.time())) return Step::excused;
    return lane.retake() ? Step::retaken : jumps ? Step::jump : Step::excused;
  }
  for (std::size_t variable = 0; variable < layout_.components; ++variable) {
    for (std::size_t i = variable * stride; i < variable * stride + layout_.nodes; ++i) {
      gaps_[i] = rates[i] - values[first_ + i];
      slopes_[i] = rates[first_ + i];
    }
  }
  return Step::carried;
}

}  // namespace syncscape
