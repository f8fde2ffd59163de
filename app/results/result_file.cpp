#include "app/results/result_file.hpp"

#include <fmt/core.h>

#include "app/results/json_output.hpp"
#include "app/results/records.hpp"
#include "app/results/result_inputs.hpp"
#include "app/results/result_series.hpp"
#include "app/results/run_summary.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

using Texts = std::vector<std::string>;

void add_pair_arrays(Hdf5File& file, const Journal& journal) {
  std::size_t modes = 1;
  std::size_t intervals = 1;
  for (const Part& part : journal.parts()) {
    const JobResults findings = journal.findings(part.first);
    for (RunAddress run{part.first}; run.point < part.first + part.size; ++run.point) {
      if (findings.has(JobKind::thresholds, run))
        intervals = std::max(intervals,
                             from_bytes<StableRange>(findings.at(JobKind::thresholds, run)).intervals.size());
      if (!findings.has(JobKind::theory, run)) continue;
      const auto theory = from_bytes<Theory>(findings.at(JobKind::theory, run));
      if (theory.spectra.own) modes = std::max(modes, theory.spectra.own->eigenvalues.size());
      if (theory.predicted) intervals = std::max(intervals, theory.predicted->range.intervals.size());
    }
  }
  file.add_axis("mode", modes);
  file.add_axis("part", Texts{"real", "imaginary"});
  file.add_array("network_eigenvalues", {"point", "mode", "part"}, {1 + 1024 / modes, modes, 2});
  file.add_axis("interval", intervals);
  file.add_axis("end", Texts{"from", "to"});
  for (const char* name : {"measured_stable_strengths", "measured_stable_strengths_se",
                           "predicted_stable_strengths", "predicted_stable_strengths_se"}) {
    file.add_array(name, {"point", "interval", "end"}, {256, intervals, 2});
  }
}

/// A list of pairs, as one point's row of an array.
void store_pairs(Hdf5File& file, const std::string& name, std::size_t point, const List& pairs) {
  std::vector<double> values;
  for (const Value& pair : pairs)
    std::ranges::transform(std::get<List>(pair.data), std::back_inserter(values), as_number);
  file.write(name, {point, 0, 0}, {1, pairs.size(), 2}, values.data());
}

/// Of consecutive points.
class SummaryColumns {
 public:
  SummaryColumns(Hdf5File& file, std::size_t first) : file_(file), first_(first) {}

  void add(const Table& record) {
    for (const auto& [object, content] : record) {
      if (object == "verdict") verdicts_.push_back(std::get<std::string>(content.data));
      if (object == "notes") add_notes(std::get<List>(content.data));
      if (object != "network" && object != "measured" && object != "predicted") continue;
      for (const auto& [field, value] : std::get<Table>(content.data)) add_field(object, field, value);
    }
    ++count_;
  }

  void store() {
    for (const auto& [name, values] : numbers_) file_.write_column(name, "point", values, first_);
    file_.write_column("verdict", "point", verdicts_, first_);
    file_.write_column("notes", "point", notes_, first_);
  }

 private:
  void add_field(const std::string& object, const std::string& field, const Value& value) {
    const std::string name = fmt::format("{}_{}", object, field);
    if (field == "eigenvalues" || field.starts_with("stable_strengths")) {
      if (const List* pairs = value.as<List>()) store_pairs(file_, name, first_ + count_, *pairs);
    } else if (field != "before") {
      numbers_[name].push_back(as_number(value));
    }
  }

  void add_notes(const List& notes) {
    Texts sentences;
    sentences.reserve(notes.size());
    for (const Value& note : notes) sentences.push_back(std::get<std::string>(note.data));
    notes_.push_back(join(sentences, "\n"));
  }

  Hdf5File& file_;
  std::size_t first_;
  std::size_t count_ = 0;
  std::map<std::string, std::vector<double>> numbers_;
  Texts verdicts_;
  Texts notes_;
};

}  // namespace

void write_result(const Plan& plan, const Journal& journal, const std::string& path) {
  Hdf5File file(path);
  InputWriter inputs(file, plan);
  add_series(file, plan);
  add_pair_arrays(file, journal);
  RunSummaryText summary(plan);
  for (const Part& part : journal.parts()) {
    const std::vector<SweepPoint> points = plan.points.stretch(part.first, part.size);
    inputs.add(part.first, points);
    journal.for_samples(part.first, [&](const SampleBlock& block) {
      store_samples(file, plan, points.at(block.run.point - part.first), block);
    });
    const JobResults findings = journal.findings(part.first);
    SummaryColumns columns(file, part.first);
    for (std::size_t k = 0; k < part.size; ++k) {
      const std::size_t index = part.first + k;
      const PointResult result = conclude(points[k], index, findings);
      const Table record = run_record(plan, index, points[k], result);
      columns.add(record);
      file.append("report/json", json_piece(record, index, plan.points.size()));
      summary.add(points[k], result);
    }
    columns.store();
  }
  file.append("report/summary", summary.text());
  file.close();
}

}  // namespace syncscape
