// One function a command. Each throws InputError for bad input.
#pragma once

#include <iosfwd>
#include <string>
#include <vector>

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

/// Of every command that works on a scenario.
struct StudyOptions {
  std::string subject;
  std::vector<std::string> overrides;
  int threads = 1;
  bool threads_were_given = false;
  bool json = false;
  FigureOptions figure;
};

struct RunOptions {
  std::string output;
  bool overwrite = false;
  bool resume = false;
  double checkpoint_seconds = 30;
};

struct MsfOptions {
  std::vector<std::string> at;
  std::string real;
  std::string imaginary;
  bool overwrite = false;
};

struct ValidateOptions {
  std::vector<std::string> cases;  ///< names or files; none means all
  bool full = false;
};

void run_command(const StudyOptions& study, const RunOptions& options, const Console& console);
void msf_command(const StudyOptions& study, const MsfOptions& options, const Console& console);
void network_command(const StudyOptions& study, const RunOptions& saving, const Console& console);
/// A count of 0 asks for the default.
void lyapunov_command(const StudyOptions& study, std::size_t count, const Console& console);
/// Throws after its report if a case fails.
void validate_command(const StudyOptions& study, const ValidateOptions& options, const Console& console);
/// The subject is a result.
void plot_command(const StudyOptions& study, bool overwrite, const Console& console);
void export_command(const std::string& path, const std::string& table, const RunOptions& saving,
                    const Console& console);
void models_command(const std::string& name, const Console& console);
void new_command(const std::string& name, const Console& console);

/// The files of scenarios/.
std::span<const EmbeddedFile> example_scenarios();

/// The arguments do not include the program's name. Returns the exit status.
int run_command_line(std::vector<std::string> arguments, const Console& console);

}  // namespace syncscape
