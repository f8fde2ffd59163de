// What a check compares: a number, or a list of such quantities, as over the points of a sweep.
#pragma once

#include <functional>
#include <span>

#include "app/scenario/value.hpp"
#include "support/statistics.hpp"

namespace syncscape {

/// Whatever is missing is NaN, and so is a list without items. No operation turns that into a number.
struct Quantity {
  double number = not_a_number;
  std::vector<Quantity> items;

  bool is_list() const { return !items.empty(); }
};

/// The path is a JSON pointer in which "*" stands for every item of a list and "#" for their count. If it
/// ends in "=WORD", the result is 1 where the value is that word and 0 elsewhere; the word for null is
/// "null".
Quantity pick(const Value& record, std::string_view path);

/// Pairs lists item by item from the outside in, and a number with every item. Lists of unlike length give
/// NaN.
Quantity combine(std::span<const Quantity> parts,
                 const std::function<double(std::span<const double>)>& function);

/// Replaces each innermost list.
Quantity map_lists(const Quantity& quantity, Quantity (*function)(std::vector<double>));

/// The items of a list for which `keep` is not 0.
Quantity filtered(const Quantity& list, const Quantity& keep);

/// A list of lists, each of the items that have one key, in the order of the keys.
Quantity grouped(const Quantity& list, const Quantity& keys);

}  // namespace syncscape
