// The figure that a command was asked for, if any.
#pragma once

#include "app/cli/commands.hpp"
#include "app/cli/figure_file.hpp"
#include "app/figures/subject.hpp"

namespace syncscape {

class FigureOutput {
 public:
  /// No figure.
  FigureOutput() = default;
  /// Throws at once for whatever would keep the figure from being drawn, so make it before the work.
  FigureOutput(const FigureOptions& options, std::string_view flag,
               const std::function<plot::Subject()>& make_subject, bool overwrite);

  /// For the command's result. Null if no figure is wanted.
  plot::Subject* subject() { return wanted_ ? &wanted_->subject : nullptr; }

  /// Says what it saved, unless `quietly`.
  void save(const Console& console, bool quietly) const;

  bool writes(const std::filesystem::path& file) const { return wanted_ && wanted_->file.writes(file); }

 private:
  struct Wanted {
    plot::FigureFile file;
    plot::Subject subject;
  };

  plot::Choice choice_;
  std::optional<Wanted> wanted_;
};

}  // namespace syncscape
