// Runs gnuplot as a program, with no shell and without the user's start-up files.
#pragma once

#include <string>
#include <string_view>

namespace syncscape::plot {

/// Returns what the script drew. Throws if gnuplot is missing or fails.
std::string run_gnuplot(std::string_view script);

}  // namespace syncscape::plot
