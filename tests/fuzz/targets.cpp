#include "tests/fuzz/targets.hpp"

#include <cmath>
#include <optional>
#include <sstream>

#include "app/scenario/parameter_settings.hpp"
#include "app/scenario/plan.hpp"
#include "networks/files/network_writer.hpp"
#include "sim/exponents/linearization.hpp"
#include "sim/field/field_programs.hpp"
#include "support/text_file.hpp"

namespace syncscape {
namespace {

bool is_accepted(const std::function<void()>& attempt) try {
  attempt();
  return true;
} catch (const InputError&) {
  return false;
}

void expect(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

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

void try_equations(std::string_view bytes) {
  is_accepted([&] {
    const Model model = parse_model({.equations = {decode_text(bytes, {"fuzz"}), {"fuzz", 1, 1}},
                                     .parameters = {"a", "b"},
                                     .implied_signal = ImpliedSignal::state});
    expect(compile_field(model, true).rates.outputs == model.dimension(), "a variable has no rate");
    compile_field(Linearization(model).tangent(TangentForm::complex_mode), false);
  });
}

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
  const Network network = parse_network("V1 MT\n", "fuzz", {}).network;
  InputFiles inputs;
  inputs.files["p.csv"] = {"p.csv", std::string(bytes), true};
  for (const Table& choice : {Table{{"file", "p.csv"}}, Table{{"file", "p.csv"}, {"column", 2}},
                              Table{{"file", "p.csv"}, {"column", "c"}}}) {
    is_accepted([&] { expect(std::isfinite(read_mean({"c", choice}, inputs)), "a mean is not finite"); });
    is_accepted([&] {
      const std::size_t values = read_node_values({"c", choice}, network, 1, inputs).values.size();
      expect(values == 0 || values == network.nodes(), "some nodes have no value");
    });
  }
}

void try_scenario(std::string_view bytes) {
  // Nothing outside the current folder is to be opened.
  if (bytes.find_first_of("/\\") != std::string_view::npos) return;
  is_accepted([&] {
    const Scenario scenario = parse_scenario(decode_text(bytes, {"fuzz.toml"}), "fuzz.toml");
    if (count_points(scenario.sweep) <= 20) describe_plan(make_plan(scenario, {Command::msf}));
  });
}

}  // namespace syncscape
