#include "validation/point_theory.hpp"

#include <algorithm>
#include <cmath>

#include "models/traits.hpp"
#include "support/group_by.hpp"
#include "validation/error_function.hpp"

namespace syncscape {
namespace {

/// The one parameter that differs between nodes, if there is exactly one.
std::optional<std::size_t> varied_parameter(const Simulation& simulation) {
  const auto& varied = simulation.mismatch_and_noise.parameters;
  return varied.size() == 1 ? std::optional(varied.begin()->first) : std::nullopt;
}

double standard_deviation(std::span<const double> values) {
  RunningMean mean;
  for (const double value : values) mean.add(value);
  return std::sqrt(mean.variance());
}

/// The ε̄ at which the error function is least. Most points share their stable range, and so the answer.
double least_error_strength(const ErrorFunction& function, const StableRange& range,
                            std::map<std::pair<double, double>, double>& known) {
  if (range.intervals.empty() || !std::isfinite(range.searched_to)) return not_a_number;
  const std::pair ends(range.intervals[0].from.strength,
                       std::min(range.intervals[0].to.strength, range.searched_to));
  if (!known.contains(ends)) known[ends] = function.least_between(ends.first, ends.second);
  return known[ends];
}

void add_worst_errors(const TheoryQuestion& question, std::span<const Predicted> predictions,
                      std::span<PointTheory> theories) {
  const std::vector<const Simulation*>& simulations = question.simulations;
  if (!has_error_function(*simulations[0]->unit.model)) return;
  for (const Indices& alike : group_by(all_indices(simulations.size()),
                                       [&](std::size_t k) { return varied_parameter(*simulations[k]); })) {
    const std::optional<std::size_t> parameter = varied_parameter(*simulations[alike[0]]);
    const std::optional<MapSlopes> slopes =
        find_map_slopes(question.synchronous, parameter, question.averaging);
    if (!slopes) return;
    const ErrorFunction function(*slopes, *simulations[0]->network, question.spectrum);
    std::map<std::pair<double, double>, double> least_strengths;
    for (const std::size_t k : alike) {
      const Simulation& simulation = *simulations[k];
      PointTheory& theory = theories[k];
      theory.is_too_large_for_worst_error = parameter && !function.can_compute();
      theory.worst_error_is_unbounded = function.is_unbounded(simulation.strength);
      if (!parameter || !function.can_compute()) continue;
      const double gain = function(simulation.strength);
      theory.numbers["least_error_strength"] =
          least_error_strength(function, predictions[k].range, least_strengths);
      theory.numbers["error_function"] = gain;
      theory.numbers["worst_error"] =
          gain * standard_deviation(simulation.mismatch_and_noise.parameters.at(*parameter));
    }
  }
}

std::vector<double> strengths_in(const TheoryQuestion& question) {
  std::vector<double> strengths(question.simulations.size());
  std::ranges::transform(question.simulations, strengths.begin(), &Simulation::strength);
  return strengths;
}

std::vector<PointTheory> answer(const TheoryQuestion& question, const ProgressReport& progress) {
  const Simulation& first = *question.simulations[0];
  std::vector<Predicted> predictions = question.predictor->predict(
      *first.network, question.spectrum, strengths_in(question), progress, question.thresholds);

  // Where links pull on the synchronous state itself, Λ differs from one strength to the next.
  const bool has_range = links_vanish(*first.unit.model, first.unit.parameters);
  std::vector<PointTheory> theories(predictions.size());
  for (std::size_t k = 0; k < theories.size(); ++k) {
    if (!has_range) {
      predictions[k].range = {};
      predictions[k].cost = not_a_number;
    }
    theories[k].predicted = predictions[k];
  }
  add_worst_errors(question, predictions, theories);
  return theories;
}

}  // namespace

std::vector<std::vector<PointTheory>> predict_points(std::span<const TheoryQuestion> questions, int threads,
                                                     const ProgressReport& progress) {
  double share_left = 1;
  if (questions.size() > 1) {
    std::vector<Inquiry> inquiries;
    for (const TheoryQuestion& question : questions) {
      inquiries.push_back(question.predictor->prediction_inquiry(*question.simulations[0]->network,
                                                                 question.spectrum, strengths_in(question)));
    }
    share_left = 0.2;
    prepare(inquiries, threads, part_of(progress, 1 - share_left));
  }
  std::vector<std::vector<PointTheory>> theories;
  theories.reserve(questions.size());
  for (const TheoryQuestion& question : questions)
    theories.push_back(
        answer(question, part_of(progress, share_left / static_cast<double>(questions.size()))));
  return theories;
}

}  // namespace syncscape
