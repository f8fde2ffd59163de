// Compressed files, and archives of several. Nothing is unpacked beyond the limit on the size of a file.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace syncscape {

/// By gzip, bzip2, xz or zstd.
bool is_compressed(std::string_view bytes);
std::string decompress(std::string_view bytes, const std::string& path);
std::string gunzip(std::string_view bytes, const std::string& path);

/// Without the zeros or line ends that tapes and transfers put between and after compressed streams.
inline std::string_view without_padding(std::string_view bytes) {
  return bytes.substr(std::min(bytes.size(), bytes.find_first_not_of(std::string_view("\0\r\n", 3))));
}

/// A zip or a tar archive.
bool is_packed_folder(std::string_view bytes);

/// Such as a README.
bool is_about_other_files(const std::string& member);

class PackedFolder {
 public:
  /// The bytes must outlive it.
  PackedFolder(std::string_view bytes, std::string path);

  /// Of its files, without those that an operating system adds.
  const std::vector<std::string>& names() const { return names_; }
  /// A member that has one of these names, in whatever folder.
  std::optional<std::string> find(std::initializer_list<std::string_view> wanted) const;
  /// Throws if there is no such member.
  std::string read(const std::string& member) const;

  const std::string& path() const { return path_; }
  /// For messages.
  std::string path_of(const std::string& member) const { return path_ + "/" + member; }

 private:
  std::string_view bytes_;
  std::string path_;
  std::vector<std::string> names_;
};

}  // namespace syncscape
