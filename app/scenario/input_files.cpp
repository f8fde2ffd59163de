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

void InputFiles::prefer_disk(const Value& value) {
  if (const auto* list = value.as<List>()) {
    for (const Value& item : *list) prefer_disk(item);
  } else if (const auto* table = value.as<Table>()) {
    for (const Entry& entry : *table) prefer_disk(entry.value);
  } else if (const auto* name = value.as<std::string>()) {
    std::error_code unreadable;
    if (!std::filesystem::is_regular_file(*name, unreadable)) return;
    files.erase(*name);
    models.erase(*name);
  }
}

}  // namespace syncscape
