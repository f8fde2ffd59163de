#include "app/store/hdf5_file.hpp"

#include <hdf5_hl.h>

#include <algorithm>

#include "app/store/disk.hpp"
#include "app/store/result_seal.hpp"
#include "support/hdf5_handle.hpp"
#include "support/statistics.hpp"

namespace syncscape {
namespace {

std::vector<hsize_t> extents(const Hdf5File::Shape& shape) { return {shape.begin(), shape.end()}; }

/// HDF5 takes strings as pointers, which are kept in `pointers`.
const void* memory_of(const Hdf5File::Column& column, std::vector<const char*>& pointers) {
  const auto* texts = std::get_if<std::vector<std::string>>(&column);
  if (texts == nullptr)
    return std::visit([](const auto& values) -> const void* { return values.data(); }, column);
  for (const std::string& text : *texts) pointers.push_back(text.c_str());
  return static_cast<const void*>(pointers.data());
}

Hdf5Handle type_of(const Hdf5File::Column& column) {
  if (std::holds_alternative<std::vector<std::string>>(column)) return hdf5_text_type();
  return Hdf5Handle(
      H5Tcopy(std::holds_alternative<std::vector<double>>(column) ? H5T_NATIVE_DOUBLE : H5T_NATIVE_INT64));
}

}  // namespace

template <class Status>
Status Hdf5File::check(Status status) const {
  if (status < 0) fail_to_write(path_);
  return status;
}

Hdf5File::Id Hdf5File::create_file() const {
  const Hdf5Handle access = hdf5_access();
  // The layout of HDF5 1.8 has checksums on its headers, and old releases of MATLAB still read it.
  check(H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18));
  // Most arrays have one chunk, and the usual node of their index takes 2 kB.
  const Hdf5Handle creation(check(H5Pcreate(H5P_FILE_CREATE)));
  check(H5Pset_istore_k(creation, 8));
  check(H5Pset_obj_track_times(creation, false));
  return check(H5Fcreate(path_.c_str(), H5F_ACC_TRUNC, creation, access));
}

Hdf5File::Hdf5File(std::string path) : path_(std::move(path)), file_(create_file()) {}

Hdf5File::~Hdf5File() {
  for (const auto& [name, dataset] : datasets_) H5Dclose(dataset);
  if (file_ >= 0) H5Fclose(file_);
}

void Hdf5File::close() {
  for (const auto& [name, dataset] : std::exchange(datasets_, {})) check(H5Dclose(dataset));
  check(H5Fclose(std::exchange(file_, -1)));
  seal_result(path_);
}

void Hdf5File::set_attribute(const std::string& name, const Column& single_value) {
  const Hdf5Handle type = type_of(single_value);
  const Hdf5Handle space(check(H5Screate(H5S_SCALAR)));
  const Hdf5Handle attribute(check(H5Acreate2(file_, name.c_str(), type, space, H5P_DEFAULT, H5P_DEFAULT)));
  std::vector<const char*> pointers;
  check(H5Awrite(attribute, type, memory_of(single_value, pointers)));
}

Hdf5File::Id Hdf5File::create(const std::string& name, Id type, const Shape& shape, Shape chunk) {
  const auto rank = static_cast<int>(shape.size());
  const bool grows = H5Tequal(type, H5T_NATIVE_UINT8) > 0;
  constexpr hsize_t unlimited = H5S_UNLIMITED;
  const Hdf5Handle space(check(H5Screate_simple(rank, extents(shape).data(), grows ? &unlimited : nullptr)));
  const Hdf5Handle naming(check(H5Pcreate(H5P_LINK_CREATE)));
  check(H5Pset_create_intermediate_group(naming, 1));
  check(H5Pset_char_encoding(naming, H5T_CSET_UTF8));
  const Hdf5Handle storage(check(H5Pcreate(H5P_DATASET_CREATE)));
  check(H5Pset_obj_track_times(storage, false));
  // Checksums need chunks. HDF5 has none for text, which only the seal covers.
  if (chunk.empty() && shape[0] > 0 && H5Tget_class(type) != H5T_STRING)
    chunk = {std::min<std::size_t>(shape[0], 8192)};
  if (!chunk.empty()) {
    check(H5Pset_chunk(storage, rank, extents(chunk).data()));
    if (rank > 1) check(H5Pset_fill_value(storage, H5T_NATIVE_DOUBLE, &not_a_number));
    check(grows ? H5Pset_deflate(storage, 1) : H5Pset_fletcher32(storage));
  }
  const Id dataset = check(H5Dcreate2(file_, name.c_str(), type, space, naming, storage, H5P_DEFAULT));
  return datasets_[name] = dataset;
}

void Hdf5File::write_block(Id dataset, Id type, const Shape& start, const Shape& count,
                           const void* values) const {
  if (std::ranges::count(count, 0) > 0) return;
  const Hdf5Handle in_memory(
      check(H5Screate_simple(static_cast<int>(count.size()), extents(count).data(), nullptr)));
  const Hdf5Handle in_file(check(H5Dget_space(dataset)));
  check(H5Sselect_hyperslab(in_file, H5S_SELECT_SET, extents(start).data(), nullptr, extents(count).data(),
                            nullptr));
  check(H5Dwrite(dataset, type, in_memory, in_file, H5P_DEFAULT, values));
}

void Hdf5File::mark_axis(const std::string& name, std::size_t length) {
  check(H5DSset_scale(datasets_.at(name), name.substr(name.rfind('/') + 1).c_str()));
  axis_lengths_[name] = length;
}

void Hdf5File::declare_axis(const std::string& name, std::size_t length, const Column& example) {
  create(name, type_of(example), {length});
  mark_axis(name, length);
}

void Hdf5File::write_column(const std::string& name, const std::string& axis, const Column& values,
                            std::size_t start) {
  const Hdf5Handle type = type_of(values);
  if (!has(name))
    check(H5DSattach_scale(create(name, type, {axis_lengths_.at(axis)}), datasets_.at(axis), 0));
  std::vector<const char*> pointers;
  write_block(datasets_.at(name), type, {start}, {length_of(values)}, memory_of(values, pointers));
}

void Hdf5File::append(const std::string& name, std::string_view bytes) {
  if (!has(name)) {
    create(name, H5T_NATIVE_UINT8, {0}, {65536});
    mark_axis(name, 0);
  }
  const hsize_t length = axis_lengths_.at(name) += bytes.size();
  check(H5Dset_extent(datasets_.at(name), &length));
  write_block(datasets_.at(name), H5T_NATIVE_UINT8, {length - bytes.size()}, {bytes.size()}, bytes.data());
}

void Hdf5File::add_array(const std::string& name, const std::vector<std::string>& axes, const Shape& chunk) {
  Shape shape;
  Shape fitted;
  for (std::size_t k = 0; k < axes.size(); ++k) {
    shape.push_back(axis_lengths_.at(axes[k]));
    fitted.push_back(std::min(chunk[k], shape.back()));
  }
  const Id dataset = create(name, H5T_NATIVE_DOUBLE, shape, fitted);
  for (unsigned k = 0; k < axes.size(); ++k) check(H5DSattach_scale(dataset, datasets_.at(axes[k]), k));
}

void Hdf5File::write(const std::string& name, const Shape& start, const Shape& count, const double* values) {
  write_block(datasets_.at(name), H5T_NATIVE_DOUBLE, start, count, values);
}

}  // namespace syncscape
