// The notes on a point of `run`. A cause is named only where the study has established it.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/results/network_facts.hpp"
#include "app/results/notes.hpp"
#include "app/results/scale_notes.hpp"
#include "app/results/text_layout.hpp"
#include "sim/stepping/stiffness.hpp"
#include "support/text.hpp"
#include "validation/error_function.hpp"

namespace syncscape {
namespace {

void explain_divergence(const SweepPoint& point, const Measured& measured, Notes& notes) {
  if (measured.diverged == 0) return;
  const Failure& failure = measured.first_failure;
  const double suited = point.fit_remarks.suited_sampling.duration;
  if (failure.kind == FailureKind::stalled && suited > 0 &&
      point.simulation.sampling.duration > 1e7 * suited) {
    notes.push_back(
        fmt::format("A run was given up at t = {:.4g}, since time.duration would have taken too many steps.",
                    failure.time));
    return;
  }
  const std::string cause = describe_failure(failure, point.simulation.unit.model->is_map);
  const char* remedy = failure.time < 0 ? " Check the parameters and initial.box." : "";
  notes.push_back(
      measured.runs == 1
          ? fmt::format("The run {}: {}.{}",
                        failure.kind == FailureKind::chattering ? "ended early" : "diverged", cause, remedy)
          : fmt::format("{} of {} runs diverged, and are left out of the averages. In the first, {}.{}",
                        measured.diverged, measured.runs, cause, remedy));
}

void explain_stiffness(const Measured& measured, Notes& notes) {
  if (measured.stiff_rate == 0) return;
  notes.push_back(
      fmt::format("The equations are stiff: a mode that decays at a rate of about {:.1g} held each step to a "
                  "few times {:.1g}. {}",
                  measured.stiff_rate, 1 / measured.stiff_rate, stiffness_remedy));
}

void explain_thresholds(const SweepPoint& point, const StableRange& range, Notes& notes) {
  if (point.measures_thresholds && range.searched_to == 0 && range.checks.empty())
    notes.emplace_back(
        "No stable strengths were measured, since that needs one lasting synchronous orbit for all "
        "strengths.");
}

void explain_slope(const SweepPoint& point, const PointResult& result, Notes& notes) {
  const Exponent& exponent = result.measured.exponent;
  const double slope = result.measured.decay_slope;
  const std::size_t block = result.spectrum ? result.spectrum->largest_jordan_block.value_or(1) : 1;
  if (block == 1 || result.judgement.verdict != Verdict::agrees ||
      exponent.clear_sign(point.averaging.resolution()) >= 0 || std::isinf(exponent.value) ||
      !(slope > 0.8 * exponent.value)) {
    return;
  }
  notes.emplace_back(
      fmt::format("The decay slope, {:.3g}, is not the exponent, {:.3g}. The Laplacian has a Jordan block of "
                  "size {}, as when one eigenvalue repeats "
                  "along a chain of links. The error then falls as t^{} e^(Λt), and reaches rounding long "
                  "before the power of t stops "
                  "mattering. The exponent is the rate in the long run.",
                  slope, exponent.value, block, block - 1));
}

std::string describe_attractor(const SweepPoint& point, const Attractor& attractor) {
  const std::vector<std::string>& variables = point.simulation.unit.model->variables;
  const std::string rest = first_few(attractor.rest.size(), 4, [&](std::size_t k) {
    return fmt::format("{} = {:.4g}", variables[k], attractor.rest[k]);
  });
  return fmt::format("{} {}, with the exponent {}", counted(attractor.runs.size(), "run"),
                     rest.empty() ? "on an orbit that keeps moving" : "at rest at " + rest,
                     show(attractor.exponent.value, attractor.exponent.se));
}

void explain_attractors(const SweepPoint& point, const PointResult& result, Notes& notes) {
  if (result.attractors.empty()) return;
  std::vector<std::string> parts;
  for (const Attractor& attractor : result.attractors) {
    if (!attractor.runs.empty()) parts.push_back(describe_attractor(point, attractor));
  }
  const Attractor& reference = *std::ranges::find_if(result.attractors, &Attractor::is_reference);
  notes.emplace_back(fmt::format("The unit has several synchronous attractors: {}. The exponents, stable "
                                 "strengths and verdict are of the one with the "
                                 "exponent {}, {}. Choose another with initial.box or initial.state.",
                                 join(parts, "; "), show(reference.exponent.value, reference.exponent.se),
                                 reference.runs.empty() ? "where synchrony begins but no run ends"
                                                        : "where the first run begins"),
                     Weight::other_reading);
}

void explain_unsynchronized(const SweepPoint& point, const PointResult& result, Notes& notes) {
  const Measured& measured = result.measured;
  const Simulation& simulation = point.simulation;
  if (measured.locked_by_rounding > 0) {
    notes.push_back(
        fmt::format("In {} the nodes are equal to the last bit although synchrony is unstable. The least "
                    "disturbance would part them, so that does not count as synchronized.",
                    counted(measured.locked_by_rounding, "run")));
  }
  const int sign = measured.exponent.clear_sign(point.averaging.resolution());
  if (sign > 0 && measured.synchronized_fraction > 0 && result.attractors.empty()) {
    notes.push_back(
        fmt::format("Synchrony is unstable, yet the error was below {} at t = {:g}. A longer time.duration "
                    "shows whether it stays there.",
                    describe_level(simulation), simulation.sampling.duration));
  }
  if (sign >= 0 || measured.synchronized_fraction > 0 ||
      measured.diverged + measured.undecided == measured.runs)
    return;
  std::string cause = why_level_is_missed(point, result);
  const double level = simulation.sync_level * (simulation.sync_sizes.empty() ? 1 : point.unit_spread);
  const double fall = std::exp(-measured.exponent.value * simulation.sampling.duration);
  if (cause.empty() && level > 0 && fall < measured.first_error / level)
    cause =
        fmt::format("At this exponent it falls only {:.2g}-fold in that time. Raise time.duration.", fall);
  if (cause.empty() && measured.peak_gain > 100 &&
      measured.peak_gain * measured.first_error > linear_range * point.unit_spread)
    cause =
        fmt::format("It grew {:.2g}-fold on the way, beyond the range of linear theory.", measured.peak_gain);
  if (cause.empty() && (simulation.initial.independent || !simulation.initial.state.empty()))
    cause = "The exponent speaks only of small errors, and the nodes were not started near synchrony.";
  notes.push_back(fmt::format("Synchrony is stable, yet the error did not stay below {} by t = {:g}.{}{}",
                              describe_level(simulation), simulation.sampling.duration,
                              cause.empty() ? "" : " ", cause));
}

void explain_worst_case(const SweepPoint& point, const PointResult& result, Notes& notes) {
  if (!result.theory.predicted || !result.theory.predicted->stable) return;
  const Model& model = *point.simulation.unit.model;
  if (result.theory.worst_error_is_unbounded) {
    notes.emplace_back(
        "There is no finite worst error, because of bubbling: synchrony is stable on average, but not near "
        "the map's steepest periodic orbits. The least mismatch or noise causes bursts whenever the orbit "
        "lingers there.");
  } else if (result.theory.is_too_large_for_worst_error) {
    notes.push_back(
        fmt::format("The worst error was not computed: a directed network can have up to {} nodes for it, or "
                    "{} if the map's slopes vary.",
                    ErrorFunction::most_with_constant_slopes, ErrorFunction::most_with_varying_slopes));
  }
  if (!model.wraps && result.judgement.verdict == Verdict::disagrees) {
    notes.emplace_back(
        "With coupling.wrap = false, nodes on either side of the circle's jump are driven apart, which "
        "linear theory does not see.");
  }
}

void explain_unlisted_modes(const Predicted& predicted, Notes& notes) {
  if (predicted.bounds.empty()) return;
  notes.emplace_back(
      fmt::format("The eigenvalues that were found give the exponent {:.4g}, and the others could raise "
                  "it{}. Its error allows for that, "
                  "and the stable strengths are those that are sure to be stable.",
                  predicted.bounds[0],
                  std::isnan(predicted.bounds[1]) ? "" : fmt::format(" to {:.4g}", predicted.bounds[1])),
      Weight::other_reading);
}

void explain_prediction(const SweepPoint& point, const Predicted& predicted, Notes& notes) {
  explain_missing(predicted.exponent, "predicted exponent", notes);
  explain_unlisted_modes(predicted, notes);
  explain_range(predicted.range, "ε", point.normalization, notes);
  if (strength_shapes_orbit(point)) {
    notes.emplace_back(
        "The link does not vanish between equal nodes, so the synchronous orbit depends on the strength. "
        "Stable strengths are therefore not sought; sweep coupling.strength to find them.");
  }
  if (predicted.superstable) {
    notes.emplace_back(
        "Synchrony is superstable: the exponent is −∞, and a small error falls to rounding in a finite "
        "number of steps.");
  } else if (!std::isnan(predicted.exponent.value) &&
             predicted.exponent.clear_sign(point.averaging.resolution()) == 0) {
    notes.emplace_back(
        "The predicted exponent cannot be told from 0, so this point is on the edge of stability.");
  }
}

}  // namespace

Notes run_notes(const SweepPoint& point, const PointResult& result) {
  Notes notes;
  weigh_notes(Weight::no_number, notes, [&] { explain_divergence(point, result.measured, notes); });
  explain_failed_checks(result.checks, notes);
  explain_missing(result.measured.exponent, "measured exponent", notes);
  explain_attractors(point, result, notes);
  std::ranges::move(network_notes(*point.network, result.spectrum.get()), std::back_inserter(notes));
  weigh_notes(Weight::other_reading, notes, [&] {
    explain_endings(point, result.measured, notes);
    explain_unsynchronized(point, result, notes);
    explain_unsuited_values(point, notes);
  });
  explain_stiffness(result.measured, notes);
  explain_thresholds(point, result.measured_range, notes);
  if (point.simulation.mismatch_and_noise.is_none()) explain_slope(point, result, notes);
  explain_worst_case(point, result, notes);
  if (result.theory.predicted) explain_prediction(point, *result.theory.predicted, notes);
  if (point.measures_exponent || point.predicts) explain_jumps(point.simulation.unit, notes);
  weigh_notes(Weight::background, notes, [&] { explain_fit(point, notes); });

  // The cause of a failed check has been given.
  std::string reason = result.judgement.reason;
  for (const SelfCheck& check : result.checks) {
    if (!check.passed) reason = trim(replace_all(reason, check.cause, ""));
  }
  if (!reason.empty()) notes.emplace_back(reason, point.predicts ? Weight::verdict : Weight::background);
  return notes;
}

}  // namespace syncscape
