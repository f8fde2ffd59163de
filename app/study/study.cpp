#include "app/study/study.hpp"

#include <algorithm>
#include <cmath>

#include "app/study/error_theory.hpp"
#include "app/study/spectra.hpp"
#include "models/variational.hpp"
#include "sim/transverse_exponent.hpp"

namespace syncscape {
namespace {

struct Task {
  double cost;  ///< a guess, in nanoseconds, that orders the tasks and weighs their progress
  std::function<void(const ProgressReport&)> work;
};

const Unit& orbit_unit(const Point& point) {
  return point.synchronous ? *point.synchronous : point.simulation.unit;
}

std::size_t values_per_run(const Simulation& simulation) {
  return simulation.network->nodes() * simulation.unit.model->dimension();
}

double evaluation_cost(const Simulation& simulation, std::size_t runs) {
  const auto size = static_cast<double>(8 * values_per_run(simulation) + simulation.network->links());
  return 100 + size * (runs == 1 ? 0.3 : 0.1 * static_cast<double>(lanes_for(runs)));
}

double simulation_cost(const Simulation& simulation, std::size_t runs) {
  const Stepping& stepping = simulation.stepping;
  const double pace =
      stepping.method == Method::dopri5 ? 3 * std::pow(stepping.tolerance, -0.2) : 4 / stepping.step;
  return (simulation.unit.model->is_map ? 1 : pace) * simulation.sampling.duration *
         evaluation_cost(simulation, runs);
}

/// Calls take(batch) for consecutive parts of the items, sized for the lanes.
template <class Item, class Take>
void for_batches(const std::vector<Item>& items, const Simulation& simulation, int threads,
                 const Take& take) {
  const std::size_t widest = batch_size(items.size(), values_per_run(simulation), threads);
  for (std::span<const Item> rest = items; !rest.empty();) {
    const std::size_t size = std::min(widest, batch_size(rest.size(), values_per_run(simulation), 1));
    take(std::vector<Item>(rest.begin(), rest.begin() + static_cast<std::ptrdiff_t>(size)));
    rest = rest.subspan(size);
  }
}

class Study {
 public:
  Study(const Plan& plan, const RecorderFactory& record, int threads)
      : points_(plan.points),
        record_(record),
        threads_(threads),
        results_(points_.size()),
        exponents_(points_.size()) {
    const auto spectra = find_spectra(plan, threads, {});
    for (std::size_t point = 0; point < points_.size(); ++point) {
      results_[point].spectrum = spectra[point];
      summaries_.emplace_back(points_[point].runs);
    }
    add_predictions();
    add_exponents();
    add_responses();
    add_simulations();
  }

  std::vector<PointResult> run(const ProgressReport& progress) {
    std::ranges::stable_sort(tasks_, std::greater(), &Task::cost);
    double total = 0;
    for (const Task& task : tasks_) total += task.cost;
    run_tasks(tasks_.size(), threads_,
              [&](std::size_t k) { tasks_[k].work(part_of(progress, tasks_[k].cost / total)); });
    for (std::size_t point = 0; point < points_.size(); ++point) {
      results_[point].measured = summarize_runs(summaries_[point], exponents_[point]);
      if (!results_[point].predicted.value_or(Predicted()).stable) results_[point].predicted_error = {};
      results_[point].judgement = judge(points_[point], results_[point]);
    }
    return std::move(results_);
  }

 private:
  static Judgement judge(const Point& point, const PointResult& result) {
    if (!point.predicts)
      return {Verdict::no_prediction, "Nothing was predicted, since measure.prediction is false."};
    if (!point.synchronous) {
      return {Verdict::no_prediction,
              "There is no synchronous state to linearize about: the link does not vanish between equal "
              "nodes, as with a phase lag, and the nodes differ in their total input weight."};
    }
    if (!result.predicted) return {Verdict::no_prediction, too_large_note()};
    Judgement on_exponent =
        judge_exponent(result.measured.exponent, *result.predicted, *result.spectrum, point.averaging);
    if (point.simulation.disorder.is_none() || !result.predicted->stable) return on_exponent;
    const double spread = is_linear(*point.synchronous->model) ? infinity : point.unit_spread;
    return weigh_together(
        on_exponent, judge_error(result.measured, result.predicted_error, result.predicted->exponent.value,
                                 point.simulation.sampling.duration, spread));
  }

  void add_responses() {
    ResponseBuilder builder;
    Indices wanted;
    for (std::size_t k = 0; k < points_.size(); ++k) {
      const Point& point = points_[k];
      if (!results_[k].spectrum || !point.synchronous || point.simulation.disorder.is_none()) continue;
      responses_.emplace(k, builder.build(point.simulation, *point.synchronous, point.averaging));
      wanted.push_back(k);
    }
    for (const Indices& group :
         group_by(wanted, [&](std::size_t k) { return batch_key(responses_.at(k).simulation); })) {
      const Simulation& first = responses_.at(group[0]).simulation;
      for_batches(group, first, threads_, [&](const Indices& batch) {
        tasks_.push_back({simulation_cost(first, batch.size()),
                          [this, batch](const ProgressReport& progress) { respond(batch, progress); }});
      });
    }
  }

