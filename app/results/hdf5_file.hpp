// An HDF5 file whose every axis has a dimension scale, so that netCDF readers such as xarray open it.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <mutex>
#include <span>
#include <string>
#include <variant>
#include <vector>

namespace syncscape {

/// Any thread may call it; the library sees one at a time. A "/" in a name makes a group.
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

  void add_column(const std::string& name, const std::string& axis, const Column& values);

  /// NaN until it is written. Write whole chunks where possible.
  void add_array(const std::string& name, const std::vector<std::string>& axes, const Shape& chunk);
  void write(const std::string& name, const Shape& start, const Shape& count, const double* values);

  /// Throws if anything could not be written.
  void close();

 private:
  using Id = std::int64_t;
  class Handle;

  template <class Status>
  Status check(Status status) const;
  Handle type_of(const Column& column) const;
  Id create(const std::string& name, Id type, const Shape& shape, const Shape& chunk);
  Id create_column(const std::string& name, const Column& values);
  void write_block(Id dataset, Id type, const Shape& start, const Shape& count, const void* values) const;
  void mark_axis(const std::string& name, std::size_t length);

  std::string path_;
  std::mutex mutex_;
  Id file_;
  std::map<std::string, Id> datasets_;
  std::map<std::string, std::size_t> axis_lengths_;
};

}  // namespace syncscape
