#include "sim/runs/attractors.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "models/substitution.hpp"
#include "models/variational.hpp"
#include "sim/exponents/shared_steps.hpp"
#include "sim/exponents/transverse_exponent.hpp"
#include "sim/runs/batch.hpp"

namespace syncscape {
namespace {

struct TellingVariable {
  std::size_t index;
  double period;  ///< 0 unless it is a phase, declared or not
};

/// Those on which the linearized equations depend. The others cannot tell one exponent from another.
std::vector<TellingVariable> telling_variables(Model model, const Simulation& simulation) {
  Jacobians jacobians(model);
  std::vector<Expression> slopes;
  for (std::size_t variable = 0; variable < model.dimension(); ++variable) {
    for (const std::vector<Slope>& column :
         {jacobians.of_rates(variable), jacobians.of_couplings(variable)}) {
      for (const auto& [row, slope] : column) slopes.push_back(slope);
    }
  }
  const std::vector<bool> needed = model.graph.needed_for(slopes);
  std::vector<TellingVariable> variables;
  for (std::size_t variable = 0; variable < model.dimension(); ++variable) {
    const double turn = variable < simulation.scales.size() ? simulation.scales[variable].turn : 0;
    if (needed[model.symbols[variable]])
      variables.push_back({variable, std::max(model.period(variable), turn)});
  }
  return variables;
}

/// The same equations with their clock set on by `time`, so that a driven unit goes on in phase.
std::shared_ptr<const Model> from_time(Model model, double time) {
  const Expression clock = model.symbols.back();
  const Expression later = model.graph.make(Operation::add, clock, model.graph.constant(time));
  Substitution set_on(model.graph, {&clock, 1}, {&later, 1});
  for (Expression& rate : model.rates) rate = set_on(rate);
  for (auto* couplings : {&model.signals, &model.links}) {
    for (Signal& coupling : *couplings) coupling.value = set_on(coupling.value);
  }
  return std::make_shared<const Model>(std::move(model));
}

/// What an orbit shows of one variable, or of its sine or cosine if it is on a circle.
struct Trace {
  RunningMean all;
  std::array<RunningMean, 8> blocks;
  double low = infinity;
  double high = -infinity;

  void add(double value, double part_done) {
    all.add(value);
    blocks.at(static_cast<std::size_t>(part_done * static_cast<double>(blocks.size()))).add(value);
    low = std::min(low, value);
    high = std::max(high, value);
  }

  double spread() const { return std::sqrt(all.variance()); }

  /// An even drift moves the mean by three spreads from the first block to the last.
  bool has_trend() const { return std::abs(blocks.back().mean() - blocks.front().mean()) > 2 * spread(); }

  double se() const {
    RunningMean means;
    for (const RunningMean& block : blocks) means.add(block.mean());
    return means.standard_error();
  }
};

struct OrbitSketch {
  Unit unit;                  ///< starts where the orbit does
  std::vector<Trace> traces;  ///< empty if it failed
  std::vector<double> last;
  std::size_t run = 0;
};

class Sketcher {
 public:
  Sketcher(std::span<const TellingVariable> variables, const Unit& synchronous, const Averaging& averaging,
           int threads)
      : variables_(variables),
        threads_(threads),
        averaging_(averaging),
        is_map_(synchronous.model->is_map),
        interval_(is_map_ ? 1 : averaging.time / (50.0 * samples)),
        settling_(static_cast<std::size_t>(std::min(synchronous.transient, averaging.time) / interval_)) {}

  /// The units differ only in their starts.
  std::vector<OrbitSketch> operator()(std::span<const Unit> units) const {
    std::vector<OrbitSketch> sketches;
    for (const Unit& unit : units) sketches.push_back({unit});
    run_tasks((sketches.size() + max_lanes - 1) / max_lanes, threads_, [&](std::size_t batch) {
      const auto rest = std::span(sketches).subspan(batch * max_lanes);
      trace(rest.first(std::min(rest.size(), max_lanes)));
    });
    return sketches;
  }

 private:
  void trace(std::span<OrbitSketch> sketches) const {
    const auto lone = std::make_shared<const Network>(make_network(1, {}));
    std::vector<Simulation> simulations(sketches.size());
    std::vector<Run> runs;
    for (Simulation& simulation : simulations) {
      simulation = {.unit = sketches[runs.size()].unit,
                    .network = lone,
                    .initial = {.spread = 0},
                    .stepping = {.tolerance = averaging_.tolerance, .max_step = averaging_.max_step},
                    .sampling = {static_cast<double>(settling_ + samples - 1) * interval_, interval_},
                    .seed = averaging_.seed};
      runs.push_back({&simulation, 0});
    }
    std::vector<std::size_t> taken(runs.size());
    const SampleSink sink{.state = [&](std::size_t run, std::span<const double> state) {
      if (taken[run]++ >= settling_) add_sample(sketches[run], state);
    }};
    for (std::size_t run = 0; const RunSummary& summary : simulate_batch(runs, sink)) {
      if (summary.failure) sketches[run].traces.clear();
      ++run;
    }
  }

