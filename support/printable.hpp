// Users' text, made harmless for terminals, tables and XML.
#pragma once

#include <string>
#include <string_view>

namespace syncscape {

/// Valid UTF-8 without control characters, but for line feeds and tabs. Any other becomes a space, and a
/// byte or a code that stands for no character becomes U+FFFD.
std::string printable(std::string_view text);

}  // namespace syncscape
