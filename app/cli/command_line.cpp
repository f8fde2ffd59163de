#include <CLI/CLI.hpp>
#include <algorithm>
#include <cstdlib>

#include "app/cases/case.hpp"
#include "app/cli/commands.hpp"
#include "app/figures/kinds.hpp"
#include "sim/kernels/kernels.hpp"
#include "support/errors.hpp"
#include "support/tasks.hpp"
#include "support/text.hpp"
#include "support/work_scope.hpp"

namespace syncscape {
namespace {

constexpr int bad_input = 2;

struct Given {
  StudyOptions study{.threads = available_threads()};
  RunOptions run;
  MsfOptions msf;
  ValidateOptions validate;
  std::size_t count = 0;
  std::string name;
  std::string table = "summary";
};

void add_threads_and_json(CLI::App* command, StudyOptions& study) {
  command->add_option("--threads", study.threads, "Threads to use; the default is one a core")
      ->type_name("N")
      ->check(CLI::Range(1, 4096).description(""))
      ->each([&](const std::string& /*count*/) { study.threads_were_given = true; });
  command->add_flag("--json", study.json, "Print one JSON object in place of the summary");
}

CLI::App* add_study_command(CLI::App& program, const char* name, const char* description, const char* subject,
                            StudyOptions& study) {
  CLI::App* command = program.add_subcommand(name, description);
  command->add_option("SUBJECT", study.subject, subject)->required()->type_name("");
  command->add_option("--set", study.overrides, "Override a key of the scenario; repeatable")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  add_threads_and_json(command, study);
  return command;
}

void add_figure_options(CLI::App& command, const char* flag, plot::Origin origin, FigureOptions& figure) {
  CLI::Option* file = command.add_option(flag, figure.file, "Draw a figure as .png, .svg or .pdf")
                          ->type_name("FIGURE")
                          ->group("Figure");
  command.add_flag("--script", figure.keeps_script, "Keep its gnuplot script and data")
      ->needs(file)
      ->group("Figure");
  const auto add = [&](const char* name, auto& value, const char* type, const std::string& description) {
    return command.add_option(name, value, description)
        ->type_name(type)
        ->allow_extra_args(false)
        ->needs(file)
        ->group("Figure");
  };
  plot::Choice& choice = figure.choice;
  const auto counts = CLI::Range(0, 1000000).description("");
  add("--kind", choice.kinds, "KIND,...", "Any of: " + join(plot::kind_names(origin), ", "))->delimiter(',');
  add("--point", choice.point, "N", "Show this point of the sweep, or the curve or map through it")
      ->check(counts);
  if (origin == plot::Origin::msf) return;
  add("--quantity", choice.quantities, "NAME,...", "What a sweep or map shows, such as spread")
      ->delimiter(',');
  add("--axes", choice.axes, "KEY[,KEY]", "The swept keys on its axes")->delimiter(',');
  if (origin == plot::Origin::network) return;
  add("--run", choice.run, "N", "Show this run")->check(counts);
  add("--variable", choice.variable, "NAME", "Show this variable of the states");
  add("--time", choice.time, "FROM:TO", "Show this stretch of time");
}

void add_result_commands(CLI::App& program, Given& given, const Console& console) {
  const auto add = [&](const char* name, const char* description) {
    CLI::App* command = program.add_subcommand(name, description);
    command->add_option("RESULT", given.study.subject, "A file that 'run' wrote")->required()->type_name("");
    command->add_flag("--overwrite", given.run.overwrite, "Replace an earlier file rather than rename it");
    return command;
  };
  CLI::App* figure = add("plot", "Draw a result");
  add_figure_options(*figure, "-o,--output", plot::Origin::run, given.study.figure);
  figure->get_option("-o")->required();
  figure->callback([&] { plot_command(given.study, given.run.overwrite, console); });

  CLI::App* table = add("export", "Write a table of a result as CSV");
  table->add_option("-o,--output", given.run.output, "The table")->required()->type_name("FILE.csv");
  table->add_option("--table", given.table, "summary (the default), error or states")->type_name("NAME");
  table->callback([&] { export_command(given.study.subject, given.table, given.run, console); });
}

void add_commands(CLI::App& program, Given& given, const Console& console) {
  CLI::App* run = add_study_command(program, "run", "Simulate, predict and compare",
                                    "A scenario file, or a result to repeat", given.study);
  run->add_option("-o,--output", given.run.output, "The result; the default is NAME.h5 in this folder")
      ->type_name("FILE");
  run->add_flag("--overwrite", given.run.overwrite, "Replace an earlier result rather than rename it");
  run->add_flag("--resume", given.run.resume, "Complete the study if it was interrupted");
  run->add_option("--checkpoint", given.run.checkpoint_seconds,
                  "Save long runs this often; the default is 30")
      ->type_name("SECONDS")
      ->check(CLI::Range(1e-3, 1e9).description(""));
  add_figure_options(*run, "--plot", plot::Origin::run, given.study.figure);
  run->callback([&] { run_command(given.study, given.run, console); });

  CLI::App* msf = add_study_command(program, "msf", "Compute a unit's master stability function",
                                    "A scenario file or a model's name", given.study);
  msf->add_option("--at", given.msf.at, "An argument, such as 1 or 1.5+0.866i; repeatable")
      ->type_name("A")
      ->allow_extra_args(false);
  msf->add_option("--real", given.msf.real, "Real parts of a grid of arguments")->type_name("FROM:TO:COUNT");
  msf->add_option("--imag", given.msf.imaginary, "Imaginary parts of that grid")->type_name("FROM:TO:COUNT");
  add_figure_options(*msf, "--plot", plot::Origin::msf, given.study.figure);
  msf->add_flag("--overwrite", given.msf.overwrite, "Replace an earlier figure rather than rename it");
  msf->callback([&] { msf_command(given.study, given.msf, console); });

  CLI::App* lyapunov =
      add_study_command(program, "lyapunov", "Compute the Lyapunov spectrum of a unit or a network",
                        "A scenario file or a model's name", given.study);
  lyapunov
      ->add_option("--count", given.count, "How many exponents; the default is all, or 10 of more than 30")
      ->type_name("K")
      ->check(CLI::Range(1, 1000000).description(""));
  lyapunov->callback([&] { lyapunov_command(given.study, given.count, console); });

  CLI::App* network =
      add_study_command(program, "network", "Give a network's spectrum and synchronizability",
                        "A scenario file (*.toml), a network file or a generator's name", given.study);
  network->add_option("-o,--output", given.run.output, "Save the network as .csv, .mtx or .graphml")
      ->type_name("FILE");
  network->add_flag("--overwrite", given.run.overwrite, "Replace an earlier file rather than rename it");
  add_figure_options(*network, "--plot", plot::Origin::network, given.study.figure);
  network->callback([&] { network_command(given.study, given.run, console); });

  CLI::App* validate = program.add_subcommand("validate", "Check this program against published results");
  validate
      ->add_option("CASE", given.validate.cases,
                   "A case's file (*.toml), or of: " + join(file_names(validation_cases()), ", ") +
                       "; the default is all")
      ->type_name("");
  validate->add_flag("--full", given.validate.full, "Take the sizes of the sources, which is much slower");
  add_threads_and_json(validate, given.study);
  validate->callback([&] { validate_command(given.study, given.validate, console); });
  add_result_commands(program, given, console);

  CLI::App* models = program.add_subcommand("models", "List the catalogue of units, or show one");
  models->add_option("NAME", given.name, "A model")->type_name("");
  models->callback([&] { models_command(given.name, console); });

  CLI::App* example = program.add_subcommand("new", "Print a commented scenario to start from");
  example->add_option("EXAMPLE", given.name, "One of: " + join(file_names(example_scenarios()), ", "))
      ->type_name("");
  example->callback([&] { new_command(given.name, console); });
}

void require_known_command(CLI::App& program, const std::string& word) {
  std::vector<std::string> names;
  for (const CLI::App* command : program.get_subcommands({})) names.push_back(command->get_name());
  if (word.starts_with('-') || std::ranges::count(names, word) > 0) return;
  throw InputError({}, "there is no command '" + word + "'", suggest(word, names));
}

/// Results are the same to the bit only on one instruction set, so a mixed cluster may want to name one.
std::size_t choose_instruction_set() {
  const char* wanted = std::getenv("SYNCSCAPE_ISA");
  return find_instruction_set(
      wanted != nullptr && *wanted != '\0' ? wanted : available_kernels().front()->name, {"SYNCSCAPE_ISA"});
}

}  // namespace

int run_command_line(std::vector<std::string> arguments, const Console& console) {
  CLI::App program(
      "Simulates networks of coupled oscillators and maps, and compares their synchronization with theory.",
      "syncscape");
  program.set_version_flag("--version", "syncscape " SYNCSCAPE_VERSION);
  program.footer("To begin: syncscape new > first.toml && syncscape run first.toml");
  program.require_subcommand(1);
  Given given;
  add_commands(program, given, console);
  try {
    if (arguments.empty()) {
      console.errors << program.help();
      return bad_input;
    }
    require_known_command(program, arguments[0]);
    const WorkConditions conditions{.instruction_set = choose_instruction_set()};
    const WorkScope scope(conditions);
    std::ranges::reverse(arguments);
    program.parse(arguments);
    if (!console.out.flush()) throw std::runtime_error("cannot write to standard output");
    return 0;
  } catch (const CLI::ParseError& error) {
    return program.exit(error, console.out, console.errors) == 0 ? 0 : bad_input;
  } catch (const InputError& error) {
    console.errors << "error: " << error.what() << '\n';
    return bad_input;
  } catch (const std::bad_alloc&) {
    console.errors << "error: out of memory\n  Take a smaller network, fewer points or fewer threads.\n";
  } catch (const std::exception& error) {
    console.errors << "error: " << error.what() << '\n';
  }
  return 1;
}

}  // namespace syncscape
