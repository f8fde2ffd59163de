// Text with XML's character references, which GML uses too.
#pragma once

#include <string>
#include <string_view>

namespace syncscape {

/// The result fits on one line, and within quotation marks.
std::string escape_markup(std::string_view text);

/// An ampersand that starts no known reference stays.
std::string unescape_markup(std::string_view text);

}  // namespace syncscape
