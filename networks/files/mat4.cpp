// MATLAB's .mat, version 4. matio misreads its sparse matrices unless their entries are sorted by column, and
// SciPy's are not.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "networks/files/binary_number.hpp"
#include "networks/files/file_links.hpp"

namespace syncscape {
namespace {

/// Five numbers give its type, its rows and columns, whether it is complex, and the length of its name.
struct OldMatVariable {
  static constexpr std::size_t header = 20;

  std::endian order;
  NumberDecoder decode;
  std::size_t width;
  std::size_t rows;
  std::size_t columns;
  std::size_t name_length;
  double length;  ///< of all of it
  bool is_text;
  bool
      is_sparse;  ///< then a row has the row, the column and the value of an entry, and the last has the size
  bool is_complex;
  std::string_view bytes;

  double at(std::size_t row, std::size_t column) const {
    return decode(&bytes[header + name_length + (column * rows + row) * width], order);
  }
  /// 0 unless it is a square matrix.
  double side() const {
    if (!is_sparse) return rows == columns && !is_text ? static_cast<double>(rows) : 0;
    return rows > 0 && columns >= 3 && at(rows - 1, 0) == at(rows - 1, 1) ? at(rows - 1, 0) : 0;
  }
};

std::optional<OldMatVariable> first_old_variable(std::string_view bytes) {
  constexpr std::array widths{8U, 4U, 4U, 2U, 2U, 1U};
  for (const std::endian order : {std::endian::little, std::endian::big}) {
    if (bytes.size() < OldMatVariable::header) break;
    const auto field = [&](std::size_t k) {
      return static_cast<std::size_t>(decode_number<std::uint32_t>(&bytes[4 * k], order));
    };
    // The digits of the type give the order of bytes, the kind of number, and the kind of matrix.
    const std::size_t type = field(0) - (order == std::endian::big ? 1000 : 0);
    if (type > 52 || type % 10 > 2 || field(3) > 1 || field(4) < 2 || field(4) > 256) continue;
    const std::size_t width = widths.at(type / 10);
    const double length =
        static_cast<double>(OldMatVariable::header + field(4)) +
        static_cast<double>(field(1) * field(2)) * static_cast<double>((1 + field(3)) * width);
    return OldMatVariable{order,          number_decoder(std::string_view("ffiiuu")[type / 10], width),
                          width,          field(1),
                          field(2),       field(4),
                          length,         type % 10 == 1,
                          type % 10 == 2, field(3) == 1 || (type % 10 == 2 && field(2) > 3),
                          bytes};
  }
  return std::nullopt;
}

[[noreturn]] void refuse_old_mat(const std::string& path) {
  throw InputError({path}, "the MATLAB file is cut short or damaged", "Get the whole file again.");
}

}  // namespace

bool is_matlab_4(std::string_view bytes) { return first_old_variable(bytes).has_value(); }

FileLinks read_mat4(std::string_view content, const std::string& path, const FileOptions& options) {
  std::map<std::string, OldMatVariable> matrices;
  std::vector<std::string> names;
  while (!content.empty()) {
    const std::optional<OldMatVariable> variable = first_old_variable(content);
    if (!variable || variable->length > static_cast<double>(content.size())) refuse_old_mat(path);
    const std::string name(content.substr(OldMatVariable::header, variable->name_length - 1));
    if (variable->side() > 1 && matrices.emplace(name, *variable).second) names.push_back(name);
    content.remove_prefix(static_cast<std::size_t>(variable->length));
  }
  const std::string name = choose_variable(names, "square matrix", path, options);
  const OldMatVariable& matrix = matrices.at(name);
  if (matrix.is_complex)
    throw InputError({path}, fmt::format("the matrix '{}' is complex", name), "Save real weights.");
  FileLinks file = start_matrix(fmt::format("the MATLAB matrix '{}'", name), options, {path});
  const std::size_t size = file.nodes = claimed_nodes(matrix.side(), {path});
  const auto node_at = [&](std::size_t row, std::size_t column) {
    const double number = matrix.at(row, column);
    if (!(number >= 1 && number <= matrix.side() && number == std::floor(number))) refuse_old_mat(path);
    return static_cast<std::size_t>(number) - 1;
  };
  for (std::size_t k = 0; matrix.is_sparse && k + 1 < matrix.rows; ++k)
    add_binary_entry(file, node_at(k, 0), node_at(k, 1), matrix.at(k, 2), options, path);
  for (std::size_t k = 0; !matrix.is_sparse && k < size * size; ++k)
    add_binary_entry(file, k % size, k / size, matrix.at(k % size, k / size), options, path);
  file.labels = labels_from_one(size);
  return file;
}

}  // namespace syncscape
