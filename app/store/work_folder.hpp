// The folder NAME.h5.partial-N, which holds a study until its result is whole.
#pragma once

#include <filesystem>
#include <memory>

#include "app/scenario/plan.hpp"
#include "app/store/folder_lock.hpp"

namespace syncscape {

/// What a folder says of its study.
struct Manifest {
  std::string fingerprint;  ///< empty if the study was never planned to the end
  std::string instruction_set;
  std::vector<Part> parts;
  std::vector<std::string> engines;  ///< that have worked on it
};

inline constexpr std::string_view start_anew =
    "Run without --resume to start anew, which leaves the saved work alone.";

/// Those of this result, in order.
std::vector<std::filesystem::path> work_folders_of(const std::filesystem::path& result);

/// Throws an InputError if the manifest is there but cannot be understood.
Manifest read_manifest(const std::filesystem::path& folder);

/// Of its logs.
double saved_bytes(const std::filesystem::path& folder);

/// A folder that this program holds.
class WorkFolder {
 public:
  /// A new one, under the first name that is free.
  static WorkFolder create(const std::filesystem::path& result, const Place& named_at);

  /// Throws an InputError if another program holds it, or if its lock cannot be had.
  static WorkFolder take(const std::filesystem::path& path);

  /// Nothing in either of those cases.
  static std::optional<WorkFolder> try_to_take(const std::filesystem::path& path);

  const std::filesystem::path& path() const { return path_; }
  void write_manifest(const Manifest& manifest) const;
  void remove();

 private:
  explicit WorkFolder(std::filesystem::path path)
      : path_(std::move(path)), lock_(std::make_unique<FolderLock>(path_)) {}

  std::filesystem::path path_;
  std::unique_ptr<FolderLock> lock_;
};

}  // namespace syncscape
