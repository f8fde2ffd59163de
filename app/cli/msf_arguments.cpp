#include "app/cli/msf_arguments.hpp"

#include <fmt/core.h>

#include <cmath>

#include "app/scenario/sweep.hpp"
#include "support/text.hpp"
#include "support/text_file.hpp"

namespace syncscape {
namespace {

std::optional<double> finite_number(std::string_view text) {
  const std::optional<double> number = parse_number(trim(text));
  return number && std::isfinite(*number) ? number : std::nullopt;
}

std::complex<double> read_complex(const std::string& given) {
  const Place place{"--at " + given};
  std::string text = replace_all(decode_text(given, place), " ", "");
  if (const auto real = finite_number(text)) return *real;
  if (text.ends_with('i') || text.ends_with('j')) {
    text.pop_back();
    if (text.empty() || text.ends_with('+') || text.ends_with('-')) text += '1';
    if (const auto imaginary = finite_number(text)) return {0, *imaginary};
    for (std::size_t sign = text.find_first_of("+-", 1); sign != std::string::npos;
         sign = text.find_first_of("+-", sign + 1)) {
      const auto real = finite_number(text.substr(0, sign));
      const auto imaginary = finite_number(text.substr(sign));
      if (real && imaginary) return {*real, *imaginary};
    }
  }
  throw InputError(place, "this is not a number",
                   "Write it as in 1, -0.5 or 1.5+0.866i, with one --at for each.");
}

std::vector<double> read_range(std::string_view flag, const std::string& given) {
  if (given.empty()) return {0};
  const Place place{fmt::format("{} {}", flag, given)};
  const std::string text = decode_text(given, place);
  const std::vector<std::string_view> parts = split(text, ':');
  const auto part = [&](std::size_t k) { return parts.size() == 3 ? finite_number(parts[k]) : std::nullopt; };
  const auto from = part(0);
  const auto to = part(1);
  const auto count = part(2);
  if (!from || !to || !count)
    throw InputError(place, "this is not a range", "Write FROM:TO:COUNT, as in 0:5:51.");
  Value counted_value = *count;
  counted_value.place = place;
  return spaced_values(*from, *to, read_count(counted_value, "COUNT", *from == *to ? 1 : 2, most_points),
                       false);
}

}  // namespace

std::vector<std::complex<double>> read_msf_arguments(const MsfOptions& options) {
  std::vector<std::complex<double>> arguments;
  arguments.reserve(options.at.size());
  for (const std::string& text : options.at) arguments.push_back(read_complex(text));
  if (options.real.empty() && options.imaginary.empty()) return arguments;
  const std::vector<double> reals = read_range("--real", options.real);
  const std::vector<double> imaginaries = read_range("--imag", options.imaginary);
  if (reals.size() * imaginaries.size() > most_points) {
    throw InputError({"--real and --imag"}, fmt::format("the grid has more than {} points", most_points),
                     "Lower the counts.");
  }
  for (const double imaginary : imaginaries) {
    for (const double real : reals) arguments.emplace_back(real, imaginary);
  }
  return arguments;
}

}  // namespace syncscape
