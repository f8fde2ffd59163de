#include "app/scenario/input_files.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "support/text_file.hpp"

namespace syncscape {

const InputFiles::File& InputFiles::read(const Value& name, std::string_view role) {
  const std::string key = fmt::format("the {} file", role);
  const std::string& given = read_text(name, key);
  const std::string path = read_path(name, key);
  const auto known = files.find(given);
  if (known == files.end()) return files[given] = {path, read_file_bytes(path, role, name.place)};
  const File& file = known->second;
  if (file.is_stored || file.path == path || file.bytes == read_file_bytes(path, role, name.place))
    return file;
  throw InputError(name.place, fmt::format("'{}' means {} here, but {} elsewhere", given, path, file.path),
                   fmt::format("Tell them apart, as by writing './{}' for one.", given));
}

}  // namespace syncscape
