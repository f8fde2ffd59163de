#include <fmt/core.h>

#include <ostream>

#include "app/cli/commands.hpp"
#include "app/cli/pending_file.hpp"
#include "app/store/csv_export.hpp"
#include "support/text.hpp"

namespace syncscape {

void export_command(const std::string& path, const std::string& table, const RunOptions& saving,
                    const Console& console) {
  const Place named_at{"-o " + saving.output};
  if (!lower_case(saving.output).ends_with(".csv"))
    throw InputError(named_at, "the table is written as CSV", "End the name in .csv.");
  const std::vector<std::string> tables{"summary", "error", "states"};
  if (std::ranges::count(tables, table) == 0)
    throw InputError({"--table " + table}, "there is no such table", suggest(table, tables));
  const auto write = table == "summary" ? export_summary : table == "error" ? export_errors : export_states;
  const ResultReader result(path);
  write_whole_file(saving.output, named_at, saving.overwrite, console.errors,
                   [&](std::ostream& file) { write(result, file); });
  console.out << fmt::format("Saved {}\n", saving.output);
}

}  // namespace syncscape
