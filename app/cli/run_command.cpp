#include <fmt/core.h>

#include <ostream>

#include "app/cli/progress_bar.hpp"
#include "app/cli/study_options.hpp"
#include "app/results/json_output.hpp"
#include "app/results/pending_file.hpp"
#include "app/results/records.hpp"
#include "app/results/result_file.hpp"
#include "app/results/run_summary.hpp"
#include "app/results/sample_recorder.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

namespace fs = std::filesystem;

/// A slip such as -o scenario.toml must not cost the user that file.
void protect_other_files(const fs::path& output, const Place& named_at) {
  const std::string extension = lower_case(output.extension().string());
  std::error_code unknown;
  if (extension == ".h5" || extension == ".hdf5" || extension == ".nc" ||
      !fs::is_regular_file(output, unknown) || fs::is_empty(output, unknown)) {
    return;
  }
  throw InputError(named_at, "this file exists, and by its name it is not a result",
                   "Name the result NAME.h5.");
}

}  // namespace

void run_command(const StudyOptions& study, const RunOptions& options, const Console& console) {
  const Plan plan = prepare(study, Needs::everything, console);
  const fs::path output = options.output.empty() ? fs::path(study.subject).filename().replace_extension("h5")
                                                 : fs::path(options.output);
  const Place named_at{options.output.empty() ? "" : "-o " + options.output};
  protect_other_files(output, named_at);
  PendingFile pending(output, named_at);

  Hdf5File file(pending.temporary());
  store_inputs(file, plan);
  const std::vector<PointResult> results =
      run_study(plan, record_samples(file, plan), study.threads, ProgressBar(console).report());
  store_summaries(file, plan, results);
  file.close();
  pending.commit(options.overwrite, console.errors);

  if (study.json) {
    write_json(console.out, results.size(),
               [&](std::size_t point) { return run_record(plan, point, results[point]); });
  } else {
    console.out << run_summary(plan, results) << fmt::format("\nSaved {}\n", output.string());
  }
}

}  // namespace syncscape
