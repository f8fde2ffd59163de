// A private folder under $TMPDIR, which is removed however the program ends.
#pragma once

#include <sys/types.h>

#include <filesystem>

namespace syncscape {

/// A study that is interrupted ends the process without unwinding it. So a child process does the removing,
/// when its pipe from this one closes.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
  pid_t remover_ = -1;
  int lifeline_ = -1;
};

}  // namespace syncscape
