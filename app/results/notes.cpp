#include "app/results/notes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "models/traits.hpp"
#include "sim/exponents/exponent_checks.hpp"
#include "sim/stepping/stiffness.hpp"

namespace syncscape {

Notes in_reading_order(Notes notes) {
  std::ranges::stable_sort(notes, {}, &Note::weight);
  std::set<std::string> said;
  std::erase_if(notes, [&](const Note& note) { return !said.insert(note.text).second; });
  return notes;
}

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
    case FailureKind::inaccurate:
      return fmt::format(
          "the state ran away by {}, but not in a tighter integration, so lower time.tolerance or time.step",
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
    notes.emplace_back(
        fmt::format(
            "There is no {}, since the lone unit has no lasting orbit from initial.box or initial.state: {}.",
            which, describe_failure(exponent.orbit_failure, true)),
        Weight::no_number);
  } else if (exponent.tangent_failure) {
    notes.emplace_back(
        fmt::format("There is no {}, since the linearized equations are {}.", which,
                    exponent.tangent_failure.kind == FailureKind::stalled
                        ? "too stiff at this strength. Lower the strength"
                        : "undefined on the orbit: a derivative of F or H is not finite there"),
        Weight::no_number);
  }
}

SelfChecks checks_of(std::span<const Exponent> exponents) {
  SelfChecks checks;
  for (const Exponent& exponent : exponents) add_checks(checks_of(exponent), checks);
  return checks;
}

void explain_failed_checks(const SelfChecks& checks, Notes& notes) {
  for (const SelfCheck& check : checks) {
    if (!check.passed) notes.emplace_back(check.cause, Weight::no_number);
  }
}

void explain_range(const StableRange& range, std::string_view symbol, double scale, Notes& notes) {
  if (range.searched_to == 0) return;
  const std::string reach = fmt::format("{} = {:.4g}", symbol, range.searched_to * scale);
  if (range.intervals.empty()) {
    notes.emplace_back(
        std::isinf(range.searched_to)
            ? "No strength is stable."
            : fmt::format(
                  "No strength is stable, from {:.4g} up to {}, where the search ends (measure.msf_limit).",
                  range.searched_from * scale, reach));
  } else if (std::isnan(range.best_strength) && std::isfinite(range.searched_to)) {
    notes.emplace_back(
        "There is no best strength, since the exponent is still falling where the search ends "
        "(measure.msf_limit).",
        Weight::background);
  }
}

void explain_jumps(const Unit& unit, Notes& notes) {
  const Model& model = *unit.model;
  if (link_has_kink(model, unit.parameters)) {
    notes.emplace_back(
        "The link has a kink between equal nodes, so the exponents, which take the slope of one side, do not "
        "describe how the error changes. See the decay slope.",
        Weight::other_reading);
  }
  // In a flow such a jump fails a check, which has its own note.
  if (model.is_map && jumps_at_cut(model, unit.parameters)) {
    notes.emplace_back(
        "F or H is not periodic in a variable on a circle, and so jumps at each turn. A signal goes the "
        "short way round only if it is "
        "the variable itself; use that, or a link.",
        Weight::other_reading);
  }
}

}  // namespace syncscape
