// NumPy's .npy: a Python dictionary that describes the array, and then its entries.
#include <fmt/core.h>

#include "networks/files/binary_number.hpp"
#include "networks/files/file_links.hpp"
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

FileLinks read_npy(std::string_view bytes, const std::string& path, const FileOptions& options) {
  const std::size_t header_start = bytes.size() > 6 && bytes[6] == 1 ? 10 : 12;
  const auto header_size = static_cast<std::size_t>(
      bytes.size() < header_start ? 0
                                  : number_decoder('u', header_start - 8)(&bytes[8], std::endian::little));
  if (bytes.size() < header_start + header_size) {
    throw InputError({path}, "the file ends within its header", "Get the whole file again.");
  }
  const std::string header =
      replace_all(replace_all(bytes.substr(header_start, header_size), " ", ""), "\"", "'");
  bytes.remove_prefix(header_start + header_size);

  const std::string_view type = npy_field(header, "'descr':'", '\'');
  const std::size_t width = type.size() == 3 ? type[2] - '0' : 0;
  const NumberDecoder decode = width == 0 ? nullptr : number_decoder(type[1] == 'b' ? 'u' : type[1], width);
  if (decode == nullptr) {
    throw InputError({path},
                     fmt::format("the array's type, '{}', is not a real number of a usual size", type),
                     "Save it with numpy.save(path, array.astype(float)), after toarray() if it is sparse.");
  }
  const std::string shape = replace_all(npy_field(header, "'shape':(", ')'), "L", "");
  const std::vector<std::string_view> lengths = split(shape, ',');
  const std::optional<double> rows = parse_number(lengths.front());
  const std::optional<double> columns = parse_number(lengths.back());
  if (lengths.size() != 2 || !rows || !columns) {
    throw InputError({path}, fmt::format("the array has the shape ({})", shape), "Save one square matrix.");
  }

  FileLinks file = start_matrix("a NumPy matrix", options, {path});
  const std::size_t size = file.nodes = square_size(*rows, *columns, {path});
  if (bytes.size() / width < size * size) refuse_count({path}, *rows * *rows, bytes.size() / width, "value");
  const bool by_column = npy_field(header, "'fortran_order':", ',').starts_with("True");
  const std::endian order = type[0] == '>' ? std::endian::big : std::endian::little;
  for (std::size_t outer = 0; outer < size; ++outer) {
    for (std::size_t inner = 0; inner < size; ++inner) {
      add_binary_entry(file, by_column ? inner : outer, by_column ? outer : inner,
                       decode(&bytes[(outer * size + inner) * width], order), options, path);
    }
  }
  return file;
}

}  // namespace syncscape
