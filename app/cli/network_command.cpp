#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <ostream>

#include "app/cli/figure_output.hpp"
#include "app/cli/pending_file.hpp"
#include "app/cli/point_output.hpp"
#include "app/cli/study_options.hpp"
#include "app/results/design_record.hpp"
#include "app/results/json_output.hpp"
#include "app/results/network_report.hpp"
#include "app/results/records.hpp"
#include "app/results/text_layout.hpp"
#include "app/study/spectrum_cache.hpp"
#include "networks/files/network_writer.hpp"

#include "support/text.hpp"

namespace syncscape {
namespace {

/// Repeats are counted, and the middle of a long list is left out.
std::string show_eigenvalues(const Spectrum& spectrum) {
  std::vector<std::string> shown;
  const auto& values = spectrum.eigenvalues;
  for (std::size_t first = 0, last = 0; first < values.size(); first = last) {
    const std::string text = show(values[first]);
    while (last < values.size() && show(values[last]) == text) ++last;
    shown.push_back(last - first > 1 ? fmt::format("{} ({} times)", text, last - first) : text);
  }
  if (shown.size() > 7) *shown.erase(shown.begin() + 3, shown.end() - 4) = "...";
  return join(shown, ", ");
}

/// Names and values.
std::vector<Row> figures(const Network& network, const Spectrum* spectrum) {
  const Table record = network_record(network, spectrum);
  const auto number = [&](std::string_view field) { return as_number(*find_entry(record, field)); };
  const auto flag = [&](std::string_view field) {
    return std::isnan(number(field)) ? "unknown" : number(field) != 0 ? "yes" : "no";
  };
  const double jordan_block = number("largest_jordan_block");
  return {{"nodes", std::to_string(network.nodes())},
          {"links", std::to_string(network.links())},
          {"total weight m", show(number("total_weight"), 10)},
          {"spread σ", show(number("spread"))},
          {"least possible σ", show(number("min_spread"))},
          {"eigenratio", show(number("eigenratio"))},
          {"cost K/K_2", show(number("relative_cost"))},
          {"optimal", flag("optimal")},
          {"diagonalizable", flag("diagonalizable")},
          {"largest Jordan block", std::isnan(jordan_block) ? "unknown" : show(jordan_block, 10)},
          {"exact", number("exact") == 1 ? "yes" : "no"},
          {"can synchronize", flag("can_synchronize")}};
}

std::string one_network(const Network& network, const Spectrum* spectrum) {
  std::vector<Row> rows = figures(network, spectrum);
  if (spectrum == nullptr) return aligned(rows);
  if (const auto& before = spectrum->before) {
    const std::optional<Spectrum>& original = before->spectrum;
    const std::vector<Row> earlier = figures(*before->network, original ? &*original : nullptr);
    for (std::size_t k = 0; k < rows.size(); ++k) {
      if (earlier[k] != rows[k]) rows[k][1] += fmt::format(" (before: {})", earlier[k][1]);
    }
  }
  rows.push_back(
      {spectrum->partial ? "extreme eigenvalues" : "eigenvalues λ_2...λ_n", show_eigenvalues(*spectrum)});
  return aligned(rows);
}

void save_network(const Plan& plan, const RunOptions& saving, const Console& console) {
  const Place named_at{"-o " + saving.output};
  const std::optional<OutputFormat> format =
      output_format(std::filesystem::path(saving.output).extension().string());
  if (!format)
    throw InputError(named_at, "the name does not say which format to write",
                     "End it in .csv, .mtx or .graphml.");
  if (plan.size.networks.count() > 1) {
    throw InputError(named_at, "the sweep makes several networks, and a file holds one",
                     "Fix each swept key with --set.");
  }
  write_whole_file(saving.output, named_at, saving.overwrite, console.errors, [&](std::ostream& file) {
    write_network(file, plan.points[0].network->network, *format);
  });
}

}  // namespace

void network_command(const StudyOptions& study, const RunOptions& saving, const Console& console) {
  const Plan plan = prepare(study, Needs::network, console);
  FigureOutput figure = figure_of_study(study, plan, plot::Origin::network, saving.overwrite);
  plot::Subject* drawn = figure.subject();
  if (!saving.output.empty()) save_network(plan, saving, console);
  const auto spectra = drawn != nullptr ? drawn->spectra : std::make_shared<SpectrumCache>();
  SpectrumCache& find_spectra = *spectra;
  const auto compute = [&](std::span<const SweepPoint> points, const ProgressReport& progress) {
    run_tasks(points.size(), study.threads, [&](std::size_t k) {
      find_spectra(points[k].network);
      if (progress) progress(1 / static_cast<double>(points.size()));
    });
  };
  SweepTable table(plan);
  for_parts(plan, console, compute,
            [&](std::size_t index, std::size_t /*within_part*/, const SweepPoint& point) {
              const Network& network = point.network->network;
              const std::shared_ptr<const Spectrum> spectrum =
                  join_spectra(*point.network, find_spectra(point.network));
              Notes notes = network_notes(*point.network, spectrum.get());
              if (!spectrum) notes.push_back(too_large_note());
              if (drawn != nullptr) drawn->add_network(network_record(network, spectrum.get()));
              if (!study.json) {
                if (plan.points.size() == 1) console.out << one_network(network, spectrum.get());
                return table.add(figures(network, spectrum.get()), notes);
              }
              Table record = point_record(plan, index, notes);
              Table fields = network_record(network, spectrum.get());
              add_design_fields(*point.network, fields);
              fields.push_back({"labels", network.labels.empty() ? Value() : Value(to_list(network.labels))});
              record.push_back({"network", std::move(fields)});
              console.out << json_piece(record, index, plan.points.size());
            });
  if (study.json) return figure.save(console, true);
  console.out << (plan.points.size() == 1 ? "" : table.text()) << table.notes();
  if (!saving.output.empty()) console.out << fmt::format("\nSaved {}\n", saving.output);
  figure.save(console, false);
}

}  // namespace syncscape
