// Text files compiled into the binary by cmake/embed.cmake.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace syncscape {

struct EmbeddedFile {
  std::string_view name;
  std::string_view text;

  /// The comment on the first line.
  std::string_view title() const;
};

const EmbeddedFile* find_file(std::span<const EmbeddedFile> files, std::string_view name);
std::vector<std::string> file_names(std::span<const EmbeddedFile> files);

}  // namespace syncscape