  void respond(const Indices& batch, const ProgressReport& progress) {
    std::vector<Run> runs;
    for (const std::size_t point : batch) runs.push_back({&responses_.at(point).simulation, 0});
    const std::vector<RunSummary> summaries = simulate_batch(runs, {}, threads_, progress);
    for (std::size_t k = 0; k < batch.size(); ++k)
      results_[batch[k]].predicted_error = response_error(responses_.at(batch[k]), summaries[k]);
  }

  void add_simulations() {
    const auto key = [&](std::size_t point) { return batch_key(points_[point].simulation); };
    for (const Indices& group : group_by(all_indices(points_.size()), key)) {
      std::vector<RunAddress> runs;
      for (const std::size_t point : group) {
        for (std::size_t run = 0; run < points_[point].runs; ++run) runs.push_back({point, run});
      }
      const Simulation& first = points_[group[0]].simulation;
      for_batches(runs, first, threads_, [&](const std::vector<RunAddress>& batch) {
        tasks_.push_back({simulation_cost(first, batch.size()),
                          [this, batch](const ProgressReport& progress) { simulate(batch, progress); }});
      });
    }
  }

  void simulate(const std::vector<RunAddress>& batch, const ProgressReport& progress) {
    std::vector<Run> runs;
    runs.reserve(batch.size());
    for (const auto [point, run] : batch) runs.push_back({&points_[point].simulation, run});
    const std::unique_ptr<BatchRecorder> recorder = record_ ? record_(batch) : nullptr;
    const auto summaries =
        simulate_batch(runs, recorder ? recorder->sink() : SampleSink(), threads_, progress);
    if (recorder) recorder->finish();
    for (std::size_t k = 0; k < batch.size(); ++k) summaries_[batch[k].point][batch[k].run] = summaries[k];
  }

  void add_exponents() {
    Indices wanted = all_indices(points_.size());
    std::erase_if(wanted, [&](std::size_t point) {
      return !points_[point].measures_exponent || !points_[point].synchronous;
    });
    const auto key = [&](std::size_t k) {
      return std::tuple(points_[k].synchronous, points_[k].network, points_[k].averaging);
    };
    for (const Indices& group : group_by(wanted, key)) {
      const Point& first = points_[group[0]];
      const double pace = first.simulation.unit.model->is_map ? 2 : 100;
      for_batches(group, first.simulation, threads_, [&](const Indices& batch) {
        tasks_.push_back(
            {pace * first.averaging.time * evaluation_cost(first.simulation, batch.size()),
             [this, batch](const ProgressReport& progress) { measure_exponents(batch, progress); }});
      });
    }
  }

  std::vector<double> strengths_of(const Indices& points) const {
    std::vector<double> strengths;
    for (const std::size_t point : points) strengths.push_back(points_[point].simulation.strength);
    return strengths;
  }

  void measure_exponents(const Indices& batch, const ProgressReport& progress) {
    const Point& first = points_[batch[0]];
    const auto exponents = transverse_exponents(orbit_unit(first), *first.simulation.network,
                                                strengths_of(batch), first.averaging, threads_, progress);
    for (std::size_t k = 0; k < batch.size(); ++k) exponents_[batch[k]] = exponents[k];
  }

  void add_predictions() {
    Indices wanted = all_indices(points_.size());
    std::erase_if(
        wanted, [&](std::size_t point) { return !results_[point].spectrum || !points_[point].synchronous; });
    const auto key = [&](std::size_t k) { return theory_key(points_[k]); };
    for (const Indices& group : group_by(wanted, key)) {
      const std::vector<Indices> by_network =
          group_by(group, [&](std::size_t k) { return points_[k].network; });
      const Point& first = points_[group[0]];
      const double passes =
          static_cast<double>(3 * by_network.size()) + static_cast<double>(group.size()) / 8;
      tasks_.push_back(
          {passes * first.averaging.time * (first.simulation.unit.model->is_map ? 1e3 : 2e4),
           [this, by_network](const ProgressReport& progress) { predict(by_network, progress); }});
    }
  }

  /// All these points have one unit, and so one master stability function.
  void predict(const std::vector<Indices>& by_network, const ProgressReport& progress) {
    const Point& first = points_[by_network[0][0]];
    Predictor predictor(orbit_unit(first), first.averaging, first.msf_limit, threads_);
    const bool has_no_range = strength_shapes_orbit(first);
    run_tasks(by_network.size(), threads_, [&](std::size_t network) {
      const Indices& group = by_network[network];
      auto predictions = predictor.predict(
          *results_[group[0]].spectrum, total_weight(points_[group[0]].network->network), strengths_of(group),
          part_of(progress, 1 / static_cast<double>(by_network.size())));
      for (std::size_t k = 0; k < group.size(); ++k) {
        if (has_no_range) {
          predictions[k].range = {};
          predictions[k].cost = not_a_number;
        }
        results_[group[k]].predicted = predictions[k];
      }
      add_worst_cases(points_, group, results_);
    });
  }

  const std::vector<Point>& points_;
  const RecorderFactory& record_;
  int threads_;
  std::vector<Task> tasks_;
  std::vector<PointResult> results_;
  std::vector<Exponent> exponents_;
  std::map<std::size_t, Response> responses_;
  std::vector<std::vector<RunSummary>> summaries_;
};

}  // namespace

std::vector<PointResult> run_study(const Plan& plan, const RecorderFactory& record, int threads,
                                   const ProgressReport& progress) {
  return Study(plan, record, threads).run(progress);
}

}  // namespace syncscape
