#include "tests/app/cli_session.hpp"

#include <bit>
#include <cmath>
#include <nlohmann/json.hpp>
#include <sstream>

#include "app/cli/commands.hpp"
#include "app/store/hdf5_result.hpp"

namespace syncscape {

Outcome call(const Words& arguments) {
  std::ostringstream out;
  std::ostringstream errors;
  const int status = run_command_line(arguments, {out, errors});
  return {status, out.str(), errors.str()};
}

struct Report::Document {
  const nlohmann::json& at(const std::string& path) const {
    return json.at(nlohmann::json::json_pointer(path.empty() ? "/points" : "/points/" + path));
  }
  nlohmann::json json;
};

Report::Report(Words arguments) {
  arguments.emplace_back("--json");
  const Outcome outcome = call(arguments);
  if (outcome.status != 0) throw std::runtime_error(outcome.errors);
  document_ = std::make_shared<Document>(Document{nlohmann::json::parse(outcome.out)});
  if (document_->json.at("format") != 1) throw std::runtime_error("the format is not 1");
}

double Report::number(const std::string& path) const { return document_->at(path).get<double>(); }

std::string Report::text(const std::string& path) const {
  const nlohmann::json& value = document_->at(path);
  return value.is_string() ? value.get<std::string>() : value.dump();
}

std::size_t Report::size(const std::string& path) const { return document_->at(path).size(); }

Report run_scenario(const std::string& scenario, const Words& overrides) {
  Words arguments{"run", write_file("s.toml", scenario), "--overwrite"};
  for (const std::string& assignment : overrides) arguments.insert(arguments.end(), {"--set", assignment});
  return Report(arguments);
}

std::string example(const std::string& name) { return call({"new", name}).out; }

Words differences(const std::string& first_result, const std::string& second_result) {
  return differences(Hdf5Result(first_result), Hdf5Result(second_result));
}

Words differences(const Result& first, const Result& second) {
  if (first.names() != second.names()) return {"the names"};
  const auto same_bits = [](double a, double b) {
    return std::bit_cast<std::uint64_t>(a) == std::bit_cast<std::uint64_t>(b) ||
           (std::isnan(a) && std::isnan(b));
  };
  Words names = first.names();
  for (const char* group : {"designs", "files", "models", "networks", "report"}) std::erase(names, group);
  if (first.has("networks"))
    names.insert(names.end(), {"networks/source", "networks/target", "networks/weight"});
  std::erase_if(names, [&](const std::string& name) {
    if (first.shape(name) != second.shape(name)) return false;
    return first.is_text(name) ? first.texts(name) == second.texts(name)
                               : std::ranges::equal(first.numbers(name), second.numbers(name), same_bits);
  });
  return names;
}

}  // namespace syncscape
