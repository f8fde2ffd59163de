#include "app/results/hdf5_file.hpp"

#include <fmt/core.h>
#include <hdf5.h>
#include <hdf5_hl.h>

#include <algorithm>
#include <cerrno>
#include <numeric>
#include <system_error>
#include <utility>

#include "support/statistics.hpp"

namespace syncscape {
namespace {

std::vector<hsize_t> extents(const Hdf5File::Shape& shape) { return {shape.begin(), shape.end()}; }

std::size_t length_of(const Hdf5File::Column& column) {
  return std::visit([](const auto& values) { return values.size(); }, column);
}

/// HDF5 takes strings as pointers, which are kept in `pointers`.
const void* memory_of(const Hdf5File::Column& column, std::vector<const char*>& pointers) {
  const auto* texts = std::get_if<std::vector<std::string>>(&column);
  if (texts == nullptr)
    return std::visit([](const auto& values) -> const void* { return values.data(); }, column);
  for (const std::string& text : *texts) pointers.push_back(text.c_str());
  return static_cast<const void*>(pointers.data());
}

}  // namespace

class Hdf5File::Handle {
 public:
  explicit Handle(Id id) : id_(id) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, -1)) {}
  ~Handle() {
    if (id_ >= 0) H5Idec_ref(id_);
  }
  operator Id() const { return id_; }

 private:
  Id id_;
};

template <class Status>
Status Hdf5File::check(Status status) const {
  if (status >= 0) return status;
  throw std::runtime_error(fmt::format(
      "cannot write '{}': {}\n  Make room on the disk, or store less with output.states or time.sample.",
      path_, errno != 0 ? std::generic_category().message(errno) : "HDF5 failed"));
}

Hdf5File::Hdf5File(std::string path) : path_(std::move(path)) {
  // After a failed write the library's clean-up at exit can crash.
  H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  // The name is ours alone, and many cluster file systems have no locks.
  const Handle access(check(H5Pcreate(H5P_FILE_ACCESS)));
  check(H5Pset_file_locking(access, false, true));
  file_ = check(H5Fcreate(path_.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access));
}

Hdf5File::~Hdf5File() {
  for (const auto& [name, dataset] : datasets_) H5Dclose(dataset);
  if (file_ >= 0) H5Fclose(file_);
}

void Hdf5File::close() {
  for (const auto& [name, dataset] : std::exchange(datasets_, {})) check(H5Dclose(dataset));
  check(H5Fclose(std::exchange(file_, -1)));
}

Hdf5File::Handle Hdf5File::type_of(const Column& column) const {
  if (std::holds_alternative<std::vector<double>>(column)) return Handle(check(H5Tcopy(H5T_NATIVE_DOUBLE)));
  if (std::holds_alternative<std::vector<std::int64_t>>(column))
    return Handle(check(H5Tcopy(H5T_NATIVE_INT64)));
  Handle text(check(H5Tcopy(H5T_C_S1)));
  check(H5Tset_size(text, H5T_VARIABLE));
  check(H5Tset_cset(text, H5T_CSET_UTF8));
  return text;
}

void Hdf5File::set_attribute(const std::string& name, const Column& single_value) {
  const std::scoped_lock lock(mutex_);
  const Handle type = type_of(single_value);
  const Handle space(check(H5Screate(H5S_SCALAR)));
  const Handle attribute(check(H5Acreate2(file_, name.c_str(), type, space, H5P_DEFAULT, H5P_DEFAULT)));
  std::vector<const char*> pointers;
  check(H5Awrite(attribute, type, memory_of(single_value, pointers)));
}

Hdf5File::Id Hdf5File::create(const std::string& name, Id type, const Shape& shape, const Shape& chunk) {
  const auto rank = static_cast<int>(shape.size());
  const Handle space(check(H5Screate_simple(rank, extents(shape).data(), nullptr)));
  const Handle naming(check(H5Pcreate(H5P_LINK_CREATE)));
  check(H5Pset_create_intermediate_group(naming, 1));
  check(H5Pset_char_encoding(naming, H5T_CSET_UTF8));
  const Handle storage(check(H5Pcreate(H5P_DATASET_CREATE)));
  check(H5Pset_obj_track_times(storage, false));
  if (!chunk.empty()) {
    check(H5Pset_chunk(storage, rank, extents(chunk).data()));
    check(H5Pset_fill_value(storage, H5T_NATIVE_DOUBLE, &not_a_number));
  }
  const Id dataset = check(H5Dcreate2(file_, name.c_str(), type, space, naming, storage, H5P_DEFAULT));
  return datasets_[name] = dataset;
}

void Hdf5File::write_block(Id dataset, Id type, const Shape& start, const Shape& count,
                           const void* values) const {
  if (std::ranges::count(count, 0) > 0) return;
  const Handle in_memory(
      check(H5Screate_simple(static_cast<int>(count.size()), extents(count).data(), nullptr)));
  const Handle in_file(check(H5Dget_space(dataset)));
  check(H5Sselect_hyperslab(in_file, H5S_SELECT_SET, extents(start).data(), nullptr, extents(count).data(),
                            nullptr));
  check(H5Dwrite(dataset, type, in_memory, in_file, H5P_DEFAULT, values));
}

Hdf5File::Id Hdf5File::create_column(const std::string& name, const Column& values) {
  const Handle type = type_of(values);
  const Id dataset = create(name, type, {length_of(values)}, {});
  std::vector<const char*> pointers;
  write_block(dataset, type, {0}, {length_of(values)}, memory_of(values, pointers));
  return dataset;
}

void Hdf5File::mark_axis(const std::string& name, std::size_t length) {
  check(H5DSset_scale(datasets_.at(name), name.substr(name.rfind('/') + 1).c_str()));
  axis_lengths_[name] = length;
}

void Hdf5File::add_axis(const std::string& name, const Column& coordinates) {
  const std::scoped_lock lock(mutex_);
  create_column(name, coordinates);
  mark_axis(name, length_of(coordinates));
}

void Hdf5File::add_axis(const std::string& name, std::size_t length) {
  std::vector<std::int64_t> numbers(length);
  std::iota(numbers.begin(), numbers.end(), 0);
  add_axis(name, std::move(numbers));
}

void Hdf5File::add_axis(const std::string& name, std::size_t length,
                        const std::function<double(std::size_t)>& coordinate) {
  const std::scoped_lock lock(mutex_);
  const Id dataset = create(name, H5T_NATIVE_DOUBLE, {length}, {});
  std::vector<double> block;
  for (std::size_t start = 0; start < length; start += block.size()) {
    block.resize(std::min<std::size_t>(length - start, 65536));
    for (std::size_t k = 0; k < block.size(); ++k) block[k] = coordinate(start + k);
    write_block(dataset, H5T_NATIVE_DOUBLE, {start}, {block.size()}, block.data());
  }
  mark_axis(name, length);
}

void Hdf5File::add_column(const std::string& name, const std::string& axis, const Column& values) {
  const std::scoped_lock lock(mutex_);
  check(H5DSattach_scale(create_column(name, values), datasets_.at(axis), 0));
}

void Hdf5File::add_array(const std::string& name, const std::vector<std::string>& axes, const Shape& chunk) {
  const std::scoped_lock lock(mutex_);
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
  const std::scoped_lock lock(mutex_);
  write_block(datasets_.at(name), H5T_NATIVE_DOUBLE, start, count, values);
}

}  // namespace syncscape
