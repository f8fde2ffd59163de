#include "support/text_file.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <system_error>
#include <utility>

#include "support/text.hpp"

namespace syncscape {
namespace {

using namespace std::string_view_literals;

/// Nothing if a byte does not fit the encoding, unless `mend` says what to put in its place.
std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding,
                                   std::string (*mend)(char) = nullptr) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw std::runtime_error(fmt::format("this system cannot convert {} text", encoding));
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string input(bytes);
  std::string output(3 * bytes.size(), '\0');
  char* read_at = input.data();
  char* write_at = output.data();
  std::size_t unread = input.size();
  std::size_t room = output.size();
  while (iconv(converter.get(), &read_at, &unread, &write_at, &room), unread != 0) {
    if (mend == nullptr) return std::nullopt;
    const std::string letter = mend(*read_at++);
    write_at = std::ranges::copy(letter, write_at).out;
    room -= letter.size();
    --unread;
  }
  output.resize(output.size() - room);
  return output;
}

std::string windows_letter(char byte) {
  static const auto letters = [] {
    std::array<std::string, 256> table;
    for (std::size_t code = 0; code < table.size(); ++code) {
      table[code] = to_utf8(std::string(1, static_cast<char>(code)), "WINDOWS-1252").value_or("\uFFFD");
    }
    return table;
  }();
  return letters[static_cast<unsigned char>(byte)];
}

/// UTF-16 without a byte-order mark shows as a zero in every other byte.
const char* unmarked_utf16(std::string_view bytes) {
  const std::string_view head = bytes.substr(0, 1024);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < head.size(); ++i) zeros[i % 2] += head[i] == '\0' ? 1 : 0;
  if (4 * zeros[1] > head.size() && 8 * zeros[0] < zeros[1]) return "UTF-16LE";
  if (4 * zeros[0] > head.size() && 8 * zeros[1] < zeros[0]) return "UTF-16BE";
  return nullptr;
}

std::optional<std::string> decode(std::string_view bytes) {
  constexpr std::array<std::pair<std::string_view, const char*>, 4> marks{{{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                                                           {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                                                           {"\xFF\xFE"sv, "UTF-16LE"},
                                                                           {"\xFE\xFF"sv, "UTF-16BE"}}};
  for (const auto& [mark, encoding] : marks) {
    if (bytes.starts_with(mark)) return to_utf8(bytes, encoding);
  }
  if (const char* encoding = unmarked_utf16(bytes)) return to_utf8(bytes, encoding);
  if (std::ranges::all_of(bytes, [](char byte) { return (byte & 0x80) == 0; })) return std::string(bytes);
  // Text in Windows-1252 is hardly ever valid UTF-8, so this reads either, and a mixture too.
  return to_utf8(bytes, "UTF-8", windows_letter);
}

/// Nothing where the usual guess is better: editors save as UTF-8 and leave the declaration as it was, and
/// much that is called Latin-1 is Windows-1252.
std::optional<std::string> decode_as_declared(std::string_view bytes, const Place& file,
                                              const std::string& declared) {
  const std::string name = lower_case(declared);
  if (name.empty() || name.starts_with("utf") || name.ends_with("ascii") || name == "iso-8859-1" ||
      to_utf8(bytes, "UTF-8"))
    return std::nullopt;
  try {
    if (std::optional<std::string> text = to_utf8(bytes, declared.c_str())) return text;
  } catch (const std::runtime_error&) {
    throw InputError(file, fmt::format("the encoding '{}' is not known here", declared),
                     "Save the file as UTF-8.");
  }
  throw InputError(file, fmt::format("the text is not in the encoding '{}' that it declares", declared),
                   "Save the file as UTF-8.");
}

}  // namespace

std::string decode_text(std::string_view bytes, const Place& file, const std::string& declared) {
  std::optional<std::string> decoded = decode_as_declared(bytes, file, declared);
  if (!decoded) decoded = decode(bytes);
  if (!decoded || decoded->find('\0') != std::string::npos) {
    throw InputError(file, "this is not a text file, or it is damaged",
                     "Unpack or export it, and save it as plain text in UTF-8.");
  }
  constexpr std::array<std::pair<std::string_view, std::string_view>, 8> plain_forms{{{"\uFEFF", ""},
                                                                                      {"\r\r\n", "\n"},
                                                                                      {"\r\n", "\n"},
                                                                                      {"\r", "\n"},
                                                                                      {"\x1A", ""},
                                                                                      {"\u2212", "-"},
                                                                                      {"\u00A0", " "},
                                                                                      {"\u202F", " "}}};
  std::string text = std::move(*decoded);
  for (const auto& [from, to] : plain_forms) {
    if (text.find(from) != std::string::npos) text = replace_all(text, from, to);
  }
  return text;
}

bool suggests_other_code_page(std::string_view bytes) {
  const auto is_high = [](char byte, bool /*wanted*/) { return (byte & 0x80) != 0; };
  return std::search_n(bytes.begin(), bytes.end(), 3, true, is_high) != bytes.end() &&
         bytes.find('\0') == std::string_view::npos && !to_utf8(bytes, "UTF-8");
}

void limit_file_size(double bytes, const std::string& path) {
  if (bytes <= most_file_bytes) return;
  throw InputError({path},
                   fmt::format("the content is over the limit of {} GB", most_file_bytes / 1'000'000'000),
                   "Check that this is the right file. An edge list with numbered nodes is the smallest form "
                   "of a sparse network.");
}

std::string read_file_bytes(const std::string& path, std::string_view role, const Place& named_at) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
  std::string bytes;
  std::error_code has_no_size;
  if (const std::uintmax_t size = std::filesystem::file_size(path, has_no_size); !has_no_size) {
    limit_file_size(static_cast<double>(size), path);
    bytes.reserve(size);
  }
  std::array<char, 65536> buffer{};
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    bytes.append(buffer.data(), std::fread(buffer.data(), 1, buffer.size(), file.get()));
    limit_file_size(static_cast<double>(bytes.size()), path);
  }
  if (!file || std::ferror(file.get()) != 0) {
    throw InputError(
        named_at,
        fmt::format("cannot read the {} file '{}': {}", role, path, std::generic_category().message(errno)),
        "Check the path. In a scenario it is relative to that file, and on the command line to the current "
        "folder.");
  }
  return bytes;
}

std::string read_text_file(const std::string& path, std::string_view role, const Place& named_at) {
  return decode_text(read_file_bytes(path, role, named_at), {path});
}

}  // namespace syncscape
