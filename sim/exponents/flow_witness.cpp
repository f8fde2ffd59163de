#include "sim/exponents/flow_witness.hpp"

#include <cmath>
#include <utility>

#include "models/derivative.hpp"
#include "models/link_terms.hpp"
#include "models/rounding.hpp"

namespace syncscape {
namespace {

/// Of those that dopri5 weighs. It lies at the end of the step.
constexpr std::size_t last_stage = 5;

/// For each node of the graph. Polynomials and sines have no switch to hide.
std::vector<bool> can_switch(const ExpressionGraph& graph) {
  using enum Operation;
  constexpr std::array gentle{constant, symbol, negate, add, subtract, multiply, sin, cos};
  std::vector<Expression> others;
  for (Expression id = 0; id < graph.size(); ++id) {
    if (std::ranges::count(gentle, graph[id].operation) == 0) others.push_back(id);
  }
  return graph.depending_on(others);
}

/// F, and then whatever a node sends that could switch.
std::vector<Expression> watched_functions(Model& model) {
  std::vector<Expression> sent;
  for (const Signal& signal : model.signals) {
    if (signal.period == 0) sent.push_back(signal.value);
  }
  LinkSeparator separate(model);
  for (const Expression link : summed_links(model)) {
    const auto terms = separate(link);
    if (!terms) continue;
    for (const auto [receiver, sender] : *terms) sent.push_back(sender);
  }
  const std::vector<bool> switches = can_switch(model.graph);
  std::vector<Expression> watched = model.rates;
  std::ranges::copy_if(sent, std::back_inserter(watched),
                       [&](Expression function) { return switches[function]; });
  return watched;
}

}  // namespace

struct FlowWitness::Programs {
  Program changes;
  Program sizes;
  std::size_t count;
  bool is_driven;
};

FlowWitness::Programs FlowWitness::compile_programs(Model model) {
  ExpressionGraph& graph = model.graph;
  const std::vector<Expression> watched = watched_functions(model);
  std::vector<Expression> in_time = differentiate(graph, watched, model.symbols.back());
  Differentiator slopes(graph, watched);
  for (std::size_t variable = 0; variable < model.dimension(); ++variable) {
    for (const auto [row, slope] : slopes.by(model.symbols[variable])) {
      in_time[row] = graph.make(Operation::add, in_time[row],
                                graph.make(Operation::multiply, slope, model.rates[variable]));
    }
  }
  std::vector<Expression> outputs;
  for (std::size_t k = 0; k < watched.size(); ++k) outputs.insert(outputs.end(), {watched[k], in_time[k]});
  std::vector<Expression> own_sizes(model.dimension());
  for (std::size_t k = 0; k < own_sizes.size(); ++k)
    own_sizes[k] = graph.make(Operation::abs, model.symbols[k]);
  const std::vector<Expression> sizes = rounding_bounds(model, watched, own_sizes, Rounded::state);
  return {compile(graph, model.symbols, outputs), compile(graph, model.symbols, sizes), watched.size(),
          graph.needed_for(model.rates)[model.symbols.back()]};
}

FlowWitness::FlowWitness(const Unit& unit, const LaneValues& times, double tolerance)
    : FlowWitness(unit, times, tolerance, compile_programs(*unit.model)) {}

FlowWitness::FlowWitness(const Unit& unit, const LaneValues& times, double tolerance,
                         const Programs& programs)
    : dimension_(unit.model->dimension()),
      tolerance_(tolerance),
      is_driven_(programs.is_driven),
      changes_(programs.changes, unit, times),
      sizes_(programs.sizes, unit, times),
      records_(programs.count),
      unexplained_(programs.count) {}

FlowWitness::Finding FlowWitness::look(const double* states, double step, std::span<const double> weights,
                                       std::span<const double> shares) {
  longest_step_ = std::max(longest_step_, step);
  changes_.evaluate(states);
  const double in_doubt = share_of_rates_in_doubt(tolerance_);
  Finding finding;
  bool has_sizes = false;
  for (std::size_t k = 0; k < records_.size(); ++k) {
    const double* values = changes_.values() + 2 * k * widest_vector;
    const double* slopes = values + widest_vector;
    double mean_slope = 0;
    double steepest = 0;
    for (const std::size_t stage : {0, 2, 3, 4, 5}) {
      mean_slope += stage_weights_[stage] * slopes[stage];
      steepest = std::max(steepest, std::abs(slopes[stage]));
    }
    Change change{values[last_stage] - values[0] - step * mean_slope, step * steepest};
    unexplained_[k] = change.unexplained;
    // One stage on the flank of a spike can give the right integral by chance, but not by a second rule too.
    // The stages at 0.2 and 0.8 are nearly those of Gauss's.
    const double by_gauss = values[last_stage] - values[0] - step * (slopes[1] + slopes[3]) / 2;
    change.unexplained = std::max(std::abs(change.unexplained), std::abs(by_gauss) / 2);
    if (!change.is_missed(0)) continue;
    const double usual = k < dimension_ ? shares[k] / (weights[k] * longest_step_) : records_[k];
    if (!change.is_missed(in_doubt * usual)) continue;
    if (!std::exchange(has_sizes, true)) sizes_.evaluate(states);
    const double* terms = sizes_.values() + k * widest_vector;
    const double size = std::fmin(terms[0], terms[last_stage]);
    if (!change.is_missed(in_doubt * (usual + (std::isfinite(size) ? size : 0)))) continue;
    finding.is_missed = true;
    if (change.is_jump()) (k < dimension_ ? finding.rates_jump : finding.signal_jumps) = true;
  }
  return finding;
}

void FlowWitness::accept(double step, std::span<const double> weights) {
  double along = 0;
  double squares = 0;
  for (std::size_t k = 0; k < records_.size(); ++k) {
    const double* values = changes_.values() + 2 * k * widest_vector;
    records_[k] = std::max(records_[k], std::abs(values[0]));
    if (k >= dimension_) continue;
    const double own_move = step * weights[k] * (values[0] + values[last_stage]) / 2;
    along += own_move * step * weights[k] * unexplained_[k];
    squares += own_move * own_move;
  }
  // A variable that drifts is far larger than its moves, and step control then goes by those. Their memory
  // fades more slowly here than there, so that the jitter of a unit at rest does not count.
  const double move = std::sqrt(squares);
  note_move(move);
  const bool is_among_largest = move > largest_move_ / 8 && move > std::max(0.01 * tolerance_, 1e-10);
  if (!is_real_move(move, tolerance_) && !is_among_largest) return;
  ++moves_;
  if (!is_driven_ && std::isfinite(along)) drift_ += along / squares;
}

}  // namespace syncscape
