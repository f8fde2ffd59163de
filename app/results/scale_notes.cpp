#include "app/results/scale_notes.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/text.hpp"

namespace syncscape {
namespace {

/// "a, b and c".
std::string in_a_row(std::span<const std::string> items) {
  return items.size() == 1 ? items[0] : join(items.first(items.size() - 1), ", ") + " and " + items.back();
}

void explain_sampling(const SweepPoint& point, Notes& notes) {
  const Sampling& own = point.simulation.sampling;
  const Sampling& suited = point.fit_remarks.suited_sampling;
  std::vector<std::string> faults;
  std::vector<std::string> better;
  if (suited.duration != own.duration) {
    faults.emplace_back(suited.duration > own.duration ? "the run is short" : "the run is very long");
    better.push_back(fmt::format("time.duration = {:g}", suited.duration));
  }
  if (suited.interval != own.interval) {
    faults.emplace_back(suited.interval > own.interval ? "the samples are very dense"
                                                       : "the samples are sparse");
    better.push_back(fmt::format("time.sample = {:g}", suited.interval));
  }
  if (faults.empty() || suited.duration == 0) return;
  notes.push_back(
      fmt::format("For this unit's time scale, {}. Consider {}.", in_a_row(faults), in_a_row(better)));
}

void explain_lost_offsets(const Simulation& simulation, Notes& notes) {
  const Initial& initial = simulation.initial;
  if (initial.independent || !initial.state.empty() || !initial.fitted_spreads.empty() || initial.spread == 0)
    return;
  const auto is_lost = [&](const VariableScale& scale) {
    return !scale.vanishes && initial.spread < 1e-15 * scale.size;
  };
  const auto lost = std::ranges::find_if(simulation.scales, is_lost);
  if (lost == simulation.scales.end()) return;
  notes.push_back(fmt::format(
      "initial.spread = {:g} is lost in the rounding of {}, whose size is {:g}. Remove the key, and each "
      "variable "
      "gets offsets that suit it.",
      initial.spread, simulation.unit.model->variables[lost - simulation.scales.begin()], lost->size));
}

}  // namespace

void explain_fit(const SweepPoint& point, Notes& notes) {
  if (point.fit_remarks.moved.empty()) return;
  notes.push_back(
      fmt::format("To suit the unit's own scales, this used {}.", in_a_row(point.fit_remarks.moved)));
}

void explain_unsuited_values(const SweepPoint& point, Notes& notes) {
  const Simulation& simulation = point.simulation;
  explain_lost_offsets(simulation, notes);
  // Where there is a prediction, the check of the step says whether it matters.
  if (!simulation.mismatch_and_noise.noise.empty() && !point.predicts && has_coarse_step(simulation)) {
    notes.push_back(
        fmt::format("time.step = {:g} is long enough to bias the error under noise. Lower it to {:.2g} or "
                    "less, or remove the key.",
                    simulation.stepping.step, simulation.longest_step));
  }
  explain_sampling(point, notes);
}

void explain_endings(const SweepPoint& point, const Measured& measured, Notes& notes) {
  const Simulation& simulation = point.simulation;
  if (measured.undecided > 0) {
    const std::string which = measured.runs == 1
                                  ? "The run was"
                                  : fmt::format("{} of {} runs were", measured.undecided, measured.runs);
    notes.push_back(fmt::format(
        "{} still converging at t = {:g}, and may yet synchronize. Raise time.duration to find out.", which,
        simulation.sampling.duration));
  }
  if (measured.turns_apart == 0) return;
  std::vector<std::string> periods;
  for (std::size_t k = 0; k < simulation.scales.size(); ++k) {
    if (simulation.scales[k].turn > 0)
      periods.push_back(
          fmt::format("{} = {}", simulation.unit.model->variables[k], simulation.scales[k].turn));
  }
  notes.push_back(
      fmt::format("In {} the nodes end whole turns apart, which counts as synchronized. The error includes "
                  "those turns, since "
                  "no period is declared. Set unit.period = {{ {} }}.",
                  counted(measured.turns_apart, "run"), join(periods, ", ")));
}

std::string describe_level(const Simulation& simulation) {
  return fmt::format("{:.3g}{}", simulation.sync_level,
                     simulation.sync_sizes.empty() ? "" : " of each variable's size");
}

std::string why_level_is_missed(const SweepPoint& point, const PointResult& result) {
  const Simulation& simulation = point.simulation;
  if (simulation.mismatch_and_noise.is_none()) return "";
  const double predicted =
      simulation.sync_sizes.empty() ? result.predicted_error.rms : result.predicted_error.share;
  if (predicted > simulation.sync_level) {
    return fmt::format(
        "Mismatch or noise sustain a larger one{}.",
        result.spectrum->longest_chain > 2 ? ", which each step down a chain of links amplifies" : "");
  }
  const auto resting = std::ranges::find_if(simulation.scales, &VariableScale::vanishes);
  if (simulation.sync_sizes.empty() || resting == simulation.scales.end()) return "";
  return fmt::format(
      "{} rests at 0, so it has no size but what mismatch or noise give it. Choose measure.sync_level.",
      simulation.unit.model->variables[resting - simulation.scales.begin()]);
}

}  // namespace syncscape
