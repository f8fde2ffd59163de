#include "app/cases/quantity.hpp"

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

Quantity follow_path(const Value& value, std::span<const std::string_view> steps, std::string_view word) {
  if (steps.empty()) return {word.empty() ? as_number(value) : matches_word(value, word)};
  const auto onward = [&](const Value& next) { return follow_path(next, steps.subspan(1), word); };
  if (const auto* table = value.as<Table>()) {
    const Value* entry = find_entry(*table, steps[0]);
    return entry != nullptr ? onward(*entry) : Quantity{};
  }
  const auto* list = value.as<List>();
  if (list == nullptr) return {};
  if (steps[0] == "#") return onward(list->size());
  if (steps[0] == "*") {
    Quantity all{.items = std::vector<Quantity>(list->size())};
    std::ranges::transform(*list, all.items.begin(), onward);
    return all;
  }
  const auto size = static_cast<double>(list->size());
  const double index = parse_number(steps[0]).value_or(not_a_number);
  if (index != std::floor(index) || index < -size || index >= size) return {};
  return onward((*list)[static_cast<std::size_t>(index < 0 ? index + size : index)]);
}

bool has_a_number_for_each(const Quantity& list, const Quantity& numbers) {
  return list.items.size() == numbers.items.size() &&
         std::ranges::none_of(numbers.items, [](const Quantity& item) { return std::isnan(item.number); });
}

}  // namespace

Quantity pick(const Value& record, std::string_view path) {
  const std::size_t equals = path.find('=');
  return follow_path(record, split(path.substr(0, equals).substr(1), '/'),
                     equals == std::string_view::npos ? "" : path.substr(equals + 1));
}

Quantity combine(std::span<const Quantity> parts,
                 const std::function<double(std::span<const double>)>& function) {
  const auto list = std::ranges::find_if(parts, &Quantity::is_list);
  if (list == parts.end()) {
    std::vector<double> numbers(parts.size());
    std::ranges::transform(parts, numbers.begin(), &Quantity::number);
    return {function(numbers)};
  }
  const std::size_t length = list->items.size();
  if (std::ranges::any_of(
          parts, [&](const Quantity& part) { return part.is_list() && part.items.size() != length; }))
    return {};
  Quantity result;
  std::vector<Quantity> row(parts.size());
  for (std::size_t k = 0; k < length; ++k) {
    std::ranges::transform(parts, row.begin(),
                           [&](const Quantity& part) { return part.is_list() ? part.items[k] : part; });
    result.items.push_back(combine(row, function));
  }
  return result;
}

Quantity map_lists(const Quantity& quantity, Quantity (*function)(std::vector<double>)) {
  if (std::ranges::any_of(quantity.items, &Quantity::is_list)) {
    Quantity result = quantity;
    for (Quantity& item : result.items) item = map_lists(item, function);
    return result;
  }
  std::vector<double> numbers(quantity.items.size());
  std::ranges::transform(quantity.items, numbers.begin(), &Quantity::number);
  const bool is_whole =
      !numbers.empty() && std::ranges::none_of(numbers, [](double number) { return std::isnan(number); });
  return is_whole ? function(std::move(numbers)) : Quantity{};
}

Quantity filtered(const Quantity& list, const Quantity& keep) {
  if (!has_a_number_for_each(list, keep)) return {};
  Quantity kept;
  for (std::size_t k = 0; k < list.items.size(); ++k) {
    if (keep.items[k].number != 0) kept.items.push_back(list.items[k]);
  }
  return kept;
}

Quantity grouped(const Quantity& list, const Quantity& keys) {
  if (!has_a_number_for_each(list, keys)) return {};
  std::map<double, Quantity> by_key;
  for (std::size_t k = 0; k < list.items.size(); ++k)
    by_key[keys.items[k].number].items.push_back(list.items[k]);
  Quantity groups;
  for (auto& [key, group] : by_key) groups.items.push_back(std::move(group));
  return groups;
}

}  // namespace syncscape
