#include "app/cases/case_value.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "app/results/records.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

double matches_word(const Value& value, std::string_view word) {
  const bool is_null = value.as<std::monostate>() != nullptr;
  if (word == "null") return is_null ? 1 : 0;
  const auto* text = value.as<std::string>();
  return text == nullptr ? not_a_number : *text == word ? 1 : 0;
}

CaseValue follow_path(const Value& value, std::span<const std::string_view> steps, std::string_view word) {
  if (steps.empty()) return {word.empty() ? as_number(value) : matches_word(value, word)};
  const auto onward = [&](const Value& next) { return follow_path(next, steps.subspan(1), word); };
  if (const auto* table = value.as<Table>()) {
    const Value* entry = find_entry(*table, steps[0]);
    return entry != nullptr ? onward(*entry) : CaseValue{};
  }
  const auto* list = value.as<List>();
  if (list == nullptr) return {};
  if (steps[0] == "#") return onward(list->size());
  if (steps[0] == "*") {
    CaseValue all{.items = std::vector<CaseValue>(list->size())};
    std::ranges::transform(*list, all.items.begin(), onward);
    return all;
  }
  const auto size = static_cast<double>(list->size());
  const double index = parse_number(steps[0]).value_or(not_a_number);
  if (index != std::floor(index) || index < -size || index >= size) return {};
  return onward((*list)[static_cast<std::size_t>(index < 0 ? index + size : index)]);
}

bool has_a_number_for_each(const CaseValue& list, const CaseValue& numbers) {
  return list.items.size() == numbers.items.size() &&
         std::ranges::none_of(numbers.items, [](const CaseValue& item) { return std::isnan(item.number); });
}

}  // namespace

CaseValue pick(const Value& record, std::string_view path) {
  const std::size_t equals = path.find('=');
  return follow_path(record, split(path.substr(0, equals).substr(1), '/'),
                     equals == std::string_view::npos ? "" : path.substr(equals + 1));
}

CaseValue combine(std::span<const CaseValue> parts,
                  const std::function<double(std::span<const double>)>& function) {
  const auto list = std::ranges::find_if(parts, &CaseValue::is_list);
  if (list == parts.end()) {
    std::vector<double> numbers(parts.size());
    std::ranges::transform(parts, numbers.begin(), &CaseValue::number);
    return {function(numbers)};
  }
  const std::size_t length = list->items.size();
  if (std::ranges::any_of(
          parts, [&](const CaseValue& part) { return part.is_list() && part.items.size() != length; }))
    return {};
  CaseValue result;
  std::vector<CaseValue> row(parts.size());
  for (std::size_t k = 0; k < length; ++k) {
    std::ranges::transform(parts, row.begin(),
                           [&](const CaseValue& part) { return part.is_list() ? part.items[k] : part; });
    result.items.push_back(combine(row, function));
  }
  return result;
}

CaseValue map_lists(const CaseValue& quantity, CaseValue (*function)(std::vector<double>)) {
  if (std::ranges::any_of(quantity.items, &CaseValue::is_list)) {
    CaseValue result = quantity;
    for (CaseValue& item : result.items) item = map_lists(item, function);
    return result;
  }
  std::vector<double> numbers(quantity.items.size());
  std::ranges::transform(quantity.items, numbers.begin(), &CaseValue::number);
  const bool is_whole =
      !numbers.empty() && std::ranges::none_of(numbers, [](double number) { return std::isnan(number); });
  return is_whole ? function(std::move(numbers)) : CaseValue{};
}

CaseValue filtered(const CaseValue& list, const CaseValue& keep) {
  if (!has_a_number_for_each(list, keep)) return {};
  CaseValue kept;
  for (std::size_t k = 0; k < list.items.size(); ++k) {
    if (keep.items[k].number != 0) kept.items.push_back(list.items[k]);
  }
  return kept;
}

CaseValue grouped(const CaseValue& list, const CaseValue& keys) {
  if (!has_a_number_for_each(list, keys)) return {};
  std::map<double, CaseValue> by_key;
  for (std::size_t k = 0; k < list.items.size(); ++k)
    by_key[keys.items[k].number].items.push_back(list.items[k]);
  CaseValue groups;
  for (auto& [key, group] : by_key) groups.items.push_back(std::move(group));
  return groups;
}

}  // namespace syncscape
