// The one place where users' files become text, however they were saved.
#pragma once

#include <string>
#include <string_view>

#include "support/errors.hpp"

namespace syncscape {

/// UTF-8 with "\n" line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252 with any line ends.
/// A typographic minus becomes "-" and a no-break space a plain one. Text that is not Unicode is in the
/// encoding that it has `declared`, if any.
std::string decode_text(std::string_view bytes, const Place& file, const std::string& declared = "");

/// Whether text that is not Unicode has runs of non-ASCII bytes, as Cyrillic or Chinese has and Windows-1252
/// has not.
bool suggests_other_code_page(std::string_view bytes);

/// Of any file that is read, and of its content once unpacked.
inline constexpr std::size_t most_file_bytes = 2'000'000'000;
/// Throws if `bytes` is over that limit.
void limit_file_size(double bytes, const std::string& path);

/// `named_at` is where the user asked for the file, and `role` what it is for, such as "network".
std::string read_file_bytes(const std::string& path, std::string_view role, const Place& named_at);
std::string read_text_file(const std::string& path, std::string_view role, const Place& named_at);

}  // namespace syncscape
