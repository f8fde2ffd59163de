#include "networks/files/tables/node_names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "networks/files/word_lines.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

/// False unless all are numbered.
bool sort_numbered_nodes(FileLinks& file) {
  std::vector<std::pair<double, Node>> numbered;
  for (const std::string& label : file.labels) {
    const std::optional<double> number = parse_decimal(label);
    if (!number || *number != std::floor(*number) || std::abs(*number) >= 0x1p53) return false;
    numbered.emplace_back(*number, static_cast<Node>(numbered.size()));
  }
  std::ranges::sort(numbered);
  std::vector<Node> rank(numbered.size());
  file.labels.clear();
  for (std::size_t k = 0; k < numbered.size(); ++k) {
    const auto [number, node] = numbered[k];
    if (k == 0 || number != numbered[k - 1].first)
      file.labels.push_back(std::to_string(std::llround(number)));
    rank[node] = static_cast<Node>(file.labels.size() - 1);
  }
  for (std::vector<Link>* links : {&file.links, &file.edges}) {
    for (Link& link : *links) link = {rank[link.source], rank[link.target], link.weight};
  }
  return true;
}

/// The keys and values at the top level of a dictionary, without their quotation marks.
std::vector<std::pair<std::string_view, std::string_view>> dictionary_items(std::string_view text) {
  std::vector<std::pair<std::string_view, std::string_view>> items;
  text = text.substr(1, text.size() - 2);
  const auto bare = [](std::string_view word) {
    word = trim(word);
    return word.size() > 1 && (word[0] == '\'' || word[0] == '"') ? word.substr(1, word.size() - 2) : word;
  };
  std::size_t start = 0;
  std::size_t colon = 0;
  int depth = 0;
  char quote = 0;
  for (std::size_t at = 0; at <= text.size(); ++at) {
    const char letter = at < text.size() ? text[at] : ',';
    if (quote != 0) {
      at += letter == '\\' ? 1 : 0;
      quote = letter == quote ? '\0' : quote;
    } else if (letter == '\'' || letter == '"') {
      quote = letter;
    } else if (std::string_view("([{}])").find(letter) != std::string_view::npos) {
      depth += letter == '(' || letter == '[' || letter == '{' ? 1 : -1;
    } else if (depth == 0 && letter == ':') {
      colon = at;
    } else if (depth == 0 && letter == ',') {
      if (colon > start)
        items.emplace_back(bare(text.substr(start, colon - start)),
                           bare(text.substr(colon + 1, at - colon - 1)));
      start = at + 1;
    }
  }
  return items;
}

}  // namespace

void take_named_nodes(const NameIndex& names, FileLinks& file) {
  file.labels.assign(names.names().begin(), names.names().end());
  if (!sort_numbered_nodes(file)) warn_of_look_alikes(file);
  file.nodes = file.labels.size();
}

void assume_direction(const FileOptions& options, FileLinks& file) {
  if (options.directed) return;
  file.direction_warning =
      "Each link was taken to run from its source to its target only. Set network.directed = true to "
      "confirm that, or false if links run both ways.";
}

DictionaryWeights::DictionaryWeights(const FileOptions& options) : options_(options) {
  if (const auto* name = options.weight ? std::get_if<std::string>(&*options.weight) : nullptr)
    asked_ = *name;
}

double DictionaryWeights::operator()(std::string_view dictionary, const Place& place) {
  if (options_.ignores_weights() || dictionary.empty()) return 1;
  if (!dictionary.starts_with('{') || !dictionary.ends_with('}')) {
    throw InputError(place, "this line does not end with }",
                     "If the file was cut short, get the whole of it.");
  }
  for (const auto& [key, text] : dictionary_items(dictionary)) {
    const std::optional<double> value = parse_entry(text);
    if (asked_ ? key != *asked_ : key != "weight") {
      if (other_number_.empty() && parse_decimal(text) && key != "id" && key != "key") other_number_ = key;
      continue;
    }
    has_found_ = true;
    if (value && std::isfinite(*value)) return *value;
    throw InputError(place, fmt::format("the weight '{}' is not a finite number", text),
                     "Write a number there.");
  }
  return 1;
}

std::string DictionaryWeights::describe(const Place& place) const {
  if (has_found_) return fmt::format("with weights in '{}'", asked_.value_or("weight"));
  if (asked_) {
    throw InputError(place, fmt::format("no link has '{}'", *asked_),
                     "Set network.weight to a key between the braces, or to false.");
  }
  return "without weights";
}

void DictionaryWeights::warn_of_other_numbers(FileLinks& file) const {
  if (has_found_ || other_number_.empty()) return;
  file.warnings.push_back(fmt::format(
      R"(Each link has weight 1, although the file gives a number '{0}'. Set network.weight = "{0}" if that is the weight, and network.weight = false if not.)",
      other_number_));
}

}  // namespace syncscape