  void add_sample(OrbitSketch& sketch, std::span<const double> state) const {
    sketch.last.assign(state.begin(), state.end());
    sketch.traces.resize(2 * variables_.size());
    const double part_done = static_cast<double>(sketch.traces[0].all.count() % samples) / samples;
    for (std::size_t k = 0; k < variables_.size(); ++k) {
      const double value = state[variables_[k].index];
      const double period = variables_[k].period;
      const double angle = period > 0 ? 2 * std::numbers::pi * value / period : 0;
      sketch.traces[2 * k].add(period > 0 ? std::sin(angle) : value, part_done);
      sketch.traces[2 * k + 1].add(period > 0 ? std::cos(angle) : value, part_done);
    }
  }

  static constexpr std::size_t samples = 504;  // a multiple of the short periods of maps

  std::span<const TellingVariable> variables_;
  int threads_;
  Averaging averaging_;
  bool is_map_;
  double interval_;
  std::size_t settling_;  ///< samples that are passed over
};

/// Compares sketches, on the scale that each variable has in all of them.
class SketchJudge {
 public:
  SketchJudge(std::span<const TellingVariable> variables, std::span<const OrbitSketch> sketches)
      : variables_(variables), sizes_(sketches[0].traces.size()) {
    for (const OrbitSketch& sketch : sketches) {
      for (std::size_t k = 0; k < sketch.traces.size(); ++k) {
        // The start gives a scale to a variable that comes to rest at 0.
        const auto [variable, period] = variables_[k / 2];
        const auto [low, high] = sketch.unit.box[variable];
        const double start = period > 0 ? 1 : std::max(std::abs(low), std::abs(high));
        sizes_[k] =
            std::max({sizes_[k], std::abs(sketch.traces[k].low), std::abs(sketch.traces[k].high), start});
      }
    }
  }

  /// Below 1 if they may be of one attractor.
  double distance(const OrbitSketch& a, const OrbitSketch& b) const {
    double largest = 0;
    for (std::size_t k = 0; k < sizes_.size(); ++k) {
      const Trace& one = a.traces[k];
      const Trace& other = b.traces[k];
      const double allowed = 5 * std::hypot(one.se(), other.se()) +
                             0.1 * std::max(one.spread(), other.spread()) + 1e-3 * sizes_[k];
      if (allowed > 0)
        largest = std::max(
            largest, std::hypot(one.all.mean() - other.all.mean(), one.spread() - other.spread()) / allowed);
    }
    return largest;
  }

  /// Whether some variable keeps to separate ranges, and does not drift across the gap.
  bool lie_apart(const OrbitSketch& a, const OrbitSketch& b) const {
    for (std::size_t k = 0; k < sizes_.size(); ++k) {
      const Trace& one = a.traces[k];
      const Trace& other = b.traces[k];
      const double gap = std::max(one.low - other.high, other.low - one.high);
      const auto has_settled = [&](const Trace& trace) {
        return trace.se() < (trace.has_trend() ? 1e-4 : 0.02) * gap;
      };
      if (gap > 1e-2 * sizes_[k] && has_settled(one) && has_settled(other)) return true;
    }
    return false;
  }

  /// Empty if the orbit keeps moving.
  std::vector<double> resting_state(const OrbitSketch& sketch) const {
    std::vector<double> state = sketch.last;
    for (std::size_t k = 0; k < sizes_.size(); ++k) {
      const double motion = sketch.traces[k].high - sketch.traces[k].low;
      if (motion > 1e-3 * sizes_[k]) return {};
      double& value = state[variables_[k / 2].index];
      if (std::abs(value) <= 10 * motion) value = 0;
    }
    return state;
  }

