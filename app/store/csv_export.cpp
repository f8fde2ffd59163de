#include "app/store/csv_export.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <ostream>

#include "app/results/quantities.hpp"
#include "app/results/series_reader.hpp"
#include "app/store/stored_study.hpp"
#include "networks/files/network_writer.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

using CsvCells = std::vector<std::string>;

/// gnuplot reads line by line, so text must stay on one.
std::string text_cell(std::string_view text) { return csv_cell(std::string(trim(on_one_line(text)))); }

/// In the spellings that pandas, R and gnuplot all know.
std::string number_cell(double number) {
  if (std::isfinite(number)) return fmt::format("{}", number);
  return std::isnan(number) ? "NaN" : number > 0 ? "Inf" : "-Inf";
}

/// A dataset with one value a point, or one entry of its [interval][end].
struct PointColumn {
  std::string heading;
  std::string dataset;
  Result::Shape entry;

  CsvCells read(const Result& result, std::size_t first, std::size_t points) const {
    Result::Shape start{first};
    start.insert(start.end(), entry.begin(), entry.end());
    Result::Shape count(start.size(), 1);
    count[0] = points;
    CsvCells cells(points);
    if (result.is_text(dataset)) {
      std::ranges::transform(result.texts(dataset, start, count), cells.begin(), text_cell);
    } else {
      std::ranges::transform(result.numbers(dataset, start, count), cells.begin(), number_cell);
    }
    return cells;
  }
};

/// A pair gives two columns, and so does each of a list of intervals. Other lists are too long for a line.
void add_list_columns(const std::string& name, const Result::Shape& shape,
                      std::vector<PointColumn>& columns) {
  const auto declared = std::ranges::find(quantities(), name, &Quantity::stored_name);
  for (std::size_t k = 0; name.starts_with("attractor_") && shape.size() == 2 && k < shape[1]; ++k)
    columns.push_back({k == 0 ? name : fmt::format("{}_{}", name, k + 1), name, {k}});
  if (name.starts_with("attractor_")) return;
  const CsvCells axes = declared != quantities().end() ? declared->axes
                        : shape.size() == 2            ? CsvCells{"end"}
                                                       : CsvCells{"interval", "end"};
  if (axes.size() + 1 != shape.size() || shape.back() != 2) return;
  if (axes == CsvCells{"part"})
    columns.insert(columns.end(), {{name + "_real", name, {0}}, {name + "_imaginary", name, {1}}});
  if (axes == CsvCells{"end"})
    columns.insert(columns.end(), {{name + "_from", name, {0}}, {name + "_to", name, {1}}});
  for (std::size_t interval = 0; axes == CsvCells{"interval", "end"} && interval < shape[1]; ++interval) {
    const std::string number = interval == 0 ? "" : fmt::format("_{}", interval + 1);
    columns.push_back({fmt::format("{}_from{}", name, number), name, {interval, 0}});
    columns.push_back({fmt::format("{}_to{}", name, number), name, {interval, 1}});
  }
}

std::vector<PointColumn> point_columns(const Result& result, const CsvCells& prefixes) {
  std::vector<PointColumn> columns;
  const std::vector<std::string> names = result.names();
  for (const std::string& prefix : prefixes) {
    for (const std::string& name : names) {
      if (!name.starts_with(prefix)) continue;
      const Result::Shape shape = result.shape(name);
      if (shape.size() == 1) columns.push_back({name, name});
      if (shape.size() > 1) add_list_columns(name, shape, columns);
    }
  }
  return columns;
}

/// Writes the heading, and then passes each point with the cells that begin its lines.
void write_by_points(const Result& result, const std::vector<PointColumn>& columns,
                     const CsvCells& further_headings, std::ostream& out,
                     const std::function<void(std::size_t point, const std::string& cells)>& write_lines) {
  out << "point";
  for (const PointColumn& column : columns) out << ',' << text_cell(column.heading);
  for (const std::string& heading : further_headings) out << ',' << text_cell(heading);
  out << '\n';
  constexpr std::size_t points_at_once = 1024;
  const std::size_t points = result.shape("point")[0];
  for (std::size_t first = 0; first < points; first += points_at_once) {
    CsvCells lines(std::min(points_at_once, points - first));
    for (const PointColumn& column : columns) {
      const CsvCells cells = column.read(result, first, lines.size());
      for (std::size_t k = 0; k < lines.size(); ++k) lines[k] += "," + cells[k];
    }
    for (std::size_t k = 0; k < lines.size() && out; ++k)
      write_lines(first + k, std::to_string(first + k) + lines[k]);
  }
}

