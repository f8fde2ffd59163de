#include "app/results/json_output.hpp"

#include <nlohmann/json.hpp>

#include "app/results/records.hpp"

namespace syncscape {
namespace {

using Json = nlohmann::ordered_json;

Json to_json(const Value& value) {
  if (const auto* flag = value.as<bool>()) return *flag;
  if (const auto* whole = value.as<std::int64_t>()) return *whole;
  if (const auto* number = value.as<double>()) return *number;
  if (const auto* text = value.as<std::string>()) return *text;
  Json json;
  if (const auto* list = value.as<List>()) {
    json = Json::array();
    for (const Value& item : *list) json.push_back(to_json(item));
  } else if (const auto* table = value.as<Table>()) {
    json = Json::object();
    for (const auto& [key, item] : *table) json[key] = to_json(item);
  }
  return json;
}

Value from_json_tree(const Json& json) {
  if (json.is_boolean()) return json.get<bool>();
  if (json.is_number()) return json.get<double>();
  if (json.is_string()) return json.get<std::string>();
  if (json.is_array()) {
    List list;
    for (const Json& item : json) list.push_back(from_json_tree(item));
    return list;
  }
  if (json.is_null()) return {};
  Table table;
  for (const auto& [key, item] : json.items()) table.push_back({key, from_json_tree(item)});
  return table;
}

}  // namespace

std::string json_text(const Value& value) {
  return to_json(value).dump(-1, ' ', false, Json::error_handler_t::replace);
}

List json_points(std::string_view text) {
  return std::get<List>(from_json_tree(Json::parse(text).at("points")).data);
}

std::string json_piece(const Table& record, std::size_t point, std::size_t points) {
  return (point == 0 ? R"({"format": )" + std::to_string(result_format) + ", \"points\": [\n" : ",\n") +
         json_text(record) + (point + 1 == points ? "\n]}\n" : "");
}

}  // namespace syncscape
