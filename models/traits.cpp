#include "models/traits.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "models/rounding.hpp"
#include "models/switches.hpp"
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

  /// The values with the k-th of the variables moved by `shift(k)`, at the sender and perhaps at the
  /// receiver.
  template <class Shift>
  std::vector<double> shifted(std::span<const std::size_t> variables, bool at_receiver,
                              const Shift& shift) const {
    std::vector<double> values = values_;
    for (std::size_t k = 0; k < variables.size(); ++k) {
      if (at_receiver) values[model_.symbols[variables[k]]] += shift(k);
      if (!model_.links.empty()) values[model_.sender_symbols[variables[k]]] += shift(k);
    }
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

std::vector<bool> positions_used(const Model& model, std::span<const Expression> results) {
  const std::size_t none = model.dimension();
  std::vector<std::size_t> variable_of(model.graph.size(), none);
  for (std::size_t variable = 0; variable < model.dimension(); ++variable) {
    variable_of[model.symbols[variable]] = variable;
    if (!model.links.empty()) variable_of[model.sender_symbols[variable]] = variable;
  }
  std::vector<bool> used(none + 1);
  const std::vector<bool> needed = model.graph.needed_for(results);
  for (Expression id = 0; id < needed.size(); ++id) {
    const ExpressionNode& node = model.graph[id];
    const bool is_difference = node.operation == Operation::subtract &&
                               variable_of[node.arguments[0]] == variable_of[node.arguments[1]];
    if (!needed[id] || is_difference) continue;
    for (const Expression part : node.used_arguments()) used[variable_of[part]] = true;
  }
  for (const Expression result : results) used[variable_of[result]] = true;
  used.pop_back();
  return used;
}

/// A probe costs as much as all the equations, so a large unit has several of its variables moved at once.
template <class Wanted>
std::vector<std::vector<std::size_t>> moved_together(const Model& model, const Wanted& is_wanted) {
  constexpr std::size_t most_groups = 16;
  std::vector<std::vector<std::size_t>> groups;
  for (std::size_t variable = 0, count = 0; variable < model.dimension(); ++variable) {
    if (!is_wanted(variable)) continue;
    if (count < most_groups) groups.emplace_back();
    groups[count++ % most_groups].push_back(variable);
  }
  return groups;
}

/// 1 for the first variable of a group, and from 1 to 4 for the others, so that their effects do not cancel.
double unlike_multiple(std::size_t place, int trial) {
  return place == 0 ? 1 : 1 + static_cast<double>(RandomStream(place, Purpose::probe, trial).below(4));
}

/// Whether any operation that the results need is not smooth everywhere.
bool has_corners(const Model& model, std::span<const Expression> results) {
  using enum Operation;
  constexpr std::array rough{abs, floor, sqrt, power, min, max, less, less_equal, select};
  const std::vector<bool> needed = model.graph.needed_for(results);
  for (Expression id = 0; id < needed.size(); ++id) {
    if (needed[id] && std::ranges::count(rough, model.graph[id].operation) > 0) return true;
  }
  return false;
}

}  // namespace

bool may_jump(const Model& model, std::span<const double> parameters) {
  return std::ranges::any_of(find_switches(model, parameters), [](const Switch& found) {
    return found.effect == SwitchEffect::jump || found.effect == SwitchEffect::unknown;
  });
}

std::vector<bool> depends_on_positions(const Model& model) {
  return positions_used(model, with_plain_couplings(model, model.rates));
}

bool links_vanish(const Model& model, std::span<const double> parameters) {
  if (model.links.empty()) return true;
  // A link that depends on where the nodes are can be a narrow pulse.
  const std::vector<Expression> links = summed_links(model);
  const std::vector<bool> used = positions_used(model, links);
  const int probes = std::count(used.begin(), used.end(), true) > 0 ? 2048 : few_probes;
  // Only what exceeds its own rounding is a pull.
  Model bounded = model;
  std::vector<Expression> sizes(model.dimension());
  for (std::size_t k = 0; k < sizes.size(); ++k)
    sizes[k] = bounded.graph.make(Operation::abs, model.symbols[k]);
  const std::vector<Expression> bounds = rounding_bounds(bounded, links, sizes, Rounded::state_and_time);
  Probe probe(bounded, parameters);
  for (int trial = 0; trial < probes; ++trial) {
    const std::vector<double>& values = probe.next();
    for (std::size_t k = 0; k < bounds.size(); ++k) {
      const double rounding = std::isfinite(values[bounds[k]]) ? 1e-14 * values[bounds[k]] : 0;
      if (std::abs(values[links[k]]) > rounding) return false;
    }
  }
  return true;
}

bool link_has_kink(const Model& model, std::span<const double> parameters) {
  if (!has_corners(model, values_of(model.links))) return false;
  const auto groups = moved_together(model, [](std::size_t /*variable*/) { return true; });
  Probe probe(model, parameters);
  for (int trial = 0; trial < few_probes; ++trial) {
    const std::vector<double>& at = probe.next();
    for (const std::vector<std::size_t>& group : groups) {
      // By how much the slopes to either side differ, for each link; 0 if they are alike.
      const auto bends = [&](double shift) {
        const auto moved = [&](double by) {
          return probe.shifted(group, false, [&](std::size_t k) { return by * unlike_multiple(k, trial); });
        };
        const std::vector<double> above = moved(shift);
        const std::vector<double> below = moved(-shift);
        std::vector<double> found;
        for (const Signal& link : model.links) {
          const double right = above[link.value] - at[link.value];
          const double left = at[link.value] - below[link.value];
          const bool differ = std::abs(right - left) >
                              1e-2 * (std::abs(right) + std::abs(left)) + 1e-12 * std::abs(at[link.value]);
          found.push_back(differ ? std::abs(right - left) / shift : 0);
        }
        return found;
      };
      // A smooth link bends less as the shift shrinks, and a kink does not.
      const std::vector<double> near = bends(1e-8);
      const std::vector<double> far = bends(1e-6);
      for (std::size_t k = 0; k < near.size(); ++k) {
        if (far[k] > 0 && near[k] > far[k] / 3) return true;
      }
    }
  }
  return false;
}

bool jumps_at_cut(const Model& model, std::span<const double> parameters) {
  // A map's F is reduced itself. A link sees the sender on its nearer side, so both ends turn together.
  std::vector<Expression> results = model.is_map ? std::vector<Expression>() : model.rates;
  if (model.wraps) results = with_plain_couplings(model, results);
  Probe probe(model, parameters);
  for (const auto& group :
       moved_together(model, [&](std::size_t variable) { return model.period(variable) > 0; })) {
    for (int trial = 0; trial < few_probes; ++trial) {
      const std::vector<double>& at = probe.next();
      const auto turned_by = [&](double turns, bool at_receiver) {
        return probe.shifted(group, at_receiver, [&](std::size_t k) {
          return turns * model.period(group[k]) * unlike_multiple(k, trial);
        });
      };
      const std::vector<double> turned = turned_by(1, true);
      const std::array within{turned_by(0.29, true), turned_by(0.53, true),
                              turned_by(0.81, model.links.empty())};
      // A period is often given to a few digits only, so the jump is measured against the change within a
      // turn.
      const auto differs = [&](Expression result) {
        double change = 0;
        for (const std::vector<double>& values : within)
          change = std::max(change, std::abs(values[result] - at[result]));
        return std::abs(turned[result] - at[result]) > 5e-3 * change + 1e-12 * std::abs(at[result]);
      };
      if (std::ranges::any_of(results, differs)) return true;
    }
  }
  return false;
}

}  // namespace syncscape
