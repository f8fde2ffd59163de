#include "models/traits.hpp"

#include <algorithm>
#include <cmath>

#include "support/random.hpp"

namespace syncscape {
namespace {

constexpr int few_probes = 16;

/// The values of all of the graph's nodes at one random synchronous state after another.
class Probe {
 public:
  Probe(const Model& model, std::span<const double> parameters)
      : model_(model), parameters_(parameters), values_(model.graph.size()) {}

  const std::vector<double>& next() {
    const double scale = std::pow(10, count_++ % 4 - 1);
    for (std::size_t k = 0; k < model_.symbols.size(); ++k) {
      const std::size_t parameter = k - model_.dimension();
      const bool is_given =
          k >= model_.dimension() && parameter < parameters_.size() && !std::isnan(parameters_[parameter]);
      double& value = values_[model_.symbols[k]];
      value = is_given               ? parameters_[parameter]
              : model_.period(k) > 0 ? random_.uniform() * model_.period(k)
                                     : random_.normal() * scale;
      if (k < model_.sender_symbols.size()) values_[model_.sender_symbols[k]] = value;
    }
    model_.graph.evaluate(values_);
    return values_;
  }

  std::vector<double> shifted(Expression symbol, double shift) const {
    std::vector<double> values = values_;
    values[symbol] += shift;
    model_.graph.evaluate(values);
    return values;
  }

 private:
  const Model& model_;
  std::span<const double> parameters_;
  std::vector<double> values_;
  RandomStream random_{0, Purpose::probe};
  int count_ = 0;
};

/// Of `start` and the coupling, all but the signals whose differences are wrapped.
std::vector<Expression> with_plain_couplings(const Model& model, std::vector<Expression> start) {
  for (const Signal& coupling : model.couplings()) {
    if (coupling.period == 0) start.push_back(coupling.value);
  }
  return start;
}

bool uses_position(const Model& model, std::span<const Expression> results, std::size_t variable) {
  const auto is_variable = [&](Expression part) {
    return part == model.symbols[variable] ||
           (!model.links.empty() && part == model.sender_symbols[variable]);
  };
  const std::vector<bool> needed = model.graph.needed_for(results);
  for (Expression id = 0; id < needed.size(); ++id) {
    const auto uses = needed[id] ? std::ranges::count_if(model.graph[id].used_arguments(), is_variable) : 0;
    if (uses > 0 && !(uses == 2 && model.graph[id].operation == Operation::subtract)) return true;
  }
  return std::ranges::any_of(results, is_variable);
}

}  // namespace

bool may_jump(const Model& model) {
  std::vector<bool> follows_state(model.graph.size());
  for (std::size_t variable = 0; variable < model.dimension(); ++variable) {
    follows_state[model.symbols[variable]] = true;
    if (!model.links.empty()) follows_state[model.sender_symbols[variable]] = true;
  }
  for (Expression id = 0; id < model.graph.size(); ++id) {
    const ExpressionNode& node = model.graph[id];
    if (std::ranges::none_of(node.used_arguments(), [&](Expression part) { return follows_state[part]; })) {
      continue;
    }
    follows_state[id] = true;
    using enum Operation;
    if (node.operation == floor || node.operation == less || node.operation == less_equal) return true;
  }
  return false;
}

bool depends_on_position(const Model& model, std::size_t variable) {
  return uses_position(model, with_plain_couplings(model, model.rates), variable);
}

bool links_vanish(const Model& model, std::span<const double> parameters) {
  if (model.links.empty()) return true;
  // A link that depends on where the nodes are can be a narrow pulse.
  int probes = few_probes;
  for (std::size_t variable = 0; variable < model.dimension(); ++variable) {
    if (uses_position(model, with_plain_couplings(model, {}), variable)) probes = 2048;
  }
  Probe probe(model, parameters);
  for (int trial = 0; trial < probes; ++trial) {
    const std::vector<double>& values = probe.next();
    if (std::ranges::any_of(model.links,
                            [&](const Signal& link) { return std::abs(values[link.value]) > 1e-14; }))
      return false;
  }
  return true;
}

bool link_has_kink(const Model& model, std::span<const double> parameters) {
  constexpr double shift = 1e-7;
  Probe probe(model, parameters);
  for (int trial = 0; trial < few_probes && !model.links.empty(); ++trial) {
    const std::vector<double>& at = probe.next();
    for (std::size_t variable = 0; variable < model.dimension(); ++variable) {
      const std::vector<double> above = probe.shifted(model.sender_symbols[variable], shift);
      const std::vector<double> below = probe.shifted(model.sender_symbols[variable], -shift);
      for (const Signal& link : model.links) {
        const double right = (above[link.value] - at[link.value]) / shift;
        const double left = (at[link.value] - below[link.value]) / shift;
        if (std::abs(right - left) >
            1e-2 * (std::abs(right) + std::abs(left)) + 1e-4 * (1 + std::abs(at[link.value])))
          return true;
      }
    }
  }
  return false;
}

bool jumps_at_cut(const Model& model, std::span<const double> parameters) {
  // A map's F is reduced itself, and links get wrapped differences.
  std::vector<Expression> results = model.is_map ? std::vector<Expression>() : model.rates;
  if (model.links.empty()) results = with_plain_couplings(model, results);
  Probe probe(model, parameters);
  for (std::size_t variable = 0; variable < model.dimension(); ++variable) {
    for (int trial = 0; trial < few_probes && model.wrap_period(variable) > 0; ++trial) {
      const std::vector<double>& at = probe.next();
      const std::vector<double> turned = probe.shifted(model.symbols[variable], model.period(variable));
      const auto differs = [&](Expression result) {
        return std::abs(turned[result] - at[result]) > 1e-3 * (1 + std::abs(at[result]));
      };
      if (std::ranges::any_of(results, differs)) return true;
    }
  }
  return false;
}

}  // namespace syncscape
