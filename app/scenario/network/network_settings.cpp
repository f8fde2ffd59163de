#include "app/scenario/network/network_settings.hpp"

#include <fmt/core.h>

#include "app/scenario/network/design_once.hpp"
#include "app/scenario/network/generator_settings.hpp"
#include "app/scenario/network/given_network.hpp"
#include "app/scenario/network/network_limits.hpp"
#include "app/scenario/network/transform_settings.hpp"
#include "app/scenario/toml_text.hpp"
#include "networks/generators/generators.hpp"
#include "support/archive.hpp"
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

std::optional<ColumnChoice> read_column(Settings& settings, std::string_view key) {
  const Value* given = settings.use_if_set(key);
  if (given == nullptr) return std::nullopt;
  if (const auto* name = given->as<std::string>()) return *name;
  return read_count(*given, key, 1, 1e6);
}

FileOptions read_file_options(Settings& settings) {
  FileOptions options;
  if (settings.find("network.format") != nullptr) {
    const std::string& format = settings.text("network.format");
    options.format = format == "edges"    ? TableFormat::edges
                     : format == "matrix" ? TableFormat::matrix
                                          : TableFormat::adjacency_list;
  }
  if (settings.find("network.rows") != nullptr) {
    options.rows = settings.text("network.rows") == "source" ? MatrixRows::source : MatrixRows::target;
  }
  if (settings.find("network.directed") != nullptr) options.directed = settings.flag("network.directed");
  if (settings.find("network.variable") != nullptr) options.variable = settings.text("network.variable");
  if (settings.find("network.header") != nullptr) options.header = settings.flag("network.header");
  options.source = read_column(settings, "network.source");
  options.target = read_column(settings, "network.target");
  if (options.source && options.source == options.target) {
    throw InputError(settings.place("network.target"),
                     "network.source and network.target name the same column",
                     "Give each end of a link its own column.");
  }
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

LoadedNetwork build(Settings& settings, std::uint64_t seed);

/// A random part without a seed of its own follows that of the whole.
LoadedNetwork build_part(Settings& whole, const Entry& part, std::uint64_t seed) {
  read_table(part.value, "each of network.parts", R"({ generator = "ring", nodes = 4 })");
  Settings own = whole.empty_part(part.value.place);
  own.assign("network", part.value);
  const bool has_own_seed = own.find("network.seed") != nullptr;
  const Value* shared_seed = whole.find("network.seed");
  LoadedNetwork loaded =
      build(own, shared_seed != nullptr ? read_count(*shared_seed, "network.seed", 0, 0x1p63) : seed);
  if (!has_own_seed && own.was_used("network.seed")) whole.use("network.seed", seed);
  for (const auto& [path, value] : own.values()) {
    if (own.was_used(path)) continue;
    loaded.warnings.push_back(
        fmt::format("{} ({}) has no effect in the part '{}'.", path, to_string(value.place), part.key));
  }
  return loaded;
}

LoadedNetwork build_combination(Settings& settings, std::uint64_t seed) {
  const Value& given = settings.use("network.parts");
  const Table& parts = *given.as<Table>();
  if (parts.empty()) {
    refuse(given, "network.parts", "a table of networks",
           R"(Write it as in { first = { generator = "ring", nodes = 4 } }.)");
  }
  const Table& coefficients = *settings.use("network.coefficients").as<Table>();
  std::vector<std::string> names;
  for (const Entry& part : parts) names.push_back(part.key);
  require_known_keys(coefficients, "network.coefficients", names);

  LoadedNetwork sum;
  std::vector<Network> networks(parts.size());
  std::vector<WeightedPart> terms;
  double links = 0;
  for (std::size_t k = 0; k < parts.size(); ++k) {
    LoadedNetwork part = build_part(settings, parts[k], seed);
    networks[k] = std::move(part.network);
    limit_links(settings, links += static_cast<double>(networks[k].links()));
    if (networks[k].nodes() != networks[0].nodes()) {
      throw InputError(parts[k].value.place,
                       fmt::format("the part '{}' has {}, but '{}' has {}", names[k],
                                   counted(networks[k].nodes(), "node"), names[0], networks[0].nodes()),
                       "Give all of network.parts the same number of nodes.");
    }
    if (!networks[k].labels.empty()) {
      if (!sum.network.labels.empty() && sum.network.labels != networks[k].labels) {
        throw InputError(parts[k].value.place,
                         fmt::format("the part '{}' has other node labels than an earlier part", names[k]),
                         "Parts are added node by node, so list the same nodes in the same order in each.");
      }
      sum.network.labels = networks[k].labels;
    }
    const Value* coefficient = find_entry(coefficients, names[k]);
    terms.push_back({&networks[k], coefficient != nullptr
                                       ? read_number(*coefficient, "network.coefficients." + names[k])
                                       : 1});
    if (!part.reading.empty()) sum.reading += (sum.reading.empty() ? "" : " ") + part.reading;
    sum.has_mended_labels = sum.has_mended_labels || part.has_mended_labels;
    sum.design.insert(sum.design.end(), part.design.begin(), part.design.end());
    sum.warnings.insert(sum.warnings.end(), part.warnings.begin(), part.warnings.end());
  }
  Network combined = combined_network(terms);
  combined.labels = std::move(sum.network.labels);
  sum.network = std::move(combined);
  return sum;
}

LoadedNetwork build_original(Settings& settings, std::uint64_t seed) {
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
  if (given[0] == "network.generator") {
    if (settings.text("network.generator") == "combination") return build_combination(settings, seed);
    return design_once(settings, seed, nullptr, [&] { return generate_network(settings, seed); });
  }
  if (given[0] == "network.matrix") return {read_matrix(settings)};
  const InputFiles::File& file = settings.files().read(settings.use("network.file"), "network");
  if (is_given_network(file.bytes)) return {read_given_network(file, settings)};
  return parse_network(file.bytes, file.path, read_file_options(settings));
}

LoadedNetwork build(Settings& settings, std::uint64_t seed) {
  LoadedNetwork loaded = build_original(settings, seed);
  if (loaded.network.nodes() < 2) {
    throw InputError(network_place(settings),
                     fmt::format("the network has {}", counted(loaded.network.nodes(), "node")),
                     "Synchrony needs at least 2.");
  }
  const Value* transforms = settings.use_if_set("network.transform");
  if (transforms == nullptr) return loaded;
  return design_once(settings, seed, &loaded, [&] {
    apply_transforms(*transforms, [&] { return settings.count("network.seed", seed); }, loaded);
    return std::move(loaded);
  });
}

}  // namespace

