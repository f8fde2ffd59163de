// NumPy's .npz. SciPy saves a sparse matrix as one, with its arrays under fixed names.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>

#include "networks/files/numpy_array.hpp"

namespace syncscape {
namespace {

class SparseNpzReader {
 public:
  SparseNpzReader(const PackedFolder& folder, const FileOptions& options)
      : folder_(folder),
        options_(options),
        file_(start_matrix("a SciPy sparse matrix", options, {folder.path()})) {}

  FileLinks read() {
    const NumpyArray shape = numbers("shape", 1);
    if (shape.shape()[0] != 2) refuse();
    file_.nodes = square_size(shape[0], shape[1], {folder_.path()});
    const std::string format = array("format").word();
    if (format == "csr" || format == "csc" || format == "bsr") {
      read_compressed(format == "csc", format == "bsr");
    } else if (format == "coo") {
      read_coordinates();
    } else if (format == "dia") {
      read_diagonals();
    } else {
      refuse();
    }
    return std::move(file_);
  }

 private:
  [[noreturn]] void refuse() const {
    throw InputError({folder_.path()}, "the arrays of this sparse matrix do not fit together",
                     "Save it again with scipy.sparse.save_npz.");
  }

  NumpyArray array(const std::string& name) {
    return {contents_.emplace_back(folder_.read(name + ".npy")), folder_.path_of(name + ".npy")};
  }

  NumpyArray numbers(const std::string& name, std::size_t dimensions) {
    NumpyArray found = array(name);
    found.require_numbers(dimensions, "Save it again with scipy.sparse.save_npz.");
    return found;
  }

  std::size_t below(double value, std::size_t end) const {
    if (!(value >= 0 && value < static_cast<double>(end) && value == std::floor(value))) refuse();
    return static_cast<std::size_t>(value);
  }

  void add(double row, double column, double entry) {
    add_binary_entry(file_, below(row, file_.nodes), below(column, file_.nodes), entry, options_,
                     folder_.path());
  }

  void read_compressed(bool is_by_column, bool has_blocks) {
    const NumpyArray data = numbers("data", has_blocks ? 3 : 1);
    const NumpyArray indices = numbers("indices", 1);
    const NumpyArray starts = numbers("indptr", 1);
    const std::size_t height = has_blocks ? data.shape()[1] : 1;
    const std::size_t width = has_blocks ? data.shape()[2] : 1;
    const std::size_t count = std::min(data.shape()[0], indices.shape()[0]);
    if (height == 0 || starts.shape()[0] != file_.nodes / height + 1) refuse();
    for (std::size_t outer = 0; outer + 1 < starts.shape()[0]; ++outer) {
      if (starts[outer + 1] < starts[outer]) refuse();
      const std::size_t end = below(starts[outer + 1], count + 1) * height * width;
      for (std::size_t k = below(starts[outer], count + 1) * height * width; k < end; ++k) {
        const std::size_t first = outer * height + k / width % height;
        const std::size_t second = below(indices[k / width / height], file_.nodes) * width + k % width;
        add(static_cast<double>(is_by_column ? second : first),
            static_cast<double>(is_by_column ? first : second), data[k]);
      }
    }
  }

  void read_coordinates() {
    const NumpyArray data = numbers("data", 1);
    const NumpyArray rows = numbers("row", 1);
    const NumpyArray columns = numbers("col", 1);
    if (rows.shape() != data.shape() || columns.shape() != data.shape()) refuse();
    for (std::size_t k = 0; k < data.shape()[0]; ++k) add(rows[k], columns[k], data[k]);
  }

  void read_diagonals() {
    const NumpyArray data = numbers("data", 2);
    const NumpyArray offsets = numbers("offsets", 1);
    if (offsets.shape()[0] != data.shape()[0]) refuse();
    for (std::size_t diagonal = 0; diagonal < data.shape()[0]; ++diagonal) {
      for (std::size_t column = 0; column < std::min(data.shape()[1], file_.nodes); ++column) {
        const double row = static_cast<double>(column) - offsets[diagonal];
        if (row >= 0 && row < static_cast<double>(file_.nodes))
          add(row, static_cast<double>(column), data.at(diagonal, column));
      }
    }
  }

  const PackedFolder& folder_;
  const FileOptions& options_;
  FileLinks file_;
  std::deque<std::string> contents_;
};

}  // namespace

FileLinks read_npz(const PackedFolder& folder, const std::string& path, const FileOptions& options) {
  if (!options.variable && folder.find({"format.npy"}) && folder.find({"shape.npy"}) &&
      folder.find({"data.npy"}))
    return SparseNpzReader(folder, options).read();
  std::vector<std::string> matrices;
  std::vector<std::string> lists;
  std::map<std::size_t, std::string> vectors;  // by their length
  for (const std::string& member : folder.names()) {
    const std::string name = member.substr(0, member.rfind('.'));
    const std::string bytes = folder.read(member);
    const NumpyArray array(bytes, folder.path_of(member));
    const std::vector<std::size_t>& shape = array.shape();
    if (array.has_numbers() && shape.size() == 1) vectors.emplace(shape[0], name);
    const bool is_square = array.has_numbers() && shape.size() == 2 && shape[0] == shape[1] && shape[0] > 1;
    if (is_square || name == options.variable) matrices.push_back(name);
    if (array.could_list_links() && !is_square) lists.push_back(name);
  }
  if (matrices.empty() || options.variable || options.format == TableFormat::edges)
    matrices.insert(matrices.end(), lists.begin(), lists.end());
  const std::string name = choose_variable(matrices, "square matrix or list of links", path, options);
  FileLinks file = read_npy(folder.read(name + ".npy"), folder.path_of(name + ".npy"), options);
  file.reading += fmt::format(" ('{}')", name);
  const auto beside = vectors.find(file.links.size());
  const auto is_plain = [](const Link& link) { return link.weight == 1; };
  if (!file.is_matrix && !options.weight && beside != vectors.end() &&
      std::ranges::all_of(file.links, is_plain)) {
    file.warnings.push_back(fmt::format(
        "The array '{}' has a number for each link, and was not read. If it holds the weights, save "
        "it as a third column of '{}'. If not, set network.weight = false.",
        beside->second, name));
  }
  return file;
}

}  // namespace syncscape
