#include "networks/files/tables/column_sample.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "networks/files/word_lines.hpp"

namespace syncscape {

ColumnSample::ColumnSample(const TextTable& table, std::size_t first_row, std::size_t column) {
  for (std::size_t row = first_row; row < std::min(table.rows(), first_row + sampled_rows); ++row) {
    // Files that were joined end to end repeat their header.
    if (first_row > 0 && !parse_decimal(table[row].back()) &&
        std::ranges::equal(table[row], table[first_row - 1]))
      continue;
    add(table.cell(row, column));
    quoted += table.is_quoted(row, column) ? 1 : 0;
  }
}

void ColumnSample::add(std::string_view cell) {
  const auto count = [](std::size_t& counter, bool counts) { counter += counts ? 1 : 0; };
  cells.push_back(cell);
  ++uses[plain_name(cell)];
  count(blanks, cell.empty());
  count(dictionaries, cell.starts_with('{'));
  count(entries, parse_entry(cell).has_value());
  const std::optional<double> number = parse_decimal(cell);
  if (!number) return;
  ++numbers;
  least = std::min(least, std::abs(*number));
  most = std::max(most, std::abs(*number));
  count(fractions, *number != std::floor(*number));
  count(negatives, *number < 0);
  count(zeros, *number == 0);
  count(pointed, cell.find_first_of(".,") != std::string_view::npos);
}

std::size_t ColumnSample::shared_with(const ColumnSample& other) const {
  return std::ranges::count_if(uses, [&](const auto& use) { return other.uses.contains(use.first); });
}

std::size_t ColumnSample::repeats_with(const ColumnSample& other) const {
  const std::size_t rows = std::min(cells.size(), other.cells.size());
  std::set<std::pair<std::string_view, std::string_view>> pairs;
  for (std::size_t row = 0; row < rows; ++row) pairs.emplace(cells[row], other.cells[row]);
  return rows - pairs.size();
}

std::string ColumnSample::plain_name(std::string_view cell) {
  const std::optional<double> number = parse_decimal(cell);
  const bool is_whole = number && *number == std::floor(*number) && std::abs(*number) < 0x1p53;
  return is_whole ? std::to_string(std::llround(*number)) : std::string(cell);
}

}  // namespace syncscape
