#include "app/store/hdf5_result.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <numeric>

#include "app/results/records.hpp"
#include "app/store/result_seal.hpp"
#include "support/hdf5_handle.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

std::string take_text(char* text) {
  std::string copy = text != nullptr ? text : "";
  H5free_memory(text);
  return copy;
}

bool holds_one_value(hid_t attribute) {
  return H5Sget_simple_extent_npoints(Hdf5Handle(H5Aget_space(attribute))) == 1;
}

/// h5py or netCDF4 may have the file open through the same library, which then refuses other settings for
/// locks. Under another driver it counts as another file.
Hdf5Handle open_to_read(const std::string& path) {
  const Hdf5Handle access = hdf5_access();
  if (Hdf5Handle file(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access)); file >= 0) return file;
  H5Pset_fapl_stdio(access);
  return Hdf5Handle(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access));
}

InputError damaged_file(const std::string& path) {
  return {{path},
          "this result is damaged: its content is not what was written",
          "If it was copied, copy it again. Otherwise take a backup, or run its scenario again."};
}

/// HDF5 drops the seal from a file that it changes. Bytes that remain after the content are a seal that is
/// damaged.
bool has_broken_seal(hid_t file, const std::string& path) {
  haddr_t content = 0;
  std::error_code unknown;
  return H5Aexists(file, "engine") > 0 && H5Fget_eoa(file, &content) >= 0 &&
         std::filesystem::file_size(path, unknown) > content;
}

}  // namespace

bool is_named_like_a_result(const std::string& path) {
  const std::string name = lower_case(path);
  return name.ends_with(".h5") || name.ends_with(".hdf5") || name.ends_with(".nc");
}

bool is_hdf5_file(const std::string& path) {
  std::error_code unknown;
  if (!std::filesystem::is_regular_file(path, unknown)) return false;
  const Hdf5Handle readied = hdf5_access();
  return H5Fis_hdf5(path.c_str()) > 0;
}

bool is_other_hdf5_file(const std::string& path) {
  if (!is_hdf5_file(path) || examine_result(path) != ResultCondition::unsealed) return false;
  const Hdf5Handle file(H5Fopen(path.c_str(), H5F_ACC_RDONLY, hdf5_access()));
  return file >= 0 && H5Aexists(file, "scenario") == 0;
}

template <class Status>
Status Hdf5Result::check(Status status, std::string_view name) const {
  if (status >= 0) return status;
  throw InputError({path_},
                   fmt::format("'{}' cannot be read, so this is not a whole result of syncscape", name),
                   "Name a file that 'syncscape run' wrote. If it was copied, copy it again.");
}

Hdf5Result::Hdf5Result(std::string path) : path_(std::move(path)) {
  const ResultCondition condition = examine_result(path_);
  if (condition == ResultCondition::damaged) throw damaged_file(path_);
  const Hdf5Handle file = open_to_read(path_);
  if (file < 0) {
    std::error_code unknown;
    throw InputError({path_},
                     !std::filesystem::exists(path_, unknown) ? "there is no such file"
                     : is_hdf5_file(path_)                    ? "this HDF5 file is cut short or damaged"
                                                              : "this is not an HDF5 file that can be read",
                     "Name a result that 'syncscape run' wrote, such as NAME.h5.");
  }
  if (condition == ResultCondition::unsealed && has_broken_seal(file, path_)) throw damaged_file(path_);
  const Hdf5Handle stored(check(H5Aopen(file, "format", H5P_DEFAULT), "format"));
  std::int64_t format = 0;
  check(holds_one_value(stored) ? H5Aread(stored, H5T_NATIVE_INT64, &format) : -1, "format");
  if (format > result_format) {
    throw InputError(
        {path_},
        fmt::format("this result has format {}, and this release reads up to {}", format, result_format),
        "Use a later release of syncscape.");
  }
  H5Iinc_ref(file_ = file);
}

Hdf5Result::~Hdf5Result() { H5Fclose(file_); }

bool Hdf5Result::has_attribute(const std::string& name) const { return H5Aexists(file_, name.c_str()) > 0; }

std::string Hdf5Result::attribute(const std::string& name) const {
  const Hdf5Handle stored(check(H5Aopen(file_, name.c_str(), H5P_DEFAULT), name));
  char* text = nullptr;
  check(holds_one_value(stored) ? H5Aread(stored, hdf5_text_type(), static_cast<void*>(&text)) : -1, name);
  return take_text(text);
}

