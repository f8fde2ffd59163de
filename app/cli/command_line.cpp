#include <CLI/CLI.hpp>
#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "app/cases/case.hpp"
#include "app/cli/commands.hpp"
#include "app/cli/signals.hpp"
#include "app/cli/study_options.hpp"
#include "app/figures/kinds.hpp"
#include "sim/kernels/kernels.hpp"
#include "support/errors.hpp"
#include "support/printable.hpp"
#include "support/tasks.hpp"
#include "support/text.hpp"
#include "support/work_scope.hpp"

namespace syncscape {
namespace {

constexpr int bad_input = 2;

/// CLI11 would read 010 as octal and 0x10 as hexadecimal, and let NaN through its ranges.
CLI::Validator number_between(double least, double most, bool is_whole) {
  const auto read = [=](std::string& text) -> std::string {
    const double number = parse_number(trim(text)).value_or(not_a_number);
    if (!(number >= least && number <= most) || (is_whole && number != std::floor(number)))
      return fmt::format("'{}' is not a {}number from {} to {}", text, is_whole ? "whole " : "", least, most);
    text = fmt::format("{}", number + 0.0);
    return "";
  };
  return {read, ""};
}

CLI::Validator count_between(double least, double most) { return number_between(least, most, true); }

void add_threads_and_json(CLI::App* command, Options& options) {
  command->add_option("--threads", options.threads, "Threads to use; the default is one a core")
      ->type_name("N")
      ->transform(count_between(1, 4096))
      ->each([&](const std::string& /*count*/) { options.threads_were_given = true; });
  command->add_flag("--json", options.json, "Print one JSON object in place of the summary");
}

/// The figure is of a result of any of these commands.
void add_figure_options(CLI::App& parser, const char* flag, std::initializer_list<Command> commands,
                        FigureOptions& figure) {
  CLI::Option* file = parser.add_option(flag, figure.file, "Draw a figure as .png, .svg or .pdf")
                          ->type_name("FIGURE")
                          ->group("Figure");
  parser.add_flag("--script", figure.keeps_script, "Keep its gnuplot script and data")
      ->needs(file)
      ->group("Figure");
  const auto add = [&](const char* name, auto& value, const char* type, const std::string& description) {
    return parser.add_option(name, value, description)
        ->type_name(type)
        ->allow_extra_args(false)
        ->needs(file)
        ->group("Figure");
  };
  plot::Choice& choice = figure.choice;
  std::vector<std::string> kinds;
  for (const Command command : commands)
    std::ranges::copy(plot::kind_names(command), std::back_inserter(kinds));
  add("--kind", choice.kinds, "KIND,...", "Any of: " + join(kinds, ", "))->delimiter(',');
  add("--point", choice.point, "N", "Show this point of the sweep, or the curve or map through it")
      ->transform(count_between(0, 1e6));
  const Command command = *commands.begin();
  if (command == Command::msf) return;
  add("--axes", choice.axes, "KEY[,KEY]", "The swept keys on its axes")->delimiter(',');
  if (command == Command::lyapunov) return;
  add("--quantity", choice.quantities, "NAME,...", "What a sweep or map shows, such as spread")
      ->delimiter(',');
  if (command == Command::network) return;
  add("--run", choice.run, "N", "Show this run")->transform(count_between(0, 1e6));
  add("--variable", choice.variable, "NAME", "Show this variable of the states");
  add("--time", choice.time, "FROM:TO", "Show this stretch of time");
}

void add_output_options(CLI::App& parser, Command command, Options& options) {
  CLI::Option* output =
      parser
          .add_option("-o,--output", options.output,
                      command == Command::run       ? "The result; the default is NAME.h5 in this folder"
                      : command == Command::network ? "Save the network as .csv, .mtx or .graphml"
                                                    : "Store the result, as in NAME.h5")
          ->type_name("FILE");
  parser.add_flag("--overwrite", options.overwrite, "Replace an earlier file rather than rename it");
  if (command == Command::network) return;
  CLI::Option* resume =
      parser.add_flag("--resume", options.resume, "Complete the study if it was interrupted");
  CLI::Option* checkpoint = parser
                                .add_option("--checkpoint", options.checkpoint_seconds,
                                            "Save long runs this often; the default is 30")
                                ->type_name("SECONDS")
                                ->transform(number_between(1e-3, 1e9, false));
  if (command == Command::run) return;
  resume->needs(output);
  checkpoint->needs(output);
}

void add_study_commands(CLI::App& program, Options& options, const std::function<void(Command)>& act) {
  const auto add = [&](Command command, const char* description, const char* subject) {
    CLI::App* parser = program.add_subcommand(std::string(command_name(command)), description);
    parser->add_option("SUBJECT", options.subject, subject)->required()->type_name("");
    parser->add_option("--set", options.overrides, "Override a key of the scenario; repeatable")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false);
    add_threads_and_json(parser, options);
    add_output_options(*parser, command, options);
    add_figure_options(*parser, "--plot", {command}, options.figure);
    parser->callback([act, command] { act(command); });
    return parser;
  };
  add(Command::run, "Simulate, predict and compare", "A scenario file, or a result to repeat");

