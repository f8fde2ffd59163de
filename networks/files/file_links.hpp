// What the reader of each format hands to parse_network, and what the readers share.
#pragma once

#include <string_view>

#include "networks/files/network_file.hpp"

namespace syncscape {

inline constexpr std::size_t most_file_nodes = 10'000'000;

struct FileLinks {
  std::size_t nodes = 0;
  std::vector<std::string> labels;
  std::vector<Link> links;  ///< that run one way
  std::vector<Link> edges;  ///< that run both ways
  bool is_matrix = false;
  bool is_table = false;  ///< a plain one, which has use for the keys on headers and columns
  std::string reading;    ///< how the file was read, such as "an edge list without weights"
  std::vector<std::string> warnings;
  std::string direction_warning;  ///< given only if the network turns out to be directed
};

class TextTable;
FileLinks read_table_file(const TextTable& table, const FileOptions& options);

// Each takes the text or the bytes of a file.
using FormatReader = FileLinks(std::string_view content, const std::string& path, const FileOptions& options);
FormatReader read_matrix_market, read_pajek, read_gml, read_node_link, read_dot, read_ucinet, read_matpower,
    read_dimacs, read_lgl, read_npy, read_mat, read_mat4, read_hdf5;
/// GraphML or GEXF.
FormatReader read_xml_graph;
/// Nothing for any other text, since only the whole of a file shows that it is one.
std::optional<FileLinks> read_metis(std::string_view text, const std::string& path,
                                    const FileOptions& options);

/// Null for a plain table or METIS. Throws for a format that is known but is not read.
FormatReader* find_text_format(std::string_view text, const std::string& path);
/// Null for any other, which should then be text. Throws likewise.
FormatReader* find_binary_format(std::string_view bytes, const std::string& path);
// These formats have no mark at their start.
bool is_lgl(std::string_view text);
bool is_matlab_4(std::string_view bytes);

/// From the rows of a case's tables of buses and branches.
FileLinks matpower_links(const std::vector<std::vector<double>>& buses,
                         const std::vector<std::vector<double>>& branches, const std::string& path,
                         const FileOptions& options);

/// The one that network.variable names, or else the only one. `kind` is such as "square matrix".
std::string choose_variable(const std::vector<std::string>& names, std::string_view kind,
                            const std::string& path, const FileOptions& options);
/// Throws if network.weight names a column. `reason` is such as "a Pajek file has only one weight".
void refuse_weight_column(const FileOptions& options, const Place& place, std::string_view reason);

/// No links yet. `kind` is such as "a NumPy matrix".
FileLinks start_matrix(std::string_view kind, const FileOptions& options, const Place& place);
/// The link that an entry stands for.
Link matrix_link(Node row, Node column, double entry, const FileOptions& options);
/// For a binary file. Skips 0, and throws unless the entry is finite or on the diagonal.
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
