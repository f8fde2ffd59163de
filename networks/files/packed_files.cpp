#include "networks/files/packed_files.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <clocale>
#include <functional>
#include <memory>

#include "support/text.hpp"
#include "support/text_file.hpp"

namespace syncscape {
namespace {

/// libarchive gives the names of members in the thread's encoding, and none at all if they do not fit it.
class Utf8Scope {
 public:
  Utf8Scope() : utf8_(newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr)), before_(uselocale(utf8_)) {}
  Utf8Scope(const Utf8Scope&) = delete;
  Utf8Scope& operator=(const Utf8Scope&) = delete;
  ~Utf8Scope() {
    uselocale(before_);
    if (utf8_ != nullptr) freelocale(utf8_);
  }

 private:
  locale_t utf8_;
  locale_t before_;
};

/// One pass over an archive, or over a compressed stream as an archive with one member.
class Unpacker {
 public:
  Unpacker(std::string_view bytes, const std::string& path)
      : path_(path), reader_(archive_read_new(), archive_read_free) {
    if (is_compressed(bytes)) {
      const auto filter = bytes[0] == 'B'   ? archive_read_support_filter_bzip2
                          : bytes[0] == '(' ? archive_read_support_filter_zstd
                                            : archive_read_support_filter_xz;
      // It would otherwise start another program.
      if (filter(reader_.get()) != ARCHIVE_OK)
        throw InputError({path}, "this build cannot unpack the file", "Unpack it yourself.");
      archive_read_support_format_raw(reader_.get());
      archive_read_support_format_empty(reader_.get());
    } else {
      (bytes.starts_with("PK") ? archive_read_support_format_zip_seekable
                               : archive_read_support_format_tar)(reader_.get());
    }
    if (archive_read_open_memory(reader_.get(), std::to_address(bytes.begin()), bytes.size()) != ARCHIVE_OK)
      refuse();
  }

  /// Moves on to the next file, and returns its name.
  std::optional<std::string> next() {
    const Utf8Scope names_in_utf8;
    for (archive_entry* entry = nullptr;;) {
      const int status = archive_read_next_header(reader_.get(), &entry);
      if (status == ARCHIVE_EOF) return std::nullopt;
      if (status < ARCHIVE_WARN) refuse();
      is_locked_ = archive_entry_is_encrypted(entry) != 0;
      const char* name = archive_entry_pathname(entry);
      if (archive_entry_filetype(entry) == AE_IFREG && name != nullptr) return decode_text(name, {path_});
    }
  }

  /// Hands over the file in hand, piece by piece.
  void unpack(const std::function<void(std::string_view)>& take) {
    std::array<char, 65536> buffer{};
    while (const la_ssize_t size = archive_read_data(reader_.get(), buffer.data(), buffer.size())) {
      if (size < 0) refuse();
      take({buffer.data(), static_cast<std::size_t>(size)});
    }
  }

  std::size_t bytes_read() const { return static_cast<std::size_t>(archive_filter_bytes(reader_.get(), -1)); }

  [[noreturn]] void refuse() const {
    if (is_locked_) throw InputError({path_}, "the archive is locked by a password", "Unpack it yourself.");
    throw InputError({path_}, "the packed file is cut short or damaged", "Get the whole file again.");
  }

 private:
  const std::string& path_;
  std::unique_ptr<archive, int (*)(archive*)> reader_;
  bool is_locked_ = false;  ///< the file in hand
};

/// Of a compressed stream if no member is named.
std::string unpack_member(std::string_view bytes, const std::string& path,
                          const std::optional<std::string>& member) {
  const auto pass = [&](const std::function<void(std::string_view)>& take) {
    Unpacker unpacker(bytes, path);
    std::optional<std::string> name = unpacker.next();
    while (name && member && name != member) name = unpacker.next();
    if (!name && member)
      throw InputError({path}, fmt::format("the part '{}' is missing", *member), "Save the file again.");
    if (name) unpacker.unpack(take);
    // A later stream whose start is damaged would be passed over in silence.
    if (!member && !without_padding(bytes.substr(std::min(bytes.size(), unpacker.bytes_read()))).empty())
      unpacker.refuse();
  };
  // A first pass only counts, so that a file over the limit takes no memory.
  std::size_t size = 0;
  pass([&](std::string_view piece) { limit_file_size(static_cast<double>(size += piece.size()), path); });
  std::string unpacked;
  unpacked.reserve(size);
  pass([&](std::string_view piece) { unpacked += piece; });
  return unpacked;
}

std::string last_part(const std::string& member) { return lower_case(member.substr(member.rfind('/') + 1)); }

}  // namespace

bool is_compressed(std::string_view bytes) {
  const bool is_bzip2 =
      bytes.starts_with("BZh") && bytes.size() > 10 && (bytes.substr(4, 6) == "1AY&SY" || bytes[4] == '\x17');
  return is_bzip2 || bytes.starts_with("\x1F\x8B") || bytes.starts_with("\xFD\x37zXZ") ||
         bytes.starts_with("(\xB5/\xFD");
}

std::string decompress(std::string_view bytes, const std::string& path) {
  return bytes.starts_with("\x1F\x8B") ? gunzip(bytes, path) : unpack_member(bytes, path, std::nullopt);
}

bool is_packed_folder(std::string_view bytes) {
  return bytes.starts_with("PK\x03\x04") || bytes.starts_with("PK\x05\x06") ||
         (bytes.size() >= 512 && bytes.substr(257, 5) == "ustar" && bytes[99] == '\0');
}

bool is_about_other_files(const std::string& member) {
  const std::string name = last_part(member);
  return name.starts_with("readme") || name.starts_with("licen") || name.starts_with("meta.") ||
         name.ends_with(".md") || name.ends_with(".pdf") || name.ends_with(".html");
}

PackedFolder::PackedFolder(std::string_view bytes, std::string path) : bytes_(bytes), path_(std::move(path)) {
  Unpacker unpacker(bytes_, path_);
  while (const std::optional<std::string> name = unpacker.next()) {
    const std::string last = last_part(*name);
    if (!name->starts_with("__MACOSX/") && !last.starts_with("._") && last != ".ds_store" &&
        last != "thumbs.db")
      names_.push_back(*name);
  }
}

std::optional<std::string> PackedFolder::find(std::initializer_list<std::string_view> wanted) const {
  const auto found = std::ranges::find_first_of(names_, wanted, {}, last_part);
  return found == names_.end() ? std::nullopt : std::optional(*found);
}

std::string PackedFolder::read(const std::string& member) const {
  return unpack_member(bytes_, path_, member);
}

}  // namespace syncscape
