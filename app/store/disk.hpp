// Files that must survive a crash. Failures throw, with what the user can do.
#pragma once

#include <filesystem>
#include <ostream>
#include <string>
#include <string_view>

#include "support/errors.hpp"

namespace syncscape {

/// Throws with the cause in errno.
[[noreturn]] void fail_to_write(const std::filesystem::path& path);

/// For a file that the user named.
InputError unwritable(const std::filesystem::path& path, std::string_view cause, const Place& named_at);

class Descriptor {
 public:
  /// The flags are those of open(2). If that fails the descriptor is false, and errno says why.
  Descriptor(const std::filesystem::path& path, int flags);
  /// Takes over one that is open.
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor();

  explicit operator bool() const { return number_ >= 0; }
  int number() const { return number_; }
  std::size_t size() const;
  /// False, with errno set, if not all was written.
  bool write(std::string_view bytes) const;
  /// False, with errno set, if it fails. A network file system may report a failed write only now.
  bool close();

  /// Fewer bytes if the file ends first.
  std::string read(std::size_t from, std::size_t count) const;

 private:
  int number_;
};

/// False, with errno set, if it fails.
bool sync_to_disk(const std::filesystem::path& path);

/// After a crash the file has its old content or its new one.
void replace_file(const std::filesystem::path& path, std::initializer_list<std::string_view> content);

/// False if the new name is taken. Of two programs, only one succeeds.
bool rename_if_free(const std::filesystem::path& from, const std::filesystem::path& to);

/// Throws an InputError if the name is that of a folder or a device.
void require_file_name(const std::filesystem::path& target, const Place& named_at);

/// Gives a whole file its name. Unless `overwrite`, a file that has the name first moves to NAME.1.EXT or the
/// next that is free, and `messages` is told so.
void publish(const std::filesystem::path& temporary, const std::filesystem::path& target, bool overwrite,
             std::ostream& messages);

}  // namespace syncscape
