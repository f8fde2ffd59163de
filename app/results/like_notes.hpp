// Merges the notes of a sweep that differ only in their numbers.
#pragma once

#include <span>

#include "app/results/notes.hpp"
#include "support/group_by.hpp"

namespace syncscape {

struct MergedNote {
  Note note;  ///< a number that differs between the points becomes "[least to greatest]"
  Indices points;
};

/// There is one list of notes for each point. The weightiest come first.
std::vector<MergedNote> merge_like_notes(std::span<const Notes> notes);

}  // namespace syncscape
