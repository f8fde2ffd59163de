// Nodes with ids and edges with named attributes: what GML, GraphML, GEXF, DOT and node-link JSON have in
// common.
#pragma once

#include <deque>
#include <map>

#include "networks/files/file_links.hpp"
#include "networks/files/name_index.hpp"

namespace syncscape {

/// Offsets are positions in the text, for messages; without a text they are ignored. Every view must outlive
/// this.
class AttributedGraph {
 public:
  AttributedGraph(std::string_view text, std::string source) : text_(text), source_(std::move(source)) {}

  void add_node(std::string_view id, std::string_view label, std::size_t offset);
  /// Without a direction of its own it takes the graph's.
  void add_edge(std::string_view source, std::string_view target, std::optional<bool> directed,
                std::size_t offset);
  /// Of the last edge.
  void add_attribute(std::string_view name, std::string_view value, std::size_t offset);
  void set_default(std::string_view name, std::string_view value, std::size_t offset);

  /// Gives a view that lasts as long as this does.
  std::string_view keep(std::string text) { return kept_.emplace_back(std::move(text)); }

  std::size_t nodes() const { return labels_.size(); }
  std::size_t edges() const { return edges_.size(); }
  Place place(std::size_t offset) const;

  /// `kind` is such as "a GML graph". Without `directed`, edges run both ways and a warning says so.
  FileLinks links(std::string_view kind, std::optional<bool> directed, const FileOptions& options) const;

 private:
  struct Edge {
    std::string_view source;
    std::string_view target;
    std::optional<bool> directed;
    std::size_t offset;
  };
  struct Reading {
    std::size_t edge;
    std::string_view text;
    std::size_t offset;
  };
  struct Attribute {
    std::vector<Reading> values;
    std::optional<Reading> fallback;
  };
  using Attributes = std::map<std::string_view, Attribute>;

  /// Null if there are no weights.
  const Attributes::value_type* choose_weights(const FileOptions& options) const;
  double weight(const Reading& reading) const;
  Node node(std::string_view id, std::size_t offset) const;

  std::string_view text_;
  std::string source_;
  std::deque<std::string> kept_;
  NameIndex ids_;
  std::vector<std::string> labels_;
  std::vector<Edge> edges_;
  Attributes attributes_;
};

}  // namespace syncscape
