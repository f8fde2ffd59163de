// The folder NAME.h5.partial-N, which holds a study until its result is whole. A lock keeps it to one
// program.
#pragma once

#include <memory>

#include "app/store/disk.hpp"
#include "app/store/journal.hpp"

namespace syncscape {

class WorkFolder {
 public:
  /// A new one, under the first name that is free.
  static WorkFolder create(const std::filesystem::path& result, const Plan& plan, const Place& named_at);
  /// That of an interrupted study of this plan; nothing if no study of this result was interrupted. Throws if
  /// the study was another, or is still running.
  static std::optional<WorkFolder> reopen(const std::filesystem::path& result, const Plan& plan);
  /// Those that hold this same study and are not in use.
  static std::vector<WorkFolder> abandoned(const std::filesystem::path& result, const Plan& plan);

  const std::filesystem::path& path() const { return path_; }
  const std::vector<Part>& parts() const { return parts_; }
  const std::string& instruction_set() const { return instruction_set_; }
  /// Of the logs.
  double bytes() const;
  void remove();

 private:
  enum class Lock : std::uint8_t { held, taken_by_another, unsupported };

  WorkFolder(std::filesystem::path path, bool is_new);
  static std::vector<WorkFolder> all_of(const std::filesystem::path& result);
  void read_manifest();

  std::filesystem::path path_;
  std::unique_ptr<Descriptor> lock_file_;
  Lock lock_ = Lock::taken_by_another;
  std::string identity_;  ///< empty if the study never began
  std::string instruction_set_;
  std::vector<Part> parts_;
};

}  // namespace syncscape
