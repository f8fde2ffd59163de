#include "app/store/design_files.hpp"

#include <fmt/format.h>

#include <cstdlib>

#include "app/store/disk.hpp"
#include "app/store/frames.hpp"

namespace syncscape {
namespace {

std::string design_name(std::uint64_t key) { return fmt::format("{:016x}", key); }

}  // namespace

DesignLookUp designs_of(std::shared_ptr<const Result> result) {
  std::map<std::string, std::pair<std::size_t, std::size_t>> places;
  if (result->has("designs")) {
    const std::vector<std::string> names = result->texts("designs/design");
    const std::vector<double> sizes = result->numbers("designs/size", {0}, {names.size()});
    for (std::size_t k = 0, start = 0; k < names.size(); start += places[names[k++]].second)
      places[names[k]] = {start, static_cast<std::size_t>(sizes[k] > 0 ? std::min(sizes[k], 1e15) : 0)};
  }
  return [result = std::move(result), places](std::uint64_t key) -> std::optional<std::string> {
    const auto found = places.find(design_name(key));
    if (found == places.end()) return {};
    return result->bytes("designs/content", found->second.first, found->second.second);
  };
}

void write_designs(ResultWriter& writer, const std::set<std::uint64_t>& keys, const DesignLookUp& find) {
  std::vector<std::string> names;
  std::vector<std::int64_t> sizes;
  for (const std::uint64_t key : keys) {
    const std::optional<std::string> design = find(key);
    if (!design) continue;
    names.push_back(design_name(key));
    sizes.push_back(std::ssize(*design));
    writer.append("designs/content", *design);
  }
  if (names.empty()) return;
  writer.add_axis("designs/design", names);
  writer.write_column("designs/size", "designs/design", sizes);
}

void DesignFiles::look_in(const std::filesystem::path& work_folder) {
  const std::scoped_lock lock(mutex_);
  std::error_code has_none;
  for (const auto& entry : std::filesystem::directory_iterator(work_folder / "designs", has_none)) {
    const std::uint64_t key = std::strtoull(entry.path().filename().c_str(), nullptr, 16);
    if (entry.path().filename() == design_name(key)) files_[key] = entry.path();
  }
}

void DesignFiles::look_in(DesignLookUp result) {
  const std::scoped_lock lock(mutex_);
  result_ = std::move(result);
}

std::optional<std::string> DesignFiles::read(std::uint64_t key) const {
  if (const auto file = files_.find(key); file != files_.end()) {
    if (std::string design = read_only_frame(file->second, FrameKind::design); !design.empty()) return design;
  }
  return result_ ? result_(key) : std::nullopt;
}

void DesignFiles::write(std::uint64_t key, std::string_view design) {
  const std::filesystem::path folder = own_folder_() / "designs";
  std::error_code reported_below;
  std::filesystem::create_directory(folder, reported_below);
  replace_file(folder / design_name(key), {frame_header(FrameKind::design, design), design});
  files_[key] = folder / design_name(key);
}

std::optional<std::string> DesignFiles::find(std::uint64_t key) {
  const std::scoped_lock lock(mutex_);
  std::optional<std::string> design = read(key);
  if (design) used_.insert(key);
  return design;
}

void DesignFiles::keep(std::uint64_t key, std::string_view design) {
  const std::scoped_lock lock(mutex_);
  if (!own_folder_) return;
  write(key, design);
  used_.insert(key);
}

void DesignFiles::gather() {
  const std::scoped_lock lock(mutex_);
  for (const std::uint64_t key : used_) {
    if (files_.contains(key) && files_[key].parent_path() == own_folder_() / "designs") continue;
    if (const std::optional<std::string> design = read(key)) write(key, *design);
  }
}

void DesignFiles::write_to(ResultWriter& writer) {
  const std::scoped_lock lock(mutex_);
  write_designs(writer, used_, [&](std::uint64_t key) { return read(key); });
}

void DesignFiles::close() {
  const std::scoped_lock lock(mutex_);
  own_folder_ = nullptr;
}

}  // namespace syncscape
