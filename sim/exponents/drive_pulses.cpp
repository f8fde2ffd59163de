#include "sim/exponents/drive_pulses.hpp"

#include <cmath>
#include <numbers>

#include "sim/kernels/program_runner.hpp"

namespace syncscape {
namespace {

/// The parts of the equations that follow t and not the state.
std::vector<Expression> drive_parts(const Model& model) {
  std::vector<Expression> variables;
  for (std::size_t k = 0; k < model.dimension(); ++k) variables.push_back(model.symbols[k]);
  variables.insert(variables.end(), model.sender_symbols.begin(), model.sender_symbols.end());
  std::vector<Expression> results = values_of(model.couplings());
  results.insert(results.end(), model.rates.begin(), model.rates.end());
  const std::vector<bool> needed = model.graph.needed_for(results);
  const std::vector<bool> follows_state = model.graph.depending_on(variables);
  const std::vector<bool> follows_time = model.graph.depending_on({&model.symbols.back(), 1});
  std::vector<Expression> parts;
  for (Expression id = 0; id < needed.size(); ++id) {
    if (needed[id] && follows_time[id] && !follows_state[id] && id != model.symbols.back()) parts.push_back(id);
  }
  return parts;
}

/// Gives the parts at a block of times.
class DriveSampler {
 public:
  DriveSampler(const Unit& unit, std::span<const Expression> parts)
      : parameters_(unit.parameters.size()),
        runner_(compile(unit.model->graph, std::span(unit.model->symbols).subspan(unit.model->dimension()), parts)),
        times_(block_size),
        values_(parts.size() * block_size) {
    for (std::size_t k = 0; k < parameters_.size(); ++k) {
      parameters_[k].fill(unit.parameters[k]);
      runner_.set_input(k, Operand::per_lane(parameters_[k]));
    }
    runner_.set_input(parameters_.size(), Operand::whole(times_.data()));
    runner_.set_outputs(values_.data(), block_size);
  }

  void take(const auto& time_of) {
    for (std::size_t i = 0; i < block_size; ++i) times_[i] = time_of(static_cast<double>(i));
    runner_.run(0, block_size);
  }

  double time(std::size_t i) const { return times_[i]; }
  double value(std::size_t part, std::size_t i) const { return values_[part * block_size + i]; }

 private:
  std::vector<LaneValues> parameters_;
  ProgramRunner runner_;
  Buffer times_;
  Buffer values_;
};

struct DrivePart {
  double mean = 0;
  double height = 0;  ///< the largest distance from the mean
  double peak_time = 0;
  double high_samples = 0;

  bool is_high(double value) const { return std::abs(value - mean) > height / 2; }
};

/// How long the part stays high on one side of its peak, to within a fifth.
double half_width(DriveSampler& sampler, std::size_t index, const DrivePart& part, double reach) {
  sampler.take([&](double i) { return part.peak_time + reach * std::exp2(-i / 4); });
  std::size_t i = block_size - 1;
  while (i > 0 && part.is_high(sampler.value(index, i - 1))) --i;
  return std::abs(sampler.time(i) - part.peak_time);
}

}  // namespace

Averaging within_pulses(const Unit& unit, Averaging averaging) {
  const std::vector<Expression> expressions = unit.model->is_map ? std::vector<Expression>() : drive_parts(*unit.model);
  if (expressions.empty()) return averaging;
  DriveSampler sampler(unit, expressions);
  std::vector<DrivePart> parts(expressions.size());
  constexpr std::size_t samples = 256 * block_size;
  // The times are spread over the second half of the average, in step with no period.
  const auto for_samples = [&](const auto& visit) {
    for (std::size_t first = 0; first < samples; first += block_size) {
      sampler.take([&](double i) {
        const double turns = (static_cast<double>(first) + i) * std::numbers::phi;
        const double place = turns - std::floor(turns);
        return averaging.time * (0.5 + 0.25 * place * (1 + place));
      });
      for (std::size_t k = 0; k < parts.size(); ++k) {
        for (std::size_t i = 0; i < block_size; ++i) visit(parts[k], sampler.value(k, i), sampler.time(i));
      }
    }
  };
  for_samples([](DrivePart& part, double value, double /*time*/) { part.mean += value / samples; });
  for_samples([](DrivePart& part, double value, double time) {
    if (std::abs(value - part.mean) > part.height) part = {part.mean, std::abs(value - part.mean), time};
  });
  for_samples([](DrivePart& part, double value, double /*time*/) { part.high_samples += part.is_high(value) ? 1 : 0; });
  for (std::size_t k = 0; k < parts.size(); ++k) {
    // A pole is high at a sample or two, and a wave for much of the time.
    if (parts[k].high_samples < 5 || parts[k].high_samples > 0.2 * samples) continue;
    const double width =
        half_width(sampler, k, parts[k], averaging.time) + half_width(sampler, k, parts[k], -averaging.time);
    // Anything narrower is rounding.
    if (width > 1e-9 * averaging.time) averaging.max_step = std::min(averaging.max_step, width);
  }
  return averaging;
}

}  // namespace syncscape
