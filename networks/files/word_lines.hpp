// Text as lines of words, for formats that are not tables.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "networks/network.hpp"
#include "support/errors.hpp"

namespace syncscape {

/// With a decimal point or a decimal comma, or as Fortran and NumPy write it: 1.5D+00 and np.float64(1.5).
std::optional<double> parse_decimal(std::string_view word);
/// That, or True or False.
std::optional<double> parse_entry(std::string_view word);

/// Blanks part the words, except within quotation marks. Blank lines are skipped. Comments start with % or #.
class WordLines {
 public:
  WordLines(std::string_view text, std::string source) : rest_(text), place_{std::move(source)} {}

  /// Both are false at the end, and then the place is the last line.
  bool next();
  bool next_with_comments();

  std::string_view text() const { return line_; }
  bool is_comment() const { return line_.starts_with('%') || line_.starts_with('#'); }
  const std::vector<std::string_view>& words() const { return words_; }
  const Place& place() const { return place_; }

  /// Throws unless this word is a finite number.
  double number(std::size_t word) const;
  /// Throws unless this word is a whole number from 1 to `nodes`. The result counts from 0.
  Node node(std::size_t word, std::size_t nodes) const;

 private:
  void split_words();

  std::string_view rest_;
  std::string_view line_;
  std::vector<std::string_view> words_;
  Place place_;
};

}  // namespace syncscape
