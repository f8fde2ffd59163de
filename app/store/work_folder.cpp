#include "app/store/work_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>

#include "app/scenario/toml_text.hpp"

namespace syncscape {
namespace {

namespace fs = std::filesystem;

/// Of the manifest and the frames. Named fields can be added without raising it.
constexpr int work_format = 2;

}  // namespace

std::vector<fs::path> work_folders_of(const fs::path& result) {
  const std::string prefix = result.filename().string() + ".partial-";
  std::vector<fs::path> paths;
  std::error_code unknown;
  for (const auto& entry : fs::directory_iterator(result.parent_path() / ".", unknown)) {
    const std::string name = entry.path().filename();
    if (name.starts_with(prefix) &&
        name.find_first_not_of("0123456789", prefix.size()) == std::string::npos &&
        entry.is_directory(unknown)) {
      paths.push_back(result.parent_path() / name);
    }
  }
  std::ranges::sort(paths, {}, [](const fs::path& path) { return std::pair(path.string().size(), path); });
  return paths;
}

Manifest read_manifest(const fs::path& folder) {
  const std::string path = folder / "manifest.toml";
  const Descriptor file(path, O_RDONLY);
  if (!file && errno == ENOENT) return {};
  if (!file)
    throw InputError({path}, "cannot read this file: " + std::generic_category().message(errno), start_anew);
  const Table table = parse_toml(file.read(0, file.size()), path, "");
  const auto entry = [&](std::string_view key) -> const Value& {
    if (const Value* value = find_entry(table, key)) return *value;
    throw InputError({path}, fmt::format("'{}' is missing", key), start_anew);
  };
  const double format = read_number(entry("format"), "format");
  if (format > work_format)
    throw InputError({path}, "a later release of syncscape saved this work", "Resume it with that release.");

  const std::size_t points = read_count(entry("points"), "points", 1, 1e15);
  std::vector<std::size_t> firsts;
  for (const Value& first : read_list(entry("parts"), "parts", "[0]")) {
    firsts.push_back(read_count(first, "parts", firsts.empty() ? 0 : static_cast<double>(firsts.back() + 1),
                                firsts.empty() ? 0 : static_cast<double>(points - 1)));
  }
  Manifest manifest{read_text(entry("identity"), "identity"),
                    read_text(entry("instruction_set"), "instruction_set"), parts_from(firsts, points)};
  for (const Value& engine : format == 1 ? List(1, "0.1.0") : read_list(entry("engines"), "engines", "[]"))
    manifest.engines.push_back(read_text(engine, "engines"));
  return manifest;
}

double saved_bytes(const fs::path& folder) {
  double total = 0;
  std::error_code gone;
  for (const auto& entry : fs::directory_iterator(folder, gone)) {
    if (entry.path().filename().string().starts_with("log-"))
      total += static_cast<double>(Descriptor(entry, O_RDONLY).size());
  }
  return total;
}

WorkFolder WorkFolder::create(const fs::path& result, const Place& named_at) {
  for (int number = 0;; ++number) {
    const std::string path = fmt::format("{}.partial-{}", result.string(), number);
    if (mkdir(path.c_str(), 0777) != 0) {
      if (errno == EEXIST) continue;
      throw unwritable(result, std::generic_category().message(errno), named_at);
    }
    // Another program may take it for abandoned, and remove it.
    WorkFolder folder(path);
    if (folder.lock_->state() == FolderLock::State::held) return folder;
    errno = folder.lock_->cause();
    if (folder.lock_->state() == FolderLock::State::failed && errno != ENOENT) fail_to_write(path);
  }
}

WorkFolder WorkFolder::take(const fs::path& path) {
  WorkFolder folder(path);
  const FolderLock& lock = *folder.lock_;
  if (lock.state() == FolderLock::State::held) return folder;
  if (lock.state() == FolderLock::State::failed) {
    throw InputError(
        {path / "lock"},
        "cannot open the lock of the saved work: " + std::generic_category().message(lock.cause()),
        fmt::format("Make it an ordinary file that you may write to, or delete it. Or: {}", start_anew));
  }
  throw InputError(
      {path}, "another program is working on this study",
      lock.other_owner().empty()
          ? "Wait for it, or stop it first."
          : fmt::format("Wait for it, or stop it first. If it has ended, wait five minutes or delete {}.",
                        lock.other_owner().string()));
}

std::optional<WorkFolder> WorkFolder::try_to_take(const fs::path& path) {
  WorkFolder folder(path);
  return folder.lock_->state() == FolderLock::State::held ? std::optional(std::move(folder)) : std::nullopt;
}

void WorkFolder::write_manifest(const Manifest& manifest) const {
  List firsts;
  for (const Part& part : manifest.parts) firsts.emplace_back(part.first);
  replace_file(path_ / "manifest.toml",
               {to_toml({{"format", work_format},
                         {"engines", List(manifest.engines.begin(), manifest.engines.end())},
                         {"instruction_set", manifest.instruction_set},
                         {"points", manifest.parts.back().first + manifest.parts.back().size},
                         {"parts", std::move(firsts)},
                         {"identity", manifest.fingerprint}})});
  sync_to_disk(path_);
}

void WorkFolder::remove() {
  // Without its manifest the rest counts for nothing, and with its lock it is still known as ours.
  std::error_code left_for_later;
  fs::remove(path_ / "manifest.toml", left_for_later);
  for (const auto& entry : fs::directory_iterator(path_, left_for_later)) {
    if (entry.path().filename() != "lock") fs::remove_all(entry.path(), left_for_later);
  }
  fs::remove(path_ / "lock", left_for_later);
  lock_.reset();
  fs::remove(path_, left_for_later);
}

}  // namespace syncscape