const Place& network_place(const Settings& settings) {
  for (const std::string_view key : network_sources) {
    if (settings.find(key) != nullptr) return settings.place(key);
  }
  return settings.place("network");
}

BuiltNetwork NetworkReader::read(Settings& settings) {
  Settings own = settings.section("network");
  const std::uint64_t seed = settings.count("seed");
  const std::string description = to_toml(to_table(own));
  const std::string seeded = fmt::format("{}{}", description, seed);
  auto known = built_.find(description);
  if (known == built_.end()) known = built_.find(seeded);
  std::shared_ptr<const LoadedNetwork> loaded =
      known != built_.end() ? known->second.network.lock() : nullptr;
  if (!loaded) {
    if (built_.size() >= next_clearing_) {
      std::erase_if(built_, [](const auto& entry) { return entry.second.network.expired(); });
      next_clearing_ = 2 * built_.size() + 16;
    }
    const bool has_own_seed = own.find("network.seed") != nullptr;
    loaded = std::make_shared<const LoadedNetwork>(build(own, seed));
    const bool follows_seed = !has_own_seed && own.was_used("network.seed");
    known = built_
                .insert_or_assign(follows_seed ? seeded : description,
                                  Built{loaded, network_checksum(loaded->network), std::move(own)})
                .first;
  }
  for (const auto& [path, value] : known->second.settings.values()) {
    if (known->second.settings.was_used(path)) settings.use(path, value);
  }
  return {loaded, known->second.checksum};
}

std::uint64_t network_checksum(const Network& network) {
  const auto of = [](const auto& values) {
    return checksum({reinterpret_cast<const char*>(values.data()), values.size() * sizeof values[0]});
  };
  return of(std::array{of(network.row_start), of(network.sources), of(network.weights),
                       checksum(join(network.labels, "\n"))});
}

}  // namespace syncscape
