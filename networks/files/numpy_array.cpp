#include "networks/files/numpy_array.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "networks/files/tables/column_sample.hpp"
#include "networks/files/tables/doubts.hpp"
#include "support/text.hpp"
#include "support/text_file.hpp"

namespace syncscape {
namespace {

/// The text between `opening` and the next `closing`, or nothing.
std::string_view npy_field(std::string_view header, std::string_view opening, char closing) {
  const std::size_t at = header.find(opening);
  if (at == std::string_view::npos) return "";
  header.remove_prefix(at + opening.size());
  return header.substr(0, header.find(closing));
}

}  // namespace

NumpyArray::NumpyArray(std::string_view bytes, std::string path) : path_(std::move(path)) {
  const std::size_t header_start = bytes.size() > 6 && bytes[6] == 1 ? 10 : 12;
  const auto header_size = static_cast<std::size_t>(
      bytes.size() < header_start ? 0
                                  : number_decoder('u', header_start - 8)(&bytes[8], std::endian::little));
  if (!is_npy(bytes) || bytes.size() < header_start + header_size) {
    throw InputError({path_}, "the file ends within its header", "Get the whole file again.");
  }
  const std::string header =
      replace_all(replace_all(bytes.substr(header_start, header_size), " ", ""), "\"", "'");
  data_ = bytes.substr(header_start + header_size);
  type_ = npy_field(header, "'descr':'", '\'');
  width_ = type_.size() == 3 ? type_[2] - '0' : 0;
  if (width_ > 0) decode_ = number_decoder(type_[1] == 'b' ? 'u' : type_[1], width_);
  if (type_.starts_with('>')) order_ = std::endian::big;
  is_by_column_ = npy_field(header, "'fortran_order':", ',').starts_with("True");
  const std::string shape = replace_all(npy_field(header, "'shape':(", ')'), "L", "");
  for (const std::string_view text : split(shape, ',')) {
    if (text.empty()) continue;
    const double length = parse_number(text).value_or(-1);
    if (!(length >= 0 && length < 1e15))
      throw InputError({path_}, fmt::format("the array has the shape ({})", shape),
                       "Get the whole file again.");
    shape_.push_back(static_cast<std::size_t>(length));
  }
}

void NumpyArray::require_numbers(std::size_t dimensions, std::string_view remedy) const {
  if (decode_ == nullptr) {
    throw InputError(
        {path_}, fmt::format("the array's type, '{}', is not a real number of a usual size", type_),
        "Save it with numpy.save(path, array.astype(float)), or with scipy.sparse.save_npz if it is sparse.");
  }
  if (shape_.size() != dimensions)
    throw InputError({path_}, fmt::format("the array has the shape ({})", fmt::join(shape_, ",")), remedy);
  double claimed = 1;
  for (const std::size_t length : shape_) claimed *= static_cast<double>(length);
  const std::size_t found = data_.size() / width_;
  if (static_cast<double>(found) < claimed) refuse_count({path_}, claimed, found, "value");
}

std::string NumpyArray::word() const {
  std::string letters(data_.substr(0, 64));
  std::erase(letters, '\0');
  return letters;
}

std::string NumpyArray::as_text(bool is_turned) const {
  const std::size_t lines = shape_[is_turned ? 1 : 0];
  const std::size_t width = shape_[is_turned ? 0 : 1];
  // A cell takes sixteen bytes once the table is split.
  limit_file_size(16 * static_cast<double>(lines * width), path_);
  std::string text;
  for (std::size_t line = 0; line < lines; ++line) {
    for (std::size_t k = 0; k < width; ++k) {
      fmt::format_to(std::back_inserter(text), "{}{}", is_turned ? at(k, line) : at(line, k),
                     k + 1 < width ? '\t' : '\n');
    }
  }
  return text;
}

bool NumpyArray::could_list_links() const {
  return has_numbers() && shape_.size() == 2 && shape_[0] > 0 &&
         (shape_[1] == 2 || shape_[1] == 3 || (shape_[0] == 2 && shape_[1] > 3));
}

namespace {

/// A row for each link, as in a text file, so that the same keys and the same evidence apply.
TextTable table_of_links(const NumpyArray& array, const std::string& path, const FileOptions& options) {
  array.require_numbers(2, "Save a row for each link.");
  const bool is_turned = array.shape()[0] == 2 && array.shape()[1] > 3 && !options.source;
  return {array.as_text(is_turned), path, '\t'};
}

/// Its first two columns must number nodes, and not be those of a matrix between two sets of nodes.
bool looks_like_links(const TextTable& table, const FileOptions& options, double greatest_doubt) {
  return std::ranges::all_of(std::array{0, 1},
                             [&](std::size_t column) {
                               const ColumnSample ends(table, 0, column);
                               return ends.fractions + ends.negatives == 0;
                             }) &&
         doubt_of_edge_list(table, {}, {.weight = options.weight, .header = false}) < greatest_doubt;
}

FileLinks read_numpy_matrix(const NumpyArray& array, const std::string& path, const FileOptions& options) {
  const std::vector<std::size_t>& shape = array.shape();
  if (shape.size() == 2) square_size(static_cast<double>(shape[0]), static_cast<double>(shape[1]), {path});
  array.require_numbers(2, "Save one square matrix, or a row for each link.");
  FileLinks file = start_matrix("a NumPy matrix", options, {path});
  file.nodes = shape[0];
  for (std::size_t row = 0; row < file.nodes; ++row) {
    for (std::size_t column = 0; column < file.nodes; ++column)
      add_binary_entry(file, row, column, array.at(row, column), options, path);
  }
  return file;
}

}  // namespace

FileLinks read_npy(std::string_view content, const std::string& path, const FileOptions& options) {
  const NumpyArray array(content, path);
  const bool is_told = options.format == TableFormat::edges || options.source || options.target;
  const bool has_cells = array.shape().size() == 2 && array.shape()[0] > 0 && array.shape()[1] > 1;
  if (is_told ? !has_cells : options.format || !array.could_list_links()) {
    FileLinks file = read_numpy_matrix(array, path, options);
    file.is_table = options.format == TableFormat::matrix && array.could_list_links();
    return file;
  }
  const TextTable table = table_of_links(array, path, options);
  if (!is_told && array.shape()[0] == array.shape()[1]) {
    FileLinks file = read_numpy_matrix(array, path, options);
    const auto is_loop = [](const Link& link) { return link.source == link.target; };
    if (!options.rows && std::ranges::any_of(file.links, is_loop) &&
        looks_like_links(table, options, clear_lead)) {
      file.warnings.emplace_back(
          R"(The array could be a matrix, or a list of links, and was read as the first. Set network.format = "matrix" for the first, or network.format = "edges" for the second.)");
    }
    return file;
  }
  if (!is_told && !looks_like_links(table, options, most_doubt)) {
    throw InputError(
        {path},
        fmt::format("the array has {} rows and {} columns, and does not look like a list of links",
                    array.shape()[0], array.shape()[1]),
        R"(Give a square matrix. If it does list links, set network.format = "edges".)");
  }
  FileOptions of_table = options;
  of_table.format = TableFormat::edges;
  of_table.header = false;
  if (!options.source && !options.target) of_table.source = std::size_t{1};
  FileLinks file = read_table_file(table, of_table);
  file.reading += " in a NumPy array";
  return file;
}

}  // namespace syncscape
