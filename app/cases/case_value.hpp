// What a check compares: a number, or a list of such quantities, as over the points of a sweep.
#pragma once

#include <functional>
#include <span>

#include "app/scenario/value.hpp"
#include "support/statistics.hpp"

namespace syncscape {

/// Whatever is missing is NaN, and so is a list without items. No operation turns that into a number.
struct CaseValue {
  double number = not_a_number;
  std::vector<CaseValue> items;

  bool is_list() const { return !items.empty(); }
};

/// The path is a JSON pointer in which "*" stands for every item of a list and "#" for their count. If it
/// ends in "=WORD", the result is 1 where the value is that word and 0 elsewhere; the word for null is
/// "null".
CaseValue pick(const Value& record, std::string_view path);

/// Pairs lists item by item from the outside in, and a number with every item. Lists of unlike length give
/// NaN.
CaseValue combine(std::span<const CaseValue> parts,
                  const std::function<double(std::span<const double>)>& function);

/// Replaces each innermost list.
CaseValue map_lists(const CaseValue& quantity, CaseValue (*function)(std::vector<double>));

/// The items of a list for which `keep` is not 0.
CaseValue filtered(const CaseValue& list, const CaseValue& keep);

/// A list of lists, each of the items that have one key, in the order of the keys.
CaseValue grouped(const CaseValue& list, const CaseValue& keys);

}  // namespace syncscape
