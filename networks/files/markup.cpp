#include "networks/files/markup.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <pugixml.hpp>

namespace syncscape {
namespace {

constexpr std::string_view markup_letters = "&<>\"'";
constexpr std::array<std::string_view, 5> markup_names{"&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};

/// Empty if this is not a reference.
std::string referred_letter(std::string_view reference) {
  const auto named = std::ranges::find(markup_names, reference);
  if (named != markup_names.end()) return {markup_letters[named - markup_names.begin()]};
  if (!reference.starts_with("&#")) return "";
  const bool hexadecimal = reference.starts_with("&#x");
  std::uint32_t code = 0;
  const char* const last = &reference.back();
  const auto parsed = std::from_chars(&reference[hexadecimal ? 3 : 2], last, code, hexadecimal ? 16 : 10);
  if (parsed.ptr != last || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) return "";
  return code == 0 ? "" : pugi::as_utf8(std::wstring(1, static_cast<wchar_t>(code)));
}

}  // namespace

std::string escape_markup(std::string_view text) {
  std::string escaped;
  for (const char letter : text) {
    if (const std::size_t special = markup_letters.find(letter); special != std::string_view::npos) {
      escaped += markup_names[special];
    } else if (static_cast<unsigned char>(letter) < ' ') {
      escaped += fmt::format("&#{};", static_cast<int>(letter));
    } else {
      escaped += letter;
    }
  }
  return escaped;
}

std::string unescape_markup(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const std::size_t length = text[0] == '&' ? text.substr(0, 12).find(';') + 1 : 0;
    const std::string letter = referred_letter(text.substr(0, length));
    plain += letter.empty() ? text.substr(0, 1) : std::string_view(letter);
    text.remove_prefix(letter.empty() ? 1 : length);
  }
  return plain;
}

}  // namespace syncscape
