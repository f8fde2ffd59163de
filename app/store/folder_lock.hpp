// Keeps a work folder to one program.
//
// That is flock's job. Where the file system has none, the holder creates the file owner-N, which names its
// machine and process, and touches it every few seconds. Another program takes over, by creating the next
// such file, only if that process has ended or the file has not been touched for minutes.
#pragma once

#include <filesystem>
#include <memory>
#include <thread>

#include "app/store/disk.hpp"

namespace syncscape {

class FolderLock {
 public:
  enum class State : std::uint8_t { held, taken_by_another, failed };

  /// Never waits.
  explicit FolderLock(const std::filesystem::path& folder);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

  State state() const { return state_; }
  /// The errno of a failure.
  int cause() const { return cause_; }
  /// The file that shows another program at work without flock; else empty.
  const std::filesystem::path& other_owner() const { return other_owner_; }

 private:
  void acquire(const std::filesystem::path& folder);
  void become_owner(const std::filesystem::path& path);

  Descriptor file_;
  int cause_;
  State state_ = State::failed;
  std::filesystem::path other_owner_;
  std::filesystem::path own_file_;
  std::jthread heartbeat_;
};

}  // namespace syncscape
