// Every part of the equations that follows t alone is sampled over two periods, more finely until it is
// resolved.
#include "sim/runs/drive_pulses.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "sim/runs/hidden_period.hpp"
#include "support/statistics.hpp"

namespace syncscape {
namespace {

constexpr std::size_t most_samples = 1U << 20U;

/// The lengths, in samples, of a course's whole stays on one side of its middle.
struct Stays {
  bool is_flat = false;
  double shortest = infinity;
  double longest = 0;
};

Stays stays_of(std::span<const double> course) {
  double low = infinity;
  double high = -infinity;
  for (const double value : course) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
  if (!(high - low > 1e-12 * std::abs(high))) return {.is_flat = true};
  const double middle = std::midpoint(low, high);
  Stays stays;
  std::size_t start = 0;
  double depth = 0;
  for (std::size_t k = 1; k < course.size(); ++k) {
    if ((course[k] > middle) != (course[start] > middle)) {
      const auto length = static_cast<double>(k - start);
      stays.longest = std::max(stays.longest, length);
      // A beat may graze the middle, which is no pulse.
      if (start > 0 && depth > (high - low) / 4) stays.shortest = std::min(stays.shortest, length);
      start = k;
      depth = 0;
    }
    depth = std::max(depth, std::abs(course[k] - middle));
  }
  return stays;
}

class TimedParts {
 public:
  TimedParts(const Model& model, std::span<const double> parameters)
      : graph_(model.graph), time_(model.symbols.back()), values_(graph_.size(), not_a_number) {
    std::vector<Expression> results = model.rates;
    for (const Signal& coupling : model.couplings()) results.push_back(coupling.value);
    std::vector<Expression> state;
    for (const std::vector<Expression>* symbols : {&model.symbols, &model.sender_symbols}) {
      for (std::size_t k = 0; k < std::min(symbols->size(), model.dimension() + parameters.size()); ++k) {
        if (k < model.dimension())
          state.push_back((*symbols)[k]);
        else
          values_[(*symbols)[k]] = parameters[k - model.dimension()];
      }
    }
    graph_.evaluate(values_);
    const std::vector<bool> needed = graph_.needed_for(results);
    const std::vector<bool> follows_time = graph_.depending_on({&time_, 1});
    const std::vector<bool> follows_state = graph_.depending_on(state);
    for (Expression id = 0; id < needed.size(); ++id) {
      if (needed[id] && follows_time[id] && !follows_state[id] && id != time_) parts_.push_back(id);
    }
  }

  /// Those whose operation can make a pulse of arguments that have none.
  std::vector<Expression> sharpening() const {
    using enum Operation;
    constexpr std::array blunt{copy, negate, add, subtract, sin, cos, tan, floor};
    const auto is_timed = [&](Expression id) {
      return id == time_ || std::ranges::binary_search(parts_, id);
    };
    std::vector<Expression> found;
    std::ranges::copy_if(parts_, std::back_inserter(found), [&](Expression id) {
      const ExpressionNode& node = graph_[id];
      if (node.operation == multiply) return std::ranges::all_of(node.used_arguments(), is_timed);
      if (node.operation == divide) return is_timed(node.arguments[1]);
      return std::ranges::find(blunt, node.operation) == blunt.end();
    });
    return found;
  }

  /// Infinite if the part has no pulse, or only a pole.
  double pulse_width(Expression part, double window, std::size_t samples) {
    using enum Operation;
    constexpr double resolved = 8;
    const Operation operation = graph_[part].operation;
    const bool can_hide_pulse = operation == less || operation == less_equal || operation == exp ||
                                operation == max || operation == tanh || operation == erf ||
                                operation == expm1 || operation == power;
    for (;; samples = std::min(16 * samples, most_samples)) {
      const double interval = window / static_cast<double>(samples);
      const Stays stays = stays_of(course(part, interval, samples));
      const bool needs_closer_look = stays.is_flat ? can_hide_pulse : stays.shortest < resolved;
      if (needs_closer_look && samples < most_samples) continue;
      const bool is_pulse = stays.shortest >= 3 && 2 * stays.shortest < stays.longest;
      return is_pulse ? stays.shortest * interval : infinity;
    }
  }

 private:
  std::vector<double> course(Expression part, double interval, std::size_t samples) {
    const std::vector<bool> needed = graph_.needed_for({&part, 1});
    std::vector<Expression> steps;
    std::ranges::copy_if(parts_, std::back_inserter(steps), [&](Expression id) { return needed[id]; });
    std::vector<double> found(samples);
    for (std::size_t k = 0; k < samples; ++k) {
      values_[time_] = (static_cast<double>(k) + 0.5) * interval;
      for (const Expression id : steps) {
        const auto [a, b, c] = graph_[id].arguments;
        values_[id] = apply(graph_[id].operation, values_[a], values_[b], values_[c]);
      }
      found[k] = values_[part];
    }
    return found;
  }

  const ExpressionGraph& graph_;
  Expression time_;
  std::vector<double> values_;
  std::vector<Expression> parts_;  ///< in the order of evaluation
};

}  // namespace

double briefest_pulse(const Model& model, std::span<const double> parameters) {
  if (model.is_map) return infinity;
  const std::vector<double> periods = drive_periods(model, parameters, PeriodOf::network);
  if (periods.empty()) return infinity;
  // An irrational factor keeps the samples from falling on the same phases in every period.
  const double window = std::sqrt(5.0) * std::ranges::max(periods);
  const double samples =
      std::min(1000 * window / std::ranges::min(periods), static_cast<double>(most_samples));
  TimedParts parts(model, parameters);
  double width = infinity;
  for (const Expression part : parts.sharpening())
    width = std::min(width, parts.pulse_width(part, window, static_cast<std::size_t>(samples)));
  return width;
}

}  // namespace syncscape
