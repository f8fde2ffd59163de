// These need only the library of networks, so their fuzzers are quick to build.
#include <algorithm>
#include <cmath>
#include <sstream>

#include "networks/files/network_writer.hpp"
#include "networks/files/node_values.hpp"
#include "tests/fuzz/targets.hpp"

namespace syncscape {
namespace {

void check_rows(const Network& network) {
  expect(network.labels.empty() || network.labels.size() == network.nodes(), "some nodes have no label");
  for (std::size_t node = 0; node < network.nodes(); ++node) {
    const auto sources = network.sources_of(node);
    expect(std::ranges::adjacent_find(sources, std::greater_equal()) == sources.end(),
           "sources do not ascend");
    for (const Node source : sources)
      expect(source != node && source < network.nodes(), "a source is no other node");
  }
  for (const double weight : network.weights)
    expect(std::isfinite(weight) && weight != 0, "a weight is unusable");
}

}  // namespace

void try_network(std::string_view bytes) {
  Network network;
  if (!is_accepted([&] { network = parse_network(bytes, "fuzz", {}).network; }) || network.nodes() > 1000)
    return;
  check_rows(network);
  for (const OutputFormat format : {OutputFormat::csv, OutputFormat::matrix_market, OutputFormat::graphml}) {
    std::ostringstream written;
    write_network(written, network, format);
    expect(parse_network(written.str(), "written", {}).network == network,
           "a written network reads back changed");
  }
}

void try_parameters(std::string_view bytes) {
  const auto is_finite = [](double value) { return std::isfinite(value); };
  for (const char* links : {"V1 MT\n", "source target\n1 2\n2 3\n"}) {
    const Network network = parse_network(links, "fuzz", {}).network;
    for (const std::optional<ColumnChoice>& column : {std::optional<ColumnChoice>(), {2U}, {"c"}}) {
      is_accepted([&] {
        const std::vector<double> values =
            NodeValueFile(bytes, "fuzz", {column}, {}).values_for(&network).values;
        expect(!values.empty() && std::ranges::all_of(values, is_finite), "a value is unusable");
      });
    }
  }
}

}  // namespace syncscape
