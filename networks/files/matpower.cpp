// A MATPOWER case: its buses are the nodes, and each branch in service is an edge of weight 1/x.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <map>

#include "networks/files/file_links.hpp"
#include "networks/files/word_lines.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

using NumberRows = std::vector<std::vector<double>>;

/// Without its comment and its blanks.
std::string statement_of(std::string_view line) {
  return replace_all(replace_all(line.substr(0, line.find('%')), " ", ""), "\t", "");
}

/// What follows the name, if the statement begins with it or with a structure's field of that name.
std::optional<std::string> after_field(const std::string& statement, std::string_view name) {
  const std::size_t dot = statement.find_first_of(".=([");
  const std::size_t start = dot != std::string::npos && statement[dot] == '.' ? dot + 1 : 0;
  if (statement.compare(start, name.size(), name) != 0) return std::nullopt;
  return statement.substr(start + name.size());
}

/// Of a statement such as: mpc.bus = [ ... ];
NumberRows matrix_named(std::string_view text, const std::string& path, std::string_view name) {
  WordLines lines(text, path);
  while (lines.next() && !after_field(statement_of(lines.text()), name).value_or("").starts_with("=["))
    continue;
  NumberRows rows(1);
  std::string_view line = lines.text().substr(lines.text().find('[') + 1);
  for (bool has_line = after_field(statement_of(lines.text()), name).has_value(); has_line;
       has_line = lines.next(), line = lines.text()) {
    line = trim(line.substr(0, line.find('%')));
    const bool goes_on = line.ends_with("...");
    const std::string plain = replace_all(
        replace_all(on_one_line(line.substr(0, std::min(line.find(']'), line.find("...")))), ",", " "), ";",
        " ; ");
    for (const std::string_view word : split(plain, ' ')) {
      if (word == ";") rows.emplace_back();
      if (word.empty() || word == ";") continue;
      // A sum such as 50/3 does no harm in a column that is not read.
      rows.back().push_back(parse_number(word).value_or(std::nan("")));
    }
    if (!goes_on) rows.emplace_back();
    if (line.find(']') == std::string_view::npos) continue;
    std::erase(rows, std::vector<double>());
    return rows;
  }
  throw InputError(
      lines.place(), fmt::format("this MATPOWER case has no whole table mpc.{}", name),
      "If the file was cut short, get the whole of it. If it computes its tables, save them with savecase.");
}

}  // namespace

FileLinks matpower_links(const NumberRows& buses, const NumberRows& branches, const std::string& path,
                         const FileOptions& options) {
  // The columns, from 0, as in appendix B of MATPOWER's manual.
  constexpr std::size_t bus_type = 1;
  constexpr std::size_t reactance = 3;
  constexpr std::size_t status = 10;
  constexpr double isolated = 4;
  refuse_weight_column(options, {path}, "the weights of a MATPOWER case are always 1/x");
  FileLinks file{.nodes = buses.size()};
  std::map<double, Node> nodes;
  for (const std::vector<double>& bus : buses) {
    if (bus.size() <= bus_type || !std::isfinite(bus[0]) || !nodes.emplace(bus[0], nodes.size()).second) {
      throw InputError({path},
                       fmt::format("row {} of mpc.bus has no number of its own", file.labels.size() + 1),
                       "Start each row with the bus's number and its type.");
    }
    file.labels.push_back(fmt::format("{}", bus[0]));
  }
  for (std::size_t row = 0; row < branches.size(); ++row) {
    const std::vector<double>& branch = branches[row];
    const auto refuse = [&](std::string_view cause, std::string_view remedy) {
      throw InputError({path}, fmt::format("row {} of mpc.branch {}", row + 1, cause), remedy);
    };
    if (branch.size() <= status || std::isnan(branch[0] + branch[1] + branch[reactance] + branch[status]))
      refuse("lacks a plain number", "Give it at least 11, up to its status.");
    if (!nodes.contains(branch[0]) || !nodes.contains(branch[1]))
      refuse("ends at a bus that is not in mpc.bus", "Correct its first two numbers.");
    // Parallel branches must add up, whichever way they are written.
    const auto [first, second] = std::minmax(nodes.at(branch[0]), nodes.at(branch[1]));
    if (branch[status] == 0 || buses[first][bus_type] == isolated || buses[second][bus_type] == isolated)
      continue;
    const double weight = options.ignores_weights() ? 1 : 1 / branch[reactance];
    if (!std::isfinite(weight))
      refuse("has the reactance 0", "Give it a small one, or set network.weight = false.");
    file.edges.push_back({first, second, weight});
  }
  file.reading =
      fmt::format("a MATPOWER case {} ({} of {} in service)",
                  options.ignores_weights() ? "without weights" : "with weights 1/x", file.edges.size(),
                  branches.size() == 1 ? "1 branch" : fmt::format("{} branches", branches.size()));
  return file;
}

FileLinks read_matpower(std::string_view content, const std::string& path, const FileOptions& options) {
  FileLinks file = matpower_links(matrix_named(content, path, "bus"), matrix_named(content, path, "branch"),
                                  path, options);
  for (WordLines lines(content, path); lines.next();) {
    if (!after_field(statement_of(lines.text()), "branch").value_or("").starts_with('(')) continue;
    file.warnings.push_back(
        fmt::format("Line {} changes the branches, and was not carried out. To apply it, load the case in "
                    "MATPOWER and save it with savecase.",
                    lines.place().line));
    break;
  }
  return file;
}

}  // namespace syncscape
