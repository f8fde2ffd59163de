// GraphML and GEXF. Nodes that are nested in others count like the rest.
#include <fmt/core.h>

#include <algorithm>
#include <pugixml.hpp>

#include "networks/files/attributed_graph.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

using Element = pugi::xml_node;

/// Without its namespace.
std::string_view tag_of(Element element) {
  const std::string_view name = element.name();
  return name.substr(name.find(':') + 1);
}

std::string_view value_of(Element element, const char* attribute) {
  return element.attribute(attribute).value();
}
std::size_t offset_of(Element element) { return std::max<std::ptrdiff_t>(0, element.offset_debug()); }

Element find_element(Element within, std::string_view tag) {
  return within.find_node([&](Element element) { return tag_of(element) == tag; });
}

/// In the order of the file.
template <class Visit>
void for_each_element(Element within, const Visit& visit) {
  within.find_node([&](Element element) {
    if (element.type() == pugi::node_element) visit(element, tag_of(element));
    return false;
  });
}

/// Nothing if the attribute is absent.
std::optional<bool> xml_direction(Element element, const char* attribute, const AttributedGraph& graph) {
  const std::string word = lower_case(trim(value_of(element, attribute)));
  if (word.empty() || word == "mixed") return std::nullopt;
  if (word == "directed" || word == "true" || word == "1") return true;
  if (word == "undirected" || word == "mutual" || word == "false" || word == "0") return false;
  throw InputError(graph.place(offset_of(element)),
                   fmt::format("{} is '{}', which names no direction", attribute, word),
                   "Correct it, or remove it and set network.directed.");
}

/// The names of attributes, by their ids.
class AttributeNames {
 public:
  /// Returns the name.
  std::string_view declare(Element declaration, const char* name_attribute) {
    const std::string_view id = value_of(declaration, "id");
    const std::string_view name = value_of(declaration, name_attribute);
    return names_[id] = name.empty() ? id : name;
  }
  std::string_view operator()(std::string_view id) const {
    const auto found = names_.find(id);
    return found == names_.end() ? id : found->second;
  }

 private:
  std::map<std::string_view, std::string_view> names_;
};

/// Sections of CDATA and comments part it into several pieces.
std::string_view text_of(Element element, AttributedGraph& graph) {
  if (element.first_child() == element.last_child()) return element.text().get();
  std::string text;
  for (const Element piece : element.children()) text += piece.value();
  return graph.keep(std::move(text));
}

void read_default(Element declaration, std::string_view name, AttributedGraph& graph) {
  if (const Element fallback = find_element(declaration, "default"))
    graph.set_default(name, text_of(fallback, graph), offset_of(fallback));
}

std::string_view graphml_label(Element node, const AttributeNames& names, AttributedGraph& graph) {
  std::string_view label;
  for (const Element data : node.children()) {
    if (tag_of(data) != "data") continue;
    const std::string name = lower_case(names(value_of(data, "key")));
    if (name == "label") return text_of(data, graph);
    if (name == "name") label = text_of(data, graph);
    if (label.empty()) label = text_of(find_element(data, "NodeLabel"), graph);  // as yEd writes it
  }
  return label;
}

FileLinks read_graphml(Element root, Element top, AttributedGraph& graph, const FileOptions& options) {
  AttributeNames node_names;
  AttributeNames edge_names;
  for (const Element key : root.children()) {
    if (tag_of(key) != "key") continue;
    const std::string_view owner = key.attribute("for").as_string("all");
    if (owner == "node" || owner == "all") node_names.declare(key, "attr.name");
    if (owner == "edge" || owner == "all") read_default(key, edge_names.declare(key, "attr.name"), graph);
  }
  for_each_element(top, [&](Element element, std::string_view tag) {
    if (tag == "hyperedge") {
      throw InputError(graph.place(offset_of(element)), "a hyperedge is not a link between two nodes",
                       "Replace it by edges.");
    }
    if (tag_of(element.parent()) != "graph") return;
    if (tag == "node")
      graph.add_node(value_of(element, "id"), graphml_label(element, node_names, graph), offset_of(element));
    if (tag != "edge") return;
    std::optional<bool> directed = xml_direction(element, "directed", graph);
    if (!directed && element.parent() != top)
      directed = xml_direction(element.parent(), "edgedefault", graph);
    graph.add_edge(value_of(element, "source"), value_of(element, "target"), directed, offset_of(element));
    for (const Element data : element.children()) {
      if (tag_of(data) == "data")
        graph.add_attribute(edge_names(value_of(data, "key")), text_of(data, graph), offset_of(data));
    }
  });
  return graph.links("a GraphML graph", xml_direction(top, "edgedefault", graph), options);
}

FileLinks read_gexf(Element top, AttributedGraph& graph, const FileOptions& options) {
  AttributeNames names;
  for_each_element(top, [&](Element element, std::string_view tag) {
    const std::size_t offset = offset_of(element);
    if (tag == "attribute" && value_of(element.parent(), "class") == "edge") {
      read_default(element, names.declare(element, "title"), graph);
    } else if (tag == "node") {
      graph.add_node(value_of(element, "id"), value_of(element, "label"), offset);
    } else if (tag == "edge") {
      graph.add_edge(value_of(element, "source"), value_of(element, "target"),
                     xml_direction(element, "type", graph), offset);
      if (!element.attribute("weight").empty())
        graph.add_attribute("weight", value_of(element, "weight"), offset);
    } else if (tag == "attvalue" && tag_of(element.parent().parent()) == "edge") {
      const std::string_view id = value_of(element, element.attribute("for").empty() ? "id" : "for");
      graph.add_attribute(names(id), value_of(element, "value"), offset);
    } else if (tag == "nodes") {
      claimed_nodes(element.attribute("count").as_double(),
                    element.parent() == top ? graph.place(offset) : Place());
    }
  });
  FileLinks file =
      graph.links("a GEXF graph", xml_direction(top, "defaultedgetype", graph).value_or(false), options);
  if (value_of(top, "mode") == "dynamic") {
    file.warnings.emplace_back(
        "The graph changes in time. Every edge was read, with the last weight that it is given.");
  }
  return file;
}

}  // namespace

FileLinks read_xml_graph(std::string_view text, const std::string& path, const FileOptions& options) {
  AttributedGraph graph(text, path);
  pugi::xml_document document;
  const pugi::xml_parse_result parsed = document.load_buffer(std::to_address(text.begin()), text.size(),
                                                             pugi::parse_default, pugi::encoding_utf8);
  if (!parsed) {
    throw InputError(graph.place(parsed.offset),
                     fmt::format("this is not valid XML: {}", lower_case(parsed.description())),
                     "If the file was cut short, get the whole of it. Otherwise correct it here.");
  }
  const Element root = document.document_element();
  const Element top = find_element(root, "graph");
  if (!top || (tag_of(root) != "graphml" && tag_of(root) != "gexf")) {
    throw InputError(graph.place(offset_of(root)), "this XML holds no GraphML or GEXF graph",
                     "Export the network in one of those formats.");
  }
  FileLinks file =
      tag_of(root) == "gexf" ? read_gexf(top, graph, options) : read_graphml(root, top, graph, options);
  if (!top.next_sibling(top.name()).empty())
    file.warnings.emplace_back("The file holds several graphs, and only the first was read.");
  return file;
}

}  // namespace syncscape
