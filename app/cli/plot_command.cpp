#include "app/cli/figure_output.hpp"
#include "app/cli/mpi/ranks.hpp"
#include "app/store/hdf5_result.hpp"

namespace syncscape {

void plot_command(const Options& options, const Console& console) {
  if (started_processes() > 1) warn_of_unshared_work(console.errors);
  const auto result = std::make_shared<const Hdf5Result>(options.subject);
  FigureOutput(
      options.figure, "-o", [&] { return plot::subject_of(result, options.threads); }, options.overwrite)
      .save(console, false);
}

}  // namespace syncscape
