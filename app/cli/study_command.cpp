// The commands that run a study. They choose a store, call run_study, and print.
#include <fmt/format.h>

#include "app/cli/figure_output.hpp"
#include "app/cli/mpi/shared_study.hpp"
#include "app/cli/network_output.hpp"
#include "app/cli/progress_bar.hpp"
#include "app/cli/signals.hpp"
#include "app/cli/study_options.hpp"
#include "app/results/json_output.hpp"
#include "app/results/network_facts.hpp"
#include "app/store/disk_store.hpp"
#include "app/store/memory_store.hpp"
#include "app/store/stored_study.hpp"
#include "app/study/run_study.hpp"

namespace syncscape {
namespace {

namespace fs = std::filesystem;

/// Empty if the command stores none.
fs::path result_path(Command command, const Options& options) {
  if (command == Command::network) return {};
  if (command == Command::run && options.output.empty())
    return fs::path(options.subject).filename().replace_extension("h5");
  return options.output;
}

/// One study on rank 0, which may be the only one.
class StudyCall {
 public:
  StudyCall(Command command, const Options& options, const Console& console, Context context)
      : options_(options),
        console_(console),
        request_(read_request(command, options)),
        scenario_(read_scenario(command, options)),
        bar_(console),
        context_(std::move(context)) {
    context_.progress = bar_.report();
    context_.warn = [this](const std::string& warning) { bar_.say("warning: " + warning); };
  }

  void into_file(const fs::path& path, bool avoids_twins) {
    const Place named_at{options_.output.empty() ? "" : "-o " + options_.output};
    std::shared_ptr<const Result> result;
    {
      Interruption interruption([this](const std::string& advice) { bar_.say("Interrupted. " + advice); });
      context_.stop = interruption.token();
      context_.checkpoint_seconds = options_.checkpoint_seconds;
      const auto follow_folder = [&](const fs::path& folder) {
        interruption.set_advice(
            folder.empty()
                ? ""
                : fmt::format("The work so far is in {}, and the same command with --resume completes it.",
                              folder.string()));
      };
      DiskStore store({path, named_at, options_.resume, options_.overwrite, avoids_twins, follow_folder},
                      console_.errors);
      try {
        const Plan plan = prepare(store);
        if (figure_.writes(path))
          throw InputError(named_at, "the figure would replace the result", "Name the result NAME.h5.");
        run_study(plan, store, context_);
      } catch (const InputError&) {
        store.abandon_planning();
        throw;
      } catch (const std::runtime_error& error) {
        if (interruption.advice().empty()) throw;
        throw std::runtime_error(fmt::format("{}\n  {}", error.what(), interruption.advice()));
      }
      result = store.result();
    }
    present(*result, path);
  }

  void into_memory() {
    MemoryStore store;
    run_study(prepare(store), store, context_);
    present(store.result(), {});
  }

  /// Prints the points as they are done.
  void into_stream() {
    std::unique_ptr<CommandReport> report;
    StreamingStore store([&](const FinishedPoint& finished) { print_point(*report, finished); });
    const Plan plan = prepare(store);
    if (!options_.output.empty()) save_network(plan, options_, console_);
    report = make_report(plan);
    run_study(plan, store, context_);
    bar_.clear();
    if (!options_.json) console_.out << report->end_of_summary();
    say_saved(options_.output);
    figure_.save(console_, options_.json);
  }

 private:
  Plan prepare(Store& store) {
    Plan plan = plan_study(scenario_, request_, store, context_);
    std::ranges::for_each(plan.warnings, context_.warn);
    points_ = plan.points.size();
    figure_ = {options_.figure, "--plot", [&] { return plot::subject_of(plan, context_.threads); },
               options_.overwrite};
    return plan;
  }

  void print_point(CommandReport& report, const FinishedPoint& finished) {
    const std::string text = options_.json ? json_piece(report.record(finished), finished.index, points_)
                                           : report.summarize(finished);
    if (!text.empty()) bar_.print(text);
    plot::Subject* drawn = figure_.subject();
    if (drawn == nullptr) {
      if (!console_.out) throw std::runtime_error("cannot write to standard output");
      return;
    }
    const std::shared_ptr<const LoadedNetwork>& loaded = finished.point.network;
    const Spectra spectra = finished.results.get<TheoryResult>(JobKind::spectrum, {finished.index}).spectra;
    drawn->spectra->remember(loaded, spectra);
    drawn->add_network(network_record(loaded->network, join_spectra(*loaded, spectra).get()));
  }

  void present(const Result& result, const fs::path& path) {
    bar_.clear();
    print_report(result, options_.json, console_.out);
    say_saved(path);
    if (plot::Subject* subject = figure_.subject()) subject->result = &result;
    figure_.save(console_, options_.json);
  }

  void say_saved(const fs::path& path) const {
    if (!options_.json && !path.empty()) console_.out << fmt::format("\nSaved {}\n", path.string());
  }

  const Options& options_;
  const Console& console_;
  StudyRequest request_;
  Scenario scenario_;
  ProgressBar bar_;
  Context context_;
  FigureOutput figure_;
  std::size_t points_ = 0;
};

}  // namespace

void study_command(Command command, const Options& options, const Console& console) {
  // Ranks may be given different work for any command but `run`, and then each does its own.
  const Ranks ranks(command == Command::run ? std::nullopt : std::optional(options.words));
  const fs::path result = result_path(command, options);
  Context context{.threads = options.threads_were_given ? options.threads : ranks.cores(),
                  .instruction_set = work_conditions().instruction_set};
  if (ranks.own() > 0) {
    if (!result.empty()) context.checkpoint_seconds = options.checkpoint_seconds;
    return assist([&] { return read_scenario(command, options); },
                  [&] { return read_request(command, options); }, options.resume ? result : fs::path(),
                  context);
  }

  Coordinator coordinator(ranks, context.threads);
  if (ranks.count() > 1) context.coworkers = &coordinator;
  if (ranks.is_under_other_launcher()) warn_of_unshared_work(console.errors);
  StudyCall call(command, options, console, context);
  if (!result.empty()) return call.into_file(result, ranks.is_under_other_launcher());
  // Only the figures of `network` can be drawn without a result.
  options.figure.file&& command != Command::network ? call.into_memory() : call.into_stream();
}

}  // namespace syncscape