std::vector<std::string> Hdf5Result::names() const {
  std::vector<std::string> found;
  const auto add = [](hid_t /*group*/, const char* name, const H5L_info_t* /*link*/, void* list) {
    auto& known = *static_cast<std::vector<std::string>*>(list);
    const std::string_view path = name;
    // Release 0.1.0 stored a swept key with "/" in it within a group, which the array then stands in for.
    const bool is_swept = path.starts_with("sweep_");
    if (is_swept) std::erase(known, path.substr(0, path.rfind('/')));
    if (is_swept || path.find('/') == std::string_view::npos) known.emplace_back(path);
    return 0;
  };
  check(H5Lvisit(file_, H5_INDEX_NAME, H5_ITER_INC, add, &found), "/");
  return found;
}

bool Hdf5Result::has(const std::string& name) const {
  return H5Lexists(file_, name.c_str(), H5P_DEFAULT) > 0;
}

bool Hdf5Result::is_text(const std::string& name) const {
  const Hdf5Handle dataset(check(H5Dopen2(file_, name.c_str(), H5P_DEFAULT), name));
  return H5Tget_class(Hdf5Handle(H5Dget_type(dataset))) == H5T_STRING;
}

Hdf5Result::Shape Hdf5Result::shape(const std::string& name) const {
  const Hdf5Handle dataset(check(H5Dopen2(file_, name.c_str(), H5P_DEFAULT), name));
  const Hdf5Handle space(H5Dget_space(dataset));
  std::vector<hsize_t> lengths(check(H5Sget_simple_extent_ndims(space) - 1, name) + 1);
  H5Sget_simple_extent_dims(space, lengths.data(), nullptr);
  return {lengths.begin(), lengths.end()};
}

void Hdf5Result::read(const std::string& name, Id type, Shape start, Shape count,
                      const std::function<void*(std::size_t)>& room) const {
  const Shape whole = shape(name);
  if (count.empty()) count = whole;
  start.resize(count.size());
  check(count.size() == whole.size() ? 0 : -1, name);
  for (std::size_t k = 0; k < whole.size(); ++k)
    check(count[k] <= whole[k] && start[k] <= whole[k] - count[k] ? 0 : -1, name);
  const hsize_t size = std::accumulate(count.begin(), count.end(), hsize_t{1}, std::multiplies<hsize_t>());
  if (size == 0) return;
  const Hdf5Handle dataset(H5Dopen2(file_, name.c_str(), H5P_DEFAULT));
  const Hdf5Handle in_file(H5Dget_space(dataset));
  const std::vector<hsize_t> from(start.begin(), start.end());
  const std::vector<hsize_t> lengths(count.begin(), count.end());
  check(H5Sselect_hyperslab(in_file, H5S_SELECT_SET, from.data(), nullptr, lengths.data(), nullptr), name);
  const Hdf5Handle in_memory(H5Screate_simple(static_cast<int>(lengths.size()), lengths.data(), nullptr));
  check(H5Dread(dataset, type, in_memory, in_file, H5P_DEFAULT, room(size)), name);
}

std::vector<double> Hdf5Result::numbers(const std::string& name, const Shape& start,
                                        const Shape& count) const {
  std::vector<double> values;
  read(name, H5T_NATIVE_DOUBLE, start, count, [&](std::size_t size) {
    values.resize(size);
    return values.data();
  });
  return values;
}

std::vector<std::string> Hdf5Result::texts(const std::string& name, const Shape& start,
                                           const Shape& count) const {
  std::vector<char*> pointers;
  read(name, hdf5_text_type(), start, count, [&](std::size_t size) {
    pointers.resize(size);
    return static_cast<void*>(pointers.data());
  });
  std::vector<std::string> values(pointers.size());
  std::ranges::transform(pointers, values.begin(), take_text);
  return values;
}

std::string Hdf5Result::bytes(const std::string& name, std::size_t start, std::size_t count) const {
  std::string values;
  read(name, H5T_NATIVE_UINT8, {start}, {count}, [&](std::size_t size) {
    values.resize(size);
    return values.data();
  });
  return values;
}

}  // namespace syncscape
