#include "app/scenario/network/given_network.hpp"

#include <algorithm>
#include <cmath>

#include "networks/files/file_links.hpp"
#include "support/field_codec.hpp"

namespace syncscape {
namespace {

constexpr std::string_view given_network_mark = "\x93syncscape network\n";

bool is_well_formed(const Network& network) {
  const std::vector<std::size_t>& starts = network.row_start;
  if (starts.empty() || starts.front() != 0 || starts.back() != network.links() ||
      !std::ranges::is_sorted(starts) || network.weights.size() != network.links() ||
      (!network.labels.empty() && network.labels.size() != network.nodes()))
    return false;
  for (std::size_t node = 0; node < network.nodes(); ++node) {
    const std::span<const Node> sources = network.sources_of(node);
    if (std::ranges::adjacent_find(sources, std::greater_equal()) != sources.end() ||
        (!sources.empty() && sources.back() >= network.nodes()) || std::ranges::binary_search(sources, node))
      return false;
  }
  return std::ranges::all_of(network.weights,
                             [](double weight) { return std::isfinite(weight) && weight != 0; });
}

std::optional<Network> decode_given_network(std::string_view bytes) try {
  auto network = decoded<Network>(bytes.substr(given_network_mark.size()));
  return is_well_formed(network) ? std::optional(std::move(network)) : std::nullopt;
} catch (const std::runtime_error&) {
  return std::nullopt;
}

}  // namespace

std::string given_network_file(std::size_t nodes, std::span<const Link> links,
                               std::vector<std::string> labels) {
  Network network = make_network(nodes, links);
  if (!std::ranges::all_of(network.weights, [](double weight) { return std::isfinite(weight); }))
    throw InputError({}, "repeated links add up to more than a number can hold", "Scale the weights down.");
  if (!labels.empty()) {
    std::vector<std::string> numbers(nodes);
    for (std::size_t node = 0; node < nodes; ++node) numbers[node] = std::to_string(node);
    if (labels != numbers) network.labels = plain_labels(distinct_labels(std::move(labels), numbers));
  }
  return std::string(given_network_mark) + encode_fields(network);
}

bool is_given_network(std::string_view bytes) { return bytes.starts_with(given_network_mark); }

Network read_given_network(const InputFiles::File& file, Settings& settings) {
  std::optional<Network> network = decode_given_network(file.bytes);
  if (!network) throw InputError({file.path}, "this stored network is damaged", "Give the network again.");
  if (settings.find("network.weight") != nullptr && !settings.flag("network.weight"))
    std::ranges::fill(network->weights, 1);
  if (settings.find("network.rows") == nullptr || settings.text("network.rows") == "target")
    return std::move(*network);
  std::vector<Link> links = list_links(*network);
  for (Link& link : links) std::swap(link.source, link.target);
  Network turned = make_network(network->nodes(), links);
  turned.labels = std::move(network->labels);
  return turned;
}

void forget_network_source(Settings& settings) {
  for (const Key& key : network_keys()) {
    if (key.path != "network.transform" && key.path != "network.seed") settings.erase(key.path);
  }
}

}  // namespace syncscape
