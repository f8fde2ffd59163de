#include "app/results/text_layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "app/results/like_notes.hpp"
#include "app/scenario/toml_text.hpp"
#include "support/group_by.hpp"
#include "support/printable.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

/// "0-3, 7".
std::string show_points(const Indices& points) {
  std::vector<std::string> stretches;
  for (std::size_t first = 0, last = 0; first < points.size(); first = ++last) {
    while (last + 1 < points.size() && points[last + 1] == points[last] + 1) ++last;
    stretches.push_back(first == last ? std::to_string(points[first])
                                      : fmt::format("{}-{}", points[first], points[last]));
  }
  return join(stretches, ", ");
}

}  // namespace

std::string wrapped(std::string_view text, std::string_view head) {
  std::string lines(head);
  std::size_t column = head.size();
  const std::string shown = on_one_line(printable(text));
  for (const std::string_view word : split(shown, ' ')) {
    if (column > head.size() && column + display_width(word) >= 100) {
      lines += "\n" + std::string(head.size(), ' ');
      column = head.size();
    }
    lines += fmt::format(" {}", word);
    column += 1 + display_width(word);
  }
  return lines + "\n";
}

std::string aligned(std::span<const Row> rows) {
  std::vector<std::size_t> widths;
  for (const Row& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t k = 0; k + 1 < row.size(); ++k) widths[k] = std::max(widths[k], display_width(row[k]));
  }
  std::string text;
  for (const Row& row : rows) {
    for (std::size_t k = 0; k < row.size(); ++k) {
      text += row[k];
      if (k + 1 < row.size()) text.append(widths[k] - display_width(row[k]) + 3, ' ');
    }
    text += '\n';
  }
  return printable(text);
}

std::string show(double number, int digits) {
  return std::isnan(number) ? "-" : fmt::format("{:.{}g}", number + 0.0, digits);
}

std::string show(std::complex<double> number) {
  return std::isnan(number.real()) ? "-" : complex_text(number.real(), number.imag(), 6);
}

std::string show(double value, double se) {
  if (!std::isfinite(value) || !(se > 0)) return show(value);
  if (se < 1e-6 * std::abs(value)) return show(value, 6);
  if (se < 1e-6 || se >= 10) return fmt::format("{:.4g} ± {:.2g}", value, se);
  const int decimals = 1 - static_cast<int>(std::floor(std::log10(se)));
  return fmt::format("{:.{}f} ± {:.{}f}", value, decimals, se, decimals);
}

std::string show_intervals(const StableRange& range, std::string_view symbol, double scale) {
  std::vector<std::string> parts;
  const auto end = [&](const Threshold& threshold) {
    return show(threshold.strength * scale, threshold.se * scale);
  };
  for (const auto& [from, to] : range.intervals) {
    const bool is_open_below = from.strength < 0 && from.strength == range.searched_from;
    parts.push_back(std::isinf(to.strength) ? is_open_below ? fmt::format("every {}", symbol)
                                                            : fmt::format("{} > {}", symbol, end(from))
                    : is_open_below ? fmt::format("{} < {}", symbol, end(to))
                                            : fmt::format("{} < {} < {}", end(from), symbol, end(to)));
  }
  return parts.empty() ? "none" : join(parts, ", and ");
}

std::string show_searched(const StableRange& range, std::string_view symbol, double scale) {
  if (range.searched_to == 0) return "-";
  if (std::isinf(range.searched_to)) return fmt::format("every {}", symbol);
  return fmt::format("{} ≤ {} ≤ {}", show(range.searched_from * scale), symbol,
                     show(range.searched_to * scale));
}

std::string show_checks(const SelfChecks& checks) {
  std::vector<std::string> failed;
  for (const SelfCheck& check : checks) {
    if (!check.passed) failed.push_back(check.name);
  }
  if (checks.empty()) return "-";
  return fmt::format("{} passed{}{}", checks.size() - failed.size(),
                     failed.empty() ? "" : "; failed: ", join(failed, ", "));
}

std::string show_unit(const Model& model) {
  std::vector<std::string> coupled;
  coupled.reserve(model.couplings().size());
  for (const Signal& signal : model.couplings()) coupled.push_back(model.variables[signal.variable]);
  return fmt::format("a {} in {}, coupled in {}", model.is_map ? "map" : "flow", join(model.variables, ", "),
                     join(coupled, ", "));
}

std::vector<Row> sweep_rows(const Plan& plan, std::size_t point) {
  std::vector<Row> rows{{"point"}, {std::to_string(point)}};
  for (const auto& [path, value] : swept_values(plan.sweep, point)) {
    rows[0].push_back(path);
    rows[1].push_back(value.as<double>() != nullptr ? show(*value.as<double>(), 6) : to_inline_toml(value));
  }
  return rows;
}

void SweepTable::add(const std::vector<Row>& cells, Notes notes) {
  if (is_full()) return;
  std::vector<Row> own = sweep_rows(plan_, notes_.size());
  for (const Row& cell : cells) {
    own[0].push_back(cell[0]);
    own[1].push_back(cell[1]);
  }
  if (rows_.empty()) rows_.emplace_back();
  if (own[0].size() > rows_[0].size()) rows_[0] = own[0];
  rows_.push_back(own[1]);
  notes_.push_back(std::move(notes));
}

std::string SweepTable::text() const {
  std::vector<Row> rows = rows_;
  for (Row& row : rows) row.resize(rows_[0].size(), "-");
  for (std::size_t column = rows[0].size(); column-- > 0;) {
    if (std::any_of(rows.begin() + 1, rows.end(), [&](const Row& row) { return row[column] != "-"; }))
      continue;
    for (Row& row : rows) row.erase(row.begin() + static_cast<std::ptrdiff_t>(column));
  }
  const std::size_t left_out = plan_.points.size() - notes_.size();
  return aligned(rows) + (left_out > 0 ? fmt::format("{} more: --json shows all.\n", left_out) : "");
}

std::string SweepTable::notes() const { return show_notes(notes_); }

std::string show_notes(std::span<const Notes> notes) {
  const std::vector<MergedNote> merged = merge_like_notes(notes);
  constexpr std::size_t most_shown = 12;
  std::string text = merged.empty() ? "" : "\nNotes\n";
  for (const auto& [note, points] : std::span(merged).first(std::min(merged.size(), most_shown))) {
    const std::string where = fmt::format("Point{} {}: ", points.size() > 1 ? "s" : "", show_points(points));
    text += wrapped((points.size() >= notes.size() ? "" : where) + note.text);
  }
  if (merged.size() > most_shown)
    text += wrapped(fmt::format("{} more: --json shows all.", merged.size() - most_shown));
  return text;
}

}  // namespace syncscape
