// An HDF5 file whose every axis has a dimension scale, so that netCDF readers such as xarray open it.
#pragma once

#include <cstdint>
#include <functional>
#include <map>

#include <string>
#include <variant>
#include <vector>

namespace syncscape {

class Hdf5Handle;

/// For one thread. A "/" in a name makes a group.
class Hdf5File {
 public:
  using Shape = std::vector<std::size_t>;
  using Column = std::variant<std::vector<double>, std::vector<std::int64_t>, std::vector<std::string>>;

  explicit Hdf5File(std::string path);
  Hdf5File(const Hdf5File&) = delete;
  Hdf5File& operator=(const Hdf5File&) = delete;
  ~Hdf5File();

  void set_attribute(const std::string& name, const Column& single_value);

  void add_axis(const std::string& name, const Column& coordinates);
  /// Numbered from 0.
  void add_axis(const std::string& name, std::size_t length);
  void add_axis(const std::string& name, std::size_t length,
                const std::function<double(std::size_t)>& coordinate);
  /// Of texts, which write_column fills in.
  void add_text_axis(const std::string& name, std::size_t length);

  /// Creates the column if it is new.
  void write_column(const std::string& name, const std::string& axis, const Column& values,
                    std::size_t start = 0);
  /// To a compressed string of bytes, which it creates if it is new.
  void append(const std::string& name, std::string_view bytes);
  bool has(const std::string& name) const { return datasets_.contains(name); }

  /// NaN until it is written. Write whole chunks where possible.
  void add_array(const std::string& name, const std::vector<std::string>& axes, const Shape& chunk);
  void write(const std::string& name, const Shape& start, const Shape& count, const double* values);

  /// Throws if anything could not be written.
  void close();

 private:
  using Id = std::int64_t;

  template <class Status>
  Status check(Status status) const;

  Id create(const std::string& name, Id type, const Shape& shape, const Shape& chunk = {});
  void add_axis_by_blocks(const std::string& name, std::size_t length, const auto& coordinate);
  void write_block(Id dataset, Id type, const Shape& start, const Shape& count, const void* values) const;
  void mark_axis(const std::string& name, std::size_t length);

  std::string path_;

  Id file_;
  std::map<std::string, Id> datasets_;
  std::map<std::string, std::size_t> axis_lengths_;
};

}  // namespace syncscape
