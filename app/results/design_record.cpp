#include "app/results/design_record.hpp"

#include "app/results/records.hpp"

namespace syncscape {
namespace {

template <class Plain>
Value or_null(const std::optional<Plain>& value) {
  return value ? Value(*value) : Value();
}

template <class Items, class Convert>
List list_of(const Items& items, Convert convert) {
  List list;
  list.reserve(items.size());
  for (const auto& item : items) list.emplace_back(convert(item));
  return list;
}

Table degree_record(const Network& network) {
  const DegreeCounts counts = count_degrees(network);
  const auto as_pair = [](const auto& entry) { return List{entry.first, entry.second}; };
  return {{"in", list_of(counts.in, as_pair)}, {"out", list_of(counts.out, as_pair)}};
}

Table change_record(const LinkChange& change) {
  return {{"source", change.source},
          {"target", change.target},
          {"before", change.before},
          {"after", change.after}};
}

Table stage_record(const DesignStage& stage) {
  const Synchronizability figures = stage.figures.value_or(Synchronizability{});
  const Table record{{"changed_links", stage.changed_links},
                     {"total_weight", stage.total_weight},
                     {"spread", figures.spread},
                     {"eigenratio", figures.eigenratio},
                     {"can_synchronize", figures.can_synchronize}};
  return stage.figures ? record : without_values(record, 2);
}

Table perturbation_record(const PerturbationLaw& law) {
  return {
      {"eigenvalue", to_pair(law.eigenvalue)},
      {"multiplicity", law.multiplicity},
      {"trace_condition", law.coefficient > 0},
      {"coefficient", law.coefficient},
      {"exponent", law.exponent},
      {"shifts", list_of(law.shifts, [](const EigenvalueShift& at) { return List{at.delta, at.shift}; })}};
}

Table step_record(const DesignStep& step) {
  return {{"name", step.name},
          {"changes", step.changes ? Value(list_of(*step.changes, change_record)) : Value()},
          {"succeeded", or_null(step.succeeded)},
          {"proven", or_null(step.proven)},
          {"examined", or_null(step.examined)},
          {"floor", or_null(step.floor)},
          {"progress", step.progress.empty() ? Value() : Value(list_of(step.progress, stage_record))},
          {"perturbation", step.perturbation ? Value(perturbation_record(*step.perturbation)) : Value()}};
}

}  // namespace

void add_design_fields(const LoadedNetwork& loaded, Table& record) {
  for (auto& [key, value] : record) {
    if (auto* before = std::get_if<Table>(&value.data); key == "before" && before != nullptr)
      before->push_back({"degrees", degree_record(*loaded.before)});
  }
  record.push_back({"degrees", degree_record(loaded.network)});
  record.push_back({"design", list_of(loaded.design, step_record)});
}

}  // namespace syncscape