 private:
  std::span<const TellingVariable> variables_;
  std::vector<double> sizes_;
};

/// The first is that of the reference.
std::vector<OrbitSketch> sketch_runs(const Sketcher& sketcher, const Simulation& simulation,
                                     const Unit& synchronous, const RunPlaces& places) {
  std::vector<OrbitSketch> sketches = sketcher({&synchronous, 1});
  for (const auto* states : {&places.ends, &places.starts}) {
    Unit unit = synchronous;
    unit.transient = 0;
    if (states == &places.ends) unit.model = from_time(*unit.model, simulation.sampling.duration);
    std::vector<Unit> units(states->size(), unit);
    for (std::size_t k = 0; k < units.size(); ++k) start_at((*states)[k].state, units[k]);
    for (std::size_t k = 0; OrbitSketch & sketch : sketcher(units)) {
      sketch.run = (*states)[k++].run;
      if (!sketch.traces.empty()) sketches.push_back(std::move(sketch));
    }
  }
  return sketches;
}

struct SketchGroup {
  const OrbitSketch* first;
  Attractor attractor;
};

void measure_groups(std::span<SketchGroup> groups, const Simulation& simulation, const Averaging& averaging,
                    int threads) {
  std::vector<OrbitSubject> orbits;
  for (const SketchGroup& group : groups) orbits.push_back({&group.first->unit, averaging});
  const std::vector<Indices> tasks = sharing_steps(orbits, threads);
  run_tasks(tasks.size(), threads, [&](std::size_t task) {
    std::vector<CoupledNetwork> networks;
    for (const std::size_t k : tasks[task])
      networks.push_back({orbits[k].unit, averaging, simulation.network.get(), simulation.strength});
    const std::vector<Exponent> exponents = transverse_exponents(networks, threads);
    for (std::size_t k = 0; k < exponents.size(); ++k)
      groups[tasks[task][k]].attractor.exponent = exponents[k];
  });
}

}  // namespace

void RunPlaces::add(const Simulation& simulation, std::size_t run, const RunSummary& summary) {
  if (summary.end.empty()) return;
  if (!std::isnan(summary.sync_time)) {
    ends.push_back({run, summary.end});
  } else if (!simulation.initial.independent && simulation.initial.state.empty()) {
    starts.push_back({run, summary.start});
  }
}

std::vector<Attractor> find_attractors(const Simulation& simulation, const Unit& synchronous,
                                       const Averaging& averaging, const RunPlaces& places, int threads) {
  // Each costs an exponent, and a conservative unit has no end of them.
  constexpr std::size_t most_groups = 8;
  const std::vector<TellingVariable> variables = telling_variables(*synchronous.model, simulation);
  if (variables.empty()) return {};
  const Sketcher sketcher(variables, synchronous, averaging, threads);
  const std::vector<OrbitSketch> sketches = sketch_runs(sketcher, simulation, synchronous, places);
  if (sketches[0].traces.empty()) return {};
  const SketchJudge judge(variables, sketches);
  std::vector<SketchGroup> groups{{&sketches[0], {.exponent = places.reference, .is_reference = true}}};
  for (const OrbitSketch& sketch : std::span(sketches).subspan(1)) {
    const auto distance = [&](const SketchGroup& group) { return judge.distance(sketch, *group.first); };
    SketchGroup& nearest = *std::ranges::min_element(groups, {}, distance);
    SketchGroup& own = distance(nearest) < 1 || groups.size() == most_groups
                           ? nearest
                           : groups.emplace_back(SketchGroup{&sketch});
    own.attractor.runs.push_back(sketch.run);
  }
  measure_groups(std::span(groups).subspan(1), simulation, averaging, threads);

  const auto differ = [&](const SketchGroup& a, const SketchGroup& b) {
    const Exponent& one = a.attractor.exponent;
    const Exponent& other = b.attractor.exponent;
    return std::abs(one.value - other.value) >
           5 * std::hypot(one.se, other.se) + 4 * averaging.resolution() + 0.01 * std::abs(one.value);
  };
  std::vector<SketchGroup> distinct;
  for (const SketchGroup& group : groups) {
    const auto same = std::ranges::find_if(distinct, [&](const SketchGroup& other) {
      return !differ(group, other) && !judge.lie_apart(*group.first, *other.first);
    });
    if (same == distinct.end()) {
      distinct.push_back(group);
    } else {
      std::ranges::copy(group.attractor.runs, std::back_inserter(same->attractor.runs));
    }
  }
  // If all runs end on a mirror image of the reference, its exponent speaks for them.
  if (distinct.size() == 2 && distinct[0].attractor.runs.empty() && !differ(distinct[0], distinct[1]))
    return {};
  std::vector<Attractor> attractors;
  for (std::size_t k = 0; k < distinct.size() && distinct.size() > 1; ++k) {
    attractors.push_back(distinct[k].attractor);
    attractors.back().rest = judge.resting_state(*distinct[k].first);
  }
  std::ranges::stable_sort(attractors, std::greater(),
                           [](const Attractor& attractor) { return attractor.runs.size(); });
  return attractors;
}

}  // namespace syncscape
