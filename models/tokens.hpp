// Equations as a list of words, each of which knows where it stood.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "support/errors.hpp"

namespace syncscape {

/// Text, and the place of its first character.
struct SourceText {
  std::string text;
  Place start;
};

enum class TokenKind : std::uint8_t { name, number, sign, end };

/// Refers to its SourceText, which must outlive it.
struct Token {
  TokenKind kind;
  std::string_view text;
  const SourceText* source;
  std::size_t offset;

  /// Throws an InputError that shows this token's line with a mark beneath the token.
  [[noreturn]] void fail(std::string_view cause, std::string_view remedy) const;
};

inline bool opens_bracket(std::string_view sign) { return sign == "(" || sign == "["; }
inline bool closes_bracket(std::string_view sign) { return sign == ")" || sign == "]"; }

/// A statement's last token is of kind `end`.
using Statement = std::vector<Token>;

/// A statement ends at ";" or with its line, unless a bracket is open or the line ends in an operator.
std::vector<Statement> read_statements(const SourceText& source);

}  // namespace syncscape
