// NumPy's .npy: a Python dictionary that describes an array, and then its entries. An .npz is a zip of those.
#pragma once

#include "networks/files/binary_number.hpp"
#include "networks/files/file_links.hpp"
#include "networks/files/packed_files.hpp"

namespace syncscape {

inline bool is_npy(std::string_view bytes) { return bytes.starts_with("\x93NUMPY"); }

class NumpyArray {
 public:
  /// Reads only the description. The bytes must outlive it.
  NumpyArray(std::string_view bytes, std::string path);

  const std::vector<std::size_t>& shape() const { return shape_; }
  bool has_numbers() const { return decode_ != nullptr; }
  /// By its shape: two or three columns, or a row of sources and one of targets.
  bool could_list_links() const;
  /// Throws unless it has real numbers in this many dimensions, and the file has all of them.
  void require_numbers(std::size_t dimensions, std::string_view remedy) const;

  /// In the order of the file.
  double operator[](std::size_t index) const { return decode_(&data_[index * width_], order_); }
  /// Of an array of two dimensions.
  double at(std::size_t row, std::size_t column) const {
    return (*this)[is_by_column_ ? column * shape_[0] + row : row * shape_[1] + column];
  }
  /// Of an array of two dimensions: a line for each row, or for each column if it is turned, with tabs.
  std::string as_text(bool is_turned) const;
  /// Of an array that holds one plain word.
  std::string word() const;

 private:
  std::string path_;
  std::string type_;
  std::vector<std::size_t> shape_;
  std::string_view data_;
  std::size_t width_ = 0;
  NumberDecoder decode_ = nullptr;
  std::endian order_ = std::endian::little;
  bool is_by_column_ = false;
};

/// Dense arrays, or one of SciPy's sparse matrices.
FileLinks read_npz(const PackedFolder& folder, const std::string& path, const FileOptions& options);

}  // namespace syncscape
