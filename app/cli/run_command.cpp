#include <fmt/core.h>

#include <ostream>

#include "app/cli/figure_output.hpp"
#include "app/cli/mpi/shared_study.hpp"
#include "app/cli/pending_file.hpp"
#include "app/cli/progress_bar.hpp"
#include "app/cli/study_options.hpp"
#include "app/results/result_file.hpp"
#include "app/results/stored_study.hpp"
#include "app/store/disk_room.hpp"
#include "app/store/work_folder.hpp"
#include "app/study/scheduler.hpp"
#include "sim/kernels/kernels.hpp"

namespace syncscape {
namespace {

namespace fs = std::filesystem;

/// A slip such as -o scenario.toml must not cost the user that file.
void protect_other_files(const fs::path& output, const Place& named_at) {
  std::error_code unknown;
  if (is_named_like_a_result(output) || !fs::is_regular_file(output, unknown) ||
      fs::is_empty(output, unknown)) {
    return;
  }
  throw InputError(named_at, "this file exists, and by its name it is not a result",
                   "Name the result NAME.h5.");
}

/// One study, from its saved work to its result, on rank 0.
class StudyRun {
 public:
  StudyRun(const StudyOptions& study, const RunOptions& options, const Console& console)
      : options_(options),
        console_(console),
        as_json_(study.json),
        plan_(prepare(study, Needs::everything, console)),
        output_(options.output.empty() ? fs::path(study.subject).filename().replace_extension("h5")
                                       : fs::path(options.output)),
        named_at_{options.output.empty() ? "" : "-o " + options.output},
        figure_(figure_of_study(study, plan_, plot::Origin::run, options.overwrite)) {
    protect_other_files(output_, named_at_);
    require_file_name(output_, named_at_);
    if (figure_.writes(output_))
      throw InputError(named_at_, "the figure would replace the result", "Name the result NAME.h5.");
  }

  void complete(Coordinator& coordinator, int threads, int ranks) {
    std::optional<WorkFolder> resumed = options_.resume ? WorkFolder::reopen(output_, plan_) : std::nullopt;
    if (options_.resume && !resumed && is_result_of(plan_, output_)) {
      console_.errors << fmt::format("{} is complete already.\n", output_.string());
      return report(ResultReader(output_));
    }
    require_room(plan_, output_.parent_path(), resumed ? resumed->bytes() : 0, named_at_);
    WorkFolder folder = resumed ? std::move(*resumed) : start_anew();
    const WorkConditions conditions{.instruction_set =
                                        find_instruction_set(folder.instruction_set(), {folder.path()})};
    const WorkScope scope(conditions);
    const fs::path temporary = folder.path() / "result.h5";
    const std::string where = fmt::format(
        "The work so far is in {}, and the same command with --resume completes it.", folder.path().string());
    try {
      work(
          folder, temporary, where,
          [&](Dispatcher& dispatcher, Watchdog& watchdog) {
            coordinator.share_jobs(plan_, dispatcher, threads, watchdog);
          },
          threads * ranks);
    } catch (const std::runtime_error& error) {
      std::error_code absent;
      fs::remove(temporary, absent);
      throw std::runtime_error(fmt::format("{}\n  {}", error.what(), where));
    }
    // Once it has its name, another run may move it.
    const ResultReader result(temporary);
    publish(temporary, output_, options_.overwrite, console_.errors);
    folder.remove();
    report(result);
  }

 private:
  WorkFolder start_anew() const {
    for (const WorkFolder& earlier : WorkFolder::abandoned(output_, plan_))
      console_.errors << fmt::format("Starting anew, although --resume would go on from {}.\n",
                                     earlier.path().string());
    return WorkFolder::create(output_, plan_, named_at_);
  }

  void work(const WorkFolder& folder, const fs::path& temporary, const std::string& where,
            const std::function<void(Dispatcher&, Watchdog&)>& share_jobs, int all_threads) const {
    ProgressBar bar(console_);
    Watchdog watchdog(options_.checkpoint_seconds, [&] { bar.say("Interrupted. " + where); });
    Journal journal(folder.path(), folder.parts());
    Scheduler scheduler(plan_, journal, all_threads, bar.report(),
                        [&](const std::string& warning) { bar.say("warning: " + warning); });
    share_jobs(scheduler, watchdog);
    watchdog.settle();
    write_result(plan_, journal, temporary);
  }

  void report(const ResultReader& result) {
    for (WorkFolder& needless : WorkFolder::abandoned(output_, plan_)) needless.remove();
    print_report(result, as_json_, console_.out);
    if (!as_json_) console_.out << fmt::format("\nSaved {}\n", output_.string());
    if (plot::Subject* subject = figure_.subject()) subject->result = &result;
    figure_.save(console_, as_json_);
  }

  const RunOptions& options_;
  const Console& console_;
  bool as_json_;
  Plan plan_;
  fs::path output_;
  Place named_at_;
  FigureOutput figure_;
};

}  // namespace

void run_command(const StudyOptions& study, const RunOptions& options, const Console& console) {
  // A limit on the size of files is then an error like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  const Ranks ranks;
  const int threads = study.threads_were_given ? study.threads : ranks.cores();
  if (ranks.own() > 0)
    return assist([&] { return read_plan(study, Needs::everything); }, threads, options.checkpoint_seconds);
  Coordinator coordinator(ranks);
  StudyRun(study, options, console).complete(coordinator, threads, ranks.count());
}

}  // namespace syncscape
