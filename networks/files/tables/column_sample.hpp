// The first cells of a column, and what they have in common.
#pragma once

#include <cmath>
#include <map>

#include "networks/files/tables/text_table.hpp"

namespace syncscape {

inline constexpr std::size_t sampled_rows = 1000;

struct ColumnSample {
  ColumnSample() = default;
  ColumnSample(const TextTable& table, std::size_t first_row, std::size_t column);

  void add(std::string_view cell);
  bool has(std::string_view cell) const { return uses.contains(plain_name(cell)); }
  bool never_repeats() const { return uses.size() == cells.size(); }
  bool has_only_numbers() const { return numbers == cells.size(); }
  bool has_only_words() const { return entries + blanks + dictionaries == 0; }
  /// As a column of kinds has.
  bool has_few_values() const { return 2 * uses.size() <= cells.size(); }
  /// How many rows have the same two cells as an earlier one.
  std::size_t repeats_with(const ColumnSample& other) const;
  /// How many of its different cells the other has too.
  std::size_t shared_with(const ColumnSample& other) const;

  /// As names of nodes, 1 and 1.0 are the same.
  static std::string plain_name(std::string_view cell);

  std::vector<std::string_view> cells;
  std::map<std::string, std::size_t> uses;  ///< by plain name
  std::size_t blanks = 0;
  std::size_t numbers = 0;
  std::size_t entries = 0;    ///< numbers, True and False
  std::size_t fractions = 0;  ///< numbers that are not whole
  std::size_t negatives = 0;
  std::size_t zeros = 0;
  std::size_t pointed = 0;  ///< numbers that are written with a decimal mark
  std::size_t quoted = 0;
  std::size_t dictionaries = 0;
  double least = HUGE_VAL;  ///< of the sizes of the numbers
  double most = 0;
};

}  // namespace syncscape
