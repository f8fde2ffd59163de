// JSON with a list of nodes and a list of links, as NetworkX and D3 write it.
#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

#include "networks/files/attributed_graph.hpp"

namespace syncscape {
namespace {

using JsonValue = nlohmann::json;

/// Python writes NaN and Infinity, which JSON lacks. They become text, which no weight may be.
std::string with_plain_values(std::string_view text, const std::string& path) {
  // Writing out a deeper value would overflow the stack.
  constexpr int deepest = 200;
  std::string plain;
  int depth = 0;
  bool is_quoted = false;
  for (std::size_t at = 0; at < text.size();) {
    const char letter = text[at];
    is_quoted = is_quoted != (letter == '"');
    if (!is_quoted) depth += letter == '[' || letter == '{' ? 1 : letter == ']' || letter == '}' ? -1 : 0;
    if (depth > deepest)
      throw InputError({path}, "the JSON is nested too deeply", "Export the network as node-link data.");
    std::string_view piece = text.substr(at, is_quoted && letter == '\\' ? 2 : 1);
    bool is_word = false;
    for (const std::string_view word : {"NaN", "Infinity", "-Infinity"}) {
      if (is_quoted || letter != word[0] || !text.substr(at).starts_with(word)) continue;
      piece = word;
      is_word = true;
    }
    plain += is_word ? fmt::format(R"("{}")", piece) : std::string(piece);
    at += piece.size();
  }
  return plain;
}

JsonValue parse_json(std::string_view text, const std::string& path) try {
  return JsonValue::parse(text);
} catch (const JsonValue::parse_error& error) {
  throw InputError({path, 1 + static_cast<int>(std::ranges::count(text.substr(0, error.byte), '\n'))},
                   fmt::format("this is not valid JSON near character {}", error.byte),
                   "If the file was cut short, get the whole of it. Otherwise correct it here.");
} catch (const JsonValue::out_of_range&) {
  throw InputError({path}, "a number in the JSON is too large", "Scale the weights down.");
}

/// Of the first of these keys that the object has.
const JsonValue* member_of(const JsonValue& object, std::initializer_list<const char*> keys) {
  for (const char* key : keys) {
    if (object.is_object() && object.contains(key) && !object[key].is_null()) return &object[key];
  }
  return nullptr;
}

std::string json_text(const JsonValue* value) {
  return value == nullptr ? "" : value->is_string() ? value->get<std::string>() : value->dump();
}

}  // namespace

FileLinks read_node_link(std::string_view content, const std::string& path, const FileOptions& options) {
  const JsonValue root = parse_json(with_plain_values(content, path), path);
  const JsonValue* nodes = member_of(root, {"nodes"});
  const JsonValue* links = member_of(root, {"links", "edges"});
  if (nodes == nullptr || links == nullptr || !nodes->is_array() || !links->is_array()) {
    throw InputError({path}, R"(this JSON has no list of "nodes" beside one of "links" or "edges")",
                     "Save the network with NetworkX's node_link_data, or as GraphML.");
  }
  AttributedGraph graph("", path);
  std::vector<std::string_view> ids;
  for (const JsonValue& node : *nodes) {
    const JsonValue* id = node.is_object() ? member_of(node, {"id", "key", "name"}) : &node;
    ids.push_back(graph.keep(id != nullptr ? json_text(id) : std::to_string(ids.size())));
    graph.add_node(ids.back(), json_text(member_of(node, {"label", "name"})), 0);
  }
  // D3 and old releases of NetworkX name an end by its place in the list of nodes.
  const std::set<std::string_view> known(ids.begin(), ids.end());
  const auto is_place = [&](const JsonValue* end) {
    return end != nullptr && end->is_number_unsigned() && end->get<std::size_t>() < ids.size();
  };
  const auto ends_of = [](const JsonValue& link) {
    return std::array{member_of(link, {"source", "from"}), member_of(link, {"target", "to"})};
  };
  bool has_only_places = true;
  bool has_only_ids = true;
  for (const JsonValue& link : *links) {
    for (const JsonValue* end : ends_of(link)) {
      has_only_places = has_only_places && is_place(end);
      has_only_ids = has_only_ids && known.contains(json_text(end));
    }
  }
  const auto id_of = [&](const JsonValue* end) {
    return has_only_places && !has_only_ids ? ids[end->get<std::size_t>()] : graph.keep(json_text(end));
  };
  for (const JsonValue& link : *links) {
    graph.add_edge(id_of(ends_of(link)[0]), id_of(ends_of(link)[1]), std::nullopt, 0);
    for (auto item = link.begin(); link.is_object() && item != link.end(); ++item) {
      const std::string& key = item.key();
      if (key != "source" && key != "target" && key != "from" && key != "to")
        graph.add_attribute(key, graph.keep(json_text(&*item)), 0);
    }
  }
  const JsonValue* directed = member_of(root, {"directed"});
  return graph.links(
      "node-link JSON",
      directed != nullptr && directed->is_boolean() ? std::optional(directed->get<bool>()) : std::nullopt,
      options);
}

}  // namespace syncscape
