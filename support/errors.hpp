// Bad input throws InputError. Any other exception is a fault of the machine or of this program.
// A run that diverges throws nothing: it is a result.
#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace syncscape {

/// Where a piece of input came from. Lines and columns count from 1; 0 means unknown.
struct Place {
  std::string source;  ///< a file's path, or the command-line argument
  int line = 0;
  int column = 0;
};

std::string to_string(const Place& place);

class InputError : public std::runtime_error {
 public:
  InputError(const Place& place, std::string_view cause, std::string_view remedy);
  /// The same error, with a further remedy.
  InputError(const InputError& error, std::string_view further);
};

/// The remedy for a misspelt word: the nearest of `choices` if one is near, or else all of them.
std::string suggest(std::string_view word, std::span<const std::string> choices);

}  // namespace syncscape
