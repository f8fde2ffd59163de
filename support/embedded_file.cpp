#include "support/embedded_file.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace syncscape {

std::string_view EmbeddedFile::title() const { return trim(text.substr(1, text.find('\n') - 1)); }

const EmbeddedFile* find_file(std::span<const EmbeddedFile> files, std::string_view name) {
  const auto found = std::ranges::find(files, name, &EmbeddedFile::name);
  return found == files.end() ? nullptr : &*found;
}

std::vector<std::string> file_names(std::span<const EmbeddedFile> files) {
  std::vector<std::string> names;
  for (const EmbeddedFile& file : files) names.emplace_back(file.name);
  return names;
}

}  // namespace syncscape
