#include "app/cli/figure_output.hpp"

namespace syncscape {

void plot_command(const StudyOptions& study, bool overwrite, const Console& console) {
  const ResultReader result(study.subject);
  FigureOutput(
      study.figure, "-o", [&] { return plot::subject_of(result, study.threads); }, overwrite)
      .save(console, false);
}

}  // namespace syncscape
