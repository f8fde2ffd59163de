// Small operations on UTF-8 text.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace syncscape {

std::string_view trim(std::string_view text);
std::string lower_case(std::string_view text);
std::string join(std::span<const std::string> parts, std::string_view separator);
std::vector<std::string_view> split(std::string_view text, char separator);
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);

/// With a space for each line end, tab or other control character.
std::string on_one_line(std::string_view text);

/// Characters rather than bytes.
std::size_t display_width(std::string_view text);

/// "1 node", "2 nodes".
std::string counted(std::size_t count, std::string_view noun);

/// name(0), name(1), ... up to `most` of them, and how many more there are.
std::string first_few(std::size_t count, std::size_t most,
                      const std::function<std::string(std::size_t)>& name);

/// "1.5", "1.5+0.866i".
std::string complex_text(double real, double imaginary, int digits);

/// The whole of `text` as a number, whatever the locale. NaN and infinity count as numbers.
std::optional<double> parse_number(std::string_view text);

}  // namespace syncscape
