#include "networks/files/file_links.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>

#include "support/printable.hpp"
#include "support/text.hpp"
#include "support/text_file.hpp"

namespace syncscape {
namespace {

std::unordered_map<std::string, std::size_t> count_uses(const std::vector<std::string>& labels) {
  std::unordered_map<std::string, std::size_t> uses;
  for (const std::string& label : labels) ++uses[label];
  return uses;
}

/// The only name that speaks of links. To suggest any other would lead to a table of nodes or of distances.
std::string likeliest_network(std::vector<std::string> names) {
  constexpr std::array words{"edge", "link", "adj", "branch", "weight", "connect"};
  std::erase_if(names, [&](const std::string& name) {
    return std::ranges::none_of(
        words, [&](const char* word) { return lower_case(name).find(word) != std::string::npos; });
  });
  return names.size() == 1 ? names[0] : "NAME";
}

}  // namespace

std::string choose_variable(const std::vector<std::string>& names, std::string_view kind,
                            const std::string& path, const FileOptions& options) {
  if (names.empty()) {
    throw InputError(
        {path}, fmt::format("the file holds no {}", kind),
        "Save the adjacency matrix in it. If it holds a list of links, save that as CSV or as .npy.");
  }
  if (options.variable) {
    if (std::ranges::count(names, *options.variable) > 0) return *options.variable;
    throw InputError({path}, fmt::format("the file has no {} '{}'", kind, *options.variable),
                     suggest(*options.variable, names));
  }
  if (names.size() == 1) return names[0];
  throw InputError({path},
                   fmt::format("the file holds more than one {}: {}", kind,
                               first_few(names.size(), 20, [&](std::size_t k) { return names[k]; })),
                   fmt::format(R"(Name the one that holds the network, as in network.variable = "{}".)",
                               likeliest_network(names)));
}

void refuse_weight_column(const FileOptions& options, const Place& place, std::string_view reason) {
  if (options.weight_column())
    throw InputError(place, fmt::format("network.weight names a column, but {}", reason),
                     "Remove network.weight.");
}

FileLinks start_matrix(std::string_view kind, const FileOptions& options, const Place& place) {
  if (options.weight_column()) {
    throw InputError(
        place, "network.weight names a column, but this file is a matrix",
        R"(Remove network.weight. If the file is a table of links, set network.format = "edges".)");
  }
  FileLinks file{.is_matrix = true};
  file.reading = fmt::format("{}{}", kind, options.ignores_weights() ? " without its weights" : "");
  if (!options.rows) {
    file.direction_warning =
        "The matrix is not symmetric, so direction matters: row i was taken to hold the inputs of node i. "
        R"(Set network.rows = "target" to confirm that, or "source" if a row holds a node's outputs.)";
  }
  return file;
}

Link matrix_link(Node row, Node column, double entry, const FileOptions& options) {
  const double weight = options.ignores_weights() && entry != 0 ? 1 : entry;
  return options.rows == MatrixRows::source ? Link{row, column, weight} : Link{column, row, weight};
}

void add_binary_entry(FileLinks& file, std::size_t row, std::size_t column, double entry,
                      const FileOptions& options, const std::string& path) {
  if (entry == 0 || (row == column && !std::isfinite(entry))) return;
  if (!std::isfinite(entry)) {
    throw InputError({path},
                     fmt::format("row {}, column {} (counting from 1) holds {}", row + 1, column + 1, entry),
                     "Make every entry a finite number, and 0 where there is no link.");
  }
  file.links.push_back(matrix_link(static_cast<Node>(row), static_cast<Node>(column), entry, options));
}

std::size_t square_size(double rows, double columns, const Place& place) {
  if (rows != columns) {
    throw InputError(place, fmt::format("the matrix has {} rows and {} columns", rows, columns),
                     "Give a square matrix, with one row and one column a node.");
  }
  return claimed_nodes(rows, place);
}

std::size_t claimed_nodes(double nodes, const Place& place) {
  if (nodes >= 0 && nodes <= most_file_nodes && nodes == std::floor(nodes))
    return static_cast<std::size_t>(nodes);
  throw InputError(
      place, fmt::format("the header claims {} nodes", nodes),
      fmt::format("Correct it: the count must be a whole number, and at most {}.", most_file_nodes));
}

void refuse_count(const Place& place, double claimed, std::size_t found, std::string_view noun) {
  throw InputError(
      place, fmt::format("the file ends after {}, but its header claims {}", counted(found, noun), claimed),
      "If the file was cut short, get the whole of it. If it was edited, correct the count.");
}

void refuse_doubtful_weight(const Place& place, std::string_view kind, std::string_view name) {
  throw InputError(
      place, fmt::format("the {} '{}' may or may not hold the weights", kind, name),
      fmt::format(R"(Set network.weight = "{}" if it does, and network.weight = false if not.)", name));
}

std::vector<std::string> labels_from_one(std::size_t nodes) {
  std::vector<std::string> labels(nodes);
  for (std::size_t node = 0; node < nodes; ++node) labels[node] = std::to_string(node + 1);
  return labels;
}

std::vector<std::string> distinct_labels(std::vector<std::string> labels,
                                         const std::vector<std::string>& ids) {
  if (std::ranges::all_of(labels, &std::string::empty)) return ids;
  for (std::size_t node = 0; node < labels.size(); ++node) {
    if (labels[node].empty()) labels[node] = ids[node];
  }
  auto uses = count_uses(labels);
  if (uses.size() == labels.size()) return labels;
  for (std::size_t node = 0; node < labels.size(); ++node) {
    if (uses[labels[node]] > 1) labels[node] += fmt::format(" ({})", ids[node]);
  }
  return count_uses(labels).size() == labels.size() ? labels : ids;
}

std::vector<std::string> plain_labels(std::vector<std::string> labels) {
  bool changed = false;
  for (std::string& label : labels) {
    std::string plain = printable(label);
    // A character reference can bring in what is taken out of the text of a file, such as a no-break space.
    if (display_width(plain) < plain.size()) plain = decode_text(plain, {});
    if (trim(plain) == label && !label.empty()) continue;
    label = trim(plain);
    changed = true;
  }
  if (!changed) return labels;
  std::vector<std::string> numbers(labels.size());
  for (std::size_t node = 0; node < labels.size(); ++node) numbers[node] = std::to_string(node);
  return distinct_labels(std::move(labels), numbers);
}

}  // namespace syncscape
