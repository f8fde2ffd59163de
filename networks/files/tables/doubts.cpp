// The evidence on a table as a matrix, or as an adjacency list.
#include "networks/files/tables/doubts.hpp"

#include <algorithm>
#include <cmath>

#include "networks/files/tables/column_sample.hpp"
#include "networks/files/tables/columns.hpp"
#include "networks/files/word_lines.hpp"

namespace syncscape {
namespace {

/// Of cells as the labels of a matrix. `is_announced` if a blank corner or a short header says that they are.
double doubt_of_labels(const ColumnSample& labels, bool is_announced) {
  if (labels.numbers < labels.cells.size() - labels.blanks || labels.quoted == labels.cells.size()) return 0;
  if (labels.fractions + labels.negatives > 0 || !labels.never_repeats() || labels.blanks > 0) return 12;
  if (counts_up(labels.cells)) return 0;
  return is_announced ? 2 : 4;
}

/// Of numbers as the first row or column of entries.
double doubt_of_counting(Cells cells) {
  if (cells.size() > 1 && parse_decimal(cells[0]).value_or(0) == 0 && !counts_up(cells))
    cells = cells.subspan(1);
  // The distances along a path do count up, so this alone must not decide.
  return cells.size() >= 3 && counts_up(cells) ? 3 : 0;
}

double doubt_of_frame(const TextTable& table, const TableReading& reading) {
  Cells top = without_empty_end(table[reading.top]);
  const ColumnSample side(table, reading.first_row(), 0);
  if (!reading.has_header && !reading.has_row_names) {
    const bool has_blank_corner_only =
        top[0].empty() && table.rows() > reading.top + 1 && !table.cell(reading.top + 1, 1).empty();
    return doubt_of_counting(top) + doubt_of_counting(side.cells) + (has_blank_corner_only ? 10 : 0);
  }
  if (!reading.has_header) return 1 + doubt_of_labels(side, false);
  const bool is_short = top.size() < table[reading.first_row()].size();
  const bool is_announced = reading.has_row_names && (is_short || !parse_decimal(top[0]));
  const std::size_t corner = reading.has_row_names && !is_short ? 1 : 0;
  ColumnSample labels;
  for (std::size_t column = corner; column < top.size(); ++column) {
    labels.add(top[column]);
    labels.quoted += table.is_quoted(reading.top, column) ? 1 : 0;
  }
  const double total =
      doubt_of_labels(labels, is_announced) + (directed_ends(top) && !side.has(top.back()) ? 12 : 0);
  if (!reading.has_row_names) return total + 1 + (named_weights(top) ? 2 : 0) + (named_ends(top) ? 6 : 0);
  const bool match = labels.shared_with(side) > 0 || side.has_only_numbers();
  return total + doubt_of_labels(side, is_announced) + (is_announced ? 0 : 5) + (match ? 0 : 2) +
         (labels.cells.size() == side.cells.size()                ? 0
          : labels.has_only_numbers() && labels.cells.size() <= 4 ? 9
                                                                  : 4);
}

/// Of SIF, where the table is more like an edge list that has a column of kinds.
double doubt_of_sif_shape(const TextTable& table, const TableReading& reading, const ColumnSample& kinds,
                          bool is_even) {
  const std::size_t top = reading.first_row();
  const std::size_t width = without_empty_end(table[top]).size();
  if (!is_even || kinds.cells.size() < 3) return 0;
  const bool has_weights = width > 3 && ColumnSample(table, top + 1, width - 1).has_only_numbers();
  bool has_header = kinds.has_few_values() && !ColumnSample(table, top + 1, 1).has(table[top][1]);
  for (const std::size_t column : {0, 2}) {
    const ColumnSample later(table, top + 1, column);
    has_header = has_header && !later.has(table[top][0]) && !later.has(table[top][2]);
  }
  const ColumnSample heads(table, top, 0);
  const ColumnSample targets(table, top, 2);
  // "3 bee 2" can be a link of a bipartite network, with a count. Then no pair of the first two cells
  // repeats.
  const bool could_count = width == 3 && targets.has_only_numbers() && targets.zeros == 0 &&
                           kinds.uses.size() > 1 && !kinds.has("pp") && heads.repeats_with(kinds) == 0;
  return (has_weights ? 8 : 0) + (has_header ? 6 : 0) + (could_count ? 7 : 0);
}

/// Names such as friend1, friend2 and friend3 are those of a list.
double doubt_of_list_header(const TextTable& table, const TableReading& reading) {
  if (!reading.has_header) return 0;
  const Cells names = without_empty_end(table[reading.top]).subspan(1);
  if (!are_numbered_names(names) || are_default_names(names)) return 2;
  return names.size() > 2 ? -4 : 0;
}

}  // namespace

double doubt_of_matrix(const TextTable& table, const TableReading& reading, const FileLinks& file) {
  const double total = doubt_of_frame(table, reading);
  if (file.nodes < 2) return total + 12;
  LinkTally tally;
  const Network network = make_network(file.nodes, file.links, &tally);
  const auto nodes = static_cast<double>(file.nodes);
  const auto links = static_cast<double>(network.links());
  // Any full table is symmetric once its weights are ignored.
  const bool is_mirrored =
      is_symmetric(network) && !(file.links.size() == file.nodes * file.nodes && all_weights_are(network, 1));
  // Only a matrix explains an empty diagonal, or symmetry.
  const double share_of_zeros = 1 - (links + 0.5) / (nodes * (nodes - 1) + 1);
  const double of_diagonal =
      tally.self_loops > 0 ? (is_mirrored ? 4.5 : 5.5) : std::max(-3.0, nodes * std::log2(share_of_zeros));
  const double of_symmetry = is_mirrored ? -std::min(4.0, links) : 0;
  return total + of_diagonal + of_symmetry + (links == 0 ? 6 : 0);
}

double doubt_of_adjacency_list(const TextTable& table, const TableReading& reading) {
  const bool has_kinds = reading.target == 2;
  if (has_adjacency_heading(table)) return has_kinds ? 30 : -30;
  ColumnSample heads;
  ColumnSample kinds;
  ColumnSample neighbours;
  std::size_t shortest = SIZE_MAX;
  std::size_t longest = 0;
  bool has_collision = false;
  const std::size_t end = std::min(table.rows(), reading.first_row() + sampled_rows);
  for (std::size_t row = reading.first_row(); row < end && neighbours.cells.size() < 100 * sampled_rows;
       ++row) {
    const Cells cells = without_empty_end(table[row]);
    shortest = std::min(shortest, cells.size());
    longest = std::max(longest, cells.size());
    ColumnSample own;
    own.add(cells[0].substr(0, cells[0].size() - (cells[0].ends_with(':') ? 1 : 0)));
    heads.add(own.cells[0]);
    if (has_kinds && cells.size() > 1) kinds.add(cells[1]);
    if (has_kinds && cells.size() == 2) return 30;
    for (std::size_t column = reading.target; column < cells.size(); ++column) {
      neighbours.add(cells[column]);
      own.add(cells[column]);
    }
    has_collision = has_collision || !own.never_repeats();
  }
  if (neighbours.cells.empty() || heads.blanks + neighbours.blanks + neighbours.dictionaries > 0) return 30;
  double total = heads.fractions + neighbours.fractions + neighbours.negatives > 0 ? 14 : 0;
  if ((heads.numbers == 0 && neighbours.numbers > 0) ||
      (heads.has_only_numbers() && !neighbours.has_only_numbers()))
    total += 8;
  if (has_kinds) {
    const bool points_back =
        std::ranges::any_of(kinds.cells, [](std::string_view kind) { return kind.starts_with('<'); });
    if (kinds.entries + kinds.shared_with(heads) + kinds.shared_with(neighbours) > 0 || points_back)
      return 30;
    const bool is_usual = kinds.has("pp") || kinds.has("pd") || kinds.has("->");
    return total + doubt_of_sif_shape(table, reading, kinds, shortest == longest) +
           (is_usual                 ? 0
            : kinds.has_few_values() ? 2
                                     : 8) +
           (heads.shared_with(neighbours) == 0 ? 3 : 0);
  }
  // Every node has one row, and none is its own neighbour.
  const double without_rows =
      1 - static_cast<double>(neighbours.shared_with(heads)) / static_cast<double>(neighbours.uses.size());
  if (without_rows > 0 && end == table.rows()) total += (shortest < longest ? 3 : 6) + 5 * without_rows;
  const Cells top = without_empty_end(table[reading.top]);
  const bool counts_links = could_be_counts(top) &&
                            parse_decimal(top.back()) >= static_cast<double>(table.rows() - reading.top - 1);
  if (counts_links && end > reading.top + 1 && top.size() < longest &&
      without_empty_end(table[end - 1]).size() == longest)
    total += 6;
  return total + doubt_of_list_header(table, reading) + (heads.never_repeats() ? 0 : 12) +
         (has_collision ? 6 : 0) +
         (shortest < longest         ? 1
          : table.separator() == ' ' ? 4
                                     : 6) -
         (table[reading.first_row()][0].ends_with(':') ? 8 : 0);
}

}  // namespace syncscape
