// Sentences that explain a result where its numbers alone would puzzle or mislead.
#pragma once

#include <string>
#include <vector>

#include "app/study/point_result.hpp"

namespace syncscape {

/// How much a note changes the reading of the numbers, most first.
enum class Weight : std::uint8_t {
  no_number,      ///< why a number is missing
  other_reading,  ///< the numbers do not mean what they seem to
  verdict,
  explanation,
  background,  ///< what was read, assumed or fitted
};

struct Note {
  Note(std::string sentences, Weight how_much = Weight::explanation)
      : text(std::move(sentences)), weight(how_much) {}
  Note(const char* sentences, Weight how_much = Weight::explanation) : text(sentences), weight(how_much) {}

  std::string text;
  Weight weight;
};

using Notes = std::vector<Note>;

/// Gives this weight to the notes that `explain` adds.
void weigh_notes(Weight weight, Notes& notes, const auto& explain) {
  const std::size_t first = notes.size();
  explain();
  for (Note& note : std::span(notes).subspan(first)) note.weight = weight;
}

/// By weight, and each sentence once.
Notes in_reading_order(Notes notes);

/// A clause. With `step_is_sound` false, it mentions that a fixed step may be to blame.
std::string describe_failure(const Failure& failure, bool step_is_sound);

/// Adds why the exponent has no value, if an orbit or a tangent failed. `which` names it.
void explain_missing(const Exponent& exponent, std::string_view which, Notes& notes);

/// Of all together.
SelfChecks checks_of(std::span<const Exponent> exponents);

void explain_failed_checks(const SelfChecks& checks, Notes& notes);

/// `symbol` is the range's variable, and its ends are multiplied by `scale`.
void explain_range(const StableRange& range, std::string_view symbol, double scale, Notes& notes);

void explain_jumps(const Unit& unit, Notes& notes);

Notes run_notes(const SweepPoint& point, const PointResult& result);

}  // namespace syncscape
