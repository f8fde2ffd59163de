// One function a command. Each throws InputError for bad input.
#pragma once

#include <iosfwd>
#include <string>
#include <vector>

#include "app/cases/case_runner.hpp"
#include "app/figures/choice.hpp"
#include "support/embedded_file.hpp"

namespace syncscape {

struct Console {
  std::ostream& out;
  std::ostream& errors;
  bool shows_progress = false;
};

struct FigureOptions {
  std::optional<std::string> file;
  bool keeps_script = false;
  plot::Choice choice;
};

struct MsfOptions {
  std::vector<std::string> at;
  std::string real;
  std::string imaginary;
};

/// Each command takes some of these.
struct Options {
  std::vector<std::string> words;  ///< the whole command line
  std::string subject;
  std::vector<std::string> overrides;
  int threads = 1;
  bool threads_were_given = false;
  bool json = false;
  FigureOptions figure;

  std::string output;
  bool overwrite = false;
  bool resume = false;
  double checkpoint_seconds = 30;

  MsfOptions msf;
  std::size_t exponent_count = 0;
  std::string table;
  std::vector<std::string> cases;  ///< names or files; none means all
  bool full = false;
};

/// `run`, `msf`, `lyapunov` or `network`.
void study_command(Command command, const Options& options, const Console& console);
/// Throws after its report if a case fails.
void validate_command(const Options& options, const CommandReader& read_command, const Console& console);
// The subject of these two is a result.
void plot_command(const Options& options, const Console& console);
void export_command(const Options& options, const Console& console);
void models_command(const std::string& name, const Console& console);
void new_command(const std::string& name, const Console& console);

/// The files of scenarios/.
std::span<const EmbeddedFile> example_scenarios();

/// The arguments do not include the program's name. Returns the exit status.
int run_command_line(std::vector<std::string> arguments, const Console& console);

}  // namespace syncscape
