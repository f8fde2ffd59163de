#include <fmt/core.h>

#include <algorithm>
#include <fstream>

#include "app/cli/progress_bar.hpp"
#include "app/cli/study_options.hpp"
#include "app/results/design_record.hpp"
#include "app/results/json_output.hpp"
#include "app/results/network_report.hpp"
#include "app/results/pending_file.hpp"
#include "app/results/records.hpp"
#include "app/results/text_layout.hpp"
#include "app/study/spectra.hpp"
#include "networks/files/network_writer.hpp"
#include "networks/synchronizability.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

std::string show_flag(std::optional<bool> flag) { return !flag ? "unknown" : *flag ? "yes" : "no"; }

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
  const Synchronizability found =
      spectrum != nullptr ? assess(network, *spectrum)
                          : Synchronizability{not_a_number, not_a_number, not_a_number, not_a_number};
  const std::size_t jordan_block = spectrum != nullptr ? spectrum->largest_jordan_block.value_or(0) : 0;
  return {{"nodes", std::to_string(network.nodes())},
          {"links", std::to_string(network.links())},
          {"total weight m", show(total_weight(network), 10)},
          {"spread σ", show(found.spread)},
          {"least possible σ", show(found.min_spread)},
          {"eigenratio", show(found.eigenratio)},
          {"cost K/K_2", show(found.relative_cost)},
          {"optimal", show_flag(found.optimal)},
          {"diagonalizable", jordan_block > 0 ? show_flag(jordan_block == 1) : "unknown"},
          {"largest Jordan block", jordan_block > 0 ? std::to_string(jordan_block) : "unknown"},
          {"exact", show_flag(spectrum != nullptr && spectrum->exact)},
          {"can synchronize", spectrum != nullptr ? show_flag(found.can_synchronize) : "unknown"}};
}

std::string summary(const Plan& plan, std::span<const std::shared_ptr<const Spectrum>> spectra) {
  if (plan.points.size() == 1) {
    std::vector<Row> rows = figures(plan.points[0].network->network, spectra[0].get());
    if (!spectra[0]) return aligned(rows);
    if (const auto& before = spectra[0]->before) {
      const std::optional<Spectrum>& original = before->spectrum;
      const std::vector<Row> earlier = figures(*before->network, original ? &*original : nullptr);
      for (std::size_t k = 0; k < rows.size(); ++k) {
        if (earlier[k] != rows[k]) rows[k][1] += fmt::format(" (before: {})", earlier[k][1]);
      }
    }
    rows.push_back({spectra[0]->partial ? "extreme eigenvalues" : "eigenvalues λ_2...λ_n",
                    show_eigenvalues(*spectra[0])});
    return aligned(rows);
  }
  std::vector<Row> rows = sweep_rows(plan);
  for (std::size_t point = 0; point < spectra.size(); ++point) {
    for (const Row& figure : figures(plan.points[point].network->network, spectra[point].get())) {
      if (point == 0) rows[0].push_back(figure[0]);
      rows[point + 1].push_back(figure[1]);
    }
  }
  return aligned(rows);
}

void save_network(const Plan& plan, const RunOptions& saving, const Console& console) {
  const Place named_at{"-o " + saving.output};
  const std::optional<OutputFormat> format =
      output_format(std::filesystem::path(saving.output).extension().string());
  if (!format)
    throw InputError(named_at, "the name does not say which format to write",
                     "End it in .csv, .mtx or .graphml.");
  const auto& loaded = plan.points[0].network;
  if (std::ranges::any_of(plan.points, [&](const Point& point) { return point.network != loaded; })) {
    throw InputError(named_at, "the sweep makes several networks, and a file holds one",
                     "Fix each swept key with --set.");
  }
  PendingFile pending(saving.output, named_at);
  std::ofstream file(pending.temporary(), std::ios::binary);
  write_network(file, loaded->network, *format);
  file.close();
  if (!file) throw std::runtime_error(fmt::format("cannot write {}; the disk may be full", saving.output));
  pending.commit(saving.overwrite, console.errors);
}

}  // namespace

void network_command(const StudyOptions& study, const RunOptions& saving, const Console& console) {
  const Plan plan = prepare(study, Needs::network, console);
  if (!saving.output.empty()) save_network(plan, saving, console);
  const auto spectra = find_spectra(plan, study.threads, ProgressBar(console).report());
  std::vector<Notes> notes;
  for (std::size_t point = 0; point < spectra.size(); ++point) {
    notes.push_back(network_notes(*plan.points[point].network, spectra[point].get()));
    if (!spectra[point]) notes.back().push_back(too_large_note());
  }
  if (!study.json) {
    console.out << summary(plan, spectra) << show_notes(notes);
    if (!saving.output.empty()) console.out << fmt::format("\nSaved {}\n", saving.output);
    return;
  }
  write_json(console.out, spectra.size(), [&](std::size_t point) {
    Table record = point_record(plan, point, notes[point]);
    const LoadedNetwork& loaded = *plan.points[point].network;
    const Network& network = loaded.network;
    Table fields = network_record(network, spectra[point].get());
    add_design_fields(loaded, fields);
    fields.push_back({"labels", network.labels.empty() ? Value() : Value(to_list(network.labels))});
    record.push_back({"network", std::move(fields)});
    return record;
  });
}

}  // namespace syncscape