/// A line for each `width` values of a sample. `name_lines` gives the cells that tell those lines apart.
void write_series(const Result& result, const std::string& name, CsvCells headings, std::size_t width,
                  const std::function<CsvCells(std::size_t point)>& name_lines, std::ostream& out) {
  const std::size_t runs = series_shape(result, name)[1];
  headings.insert(headings.begin(), {"run", "time"});
  const auto write_point = [&](std::size_t point, const std::string& cells) {
    const CsvCells names = name_lines(point);
    for (std::size_t run = 0; run < runs && out; ++run) {
      visit_samples(result, name, point, run, {}, [&](std::size_t, double time, std::span<const double> all) {
        const std::string start = fmt::format("{},{},{:.15g}", cells, run, time);
        for (std::size_t line = 0; line < names.size(); ++line) {
          const std::span<const double> values = all.subspan(line * width, width);
          // Such a line only pads a short, small or diverged run.
          if (std::ranges::all_of(values, [](double value) { return std::isnan(value); })) continue;
          out << start << names[line];
          for (const double value : values) out << ',' << number_cell(value);
          out << '\n';
        }
      });
    }
  };
  write_by_points(result, point_columns(result, {"sweep_"}), headings, out, write_point);
}

}  // namespace

void export_summary(const Result& result, std::ostream& out) {
  CsvCells prefixes{"sweep_", "stable_intervals", "searched", "best_"};
  for (const std::string& group : quantity_groups()) {
    if (group != "network") prefixes.push_back(group + "_");
  }
  prefixes.insert(prefixes.end(), {"network_", "verdict", "notes", "checks", "attractor_"});
  write_by_points(result, point_columns(result, prefixes), {}, out,
                  [&](std::size_t /*point*/, const std::string& cells) { out << cells << '\n'; });
}

void export_values(const Result& result, std::ostream& out) {
  const bool is_msf = stored_request(result).command == Command::msf;
  const std::size_t length = result.shape("se").back();
  const auto write_point = [&](std::size_t point, const std::string& cells) {
    const std::vector<double> values =
        result.numbers(is_msf ? "exponent" : "exponents", {point}, {1, length});
    const std::vector<double> errors = result.numbers("se", {point}, {1, length});
    const std::vector<double> a =
        is_msf ? result.numbers("a", {point}, {1, length, 2}) : std::vector<double>();
    for (std::size_t k = 0; k < length; ++k) {
      // Such an entry only pads a point that has fewer.
      if (is_msf ? std::isnan(a[2 * k]) : std::isnan(values[k]) && !std::isnan(values[0])) continue;
      const std::string place =
          is_msf ? fmt::format("{},{}", number_cell(a[2 * k]), number_cell(a[2 * k + 1])) : std::to_string(k);
      out << fmt::format("{},{},{},{}\n", cells, place, number_cell(values[k]), number_cell(errors[k]));
    }
  };
  write_by_points(
      result, point_columns(result, {"sweep_"}),
      is_msf ? CsvCells{"a_real", "a_imaginary", "exponent", "se"} : CsvCells{"index", "exponent", "se"}, out,
      write_point);
}

void export_errors(const Result& result, std::ostream& out) {
  write_series(result, "error", {"error"}, 1, [](std::size_t /*point*/) { return CsvCells(1); }, out);
}

void export_states(const Result& result, std::ostream& out) {
  const Result::Shape shape = series_shape(result, "state");
  const bool has_labels = result.has("networks/label");
  CsvCells headings = has_labels ? CsvCells{"node", "label"} : CsvCells{"node"};
  for (const std::string& variable : result.texts("variable", {0}, {shape[4]})) {
    const bool is_taken = std::ranges::count(CsvCells{"point", "run", "time", "node", "label"}, variable) > 0;
    headings.push_back(is_taken ? "state_" + variable : variable);
  }
  const auto name_nodes = [&](std::size_t point) {
    CsvCells labels = stored_labels(result, point);
    labels.resize(shape[3]);
    for (std::size_t node = 0; node < labels.size(); ++node)
      labels[node] = fmt::format(",{}{}", node, has_labels ? "," + text_cell(labels[node]) : "");
    return labels;
  };
  write_series(result, "state", headings, shape[4], name_nodes, out);
}

}  // namespace syncscape
