#include "app/results/notes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "app/results/network_facts.hpp"
#include "app/results/scale_notes.hpp"
#include "models/traits.hpp"
#include "sim/stepping/stiffness.hpp"
#include "support/text.hpp"
#include "validation/error_function.hpp"

namespace syncscape {
namespace {

void explain_divergence(const SweepPoint& point, const Measured& measured, Notes& notes) {
  if (measured.diverged == 0) return;
  const std::string cause = describe_failure(measured.first_failure, point.simulation.unit.model->is_map);
  const char* remedy = measured.first_failure.time < 0 ? " Check the parameters and initial.box." : "";
  notes.push_back(
      measured.runs == 1
          ? fmt::format("The run diverged: {}.{}", cause, remedy)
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
  if (!point.measures_thresholds) return;
  if (range.searched_to == 0) {
    notes.emplace_back(
        "No stable strengths were measured, since that needs one lasting synchronous orbit for all "
        "strengths.");
  } else if (range.intervals.empty() || std::isinf(range.intervals.back().to.strength)) {
    notes.push_back(fmt::format("Stable strengths were measured up to ε = {:.4g} (measure.msf_limit).",
                                range.searched_to * point.normalization));
  }
}

void explain_slope(const SweepPoint& point, const PointResult& result, Notes& notes) {
  const double exponent = result.measured.exponent.value;
  const double slope = result.measured.decay_slope;
  if (!(result.measured.exponent.clear_sign(point.averaging.resolution()) < 0 &&
        std::abs(slope - exponent) > -0.2 * exponent) ||
      std::isinf(exponent))
    return;
  const std::string difference =
      fmt::format("The decay slope, {:.3g}, is not the exponent, {:.3g}.", slope, exponent);
  const std::size_t block = result.spectrum ? jordan_bound(*result.spectrum) : 1;
  if (block > 1 && slope > exponent) {
    notes.push_back(
        fmt::format("{} The Laplacian has a Jordan block of size up to {}, as when one eigenvalue repeats "
                    "along a chain of links. The error then falls as t^{} e^(Λt), and reaches rounding long "
                    "before the power of t stops mattering. The exponent is the rate in the long run.",
                    difference, block, block - 1));
  } else {
    notes.push_back(difference +
                    " The slope is a fit over the short time before the error reaches rounding or the run "
                    "ends, so it depends on the start, on transient growth and on that stretch of the orbit. "
                    "The exponent is the rate in the long run.");
  }
}

void explain_unsynchronized(const SweepPoint& point, const PointResult& result, Notes& notes) {
  const Measured& measured = result.measured;
  if (measured.locked_by_rounding > 0) {
    notes.push_back(
        fmt::format("In {} the nodes are equal to the last bit although synchrony is unstable. The least "
                    "disturbance would part them, so that does not count as synchronized.",
                    counted(measured.locked_by_rounding, "run")));
  }
  const bool stable = measured.exponent.clear_sign(point.averaging.resolution()) < 0;
  if (!stable || measured.synchronized_fraction > 0 || measured.diverged == measured.runs) return;
  std::string cause = "The run may be too short (time.duration), or may start too far from synchrony.";
  if (point.unit_spread == 0) {
    cause =
        "The unit is at rest, so it sets no scale for the error that mismatch or noise leave. Choose "
        "measure.sync_level.";
  } else if (result.predicted_error.rms > point.simulation.sync_level) {
    cause = fmt::format(
        "Mismatch or noise sustain a larger one{}.",
        result.spectrum->longest_chain > 2 ? ", which each step down a chain of links amplifies" : "");
  } else if (measured.peak_gain > 100) {
    cause =
        fmt::format("It grew {:.2g}-fold on the way, which can carry it beyond the range of linear theory.",
                    measured.peak_gain);
  }
  notes.push_back(fmt::format("Synchrony is stable, yet the error did not stay below {:.3g} by t = {:g}. {}",
                              point.simulation.sync_level, point.simulation.sampling.duration, cause));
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

void explain_prediction(const SweepPoint& point, const Predicted& predicted, Notes& notes) {
  explain_missing(predicted.exponent, "predicted exponent", notes);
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

std::string describe_failure(const Failure& failure, bool step_is_sound) {
  const std::string when =
      fmt::format("t = {:.4g}{}", failure.time, failure.time < 0 ? ", in the lone unit's transient" : "");
  switch (failure.kind) {
    case FailureKind::unbounded: return fmt::format("the state grew without bound by {}", when);
    case FailureKind::undefined:
      return fmt::format(
          "the equations gave no number at {}, as the logarithm or root of a negative value does", when);
    case FailureKind::stalled:
      return fmt::format(
          "the step became too small to go on at {}, so the equations are stiff or singular there", when);
    case FailureKind::chattering:
      return fmt::format(
          "the state began to chatter at {}: it sticks to a jump of the equations, which every step then "
          "crosses. A steep tanh in place of the switch lets it slide",
          when);
    case FailureKind::stiff:
      return fmt::format("the equations were so stiff at {} that it would have taken over {:.0e} more steps",
                         when, most_stiff_steps);
    default:
      return fmt::format("the state became infinite or undefined by {}{}", when,
                         step_is_sound ? "" : ", which too large a time.step can also cause");
  }
}

void explain_missing(const Exponent& exponent, std::string_view which, Notes& notes) {
  if (exponent.orbit_failure) {
    notes.push_back(fmt::format(
        "There is no {}, since the lone unit has no lasting orbit from initial.box or initial.state: {}.",
        which, describe_failure(exponent.orbit_failure, true)));
  } else if (exponent.tangent_failure) {
    notes.push_back(fmt::format("There is no {}, since the linearized equations are {}.", which,
                                exponent.tangent_failure.kind == FailureKind::stalled
                                    ? "too stiff at this strength. Lower the strength"
                                    : "undefined on the orbit: a derivative of F or H is not finite there. "
                                      "Write a steep sigmoid with tanh, since exp overflows"));
  }
}

void explain_range(const StableRange& range, std::string_view symbol, double scale, Notes& notes) {
  if (range.searched_to == 0) return;
  const std::string reach = fmt::format("{} = {:.4g}, where the search ends (measure.msf_limit)", symbol,
                                        range.searched_to * scale);
  if (range.intervals.empty()) {
    notes.push_back(std::isinf(range.searched_to)
                        ? "No strength is stable."
                        : fmt::format("No strength is stable, from 0 up to {}.", reach));
  } else if (std::isnan(range.best_strength) && std::isfinite(range.searched_to)) {
    notes.push_back(
        fmt::format("There is no best strength, since the exponent is still falling at {}.", reach));
  }
}

void explain_jumps(const Unit& unit, Notes& notes) {
  const Model& model = *unit.model;
  if (link_has_kink(model, unit.parameters)) {
    notes.emplace_back(
        "The link has a kink between equal nodes, so the exponents, which take the slope of one side, do not "
        "describe how the error changes. See the decay slope.");
  }
  if (jumps_at_cut(model, unit.parameters)) {
    notes.emplace_back(
        "F or H is not periodic in a variable on a circle, and so jumps at each turn, which the exponents "
        "leave out. A signal goes the short way round only if it is the variable itself; use that, or a "
        "link.");
  }
  if (model.is_map || !may_jump(model)) return;
  notes.emplace_back(
      "The equations switch as the state changes. If F or H jumps there, the exponents leave out the effect "
      "of the jump; a steep smooth function such as tanh avoids that.");
}

Notes run_notes(const SweepPoint& point, const PointResult& result) {
  Notes notes = network_notes(*point.network, result.spectrum.get());
  explain_divergence(point, result.measured, notes);
  explain_stiffness(result.measured, notes);
  explain_thresholds(point, result.measured_range, notes);
  explain_missing(result.measured.exponent, "measured exponent", notes);
  if (point.simulation.mismatch_and_noise.is_none()) explain_slope(point, result, notes);
  explain_unsynchronized(point, result, notes);
  explain_scales(point, result, notes);
  explain_worst_case(point, result, notes);
  if (result.theory.predicted) explain_prediction(point, *result.theory.predicted, notes);
  if (point.measures_exponent || point.predicts) explain_jumps(point.simulation.unit, notes);
  if (!result.judgement.reason.empty()) notes.push_back(result.judgement.reason);
  return notes;
}

}  // namespace syncscape
