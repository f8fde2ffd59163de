#include <fmt/core.h>

#include <algorithm>

#include "app/cases/case_report.hpp"
#include "app/cli/mpi/ranks.hpp"
#include "app/cli/progress_bar.hpp"
#include "app/results/json_output.hpp"
#include "support/text.hpp"
#include "support/text_file.hpp"
#include "support/work_scope.hpp"

namespace syncscape {
namespace {

Case load_case(const std::string& name, bool full) {
  if (const EmbeddedFile* file = find_file(validation_cases(), name))
    return read_case(name, file->text, name + ".toml", full);
  const std::filesystem::path path(name);
  if (lower_case(path.extension().string()) != ".toml")
    throw InputError({}, fmt::format("there is no case '{}'", name),
                     suggest(name, file_names(validation_cases())));
  return read_case(path.stem(), read_text_file(name, "case", {}), name, full);
}

/// A slip in any formula is found before the first study runs.
std::vector<Case> load_cases(const Options& options) {
  std::vector<Case> cases;
  for (const std::string& name : options.cases.empty() ? file_names(validation_cases()) : options.cases) {
    cases.push_back(load_case(name, options.full));
    NamedValues names;
    for (const CaseStudy& study : cases.back().studies) judge_study(study, List(), names);
  }
  return cases;
}

}  // namespace

void validate_command(const Options& options, const CommandReader& read_command, const Console& console) {
  if (started_processes() > 1 && is_launched_for_mpi())
    throw InputError({}, "validate cannot be shared among ranks", "Run it without mpirun.");
  if (started_processes() > 1) warn_of_unshared_work(console.errors);
  const std::vector<Case> cases = load_cases(options);
  ProgressBar bar(console);
  const Context context{.threads = options.threads,
                        .instruction_set = work_conditions().instruction_set,
                        .progress = part_of(bar.report(), 1 / static_cast<double>(cases.size())),
                        .warn = [&](const std::string& warning) { bar.say("warning: " + warning); }};
  std::vector<CaseResult> results;
  for (const Case& subject : cases) {
    results.push_back(run_case(subject, read_command, context));
    bar.print(options.json ? "" : show_case(results.back()));
    if (!console.out) throw std::runtime_error("cannot write to standard output");
  }
  console.out << (options.json ? json_text(validation_record(results, options.full)) + "\n"
                               : show_totals(results))
              << std::flush;
  const auto failed =
      static_cast<std::size_t>(std::ranges::count(results, CheckStatus::fail, &CaseResult::status));
  if (failed > 0)
    throw std::runtime_error(fmt::format("{} of {} failed", failed, counted(cases.size(), "case")));
}

}  // namespace syncscape
