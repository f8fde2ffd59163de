#include "networks/files/network_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ostream>

#include "networks/files/file_links.hpp"
#include "networks/files/markup.hpp"
#include "networks/transforms.hpp"
#include "support/printable.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

/// Of a symmetric network, each edge once.
std::vector<Link> links_to_write(const Network& network, bool symmetric) {
  std::vector<Link> links = list_links(network);
  if (symmetric) std::erase_if(links, [](const Link& link) { return link.source > link.target; });
  return links;
}

/// Whether the reader would find every node from the links alone, and in this order.
bool links_imply_nodes(const Network& network, const std::vector<Link>& links) {
  std::vector<bool> linked(network.nodes());
  for (const Link& link : links) linked[link.source] = linked[link.target] = true;
  if (std::ranges::count(linked, false) > 0) return false;
  if (network.labels.empty() || network.labels == labels_from_one(network.nodes())) return true;
  if (std::ranges::any_of(network.labels,
                          [](const std::string& label) { return parse_number(label).has_value(); }))
    return false;
  Node next = 0;
  for (const Link& link : links) {
    for (const Node end : {link.source, link.target}) {
      if (end > next) return false;
      if (end == next) ++next;
    }
  }
  return true;
}

void write_csv(std::ostream& out, const Network& network, const std::vector<Link>& links, bool symmetric) {
  std::vector<std::string> names(network.nodes());
  for (Node node = 0; node < network.nodes(); ++node) names[node] = csv_cell(node_name(network, node));
  const auto write_row = [&](const Link& link) {
    out << fmt::format("{},{},{},{}\n", names[link.source], names[link.target], link.weight,
                       symmetric ? "Undirected" : "Directed");
  };
  out << "Source,Target,Weight,Type\n";
  if (!links_imply_nodes(network, links)) {
    for (Node node = 0; node < network.nodes(); ++node) write_row({node, node, 0});
  }
  for (const Link& link : links) write_row(link);
}

void write_matrix_market(std::ostream& out, const Network& network, const std::vector<Link>& links,
                         bool symmetric) {
  out << "%%MatrixMarket matrix coordinate real " << (symmetric ? "symmetric\n" : "general\n") << rows_comment
      << '\n';
  if (network.labels.empty()) {
    out << from_zero_comment << '\n';
  } else if (network.labels != labels_from_one(network.nodes())) {
    for (const std::string& label : network.labels) out << label_comment << escape_markup(label) << '\n';
  }
  out << fmt::format("{0} {0} {1}\n", network.nodes(), links.size());
  for (const Link& link : links)
    out << fmt::format("{} {} {}\n", link.target + 1, link.source + 1, link.weight);
}

void write_graphml(std::ostream& out, const Network& network, const std::vector<Link>& links,
                   bool symmetric) {
  out << R"(<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="label" for="node" attr.name="label" attr.type="string"/>
  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>
  <graph edgedefault=")"
      << (symmetric ? "undirected" : "directed") << "\">\n";
  for (Node node = 0; node < network.nodes(); ++node) {
    out << fmt::format("    <node id=\"n{}\"><data key=\"label\">{}</data></node>\n", node,
                       escape_markup(node_name(network, node)));
  }
  for (const Link& link : links) {
    out << fmt::format("    <edge source=\"n{}\" target=\"n{}\"><data key=\"weight\">{}</data></edge>\n",
                       link.source, link.target, link.weight);
  }
  out << "  </graph>\n</graphml>\n";
}

void write_as_it_is(std::ostream& out, const Network& network, OutputFormat format) {
  const bool symmetric = is_symmetric(network);
  const std::vector<Link> links = links_to_write(network, symmetric);
  switch (format) {
    case OutputFormat::csv: return write_csv(out, network, links, symmetric);
    case OutputFormat::matrix_market: return write_matrix_market(out, network, links, symmetric);
    case OutputFormat::graphml: return write_graphml(out, network, links, symmetric);
  }
}

}  // namespace

std::string csv_cell(std::string text) {
  text = printable(text);
  // Spreadsheets skip blanks before a formula.
  if (trim(text).find_first_of(formula_starts) == 0) text.insert(0, "'");
  if (text.find_first_of(",;|\"\t\n#% ") == std::string::npos && text.find_first_of("({") != 0) return text;
  return fmt::format("\"{}\"", replace_all(text, "\"", "\"\""));
}

std::optional<OutputFormat> output_format(std::string_view extension) {
  const std::string lowered = lower_case(extension);
  if (lowered == ".csv") return OutputFormat::csv;
  if (lowered == ".mtx") return OutputFormat::matrix_market;
  if (lowered == ".graphml") return OutputFormat::graphml;
  return std::nullopt;
}

void write_network(std::ostream& out, const Network& network, OutputFormat format) {
  if (std::vector<std::string> labels = plain_labels(network.labels); labels != network.labels) {
    Network renamed = network;
    renamed.labels = std::move(labels);
    return write_as_it_is(out, renamed, format);
  }
  write_as_it_is(out, network, format);
}

}  // namespace syncscape
