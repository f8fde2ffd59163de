#include "app/scenario/network_settings.hpp"

#include <fmt/core.h>

#include "app/scenario/generator_settings.hpp"
#include "app/scenario/toml_text.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

Network read_matrix(Settings& settings) {
  const List& rows = read_list(settings.use("network.matrix"), "network.matrix", "[[0, 0], [1, 0]]");
  const bool transposed = read_text(settings.use("network.rows", "target"), "network.rows") == "source";
  std::vector<Link> links;
  for (Node row = 0; row < rows.size(); ++row) {
    const std::vector<double> weights =
        read_numbers(rows[row], fmt::format("row {} of network.matrix", row + 1), rows.size(),
                     "as many as there are rows");
    for (Node column = 0; column < rows.size(); ++column) {
      links.push_back(transposed ? Link{row, column, weights[column]} : Link{column, row, weights[column]});
    }
  }
  return make_network(rows.size(), links);
}

FileOptions read_file_options(Settings& settings) {
  FileOptions options;
  if (settings.find("network.format") != nullptr) {
    options.format = settings.text("network.format") == "edges" ? TableFormat::edges : TableFormat::matrix;
  }
  if (settings.find("network.rows") != nullptr) {
    options.rows = settings.text("network.rows") == "source" ? MatrixRows::source : MatrixRows::target;
  }
  if (settings.find("network.directed") != nullptr) options.directed = settings.flag("network.directed");
  const Value* weight = settings.use_if_set("network.weight");
  if (weight == nullptr) return options;
  if (const auto* flag = weight->as<bool>()) {
    options.weight = *flag;
  } else if (const auto* name = weight->as<std::string>()) {
    options.weight = *name;
  } else {
    options.weight = read_count(*weight, "network.weight", 1, 1e6);
  }
  return options;
}

LoadedNetwork build(Settings& settings, std::uint64_t seed) {
  std::vector<std::string> given;
  for (const std::string_view key : network_sources) {
    if (settings.find(key) != nullptr) given.emplace_back(key);
  }
  if (given.size() != 1) {
    throw InputError(
        network_place(settings),
        given.empty() ? "no network is given" : fmt::format("{} each give a network", join(given, " and ")),
        R"(Under [network], set exactly one of generator (such as "ring", with nodes), file and matrix.)");
  }
  if (given[0] == "network.generator") return {generate_network(settings, seed)};
  if (given[0] == "network.matrix") return {read_matrix(settings)};
  const Value& file = settings.use("network.file");
  return read_network(read_path(file, "network.file"), read_file_options(settings), file.place);
}

}  // namespace

const Place& network_place(const Settings& settings) {
  for (const std::string_view key : network_sources) {
    if (settings.find(key) != nullptr) return settings.place(key);
  }
  return settings.place("network");
}

std::shared_ptr<const LoadedNetwork> NetworkReader::read(Settings& settings) {
  Settings own = settings.section("network");
  const std::uint64_t seed = settings.count("seed");
  const std::string description = to_toml(to_table(own));
  const std::string seeded = fmt::format("{}{}", description, seed);
  auto known = built_.find(description);
  if (known == built_.end()) known = built_.find(seeded);
  if (known == built_.end()) {
    const bool has_own_seed = own.find("network.seed") != nullptr;
    auto loaded = std::make_shared<const LoadedNetwork>(build(own, seed));
    if (loaded->network.nodes() < 2) {
      throw InputError(network_place(own),
                       fmt::format("the network has {}", counted(loaded->network.nodes(), "node")),
                       "Synchrony needs at least 2.");
    }
    const bool follows_seed = !has_own_seed && own.was_used("network.seed");
    known =
        built_.emplace(follows_seed ? seeded : description, Built{std::move(loaded), std::move(own)}).first;
  }
  for (const auto& [path, value] : known->second.settings.values()) {
    if (known->second.settings.was_used(path)) settings.use(path, value);
  }
  return known->second.network;
}

}  // namespace syncscape
