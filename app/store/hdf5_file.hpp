// A result as an HDF5 file. Every axis has a dimension scale, so that netCDF readers such as xarray open it,
// and every array of numbers has checksums, which they verify.
#pragma once

#include <map>

#include "app/results/result.hpp"

namespace syncscape {

class Hdf5File final : public ResultWriter {
 public:
  explicit Hdf5File(std::string path);
  Hdf5File(const Hdf5File&) = delete;
  Hdf5File& operator=(const Hdf5File&) = delete;
  ~Hdf5File() override;

  void set_attribute(const std::string& name, const Column& single_value) override;
  void declare_axis(const std::string& name, std::size_t length, const Column& example) override;
  void write_column(const std::string& name, const std::string& axis, const Column& values,
                    std::size_t start = 0) override;
  void append(const std::string& name, std::string_view bytes) override;
  bool has(const std::string& name) const override { return datasets_.contains(name); }
  void add_array(const std::string& name, const std::vector<std::string>& axes, const Shape& chunk) override;
  void write(const std::string& name, const Shape& start, const Shape& count, const double* values) override;

  /// Seals the file. Throws if anything could not be written.
  void close();

 private:
  using Id = std::int64_t;

  template <class Status>
  Status check(Status status) const;
  Id create_file() const;
  Id create(const std::string& name, Id type, const Shape& shape, Shape chunk = {});
  void write_block(Id dataset, Id type, const Shape& start, const Shape& count, const void* values) const;
  void mark_axis(const std::string& name, std::size_t length);

  std::string path_;
  Id file_;
  std::map<std::string, Id> datasets_;
  std::map<std::string, std::size_t> axis_lengths_;
};

}  // namespace syncscape
