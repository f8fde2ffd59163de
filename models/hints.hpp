// What to write in place of notation that comes from other languages, or from print.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "models/tokens.hpp"

namespace syncscape {

/// For a character that has no meaning, after these tokens of its statement.
std::string hint_for_character(char letter, std::span<const Token> before);

/// For a token that stands where an operator should, after the value that ends with `last`.
std::string hint_for_missing_operator(const Token& last, const Token& found);

/// For a name that has no meaning, if it is one that people are known to use.
std::optional<std::string> hint_for_name(std::string_view name);

/// For a function that does not exist, likewise.
std::optional<std::string> hint_for_function(std::string_view name);

/// For a call with the wrong number of arguments.
std::string hint_for_arguments(std::string_view function, bool are_too_many);

}  // namespace syncscape
