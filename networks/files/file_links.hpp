// What the reader of each format hands to parse_network, and what the readers share.
#pragma once

#include "networks/files/network_file.hpp"
#include "networks/files/text_table.hpp"

namespace syncscape {

inline constexpr std::size_t most_file_nodes = 10'000'000;

struct FileLinks {
  std::size_t nodes = 0;
  std::vector<std::string> labels;
  std::vector<Link> links;  ///< that run one way
  std::vector<Link> edges;  ///< that run both ways
  bool is_matrix = false;
  std::string reading;  ///< how the file was read, such as "an edge list without weights"
  std::vector<std::string> warnings;
  std::string direction_warning;  ///< given only if the network turns out to be directed
};

/// Whether a row names the source and target columns of an edge list.
bool is_edge_header(std::span<const std::string_view> row);

/// Both skip the rows above `first`.
FileLinks read_edge_list(const TextTable& table, std::size_t first, const FileOptions& options);
FileLinks read_dense_matrix(const TextTable& table, std::size_t first, const FileOptions& options);

FileLinks read_table_file(std::string text, const std::string& path, const FileOptions& options);
FileLinks read_matrix_market(std::string_view text, const std::string& path, const FileOptions& options);
FileLinks read_pajek(std::string_view text, const std::string& path, const FileOptions& options);
FileLinks read_gml(std::string_view text, const std::string& path, const FileOptions& options);
/// GraphML or GEXF.
FileLinks read_xml_graph(std::string_view text, const std::string& path, const FileOptions& options);
FileLinks read_npy(std::string_view bytes, const std::string& path, const FileOptions& options);
FileLinks read_mat(std::string_view bytes, const std::string& path, const FileOptions& options);

std::string gunzip(std::string_view bytes, const std::string& path);

/// No links yet. `kind` is such as "a NumPy matrix".
FileLinks start_matrix(std::string_view kind, const FileOptions& options, const Place& place);
/// The link that an entry stands for.
Link matrix_link(Node row, Node column, double entry, const FileOptions& options);
/// For a binary file. Skips 0, and throws unless the entry is finite.
void add_binary_entry(FileLinks& file, std::size_t row, std::size_t column, double entry,
                      const FileOptions& options, const std::string& path);

/// The number of nodes of a matrix. Throws unless it is square and not too large.
std::size_t square_size(double rows, double columns, const Place& place);
/// Throws if a header claims more nodes than a network can have.
std::size_t claimed_nodes(double nodes, const Place& place);
[[noreturn]] void refuse_count(const Place& place, double claimed, std::size_t found, std::string_view noun);
[[noreturn]] void refuse_doubtful_weight(const Place& place, std::string_view kind, std::string_view name);

/// For formats in which a node is known only by its name.
void warn_of_look_alikes(FileLinks& file);

/// "1" to "n".
std::vector<std::string> labels_from_one(std::size_t nodes);
/// A node without a label takes its id, and labels that are shared get the id appended.
std::vector<std::string> distinct_labels(std::vector<std::string> labels,
                                         const std::vector<std::string>& ids);

/// Labels that every format can hold and give back: printable, trimmed and still distinct.
std::vector<std::string> plain_labels(std::vector<std::string> labels);

}  // namespace syncscape
