// A file that is written under a temporary name, and appears only when it is whole and on the disk.
#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>

#include "support/errors.hpp"

namespace syncscape {

/// Throws an InputError if the name is that of a folder or a device.
void require_file_name(const std::filesystem::path& target, const Place& named_at);

/// Gives a whole file its name. Unless `overwrite`, a file that has the name first moves to NAME.1.EXT or the
/// next that is free, and `messages` is told so.
void publish(const std::filesystem::path& temporary, const std::filesystem::path& target, bool overwrite,
             std::ostream& messages);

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
