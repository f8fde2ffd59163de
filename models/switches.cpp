#include "models/switches.hpp"

#include <algorithm>
#include <cmath>

#include "support/random.hpp"

namespace syncscape {
namespace {

class SurfaceProbe {
 public:
  SurfaceProbe(const Model& model, std::span<const double> parameters, std::vector<Expression> state,
               std::vector<Expression> results)
      : model_(model), parameters_(parameters), state_(std::move(state)), results_(std::move(results)) {}

  SwitchEffect effect_of(Expression node) {
    constexpr int most_tries = 240;
    constexpr int enough_crossings = 6;
    int crossings = 0;
    for (int trial = 0; trial < most_tries && crossings < enough_crossings; ++trial) {
      // Small states come first, since a large one can hide a jump among its rounding errors.
      const double scale = std::pow(10, trial / 24 + trial % 3 - 1);
      Values from = with_random_parameters();
      Values to = from;
      for (Values* end : {&from, &to}) {
        for (const Expression symbol : state_) (*end)[symbol] = scale * random_.normal();
        model_.graph.evaluate(*end);
      }
      if (!std::islessgreater(from[node], to[node])) continue;
      narrow(from, to, node);
      const Values wide = gaps(from, to);
      narrow(from, to, node);
      const Values close = gaps(from, to);
      for (std::size_t k = 0; k < results_.size(); ++k) {
        if (close[k] > 0.1 * wide[k] && close[k] > 1e-14 * std::abs(from[results_[k]]))
          return SwitchEffect::jump;
      }
      if (std::ranges::all_of(close, [](double gap) { return std::isfinite(gap); })) ++crossings;
    }
    return crossings == enough_crossings ? SwitchEffect::kink : SwitchEffect::unknown;
  }

 private:
  using Values = std::vector<double>;

  Values with_random_parameters() {
    Values values(model_.graph.size());
    for (std::size_t k = model_.dimension(); k < model_.symbols.size(); ++k) {
      const std::size_t parameter = k - model_.dimension();
      const bool is_given = parameter < parameters_.size() && !std::isnan(parameters_[parameter]);
      values[model_.symbols[k]] = is_given ? parameters_[parameter] : std::exp(random_.normal());
      if (k < model_.sender_symbols.size()) values[model_.sender_symbols[k]] = values[model_.symbols[k]];
    }
    return values;
  }

  /// Brings two states on either side of the surface 2²⁴ times closer. A jump does not shrink with that.
  void narrow(Values& from, Values& to, Expression node) const {
    Values middle = from;
    for (int halving = 0; halving < 24; ++halving) {
      for (const Expression symbol : state_) middle[symbol] = (from[symbol] + to[symbol]) / 2;
      model_.graph.evaluate(middle);
      std::swap(middle[node] == from[node] ? from : to, middle);
    }
  }

  Values gaps(const Values& from, const Values& to) const {
    Values gaps(results_.size());
    std::ranges::transform(results_, gaps.begin(),
                           [&](Expression result) { return std::abs(to[result] - from[result]); });
    return gaps;
  }

  const Model& model_;
  std::span<const double> parameters_;
  std::vector<Expression> state_;
  std::vector<Expression> results_;
  RandomStream random_{0, Purpose::probe};
};

}  // namespace

std::vector<Switch> find_switches(const Model& model, std::span<const double> parameters) {
  const ExpressionGraph& graph = model.graph;
  std::vector<Expression> state;
  for (std::size_t variable = 0; variable < model.dimension(); ++variable) {
    state.push_back(model.symbols[variable]);
    if (!model.links.empty()) state.push_back(model.sender_symbols[variable]);
  }
  std::vector<Expression> results = values_of(model.couplings());
  results.insert(results.end(), model.rates.begin(), model.rates.end());
  const std::vector<bool> needed = graph.needed_for(results);
  const std::vector<bool> follows_state = graph.depending_on(state);
  SurfaceProbe probe(model, parameters, state, results);
  // Each switch takes hundreds of passes over the graph, so in a large model most stay unknown.
  std::size_t affordable = 20'000 / graph.size();
  std::vector<Switch> switches;
  for (Expression id = 0; id < graph.size(); ++id) {
    using enum Operation;
    const Operation operation = graph[id].operation;
    if (!needed[id] || (operation != floor && operation != less && operation != less_equal)) continue;
    SwitchEffect effect = follows_state[id] ? SwitchEffect::unknown : SwitchEffect::timed;
    if (follows_state[id] && affordable > 0) {
      --affordable;
      effect = probe.effect_of(id);
    }
    switches.push_back({id, effect});
  }
  return switches;
}

}  // namespace syncscape
