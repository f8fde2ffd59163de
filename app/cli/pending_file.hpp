// A file that is written under a temporary name, and appears only when it is whole and on the disk.
#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>

#include "support/errors.hpp"

namespace syncscape {

class PendingFile {
 public:
  /// Throws an InputError at once if the file could not be written.
  PendingFile(std::filesystem::path target, const Place& named_at);
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;
  /// Removes the temporary file, as does a signal that ends the program.
  ~PendingFile();

  const std::string& temporary() const { return temporary_; }

  /// See publish.
  void commit(bool overwrite, std::ostream& messages);

 private:
  std::filesystem::path target_;
  std::string temporary_;
};

/// Through a PendingFile.
void write_whole_file(const std::filesystem::path& target, const Place& named_at, bool overwrite,
                      std::ostream& messages, const std::function<void(std::ostream&)>& write);

}  // namespace syncscape
