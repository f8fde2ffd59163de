#include "networks/files/numpy_array.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "support/text.hpp"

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

FileLinks read_npy(std::string_view content, const std::string& path, const FileOptions& options) {
  const NumpyArray array(content, path);
  const std::vector<std::size_t>& shape = array.shape();
  if (shape.size() == 2) square_size(static_cast<double>(shape[0]), static_cast<double>(shape[1]), {path});
  array.require_numbers(2, "Save one square matrix.");
  FileLinks file = start_matrix("a NumPy matrix", options, {path});
  file.nodes = shape[0];
  for (std::size_t row = 0; row < file.nodes; ++row) {
    for (std::size_t column = 0; column < file.nodes; ++column)
      add_binary_entry(file, row, column, array.at(row, column), options, path);
  }
  return file;
}

}  // namespace syncscape
