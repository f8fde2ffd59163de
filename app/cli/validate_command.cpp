#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "app/cases/case_report.hpp"
#include "app/cases/temporary_folder.hpp"
#include "app/cli/mpi/ranks.hpp"
#include "app/cli/progress_bar.hpp"
#include "app/results/json_output.hpp"
#include "support/text.hpp"
#include "support/text_file.hpp"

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
std::vector<Case> load_cases(const ValidateOptions& options) {
  std::vector<Case> cases;
  for (const std::string& name : options.cases.empty() ? file_names(validation_cases()) : options.cases) {
    cases.push_back(load_case(name, options.full));
    NamedValues names;
    for (const CaseStudy& study : cases.back().studies) judge_study(study, List(), names);
  }
  return cases;
}

/// Runs studies through the command line, exactly as a user would.
class CaseRunner {
 public:
  CaseRunner(int threads, ProgressBar& bar) : threads_(threads), bar_(bar) {}

  CaseResult run(const Case& subject, const ProgressReport& progress) const {
    CaseResult result{&subject};
    NamedValues names;
    for (const CaseStudy& study : subject.studies) {
      List points;
      const std::string error = gather_points(study, points);
      for (CheckResult& check : judge_study(study, std::move(points), names)) {
        if (!error.empty()) check = {check.check, {ComparedValue{}}, error};
        result.checks.push_back(std::move(check));
      }
      if (progress) progress(1 / static_cast<double>(subject.studies.size()));
    }
    return result;
  }

 private:
  /// Returns the message of a call that fails.
  std::string gather_points(const CaseStudy& study, List& points) const {
    const std::string scenario = folder_.path() / "scenario.toml";
    if (!(std::ofstream(scenario) << study.scenario).flush())
      throw std::runtime_error(fmt::format("cannot write {}; the disk may be full", scenario));
    for (const std::vector<std::string>& overrides : study.calls) {
      std::vector<std::string> words = study.command;
      words.insert(words.end(), {scenario, "--json", "--threads", std::to_string(threads_)});
      if (words[0] == "run") words.insert(words.end(), {"-o", folder_.path() / "result.h5", "--overwrite"});
      for (const std::string& assignment : overrides) words.insert(words.end(), {"--set", assignment});
      std::ostringstream out;
      std::ostringstream errors;
      const int status = run_command_line(words, {out, errors});
      const std::string said = replace_all(trim(errors.str()), folder_.path().string() + "/", "");
      if (status != 0) return fmt::format("'{}' ended with {}", words[0], replace_all(said, "\n  ", ". "));
      if (!said.empty()) bar_.say(said);
      for (Value& point : json_points(out.str())) points.push_back(std::move(point));
    }
    return "";
  }

  TemporaryFolder folder_;
  int threads_;
  ProgressBar& bar_;
};

}  // namespace

void validate_command(const StudyOptions& study, const ValidateOptions& options, const Console& console) {
  // MPI can start only once in a process, and each 'run' of a case would start it.
  if (is_one_of_several())
    throw InputError({}, "validate cannot be shared among ranks", "Run it without mpirun.");
  const std::vector<Case> cases = load_cases(options);
  ProgressBar bar(console);
  const CaseRunner runner(study.threads, bar);
  std::vector<CaseResult> results;
  for (const Case& subject : cases) {
    results.push_back(runner.run(subject, part_of(bar.report(), 1 / static_cast<double>(cases.size()))));
    bar.clear();
    if (!study.json) console.out << show_case(results.back()) << std::flush;
  }
  console.out << (study.json ? json_text(validation_record(results, options.full)) + "\n"
                             : show_totals(results))
              << std::flush;
  const auto failed =
      static_cast<std::size_t>(std::ranges::count(results, CheckStatus::fail, &CaseResult::status));
  if (failed > 0)
    throw std::runtime_error(fmt::format("{} of {} failed", failed, counted(cases.size(), "case")));
}

}  // namespace syncscape
