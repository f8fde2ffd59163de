#include "app/figures/figure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "support/text.hpp"

namespace syncscape::plot {

Colour curve_colour(std::size_t curve, std::size_t curves) {
  constexpr std::array distinct{blue, vermilion, green, orange, purple, sky_blue, black, grey};
  if (curves <= distinct.size()) return distinct.at(curve);
  // More curves than that are told apart by their order, from dark blue to light orange.
  const double share = static_cast<double>(curve) / static_cast<double>(curves - 1);
  const auto channel = [&](double from, double to) {
    return static_cast<Colour>(std::lerp(from, to, share));
  };
  return channel(0, 240) << 16U | channel(40, 180) << 8U | channel(140, 30);
}

std::string literal(std::string_view text, std::size_t most_characters) {
  std::string shown;
  std::size_t characters = 0;
  // gnuplot writes ">" into SVG as it is, and XML forbids it after "]]".
  for (const char byte : replace_all(on_one_line(text), "]]>", "]]›")) {
    const bool continues_character = (static_cast<unsigned char>(byte) & 0xc0U) == 0x80U;
    if (!continues_character && ++characters > most_characters) return shown + "…";
    if (std::string_view("^_@&~{}").find(byte) != std::string_view::npos) shown += '\\';
    // gnuplot's terminals disagree on how to escape a backslash, so a look-alike stands in.
    shown += byte == '\\' ? "∖" : std::string(1, byte);
  }
  return shown;
}

std::string short_number(double number) { return replace_all(fmt::format("{:.3g}", number + 0.0), "-", "−"); }

std::size_t shown_width(std::string_view text) {
  const auto is_markup = [](char byte) { return byte == '\\' || byte == '{' || byte == '}'; };
  return display_width(text) - std::ranges::count_if(text, is_markup);
}

std::vector<std::size_t> evenly_chosen(std::size_t count, std::size_t most) {
  std::vector<std::size_t> chosen(std::min(count, most));
  for (std::size_t k = 1; k < chosen.size(); ++k) chosen[k] = k * (count - 1) / (chosen.size() - 1);
  return chosen;
}

}  // namespace syncscape::plot
