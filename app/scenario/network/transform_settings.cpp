#include "app/scenario/network/transform_settings.hpp"

#include <fmt/core.h>

#include "app/scenario/network/design_transforms.hpp"
#include "networks/transforms.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

void keep_largest_component(const Table& keys, const Place& place, LoadedNetwork& loaded) {
  const Value* given = find_entry(keys, "connection");
  const std::string connection = given != nullptr ? read_text(*given, "connection") : "strong";
  if (given != nullptr && connection != "strong" && connection != "weak") {
    refuse(*given, "connection", R"("strong" or "weak")", "Choose one of those.");
  }
  const Network& whole = loaded.network;
  Network part = largest_component(whole, connection == "weak" ? Connection::weak : Connection::strong);
  if (part.nodes() < 2) {
    throw InputError(
        place, fmt::format("the largest {}ly connected component is a single node", connection),
        whole.links() == 0
            ? "Give the network some links."
            : R"(To ignore direction, write { name = "largest_component", connection = "weak" }.)");
  }
  loaded.reading += fmt::format(
      "{}Kept the largest {}connected component: {} of {}.", loaded.reading.empty() ? "" : " ",
      is_symmetric(whole) ? "" : connection + "ly ", part.nodes(), counted(whole.nodes(), "node"));
  loaded.network = std::move(part);
}

void apply_transform(const Value& transform, const SeedReader& seed, LoadedNetwork& loaded) {
  const Table keys = transform.as<Table>() != nullptr ? *transform.as<Table>() : Table{{"name", transform}};
  const Value* named = find_entry(keys, "name");
  if (named == nullptr || named->as<std::string>() == nullptr) {
    refuse(transform, "each of network.transform", "a name, or a table with a name",
           R"(Write it as in ["reverse"].)");
  }
  const std::string& name = *named->as<std::string>();
  if (name == "largest_component") {
    require_known_keys(keys, name, {"name", "connection"});
    keep_largest_component(keys, transform.place, loaded);
  } else if (name == "reverse") {
    require_known_keys(keys, name, {"name"});
    loaded.network = reversed(loaded.network);
  } else if (name == "normalize_inputs") {
    require_known_keys(keys, name, {"name"});
    loaded.network = with_normalized_inputs(std::move(loaded.network), transform.place);
  } else if (const DesignTransform* method = find_design_transform(name)) {
    DesignStep step{.name = name};
    loaded.network = method->apply({name, keys, transform.place, seed, loaded.network}, step);
    loaded.design.push_back(std::move(step));
  } else {
    std::vector<std::string> names{"reverse", "largest_component", "normalize_inputs"};
    for (const DesignTransform& other : design_transforms()) names.emplace_back(other.name);
    throw InputError(named->place, fmt::format("there is no transform '{}'", name), suggest(name, names));
  }
}

}  // namespace

void apply_transforms(const Value& transforms, const SeedReader& seed, LoadedNetwork& loaded) {
  const List steps = transforms.as<List>() != nullptr ? *transforms.as<List>() : List(1, transforms);
  if (!steps.empty()) loaded.before = std::make_shared<const Network>(loaded.network);
  for (const Value& step : steps) apply_transform(step, seed, loaded);
}

}  // namespace syncscape
