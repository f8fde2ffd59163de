#include "app/figures/swept_keys.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "app/results/records.hpp"
#include "app/results/text_layout.hpp"
#include "app/scenario/toml_text.hpp"
#include "support/text.hpp"

namespace syncscape::plot {
namespace {

struct KeyName {
  std::string words;
  std::string symbol;
};

KeyName name_of(const std::string& path) {
  static const std::map<std::string, KeyName> known{{"coupling.strength", {"coupling strength", "ε"}},
                                                    {"network.nodes", {"nodes", "n"}},
                                                    {"network.total_weight", {"total weight", "m"}},
                                                    {"network.gamma", {"degree exponent", "γ"}}};
  if (const auto found = known.find(path); found != known.end()) return found->second;
  for (const auto& [prefix, words] : {std::pair<std::string, std::string>("unit.parameters.", "parameter"),
                                      {"network.coefficients.", "coefficient"}}) {
    if (path.starts_with(prefix)) return {words, literal(replace_all(path.substr(prefix.size()), ".", " "))};
  }
  const std::string inner = path.substr(path.find('.') + 1);
  return {"", literal(replace_all(replace_all(inner, ".", " "), "_", " "))};
}

/// A swept input that was given in memory is the file "<KEY #NAME>", and a figure needs only NAME.
std::optional<std::string> name_in_memory(const Value& file) {
  const auto* path = file.as<std::string>();
  if (path == nullptr || !path->starts_with('<') || !path->ends_with('>')) return std::nullopt;
  const std::size_t mark = path->find(" #");
  if (mark == std::string::npos) return std::nullopt;
  return path->substr(mark + 2, path->size() - mark - 3);
}

/// Without TOML's punctuation, where that is not needed.
std::string in_words(const Value& value) {
  if (const auto* text = value.as<std::string>()) return *text;
  if (const auto* number = value.as<double>()) return show(*number);
  std::vector<std::string> parts;
  if (const auto* table = value.as<Table>()) {
    for (const auto& [key, item] : *table) {
      const std::string words = key == "name" ? in_words(item) : fmt::format("{} {}", key, in_words(item));
      parts.push_back(key == "file" ? name_in_memory(item).value_or(words) : words);
    }
    return join(parts, " ");
  }
  const auto* list = value.as<List>();
  if (list == nullptr || (!list->empty() && list->front().is_number())) return to_inline_toml(value);
  std::ranges::transform(*list, std::back_inserter(parts), in_words);
  return parts.empty() ? "none" : join(parts, ", ");
}

}  // namespace

SweptKeys::SweptKeys(const Sweep& sweep, const Choice& choice) : sweep_(sweep), point_(choice.point) {
  std::vector<std::string> paths;
  paths.reserve(sweep.size());
  for (const SweepAxis& axis : sweep) paths.push_back(axis.path);
  for (const std::string& path : choice.axes) {
    const std::size_t key = std::ranges::find(paths, path) - paths.begin();
    if (key == paths.size()) {
      throw InputError({"--axes " + path}, "this key is not swept",
                       paths.empty() ? "Add it under [sweep]." : suggest(path, paths));
    }
    if (std::ranges::count(chosen_, key) == 0) chosen_.push_back(key);
  }
  Indices seeds;
  for (std::size_t key = 0; key < sweep.size(); ++key) {
    if (std::ranges::count(chosen_, key) > 0) {
      varied_.push_back(key);
    } else if (sweep[key].size() > 1) {
      (paths[key] == "seed" || paths[key] == "network.seed" ? seeds : varied_).push_back(key);
    }
  }
  if (varied_.empty()) varied_ = seeds;
}

SweptKeys SweptKeys::only(std::initializer_list<std::string_view> prefixes) const {
  SweptKeys fewer = *this;
  std::erase_if(fewer.varied_, [&](std::size_t key) {
    return std::ranges::none_of(
        prefixes, [&](std::string_view prefix) { return sweep_[key].path.starts_with(prefix); });
  });
  return fewer;
}

bool SweptKeys::is_numeric(std::size_t key) const {
  const List* listed = sweep_[key].as_written.as<List>();
  return listed == nullptr || std::ranges::all_of(*listed, &Value::is_number);
}

Indices SweptKeys::for_axes(std::size_t count) const {
  Indices keys = other_than(chosen_);
  std::ranges::stable_sort(keys, std::greater(), [&](std::size_t key) {
    return std::tuple(is_numeric(key), sweep_[key].path == "coupling.strength", sweep_[key].size());
  });
  keys.insert(keys.begin(), chosen_.begin(), chosen_.end());
  keys.resize(std::min(count, keys.size()));
  return keys;
}

Indices SweptKeys::other_than(const Indices& keys) const {
  Indices others = varied_;
  std::erase_if(others, [&](std::size_t key) { return std::ranges::count(keys, key) > 0; });
  return others;
}

std::size_t SweptKeys::stride(std::size_t key) const {
  std::size_t points = 1;
  while (++key < sweep_.size()) points *= sweep_[key].size();
  return points;
}

std::vector<double> SweptKeys::positions(std::size_t key) const {
  std::vector<double> values(sweep_[key].size());
  const bool are_numbers = is_numeric(key);
  for (std::size_t k = 0; k < values.size(); ++k)
    values[k] = are_numbers ? as_number(sweep_[key][k]) : static_cast<double>(k);
  return values;
}

Axis SweptKeys::axis(std::size_t key) const {
  const SweepAxis& swept = sweep_[key];
  const auto [words, symbol] = name_of(swept.path);
  Axis axis{.label = words.empty() ? symbol : words + " " + symbol};
  if (!is_numeric(key)) {
    axis.from = -0.5;
    axis.to = static_cast<double>(swept.size()) - 0.5;
    for (const std::size_t k : evenly_chosen(swept.size(), 16))
      axis.ticks.push_back({static_cast<double>(k), literal(in_words(swept[k]), 32)});
    return axis;
  }
  const auto [least, most] = std::ranges::minmax(positions(key));
  const Table* range = swept.as_written.as<Table>();
  const Value* scale = range != nullptr ? find_entry(*range, "scale") : nullptr;
  axis.is_log =
      least > 0 && (range == nullptr ? most >= 100 * least : scale != nullptr && in_words(*scale) == "log");
  axis.is_whole = swept.is_whole;
  return axis;
}

std::vector<Indices> SweptKeys::groups(const Indices& keys) const {
  const auto places = [&](std::size_t point) {
    std::size_t code = 0;
    for (const std::size_t key : keys) code += place(point, key) * stride(key);
    return code;
  };
  Indices points = all_indices(count_points(sweep_));
  if (point_) std::erase_if(points, [&](std::size_t point) { return places(point) != places(*point_); });
  return group_by(points, places);
}

Indices SweptKeys::examples(std::size_t most) const {
  if (point_) return {*point_};
  const std::vector<Indices> all = groups(varied_);
  Indices points = evenly_chosen(all.size(), most);
  for (std::size_t& point : points) point = all[point].front();
  return points;
}

std::string SweptKeys::describe(std::size_t point, const Indices& keys) const {
  std::vector<std::string> parts;
  for (const std::size_t key : keys) {
    const Value value = sweep_[key][place(point, key)];
    const std::string words = literal(in_words(value), 36);
    const bool speaks_for_itself =
        sweep_[key].path == "network.transform" ? words != "none" : value.as<std::string>() != nullptr;
    parts.push_back(speaks_for_itself ? words
                                      : fmt::format("{} = {}", name_of(sweep_[key].path).symbol, words));
  }
  return join(parts, ", ");
}

}  // namespace syncscape::plot
