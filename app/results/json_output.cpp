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

}  // namespace

std::string json_piece(const Table& record, std::size_t point, std::size_t points) {
  return (point == 0 ? R"({"format": )" + std::to_string(result_format) + ", \"points\": [\n" : ",\n") +
         to_json(record).dump(-1, ' ', false, Json::error_handler_t::replace) +
         (point + 1 == points ? "\n]}\n" : "");
}

}  // namespace syncscape
