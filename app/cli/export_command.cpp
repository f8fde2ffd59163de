#include <fmt/format.h>

#include <algorithm>

#include "app/cli/commands.hpp"
#include "app/cli/mpi/ranks.hpp"
#include "app/cli/pending_file.hpp"
#include "app/store/csv_export.hpp"
#include "app/store/hdf5_result.hpp"
#include "app/store/stored_study.hpp"
#include "support/text.hpp"

namespace syncscape {

void export_command(const Options& options, const Console& console) {
  if (started_processes() > 1) warn_of_unshared_work(console.errors);
  const Place named_at{"-o " + options.output};
  if (!lower_case(options.output).ends_with(".csv"))
    throw InputError(named_at, "the table is written as CSV", "End the name in .csv.");

  const Hdf5Result result(options.subject);
  const std::vector<std::string> tables = command_of(result) == Command::run
                                              ? std::vector<std::string>{"summary", "error", "states"}
                                              : std::vector<std::string>{"values", "summary"};
  const std::string& table = options.table.empty() ? tables[0] : options.table;
  if (std::ranges::count(tables, table) == 0)
    throw InputError({"--table " + table}, "there is no such table", suggest(table, tables));
  const auto write = table == "summary"  ? export_summary
                     : table == "values" ? export_values
                     : table == "error"  ? export_errors
                                         : export_states;
  write_whole_file(options.output, named_at, options.overwrite, console.errors,
                   [&](std::ostream& file) { write(result, file); });
  console.out << fmt::format("Saved {}\n", options.output);
}

}  // namespace syncscape
