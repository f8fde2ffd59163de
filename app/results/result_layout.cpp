#include "app/results/result_layout.hpp"

#include <fmt/format.h>

#include "app/results/json_output.hpp"
#include "app/results/records.hpp"
#include "app/results/report.hpp"
#include "app/results/result_inputs.hpp"
#include "app/results/result_series.hpp"
#include "app/study/sample_coverage.hpp"
#include "support/text.hpp"
#include "support/work_scope.hpp"

namespace syncscape {
namespace {

using Texts = std::vector<std::string>;

void flatten(const Value& value, std::vector<double>& numbers) {
  if (value.as<List>() == nullptr) return numbers.push_back(as_number(value));
  for (const Value& item : *value.as<List>()) flatten(item, numbers);
}

/// Stores the values of consecutive points. An axis is added when it is first needed.
class PointArrays {
 public:
  PointArrays(ResultWriter& writer, AxisLengths lengths) : writer_(writer), lengths_(std::move(lengths)) {}

  void add(std::size_t point, const StoredValue& stored) {
    if (!stored.axes.empty()) return add_list(point, stored);
    if (const auto* text = stored.value.as<std::string>()) return texts_[stored.name].push_back(*text);
    numbers_[stored.name].push_back(as_number(stored.value));
  }

  /// Of the points since the last call, which begin with this one.
  void store_columns(std::size_t first) {
    for (const auto& [name, values] : std::exchange(numbers_, {}))
      writer_.write_column(name, "point", values, first);
    for (const auto& [name, values] : std::exchange(texts_, {}))
      writer_.write_column(name, "point", values, first);
  }

 private:
  std::size_t require_axis(const std::string& name) {
    static const std::map<std::string, Texts> pairs{{"part", {"real", "imaginary"}}, {"end", {"from", "to"}}};
    const bool is_pair = pairs.contains(name);
    const std::size_t length = is_pair ? 2 : std::max<std::size_t>(lengths_.at(name), 1);
    if (!writer_.has(name)) is_pair ? writer_.add_axis(name, pairs.at(name)) : writer_.add_axis(name, length);
    return length;
  }

  /// Only the first of its axes may be shorter than the array's.
  void add_list(std::size_t point, const StoredValue& stored) {
    Texts axes{"point"};
    Result::Shape count{1};
    for (const std::string& axis : stored.axes) {
      axes.push_back(axis);
      count.push_back(require_axis(axis));
    }
    if (!writer_.has(stored.name)) {
      Result::Shape chunk = count;
      chunk[0] = 1 + 1024 / count[1];
      chunk[1] = std::min<std::size_t>(count[1], 16384);
      writer_.add_array(stored.name, axes, chunk);
    }
    const List* list = stored.value.as<List>();
    if (list == nullptr) return;
    std::vector<double> numbers;
    flatten(stored.value, numbers);
    count[1] = list->size();
    Result::Shape start(count.size());
    start[0] = point;
    writer_.write(stored.name, start, count, numbers.data());
  }

  ResultWriter& writer_;
  AxisLengths lengths_;
  std::map<std::string, std::vector<double>> numbers_;
  std::map<std::string, Texts> texts_;
};

AxisLengths longest_axes(const CommandReport& report, const Store& store) {
  AxisLengths longest;
  for (const Part& part : store.parts()) {
    const JobResults results = store.results(part.first);
    for (std::size_t index = part.first; index < part.first + part.size; ++index) {
      for (const auto& [axis, length] : report.axis_lengths(index, results))
        longest[axis] = std::max(longest[axis], length);
    }
  }
  return longest;
}

std::string notes_by_line(const Table& record) {
  Texts sentences;
  for (const Value& note : *find_entry(record, "notes")->as<List>())
    sentences.push_back(*note.as<std::string>());
  return join(sentences, "\n");
}

std::string checks_by_line(const Table& record) {
  Texts lines;
  for (const Value& check : *find_entry(record, "checks")->as<List>()) {
    const Table& fields = *check.as<Table>();
    lines.push_back(*find_entry(fields, "name")->as<std::string>() +
                    (*find_entry(fields, "passed")->as<bool>() ? ": passed" : ": failed"));
  }
  return join(lines, "\n");
}

}  // namespace

void write_result(const Plan& plan, const FittedPoints& points, const Store& store, ResultWriter& writer) {
  const std::unique_ptr<CommandReport> report = make_report(plan);
  InputWriter inputs(writer, plan);
  add_series(writer, plan);
  AxisLengths lengths = longest_axes(*report, store);
  lengths["component"] = plan.size.variables.size();
  PointArrays arrays(writer, std::move(lengths));
  for (const Part& part : store.parts()) {
    const std::vector<SweepPoint> own = points.stretch(part.first, part.size);
    inputs.add(part.first, own);
    SampleCoverage coverage(plan, own, part.first);
    store.for_samples(part.first, [&](const SampleBlock& block) {
      throw_if_stopped();
      store_samples(writer, plan, own.at(block.run.point - part.first), block);
      coverage.add(block);
    });
    const JobResults results = store.results(part.first);
    if (const std::vector<RunAddress> lost = coverage.incomplete_runs(results); !lost.empty()) {
      throw std::runtime_error(
          fmt::format("samples of {} were lost after they had been written\n  Check the disk and its quota.",
                      counted(lost.size(), "run")));
    }
    for (std::size_t k = 0; k < part.size; ++k) {
      throw_if_stopped();
      const FinishedPoint finished{part.first + k, own[k], results};
      const Table record = report->record(finished);
      for (const StoredValue& stored : report->stored_values(record)) arrays.add(finished.index, stored);
      arrays.add(finished.index, {"notes", notes_by_line(record)});
      arrays.add(finished.index, {"checks", checks_by_line(record)});
      writer.append("report/json", json_piece(record, finished.index, plan.points.size()));
      if (const std::string text = report->summarize(finished); !text.empty())
        writer.append("report/summary", text);
    }
    arrays.store_columns(part.first);
  }
  writer.append("report/summary", report->end_of_summary());
}

}  // namespace syncscape
