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

Value interval_records(const StableRange& range, double Threshold::* field, double scale) {
  if (range.searched_to == 0) return {};
  List records;
  for (const auto& [from, to] : range.intervals) {
    records.emplace_back(List{from.*field * scale, std::isinf(to.strength) ? infinity : to.*field * scale});
  }
  return records;
}

Table point_record(const Plan& plan, std::size_t point, std::span<const std::string> notes) {
  List all = to_list(plan.warnings);
  all.insert(all.end(), notes.begin(), notes.end());
  return {{"settings", swept_values(plan.sweep, point)}, {"notes", std::move(all)}};
}

}  // namespace syncscape
