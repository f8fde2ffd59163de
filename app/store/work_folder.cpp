#include "app/store/work_folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "app/scenario/fingerprint.hpp"
#include "app/scenario/toml_text.hpp"
#include "sim/kernels/kernels.hpp"

namespace syncscape {
namespace {

namespace fs = std::filesystem;

/// Of the manifest, the logs and the checkpoints.
constexpr int work_format = 1;
constexpr std::string_view start_anew =
    "Run without --resume to start anew, which leaves the saved work alone.";

}  // namespace

WorkFolder::WorkFolder(fs::path path, bool is_new)
    : path_(std::move(path)),
      lock_file_(std::make_unique<Descriptor>(path_ / "lock", is_new ? O_RDWR | O_CREAT : O_RDWR)) {
  if (!*lock_file_) return;
  if (flock(lock_file_->number(), LOCK_EX | LOCK_NB) != 0) {
    lock_ = errno == EWOULDBLOCK ? Lock::taken_by_another : Lock::unsupported;
    return;
  }
  // Its last holder may have removed it.
  struct stat status{};
  if (fstat(lock_file_->number(), &status) == 0 && status.st_nlink > 0) lock_ = Lock::held;
}

WorkFolder WorkFolder::create(const fs::path& result, const Plan& plan, const Place& named_at) {
  for (int number = 0;; ++number) {
    const std::string path = fmt::format("{}.partial-{}", result.string(), number);
    if (mkdir(path.c_str(), 0777) != 0) {
      if (errno == EEXIST) continue;
      throw unwritable(result, std::generic_category().message(errno), named_at);
    }
    WorkFolder folder(path, true);
    if (!*folder.lock_file_ && errno != ENOENT) fail_to_write(path);
    if (folder.lock_ == Lock::taken_by_another) continue;
    const std::vector<std::size_t>& firsts = plan.size.parts;
    replace_file(folder.path_ / "manifest.toml", {to_toml({{"format", work_format},
                                                           {"instruction_set", std::string(kernels().name)},
                                                           {"points", plan.points.size()},
                                                           {"parts", List(firsts.begin(), firsts.end())},
                                                           {"identity", study_fingerprint(plan)}})});
    folder.read_manifest();
    sync_to_disk(folder.path_);
    return folder;
  }
}

void WorkFolder::read_manifest() {
  const std::string path = path_ / "manifest.toml";
  const Descriptor file(path, O_RDONLY);
  if (!file) return;
  const Table manifest = parse_toml(file.read(0, file.size()), path, "");
  const auto entry = [&](std::string_view key) -> const Value& {
    if (const Value* value = find_entry(manifest, key)) return *value;
    throw InputError({path}, fmt::format("'{}' is missing", key), start_anew);
  };
  if (read_number(entry("format"), "format") > work_format)
    throw InputError({path}, "a later release of syncscape saved this work", "Resume it with that release.");
  const std::size_t points = read_count(entry("points"), "points", 1, 1e15);
  std::vector<std::size_t> firsts;
  for (const Value& first : read_list(entry("parts"), "parts", "[0]")) {
    firsts.push_back(read_count(first, "parts", firsts.empty() ? 0 : static_cast<double>(firsts.back() + 1),
                                firsts.empty() ? 0 : static_cast<double>(points - 1)));
  }
  parts_ = parts_from(firsts, points);
  instruction_set_ = read_text(entry("instruction_set"), "instruction_set");
  identity_ = read_text(entry("identity"), "identity");
}

std::vector<WorkFolder> WorkFolder::all_of(const fs::path& result) {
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
  std::ranges::sort(paths);
  std::vector<WorkFolder> folders;
  for (const fs::path& path : paths) {
    // Only an empty one, left by a program that was killed at once.
    if (!fs::remove(path, unknown)) folders.push_back(WorkFolder(path, false));
  }
  return folders;
}

std::optional<WorkFolder> WorkFolder::reopen(const fs::path& result, const Plan& plan) {
  std::optional<WorkFolder> furthest;
  std::optional<InputError> refusal;
  for (WorkFolder& folder : all_of(result)) {
    folder.read_manifest();
    if (folder.identity_.empty()) continue;
    const Place place{folder.path_};
    const std::string difference = difference_from(folder.identity_, plan);
    if (!difference.empty()) {
      refusal.emplace(place, "this study cannot be resumed, since " + difference,
                      fmt::format("Put back what was changed. Or: {}", start_anew));
    } else if (folder.lock_ == Lock::taken_by_another) {
      throw InputError(place, "another program is working on this study", "Wait for it, or stop it first.");
    } else if (!furthest || folder.bytes() > furthest->bytes()) {
      furthest = std::move(folder);
    }
  }
  if (!furthest && refusal) throw InputError(*refusal);
  return furthest;
}

std::vector<WorkFolder> WorkFolder::abandoned(const fs::path& result, const Plan& plan) {
  std::vector<WorkFolder> folders;
  for (WorkFolder& folder : all_of(result)) {
    if (folder.lock_ != Lock::held) continue;
    try {
      folder.read_manifest();
      if (folder.identity_.empty()) {
        folder.remove();
      } else if (difference_from(folder.identity_, plan).empty()) {
        folders.push_back(std::move(folder));
      }
    } catch (const InputError&) {
      continue;  // what cannot be read is not known to be this study's
    }
  }
  return folders;
}

double WorkFolder::bytes() const {
  double total = 0;
  for (const auto& entry : fs::directory_iterator(path_)) {
    if (entry.path().filename().string().starts_with("log-")) total += static_cast<double>(entry.file_size());
  }
  return total;
}

void WorkFolder::remove() {
  // Without its manifest the rest counts for nothing, and with its lock it is still known as ours.
  std::error_code left_for_later;
  fs::remove(path_ / "manifest.toml", left_for_later);
  for (const auto& entry : fs::directory_iterator(path_, left_for_later)) {
    if (entry.path().filename() != "lock") fs::remove_all(entry.path(), left_for_later);
  }
  fs::remove(path_ / "lock", left_for_later);
  lock_file_.reset();
  fs::remove(path_, left_for_later);
}

}  // namespace syncscape
