// Names that a person would take for one node, but that differ in their bytes.
#include <fmt/core.h>

#include <algorithm>

#include "networks/files/file_links.hpp"
#include "networks/files/name_index.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

/// Without letter case, spaces or a final period. Full-width letters become plain, and accented ones "?".
std::string outline_of(std::string_view name) {
  std::string outline;
  for (std::size_t at = 0; at < name.size(); ++at) {
    const auto byte = [&](std::size_t ahead) {
      return at + ahead < name.size() ? static_cast<unsigned char>(name[at + ahead]) : 0;
    };
    const bool is_accent = byte(0) == 0xCC && !outline.empty();
    if (is_accent || (byte(0) >= 0xC3 && byte(0) <= 0xC5)) {
      if (is_accent) outline.pop_back();
      outline += '?';
      ++at;
    } else if (byte(0) == 0xEF && (byte(1) == 0xBC || byte(1) == 0xBD)) {
      outline += static_cast<char>(' ' + 64 * (byte(1) - 0xBC) + (byte(2) & 0x3F));
      at += 2;
    } else if (name[at] != ' ') {
      outline += name[at];
    }
  }
  if (outline.ends_with('.')) outline.pop_back();
  return lower_case(outline);
}

}  // namespace

void warn_of_look_alikes(FileLinks& file) {
  std::vector<std::string> outlines(file.labels.size());
  std::ranges::transform(file.labels, outlines.begin(), outline_of);
  NameIndex seen;
  for (std::size_t node = 0; node < outlines.size(); ++node) {
    const Node first = seen.add(outlines[node]);
    if (first == node) continue;
    file.warnings.push_back(
        fmt::format("'{}' and '{}' were read as two nodes. If they are one, spell it alike everywhere, "
                    "accents and letter case included.",
                    file.labels[first], file.labels[node]));
    return;
  }
}

}  // namespace syncscape
