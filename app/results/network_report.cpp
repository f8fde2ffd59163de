// What `network` reports.
#include <fmt/format.h>

#include "app/results/design_record.hpp"
#include "app/results/network_facts.hpp"
#include "app/results/quantities.hpp"
#include "app/results/records.hpp"
#include "app/results/report.hpp"
#include "app/results/text_layout.hpp"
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
  std::vector<Row> rows{
      {"nodes", std::to_string(network.nodes())},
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
  for (const Quantity& quantity : quantities()) {
    if (quantity.group == "network" && !quantity.label.empty() && quantity.digits != Quantity::not_listed)
      rows.push_back({std::string(quantity.label), show(number(quantity.name), quantity.digits)});
  }
  return rows;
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

Spectra spectra_at(std::size_t index, const JobResults& results) {
  return results.get<TheoryResult>(JobKind::spectrum, {index}).spectra;
}

Notes notes_on_network(const LoadedNetwork& loaded, const Spectrum* spectrum, const SelfChecks& checks) {
  Notes notes = network_notes(loaded, spectrum);
  explain_failed_checks(checks, notes);
  return notes;
}

class NetworkReport final : public CommandReport {
 public:
  explicit NetworkReport(const Plan& plan) : plan_(plan), table_(plan) {}

  Table record(const FinishedPoint& finished) const override {
    const LoadedNetwork& loaded = *finished.point.network;
    const Spectra spectra = spectra_at(finished.index, finished.results);
    const auto spectrum = join_spectra(loaded, spectra);
    Table fields = network_record(loaded.network, spectrum.get());
    add_design_fields(loaded, fields);
    fields.push_back(
        {"labels", loaded.network.labels.empty() ? Value() : Value(to_list(loaded.network.labels))});
    Table record =
        point_record(plan_, finished.index, notes_on_network(loaded, spectrum.get(), checks_of(spectra)),
                     checks_of(spectra));
    record.push_back({"network", std::move(fields)});
    return record;
  }

  std::string summarize(const FinishedPoint& finished) override {
    const LoadedNetwork& loaded = *finished.point.network;
    const Spectra spectra = spectra_at(finished.index, finished.results);
    const auto spectrum = join_spectra(loaded, spectra);
    table_.add(figures(loaded.network, spectrum.get()),
               notes_on_network(loaded, spectrum.get(), checks_of(spectra)));
    return plan_.points.size() == 1 ? one_network(loaded.network, spectrum.get()) : "";
  }

  std::string end_of_summary() const override {
    return (plan_.points.size() == 1 ? "" : table_.text()) + table_.notes();
  }

  AxisLengths axis_lengths(std::size_t index, const JobResults& results) const override {
    return {{"mode", spectra_at(index, results).own.value_or(Spectrum()).eigenvalues.size()}};
  }

  std::vector<StoredValue> stored_values(const Table& record) const override {
    std::vector<StoredValue> values = stored_quantities(record);
    const Table* before = find_entry(*find_entry(record, "network")->as<Table>(), "before")->as<Table>();
    for (const Quantity& quantity : quantities()) {
      if (quantity.group != "network" || !quantity.axes.empty()) continue;
      values.push_back({fmt::format("before_{}", quantity.name),
                        before != nullptr ? *find_entry(*before, quantity.name) : Value()});
    }
    return values;
  }

 private:
  const Plan& plan_;
  SweepTable table_;
};

}  // namespace

std::unique_ptr<CommandReport> make_network_report(const Plan& plan) {
  return std::make_unique<NetworkReport>(plan);
}

}  // namespace syncscape
