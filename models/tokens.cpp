#include "models/tokens.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "models/hints.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

/// What may be typed, and what it means. Longer forms come first.
constexpr auto signs = std::to_array<std::pair<std::string_view, std::string_view>>(
    {{"**", "^"},  {"<=", "<="}, {">=", ">="}, {"==", "=="}, {"!=", "!="}, {"~=", "!="}, {"&&", "&&"},
     {"||", "||"}, {"+", "+"},   {"-", "-"},   {"*", "*"},   {"/", "/"},   {"^", "^"},   {"(", "("},
     {")", ")"},   {"[", "["},   {"]", "]"},   {",", ","},   {"=", "="},   {"'", "'"},   {"<", "<"},
     {">", ">"},   {"!", "!"},   {"’", "'"},   {"′", "'"},   {"″", "''"},  {"×", "*"},   {"·", "*"},
     {"–", "-"},   {"−", "-"},   {"⋅", "*"},   {"≤", "<="},  {"≥", ">="},  {"≠", "!="}});

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

const std::pair<std::string_view, std::string_view>* sign_at(std::string_view rest) {
  const auto* found =
      std::ranges::find_if(signs, [&](const auto& sign) { return rest.starts_with(sign.first); });
  return found == signs.end() ? nullptr : found;
}

std::size_t name_length(std::string_view rest) {
  std::size_t length = 0;
  for (; length < rest.size() && sign_at(rest.substr(length)) == nullptr; ++length) {
    const char letter = rest[length];
    const bool is_latin = (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
    if (!is_latin && letter != '_' && !is_digit(letter) && (letter & 0x80) == 0) break;
  }
  return length;
}

std::size_t number_length(std::string_view rest) {
  std::size_t length = std::min(rest.find_first_not_of("0123456789."), rest.size());
  if (length == 0 || length == rest.size() || (rest[length] != 'e' && rest[length] != 'E')) return length;
  std::size_t digits = length + 1;
  if (digits < rest.size() && (rest[digits] == '+' || rest[digits] == '-')) ++digits;
  while (digits < rest.size() && is_digit(rest[digits])) length = ++digits;
  return length;
}

bool ends_in_operator(const Statement& statement) {
  return !statement.empty() && statement.back().kind == TokenKind::sign &&
         statement.back().text.find_first_of("+-*/^&|") == 0;
}

}  // namespace

void Token::fail(std::string_view cause, std::string_view remedy) const {
  const std::string_view all = source->text;
  const std::string_view before = all.substr(0, offset);
  const std::size_t line_start = before.rfind('\n') + 1;  // npos + 1 = 0
  const std::string line =
      replace_all(all.substr(line_start, all.find('\n', offset) - line_start), "\t", " ");
  const std::size_t indent = display_width(before.substr(line_start));
  Place place = source->start;
  if (place.line > 0) {
    place.line += static_cast<int>(std::ranges::count(before, '\n'));
    place.column = (line_start == 0 ? place.column : 1) + static_cast<int>(indent);
  }
  throw InputError(place, fmt::format("{}\n    {}\n    {}^", cause, line, std::string(indent, ' ')), remedy);
}

std::vector<Statement> read_statements(const SourceText& source) {
  const std::string_view text = source.text;
  std::vector<Statement> statements;
  Statement statement;
  std::size_t at = 0;
  std::size_t last_end = 0;
  std::ptrdiff_t open_brackets = 0;
  const auto add = [&](TokenKind kind, std::string_view meaning, std::size_t length) {
    open_brackets += opens_bracket(meaning) ? 1 : closes_bracket(meaning) ? -1 : 0;
    statement.push_back({kind, meaning, &source, at});
    last_end = at += length;
  };
  const auto close = [&] {
    if (statement.empty()) return;
    open_brackets = 0;
    statement.push_back({TokenKind::end, "", &source, last_end});
    statements.push_back(std::exchange(statement, {}));
  };
  while (at < text.size()) {
    const std::string_view rest = text.substr(at);
    if (rest[0] == '#') {
      at = std::min(text.find('\n', at), text.size());
    } else if (rest.substr(0, 1).find_first_of(" \t\r\n;") == 0) {
      if (rest[0] == ';' || (rest[0] == '\n' && open_brackets <= 0 && !ends_in_operator(statement))) close();
      ++at;
    } else if (const auto* sign = sign_at(rest)) {
      add(TokenKind::sign, sign->second, sign->first.size());
    } else if (const std::size_t digits = number_length(rest); digits > 0) {
      add(TokenKind::number, rest.substr(0, digits), digits);
    } else if (const std::size_t letters = name_length(rest); letters > 0) {
      add(TokenKind::name, rest.substr(0, letters), letters);
    } else {
      Token{TokenKind::sign, "", &source, at}.fail(
          fmt::format("the character '{}' has no meaning in an equation", rest[0]),
          hint_for_character(rest[0], statement));
    }
  }
  close();
  return statements;
}

}  // namespace syncscape
