#include "app/results/records.hpp"

#include <cmath>

namespace syncscape {

Table without_values(Table record, std::size_t from) {
  for (Entry& entry : std::span(record).subspan(from)) entry.value = Value();
  return record;
}

double as_number(const Value& value) {
  if (const auto* flag = value.as<bool>()) return *flag ? 1 : 0;
  if (const auto* whole = value.as<std::int64_t>()) return static_cast<double>(*whole);
  return value.as<double>() != nullptr ? *value.as<double>() : not_a_number;
}

List to_list(std::span<const std::string> texts) { return {texts.begin(), texts.end()}; }

List to_pair(std::complex<double> number) { return {number.real(), number.imag()}; }

Value field_of_each(const Value& tables, std::string_view field) {
  if (tables.as<List>() == nullptr) return {};
  List values;
  for (const Value& table : *tables.as<List>()) values.push_back(*find_entry(*table.as<Table>(), field));
  return values;
}

Value interval_records(const StableRange& range, double Threshold::* field, double scale) {
  if (range.searched_to == 0) return {};
  List records;
  for (const auto& [from, to] : range.intervals) {
    records.emplace_back(List{from.*field * scale, std::isinf(to.strength) ? infinity : to.*field * scale});
  }
  return records;
}

Value searched_record(const StableRange& range, double scale) {
  return range.searched_to == 0 ? Value()
                                : Value(List{range.searched_from * scale, range.searched_to * scale});
}

Table point_record(const Plan& plan, std::size_t point, Notes notes, const SelfChecks& checks) {
  for (const std::string& warning : plan.warnings) notes.emplace_back(warning, Weight::verdict);
  List sentences;
  for (Note& note : in_reading_order(std::move(notes))) sentences.emplace_back(std::move(note.text));
  List witnesses;
  for (const SelfCheck& check : checks)
    witnesses.emplace_back(Table{{"name", check.name}, {"passed", check.passed}});
  return {{"settings", swept_values(plan.sweep, point)},
          {"notes", std::move(sentences)},
          {"checks", std::move(witnesses)}};
}

}  // namespace syncscape