  CLI::App* msf =
      add(Command::msf, "Compute a unit's master stability function", "A scenario file or a model's name");
  msf->add_option("--at", options.msf.at, "An argument, such as 1 or 1.5+0.866i; repeatable")
      ->type_name("A")
      ->allow_extra_args(false);
  msf->add_option("--real", options.msf.real, "Real parts of a grid of arguments")
      ->type_name("FROM:TO:COUNT");
  msf->add_option("--imag", options.msf.imaginary, "Imaginary parts of that grid")
      ->type_name("FROM:TO:COUNT");

  add(Command::lyapunov, "Compute the Lyapunov spectrum of a unit or a network",
      "A scenario file or a model's name")
      ->add_option("--count", options.exponent_count,
                   "How many exponents; the default is all, or 10 of more than 30")
      ->type_name("K")
      ->transform(count_between(1, 1e6));

  add(Command::network, "Give a network's spectrum and synchronizability",
      "A scenario file (*.toml), a network file or a generator's name");
}

CaseCommand read_case_command(const std::vector<std::string>& words) try {
  CLI::App program;
  Options options;
  CaseCommand found;
  add_study_commands(program, options,
                     [&](Command command) { found = {read_request(command, options), options.overrides}; });
  std::vector<std::string> reversed{"scenario.toml"};
  reversed.insert(reversed.end(), words.rbegin(), words.rend());
  program.parse(reversed);
  return found;
} catch (const CLI::ParseError& error) {
  throw InputError({}, error.what(), fmt::format("See 'syncscape {} --help'.", words[0]));
}

void add_result_commands(CLI::App& program, Options& options, const Console& console) {
  const auto add = [&](const char* name, const char* description) {
    CLI::App* command = program.add_subcommand(name, description);
    command->add_option("RESULT", options.subject, "A file that 'run', 'msf' or 'lyapunov' wrote")
        ->required()
        ->type_name("");
    command->add_flag("--overwrite", options.overwrite, "Replace an earlier file rather than rename it");
    return command;
  };
  CLI::App* figure = add("plot", "Draw a result");
  add_figure_options(*figure, "-o,--output", {Command::run, Command::lyapunov}, options.figure);
  figure->get_option("-o")->required();
  figure->callback([&] { plot_command(options, console); });

  CLI::App* table = add("export", "Write a table of a result as CSV");
  table->add_option("-o,--output", options.output, "The table")->required()->type_name("FILE.csv");
  table
      ->add_option(
          "--table", options.table,
          "summary (the default), error or states; for msf and lyapunov, values (the default) or summary")
      ->type_name("NAME");
  table->callback([&] { export_command(options, console); });
}

void add_commands(CLI::App& program, Options& options, const Console& console) {
  add_study_commands(program, options, [&](Command command) { study_command(command, options, console); });

  CLI::App* validate = program.add_subcommand("validate", "Check this program against published results");
  validate
      ->add_option("CASE", options.cases,
                   "A case's file (*.toml), or of: " + join(file_names(validation_cases()), ", ") +
                       "; the default is all")
      ->type_name("");
  validate->add_flag("--full", options.full, "Take the sizes of the sources, which is much slower");
  add_threads_and_json(validate, options);
  validate->callback([&] { validate_command(options, read_case_command, console); });

  add_result_commands(program, options, console);

  CLI::App* models = program.add_subcommand("models", "List the catalogue of units, or show one");
  models->add_option("NAME", options.subject, "A model")->type_name("");
  models->callback([&] { models_command(options.subject, console); });

  CLI::App* example = program.add_subcommand("new", "Print a commented scenario to start from");
  example->add_option("EXAMPLE", options.subject, "One of: " + join(file_names(example_scenarios()), ", "))
      ->type_name("");
  example->callback([&] { new_command(options.subject, console); });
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
  Options options{.words = arguments, .threads = available_threads()};
  add_commands(program, options, console);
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
    console.errors << "error: " << printable(error.what()) << '\n';
    return bad_input;
  } catch (const std::bad_alloc&) {
    console.errors << "error: out of memory\n  Take a smaller network, fewer points or fewer threads.\n";
  } catch (const std::exception& error) {
    if (!console.out) obey_broken_pipe();
    console.errors << "error: " << printable(error.what()) << '\n';
  }
  return 1;
}

}  // namespace syncscape
