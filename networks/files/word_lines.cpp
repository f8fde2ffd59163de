#include "networks/files/word_lines.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "support/text.hpp"

namespace syncscape {

std::optional<double> parse_decimal(std::string_view word) {
  if (const std::optional<double> value = parse_number(word)) return value;
  if (word.ends_with(')') && lower_case(word.substr(0, 3)) == "np.") {
    const std::size_t start = word.find('(') + 1;
    return parse_number(word.substr(start, word.size() - 1 - start));
  }
  if (word.find(',') != std::string_view::npos) return parse_number(replace_all(word, ",", "."));
  // Without a point, 1D2 is more likely a name.
  if (const std::size_t mark = word.find_first_of("Dd");
      mark != std::string_view::npos && word.find('.') < mark)
    return parse_number(fmt::format("{}e{}", word.substr(0, mark), word.substr(mark + 1)));
  // Word processors turn a minus into a dash.
  return word.starts_with("–") ? parse_number(replace_all(word, "–", "-")) : std::nullopt;
}

std::optional<double> parse_entry(std::string_view word) {
  if (const std::optional<double> value = parse_decimal(word)) return value;
  const std::string plain = lower_case(word.substr(0, 10));
  if (plain == "true" || plain == "np.true_") return 1;
  if (plain == "false" || plain == "np.false_") return 0;
  return std::nullopt;
}

bool WordLines::next() {
  while (next_with_comments()) {
    if (!is_comment()) return true;
  }
  return false;
}

bool WordLines::next_with_comments() {
  while (!rest_.empty()) {
    const std::string_view whole = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(rest_.size(), whole.size() + 1));
    ++place_.line;
    line_ = trim(whole);
    if (line_.empty()) continue;
    split_words();
    return true;
  }
  return false;
}

void WordLines::split_words() {
  const auto is_blank = [](char letter) { return letter == ' ' || letter == '\t'; };
  words_.clear();
  for (std::string_view rest = line_; !rest.empty();) {
    const std::size_t closing = rest[0] == '"' ? rest.find('"', 1) : std::string_view::npos;
    const bool quoted = closing != std::string_view::npos;
    const std::size_t end = quoted ? closing + 1 : std::ranges::find_if(rest, is_blank) - rest.begin();
    words_.push_back(quoted ? trim(rest.substr(1, closing - 1)) : rest.substr(0, end));
    rest.remove_prefix(end);
    while (!rest.empty() && is_blank(rest[0])) rest.remove_prefix(1);
  }
}

double WordLines::number(std::size_t word) const {
  if (word >= words_.size()) {
    throw InputError(place_, fmt::format("this line ends after {}", counted(words_.size(), "value")),
                     "Complete it. If it is the last line, the file may have been cut short.");
  }
  const std::optional<double> value = parse_decimal(words_[word]);
  if (value && std::isfinite(*value)) return *value;
  throw InputError(place_, fmt::format("'{}' is not a finite number", words_[word]),
                   "Write a number there, such as 1, -0.5 or 2e-3.");
}

Node WordLines::node(std::size_t word, std::size_t nodes) const {
  const double value = number(word);
  if (value >= 1 && value <= static_cast<double>(nodes) && value == std::floor(value))
    return static_cast<Node>(value - 1);
  throw InputError(place_, fmt::format("there is no node {}", words_[word]),
                   fmt::format("Number the nodes from 1 to {}, as the header says.", nodes));
}

}  // namespace syncscape
