#include "app/cli/figure_output.hpp"

#include <fmt/core.h>

#include <ostream>

#include "app/figures/kinds.hpp"
#include "support/text.hpp"

namespace syncscape {

FigureOutput::FigureOutput(const FigureOptions& options, std::string_view flag,
                           const std::function<plot::Subject()>& make_subject, bool overwrite)
    : choice_(options.choice) {
  if (!options.file) return;
  wanted_ = {{*options.file, {fmt::format("{} {}", flag, *options.file)}, options.keeps_script, overwrite},
             make_subject()};
  plot::check_choice(wanted_->subject, choice_);
}

void FigureOutput::save(const Console& console, bool quietly) const {
  if (!wanted_) return;
  console.out.flush();
  const std::vector<std::string> saved =
      wanted_->file.save(plot::draw_panels(wanted_->subject, choice_), console.errors);
  if (!quietly) console.out << fmt::format("Saved {}\n", join(saved, ", "));
}

}  // namespace syncscape
